//! The examples in the docs of the requests that integrations use most. `cargo test` compiles them with `b24-api`.

use std::collections::BTreeMap;

use b24_codegen::Output;

/// Each request's path, with the body of a function that has a `client` and the request's module.
const EXAMPLES: &[(&str, &str)] = &[
    (
        "crm::contact::Add",
        r#"let fields = contact::AddFields::new().name("Ann").email([b24::Multifield::email("ann@example.com")]);
let id = client.send(contact::Add::new(fields)).await?;"#,
    ),
    (
        "crm::contact::Get",
        "let contact = client.send(contact::Get::new(7).select(|c| (c.name(), c.email()))).await?;",
    ),
    (
        "crm::contact::List",
        r#"let request = contact::List::new().select(|c| c.name()).filter(|c| c.last_name().eq("Lee"));
let mut contacts = client.stream(request);
while let Some(contact) = contacts.try_next().await? {
    println!("{:?}", contact.name);
}"#,
    ),
    (
        "crm::contact::Update",
        r#"client.send(contact::Update::new(7, contact::UpdateFields::new().post("Buyer"))).await?;"#,
    ),
    (
        "crm::deal::Add",
        r#"let fields = deal::AddFields::new().title("Desks").opportunity(7_000).contacts_id([5]);
let id = client.send(deal::Add::new(fields)).await?;"#,
    ),
    (
        "crm::deal::Get",
        "let deal = client.send(deal::Get::new(7).select(|d| (d.title(), d.company().title()))).await?;",
    ),
    (
        "crm::deal::List",
        r#"let request = deal::List::new().select(|d| d.title()).filter(|d| d.opportunity().ge(5_000));
let mut deals = client.stream(request);
while let Some(deal) = deals.try_next().await? {
    println!("{:?}", deal.title);
}"#,
    ),
    (
        "crm::deal::Update",
        r#"let fields = deal::UpdateFields::new().stage_id("WON").comments(b24::Null);
client.send(deal::Update::new(7, fields)).await?;"#,
    ),
    (
        "crm::lead::Add",
        r#"let fields = lead::AddFields::new("From the site").source_id("WEB");
let id = client.send(lead::Add::new(fields)).await?;"#,
    ),
    (
        "tasks::task::Add",
        r#"let (creator, responsible) = (1, 7);
let task = client.send(task::Add::new(task::AddFields::new("Call back", creator, responsible))).await?;"#,
    ),
    (
        "tasks::task::Get",
        "let task = client.send(task::Get::new(7).select(|t| (t.title(), t.responsible().name()))).await?;",
    ),
    (
        "tasks::task::List",
        r#"let mut tasks = client.stream(task::List::new().select(|t| t.title()).filter(|t| t.id().gt(100)));
while let Some(task) = tasks.try_next().await? {
    println!("{:?}", task.title);
}"#,
    ),
    (
        "v2::crm::item::List",
        r#"let entity_type_id = 1038;
let page = client.send(item::List::new(entity_type_id).select(|i| (i.id(), i.title()))).await?;"#,
    ),
    (
        "v2::crm::status::List",
        r#"let stages = client.send(status::List::new().filter(|s| s.entity_id().eq("DEAL_STAGE"))).await?;"#,
    ),
    (
        "v2::crm::timeline::comment::Add",
        r#"let id = client.send(comment::Add::new(comment::AddFields::new("deal", 7, "Paid"))).await?;"#,
    ),
    ("v2::user::Current", "let me = client.send(user::Current::new()).await?;"),
    (
        "v2::user::Get",
        r#"let found = client.send(user::Get::new().filter(|u| u.email().eq("ann@example.com"))).await?;"#,
    ),
];

/// Each example as a doctest, by its request's path.
pub(crate) fn all() -> BTreeMap<String, String> {
    let doctest = |&(path, body): &(&str, &str)| {
        let module = path.rsplit_once("::").map_or(path, |(module, _)| module);
        let head = "# async fn run(client: b24::Client) -> b24::Result<()> {";
        (path.to_owned(), format!("use b24_api::{module};\n\n{head}\n{body}\n# Ok(())\n# }}"))
    };
    EXAMPLES.iter().map(doctest).collect()
}

/// Fails if an example is missing from `client`, as one under a misspelt path would be.
pub(crate) fn check_all_used(client: &Output) -> Result<(), String> {
    let is_used =
        |body: &str| client.files().any(|(_, text)| body.lines().all(|line| text.contains(line)));
    match EXAMPLES.iter().find(|(_, body)| !is_used(body)) {
        Some((path, _)) => Err(format!("xtask/src/examples.rs: there is no request `{path}`")),
        None => Ok(()),
    }
}
