//! A request means the same whether it is sent, batched, streamed or prepared.

use std::fmt::Debug;

use b24::{Client, ErrorKind, Filter, ListRequest, Page, Prepared, Request};
use b24_api::{crm::deal, tasks::task};
use b24_sandbox::{Builder, Sandbox, json};

/// A portal with the demo data, and a client of it with the default plan and retries.
fn connect(portal: Builder) -> (Sandbox, Client) {
    let portal = portal.demo_data().build().unwrap();
    let client = b24_tests::in_process(&portal).build().unwrap();
    (portal, client)
}

fn new_portal() -> (Sandbox, Client) {
    connect(Sandbox::builder())
}

/// What `send`, a batch and a prepared call make of `request`, which must be the same.
async fn agreed<R>(client: &Client, request: R) -> Result<R::Output, ErrorKind>
where
    R: Request<Output: Debug + PartialEq> + Clone,
{
    let sent = client.send(request.clone()).await.map_err(|error| error.kind());
    let mut batch = client.batch();
    let handles = [batch.add(request.clone()), batch.add(request.clone())];
    let mut results = batch.send().await;
    for handle in handles {
        assert_eq!(results.take(handle).map_err(|error| error.kind()), sent, "batched");
    }
    assert_eq!(prepared(client, request).await.map_err(|error| error.kind()), sent, "prepared");
    sent
}

async fn prepared<R: Request>(client: &Client, request: R) -> b24::Result<R::Output> {
    let stored = serde_json::to_string(&client.prepare(request)?).unwrap();
    client.send_prepared(&serde_json::from_str::<Prepared<R>>(&stored).unwrap()).await
}

/// The same for a list of one page, which a stream must agree with too.
async fn agreed_rows<R>(client: &Client, request: R) -> Result<Vec<R::Row>, ErrorKind>
where
    R: ListRequest<Row: Debug + PartialEq, Output = Page<<R as ListRequest>::Row>> + Clone,
{
    let sent = agreed(client, request.clone()).await.map(Vec::from);
    let streamed = client.stream(request).try_collect().await;
    assert_eq!(streamed.map_err(|error| error.kind()), sent, "streamed");
    sent
}

#[tokio::test(start_paused = true)]
async fn a_text_search_is_translated() {
    let rooms =
        deal::List::new().filter(|d| (d.title().contains("room") | d.id().eq(1)) & d.id().gt(0));
    for (_portal, client) in [new_portal(), connect(Sandbox::builder().without_v3())] {
        let found = agreed_rows(&client, rooms.clone()).await.unwrap();
        assert_eq!(json!(found), json!([{ "id": 1 }, { "id": 3 }]));
        let pinned = client.pinned(b24::Api::V3);
        assert_eq!(agreed_rows(&pinned, rooms.clone()).await, Err(ErrorKind::NoEquivalent));
    }
}

#[tokio::test(start_paused = true)]
async fn a_filter_that_matches_nothing_needs_no_request() {
    let (portal, client) = new_portal();
    let none = || Filter::any([]);
    assert_eq!(agreed_rows(&client, deal::List::new().filter(|_| none())).await, Ok(vec![]));
    let count = deal::Aggregate::new().select(|d| d.id().count()).filter(|_| none());
    let counted = agreed(&client, count).await.unwrap();
    assert_eq!(counted.get(|d| d.id().count()).unwrap(), Some(0));
    let classic = b24_api::v2::crm::deal::List::new().filter(|_| Filter::any([]));
    assert_eq!(agreed(&client, classic).await.unwrap().total, Some(0));
    assert!(portal.requests().is_empty());
}

#[tokio::test(start_paused = true)]
async fn so_does_a_filter_given_as_json_that_is_translated() {
    let (portal, client) = new_portal();
    let list = super::described("crm.deal.list", json!({ "filter": [["id", "in", []]] }));
    assert_eq!(client.pinned(b24::Api::V2).send(list).await.unwrap(), json!({ "items": [] }));
    assert!(portal.requests().is_empty());
}

#[tokio::test(start_paused = true)]
async fn a_dropped_field_is_read_from_its_substitute() {
    let (_portal, client) = new_portal();
    let get = task::Get::new(2).select(|t| t.responsible_id());
    assert_eq!(json!(agreed(&client, get).await.unwrap()), json!({ "id": 2, "responsibleId": 2 }));
}

#[tokio::test(start_paused = true)]
async fn without_the_classic_scope_3_0_answers_all_but_the_dropped_field() {
    let list = task::List::new().select(|t| (t.id(), t.stage_id())).filter(|t| t.id().eq(2));
    let (_portal, client) = new_portal();
    assert_eq!(client.send_detailed(list.clone()).await.unwrap().api, b24::Api::V2);
    let (_portal, client) = connect(Sandbox::builder().scopes(["tasks"]));
    assert_eq!(json!(agreed_rows(&client, list).await.unwrap()), json!([{ "id": 2 }]));
}

#[tokio::test(start_paused = true)]
async fn a_missing_required_condition_is_refused_before_anything_is_sent() {
    let (portal, client) = new_portal();
    let list = task::result::List::new();
    assert_eq!(agreed_rows(&client, list).await, Err(ErrorKind::Validation));
    assert!(portal.requests().is_empty());
}
