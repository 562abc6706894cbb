use b24::{Api, Call, ErrorKind};
use b24_api::{crm, tasks, v2};
use b24_sandbox::{Sandbox, json};

use super::{add_classic, add_deal, add_task, methods, portal, titles};

fn rename_classic(id: impl b24::Arg<i64>, title: &str) -> v2::crm::deal::Update {
    v2::crm::deal::Update::new(id, v2::crm::deal::UpdateFields::new().title(title))
}

#[tokio::test(start_paused = true)]
async fn a_new_id_is_resolved_by_the_portal_where_it_can_be() {
    let (portal, client) = portal(Sandbox::builder());
    let mut batch = client.batch();
    let deal = batch.add(add_classic("new"));
    batch.add(rename_classic(deal.value(), "renamed"));
    let task = batch.add(add_task("new"));
    let rename = tasks::task::UpdateFields::new().title("renamed");
    batch.add(tasks::task::Update::new(task.field(|task| task.id()), rename));
    // The `{id}` of a 3.0 CRM add is out of a reference's reach.
    let deal = batch.add(add_deal("new"));
    batch
        .add(crm::deal::Update::new(deal.value(), crm::deal::UpdateFields::new().title("renamed")));
    batch.send().await.check().unwrap();
    assert_eq!(titles(&portal, "crm.deal"), ["renamed", "renamed"]);
    assert_eq!(titles(&portal, "tasks.task"), ["renamed"]);
    assert_eq!(methods(&portal), ["batch", "batch", "crm.deal.update"]);
}

#[tokio::test(start_paused = true)]
async fn a_value_crosses_apis_and_chunks_in_the_form_that_its_user_wants() {
    let (portal, client) = portal(Sandbox::builder());
    portal.update("crm.deal", 2, json!({ "opened": false }));
    let mut batch = client.batch();
    let task = batch.add(tasks::task::Get::new(1));
    let users = batch.add(
        v2::user::Get::new().filter(|user| user.id().eq(task.field(|task| task.responsible_id()))),
    );
    let classic = batch.add(v2::crm::deal::Get::new(2));
    let modern = batch
        .add(crm::deal::Get::new(classic.field(|deal| deal.id())).select(|deal| deal.opened()));
    for _ in 0..60 {
        batch.add(v2::crm::deal::Get::new(1));
    }
    let fields = v2::crm::deal::UpdateFields::new().opened(modern.field(|deal| deal.opened()));
    batch.add(v2::crm::deal::Update::new(3, fields));
    let mut results = batch.send().await;
    results.check().unwrap();
    assert_eq!(results.take(users).unwrap()[0].id, Some(1));
    assert_eq!(portal.row("crm.deal", 3).unwrap()["opened"], false);
}

#[tokio::test(start_paused = true)]
async fn a_column_selects_its_rows_and_an_empty_one_selects_none() {
    for (above, expected) in [(1, vec![2, 3]), (9, vec![])] {
        let (portal, client) = portal(Sandbox::builder());
        let mut batch = client.batch();
        let tasks = batch.add(tasks::task::List::new().filter(|task| task.id().gt(above)));
        let deals = batch.add(
            crm::deal::List::new().filter(|deal| deal.id().is_in(tasks.column(|task| task.id()))),
        );
        let mut results = batch.send().await;
        assert_eq!(
            Vec::from_iter(results.take(deals).unwrap().iter().filter_map(|deal| deal.id)),
            expected
        );
        assert_eq!(portal.counts().requests, if expected.is_empty() { 2 } else { 1 });

        let mut batch = client.batch();
        let list = v2::crm::deal::List::new;
        let first = batch.add(list().filter(|deal| deal.id().gt(above)));
        let again =
            batch.add(list().filter(|deal| deal.id().is_in(first.column(|deal| deal.id()))));
        let again = batch.send().await.take(again).unwrap();
        assert_eq!(Vec::from_iter(again.iter().filter_map(|deal| deal.id)), expected);
    }
}

/// The portal would pass the whole deal in place of the missing id, and read that as the id 1.
#[tokio::test(start_paused = true)]
async fn an_empty_value_never_reaches_another_record() {
    let (portal, client) = portal(Sandbox::builder());
    portal.insert("crm.contact", json!({ "id": 1, "name": "Bystander" }));
    portal.insert("crm.contact", json!({ "id": 2, "name": "Client" }));
    client
        .call(Api::V2, "crm.deal.update", json!({ "id": 2, "fields": { "CONTACT_ID": 2 } }))
        .await
        .unwrap();
    let mut batch = client.batch();
    let [known, missing] = [2, 3].map(|id| {
        let contact = batch.add(v2::crm::deal::Get::new(id)).field(|deal| deal.contact_id());
        (batch.add(v2::crm::contact::Get::new(&contact)), contact)
    });
    let deletion = batch.add(v2::crm::contact::Delete::new(missing.1));
    let mut results = batch.send().await;
    assert_eq!(results.take(known.0).unwrap().id, Some(2));
    assert_eq!(results.take(missing.0).unwrap_err().kind(), ErrorKind::Skipped);
    assert_eq!(results.take(deletion).unwrap_err().kind(), ErrorKind::Skipped);
    assert_eq!(portal.rows("crm.contact").len(), 2);
}

#[tokio::test(start_paused = true)]
async fn only_the_users_of_a_failed_command_are_skipped() {
    let (portal, client) = portal(Sandbox::builder());
    portal.refuse_next("crm.deal.add", b24_sandbox::Refusal::new(400, "", "No"));
    let mut batch = client.batch();
    let deal = batch.add(add_classic("refused"));
    batch.add(rename_classic(deal.value(), "stray"));
    batch.add(add_classic("independent"));
    let results = batch.send().await;
    let kinds = Vec::from_iter(results.errors().map(|(index, error)| (index, error.kind())));
    assert_eq!(kinds, [(0, ErrorKind::Other), (1, ErrorKind::Skipped)]);
    assert_eq!(
        (titles(&portal, "crm.deal"), portal.runs("crm.deal.update")),
        (vec![json!("independent")], 0)
    );
}

#[tokio::test(start_paused = true)]
async fn what_can_never_be_resolved_is_refused_beforehand() {
    let (portal, client) = portal(Sandbox::builder());
    let foreign = client.batch().add(add_classic("elsewhere"));
    let mut batch = client.batch().halt_on_error();
    batch.add(add_classic("never sent"));
    let deals = batch.add(crm::deal::List::new());
    let unselected = batch.add(add_classic(deals.first(|deal| deal.title())));
    let stray = batch.add(rename_classic(foreign.value(), "stray"));
    let mut results = batch.send().await;
    assert!(results.take(unselected).unwrap_err().to_string().contains("does not return `title`"));
    assert!(results.take(stray).unwrap_err().to_string().contains("another batch"));
    assert_eq!(
        client.send(rename_classic(foreign.value(), "x")).await.unwrap_err().kind(),
        ErrorKind::Validation
    );
    assert_eq!(results.take(foreign).unwrap_err().kind(), ErrorKind::InvalidRequest);
    assert_eq!(portal.counts().requests, 0);
}

#[tokio::test(start_paused = true)]
async fn an_untyped_call_is_referred_to_by_path() {
    let (_, client) = portal(Sandbox::builder());
    let mut batch = client.batch();
    let list = Call::new(Api::V3, "tasks.task.list", json!({})).described_by(&b24_api::CATALOG);
    let second = batch.add(list).at::<i64>("items.1.id");
    let task = batch.add(tasks::task::Get::new(second));
    assert_eq!(batch.send().await.take(task).unwrap().id, Some(2));
}

#[tokio::test(start_paused = true)]
async fn a_read_that_succeeds_with_nothing_feeds_no_write() {
    let (portal, client) = portal(Sandbox::builder());
    portal.register(b24_sandbox::Api::Classic, "crm.deal.get", |_, _| Ok(json!([])));
    let mut batch = client.batch();
    let deal = batch.add(v2::crm::deal::Get::new(2));
    let rename = batch.add(rename_classic(deal.field(|deal| deal.id()), "stray"));
    assert_eq!(batch.send().await.take(rename).unwrap_err().kind(), ErrorKind::Skipped);
    assert_eq!(portal.runs("crm.deal.update"), 0);
}
