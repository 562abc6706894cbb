//! Conditions that the portal's source drops or bends. Each test first shows that the sandbox does too.

use b24::{Api, ErrorKind, Null, jiff::Timestamp};
use b24_api::{crm, tasks::task, v2};
use b24_sandbox::{Sandbox, json};

use super::{answer, assert_refused, connect, ids, raw_ids, rows};

fn add_contact(portal: &Sandbox, email: &str) -> i64 {
    portal.insert(
        "crm.contact",
        json!({ "name": "Ann", "email": [{ "valueTypeId": "WORK", "value": email }] }),
    )
}

fn by_email(email: &str) -> v2::crm::contact::List {
    v2::crm::contact::List::new().select(|c| c.name()).filter(|c| c.email().eq(email))
}

#[tokio::test(start_paused = true)]
async fn an_address_matches_exactly_though_the_portal_takes_it_for_a_prefix() {
    let (portal, client) = connect(Sandbox::builder());
    for email in ["ann@acme.com", "Ann@Acme.co", "ann@acme.co", "bo@acme.co"] {
        add_contact(&portal, email);
    }
    assert_eq!(
        raw_ids(&client, "crm.contact.list", json!({ "filter": { "EMAIL": "ann@acme.co" } })).await,
        [1, 2, 3]
    );
    let exact = json!([{ "ID": 2, "NAME": "Ann" }, { "ID": 3, "NAME": "Ann" }]);
    assert_eq!(rows(&client, by_email("ann@acme.co")).await, Ok(exact));
    assert_eq!(client.send(by_email("ann@acme.co")).await.unwrap().total, Some(2));
    assert_eq!(rows(&client, by_email("a_n@acme.co")).await, Ok(json!([])));

    let unselected = v2::crm::contact::List::new().filter(|c| c.email().eq("bo@acme.co"));
    let found = client.send(unselected).await.unwrap();
    assert_eq!((found.len(), found[0].name.as_deref(), &found[0].email), (1, Some("Ann"), &None));
}

#[tokio::test(start_paused = true)]
async fn a_row_without_any_address_is_an_error_and_not_a_false_none() {
    let (portal, client) = connect(Sandbox::builder());
    answer(&portal, "crm.contact.list", json!([{ "ID": "1", "NAME": "Ann" }]));
    assert_eq!(rows(&client, by_email("ann@acme.co")).await, Err(ErrorKind::FilterIgnored));
}

#[tokio::test(start_paused = true)]
async fn a_stored_read_keeps_its_filter() {
    let (portal, client) = connect(Sandbox::builder());
    let [_, exact] = ["ann@acme.com", "ann@acme.co"].map(|email| add_contact(&portal, email));
    let stored = include_str!("../../samples/prepared-1-filter.json");
    let prepared: b24::Prepared<v2::crm::contact::List> = serde_json::from_str(stored).unwrap();
    assert_eq!(ids(&json!(client.send_prepared(&prepared).await.unwrap().items)), [exact]);
}

#[tokio::test(start_paused = true)]
async fn a_page_that_is_emptied_is_not_the_answer() {
    let (portal, client) = connect(Sandbox::builder());
    (0..120).for_each(|_| _ = add_contact(&portal, "ann@acme.com"));
    let exact = add_contact(&portal, "ann@acme.co");
    assert_eq!(
        rows(&client, by_email("ann@acme.co")).await.map(|rows| ids(&rows)),
        Ok(vec![exact])
    );
    assert_eq!(client.send(by_email("ann@acme.co").start(-1)).await.unwrap()[0].id, Some(exact));
    assert_eq!(rows(&client, by_email("ann@acme.c")).await, Ok(json!([])));
}

#[tokio::test(start_paused = true)]
async fn a_reference_leads_to_a_row_that_was_kept() {
    let (portal, client) = connect(Sandbox::builder());
    let [_, exact] = ["ann@acme.com", "ann@acme.co"].map(|email| add_contact(&portal, email));
    let mut batch = client.batch();
    let found = batch.add(by_email("ann@acme.co"));
    let read = batch.add(v2::crm::contact::Get::new(found.first(|c| c.id())));
    assert_eq!(batch.send().await.take(read).unwrap().id, Some(exact));
}

#[tokio::test(start_paused = true)]
async fn a_blank_address_is_refused() {
    let (portal, client) = connect(Sandbox::builder());
    add_contact(&portal, "ann@acme.com");
    assert_eq!(
        raw_ids(&client, "crm.contact.list", json!({ "filter": { "EMAIL": " " } })).await,
        [1]
    );
    assert_refused(by_email(""), "`EMAIL`").await;
    assert_refused(by_email("  "), "`EMAIL`").await;
    assert_refused(v2::crm::lead::List::new().filter(|l| l.phone().eq(Null)), "`PHONE`").await;
}

#[tokio::test(start_paused = true)]
async fn text_searches_that_the_crm_lists_bend_are_refused() {
    let (portal, client) = connect(Sandbox::builder());
    portal.insert("crm.deal", json!({ "title": "Roof", "stageId": "WON" }));
    portal.insert("crm.deal", json!({ "title": "Wall", "stageId": "C1:WON" }));
    assert_eq!(
        raw_ids(&client, "crm.deal.list", json!({ "filter": { "%STAGE_ID": "WON" } })).await,
        [1]
    );
    assert_eq!(
        raw_ids(&client, "crm.deal.list", json!({ "filter": { "!%TITLE": "Roo" } })).await,
        [1]
    );

    let deals = v2::crm::deal::List::new;
    assert_refused(deals().filter(|d| d.stage_id().contains("WON")), "`is_in`").await;
    assert_refused(deals().filter(|d| d.source_id().like("WEB%")), "`SOURCE_ID`").await;
    assert_refused(deals().filter(|d| !d.title().contains("Roo")), "negation").await;
    assert_refused(deals().filter(|d| d.title().contains("")), "empty").await;
    assert_refused(deals().filter(|d| d.is_recurring().ne(false)), "templates").await;
    assert_refused(
        v2::crm::contact::List::new().filter(|c| c.address_country_code().eq("DE")),
        "COUNTRY_CODE",
    )
    .await;
    assert_refused(v2::crm::status::List::new().filter(|s| s.entity_id().eq("")), "`ENTITY_ID`")
        .await;
    assert_refused(v2::disk::storage::GetList::new().filter(|s| !s.name().like("A%")), "`NAME`")
        .await;
    let found =
        rows(&client, deals().select(|d| d.id()).filter(|d| d.title().contains("roo"))).await;
    assert_eq!(found, Ok(json!([{ "ID": 1 }])));
}

#[tokio::test(start_paused = true)]
async fn a_negated_list_of_contacts_is_refused() {
    let (portal, client) = connect(Sandbox::builder());
    portal.insert("crm.deal", json!({ "contactsId": [7] }));
    portal.insert("crm.deal", json!({ "contactsId": [9] }));
    let raw = json!({ "entityTypeId": 2, "filter": { "!@contactIds": [7, 8] } });
    assert_eq!(raw_ids(&client, "crm.item.list", raw).await, [1]);

    let items = || v2::crm::item::List::new(2).select(|i| i.id());
    assert_refused(items().filter(|i| !i.contact_ids().is_in([7, 8])), "`contactIds`").await;
    assert_refused(items().filter(|i| !i.contact_ids().is_in([0, 7])), "`contactIds`").await;
    assert_refused(items().filter(|i| i.observers().ne(1)), "`observers`").await;
    assert_refused(items().filter(|i| i.contact_ids().eq(7) & i.contact_ids().eq(9)), "same link")
        .await;
    assert_eq!(
        rows(&client, items().filter(|i| i.contact_ids().is_in([7, 8]))).await,
        Ok(json!([{ "id": 1 }]))
    );
    let both = crm::deal::List::new().filter(|d| d.contacts_id().eq(7) & d.contacts_id().eq(9));
    assert_eq!(
        client.pinned(Api::V2).send(both).await.unwrap_err().kind(),
        ErrorKind::NoEquivalent
    );
}

#[tokio::test(start_paused = true)]
async fn what_the_tasks_module_drops_or_escapes_is_refused() {
    let (portal, client) = connect(Sandbox::builder());
    portal.insert("tasks.task", json!({ "title": "Call back!", "xmlId": "x" }));
    portal.insert("tasks.task", json!({ "title": "Report 1" }));
    let raw = async |filter| raw_ids(&client, "tasks.task.list", json!({ "filter": filter })).await;
    assert_eq!(raw(json!({ "=XML_ID": "" })).await, [1, 2]);
    assert_eq!(raw(json!({ "=TITLE": "Call back!" })).await, [0; 0]);
    assert_eq!(raw(json!({ "TITLE": "Report%" })).await, [0; 0]);
    let never = json!({ "<CHANGED_DATE": "2090-01-01T00:00:00Z", ">ACTIVITY_DATE": "2090-01-01T00:00:00Z" });
    assert_eq!(raw(never).await, [1, 2]);

    let (new, classic, at) = (task::List::new, v2::tasks::task::List::new, Timestamp::UNIX_EPOCH);
    assert_refused(new().filter(|t| t.xml_id().eq("")), "empty value").await;
    assert_refused(classic().filter(|t| t.xml_id().eq("")), "empty value").await;
    assert_refused(new().filter(|t| t.title().eq("Call back!")), "`contains`").await;
    assert_refused(classic().filter(|t| t.title().eq("a_b")), "`contains`").await;
    assert_refused(new().filter(|t| t.title().like("Report%")), "like").await;
    assert_refused(classic().filter(|t| t.title().like("Report%")), "like").await;
    assert_refused(new().filter(|t| t.changed().gt(at) & t.activity().gt(at)), "activity").await;
    assert_refused(
        classic().filter(|t| t.activity_date().gt(at) & t.changed_date().between(at, at)),
        "activity",
    )
    .await;
    assert_refused(classic().filter(|t| t.auditors().ne(1)), "other such member").await;
    assert_eq!(
        rows(&client, new().filter(|t| t.title().contains("back!"))).await,
        Ok(json!([{ "id": 1 }]))
    );
}

#[tokio::test(start_paused = true)]
async fn a_value_from_an_earlier_command_is_refused_as_a_literal_is() {
    let (portal, client) = connect(Sandbox::builder());
    for (title, outcome) in [("Call back", Ok(1)), ("Call back!", Err(ErrorKind::InvalidRequest))] {
        let id = portal.insert("tasks.task", json!({ "title": title }));
        let mut batch = client.batch();
        let task = batch.add(v2::tasks::task::Get::new(id));
        let same = v2::tasks::task::List::new().filter(|t| t.title().eq(task.field(|t| t.title())));
        let same = batch.add(same);
        let found = batch.send().await.take(same);
        assert_eq!(found.map(|page| page.len()).map_err(|error| error.kind()), outcome);
    }
}
