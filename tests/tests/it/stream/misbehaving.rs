//! Methods that do not page as they should.

use b24::{Call, Client, ErrorKind};
use b24_api::{crm, note, v2};
use b24_sandbox::{Api, Sandbox, json};
use serde_json::Value;

use super::{Route, Sort, fill, ids, outcome, portal};

fn rows(ids: impl IntoIterator<Item = i64>) -> Value {
    ids.into_iter().map(|id| json!({ "id": id, "ID": id.to_string() })).collect()
}

fn answering(
    api: Api,
    method: &str,
    answer: impl Fn(&Value) -> Value + Send + Sync + 'static,
) -> (Sandbox, Client) {
    let (portal, client) = portal(Sandbox::builder());
    portal.register(api, method, move |_, call| Ok(answer(call.params())));
    (portal, client)
}

#[track_caller]
fn assert_stops((ids, error): (Vec<i64>, Option<b24::Error>), rows: i64, kind: ErrorKind) {
    assert_eq!((ids, error.map(|error| error.kind())), (Vec::from_iter(1..=rows), Some(kind)));
}

/// Field report 3.
#[tokio::test(start_paused = true)]
async fn a_walk_that_does_not_move_stops_before_a_repeat() {
    let (portal, client) = answering(Api::Classic, "crm.deal.list", |_| rows(1..=50));
    assert_stops(outcome(Route::Classic.stream(&client, Sort::Up)).await, 50, ErrorKind::Stalled);
    assert_eq!(portal.counts().requests, 2);

    let (_, client) = answering(Api::V3, "crm.deal.list", |_| json!({ "items": rows(1..=50) }));
    for sort in [Sort::Up, Sort::Title] {
        assert_stops(outcome(Route::Wide.stream(&client, sort)).await, 50, ErrorKind::Stalled);
    }
    let untyped = Call::new(b24::Api::V3, "crm.deal.list", json!({}));
    assert_stops(outcome(client.stream(untyped)).await, 50, ErrorKind::Stalled);

    let stuck =
        |_: &Value| json!({ "items": rows(1..=50), "nextCursor": { "position": 1, "id": 50 } });
    let (_, client) = answering(Api::V3, "note.collection.list", stuck);
    assert_stops(
        outcome(client.stream(note::collection::List::new())).await,
        50,
        ErrorKind::Stalled,
    );

    let (_, client) =
        answering(Api::Classic, "acme.list", |_| json!({ "parts": rows(1..=50), "next": 50 }));
    let untyped = Call::new(b24::Api::V2, "acme.list", json!({}));
    assert_stops(outcome(client.stream(untyped)).await, 50, ErrorKind::Stalled);
}

/// Field report 2.
#[tokio::test(start_paused = true)]
async fn a_row_without_an_id_is_an_error_and_not_the_end() {
    let (_, client) =
        answering(Api::Classic, "tasks.task.list", |_| json!({ "tasks": [{ "title": "x" }] }));
    let error = client.stream(v2::tasks::task::List::new()).try_next().await.unwrap_err();
    assert_eq!((error.kind(), error.method()), (ErrorKind::Decode, Some("tasks.task.list")));
}

#[tokio::test(start_paused = true)]
async fn later_pages_that_come_back_empty_are_noticed() {
    let (_, client) = answering(Api::Classic, "crm.deal.list", |params| match params {
        _ if params["ORDER"]["ID"] == "DESC" => rows((71..=120).rev()),
        _ if params["FILTER"].is_object() => json!([]),
        _ => rows(1..=50),
    });
    assert_stops(
        outcome(Route::Classic.stream(&client, Sort::Up)).await,
        50,
        ErrorKind::Incomplete,
    );
}

#[tokio::test(start_paused = true)]
async fn a_wrong_total_changes_nothing() {
    for total in [0, 50, 120, 400] {
        let (_, client) = answering(Api::Classic, "acme.list", move |params| {
            let start: i64 = params["start"].to_string().trim_matches('"').parse().unwrap_or(0);
            let mut result =
                json!({ "workgroups": rows(start + 1..=(start + 50).min(120)), "total": total });
            if start + 50 < total {
                result["next"] = (start + 50).into();
            }
            result
        });
        let untyped = Call::new(b24::Api::V2, "acme.list", json!({}));
        assert_eq!(ids(client.stream(untyped)).await, Vec::from_iter(1..=120), "{total}");
    }
}

#[tokio::test(start_paused = true)]
async fn rows_that_cannot_be_reached_are_an_error() {
    let (_, client) = answering(
        Api::V3,
        "note.document.search.list",
        |_| json!({ "items": rows(1..=7), "hasMore": true }),
    );
    let search = Call::new(b24::Api::V3, "note.document.search.list", json!({ "query": "abc" }));
    assert_stops(
        outcome(client.stream(search.described_by(&b24_api::CATALOG))).await,
        7,
        ErrorKind::Incomplete,
    );

    let (_, client) =
        answering(Api::Classic, "acme.list", |_| json!({ "parts": rows(1..=7), "total": 9 }));
    let untyped = Call::new(b24::Api::V2, "acme.list", json!({}));
    assert_stops(outcome(client.stream(untyped)).await, 7, ErrorKind::Stalled);
}

#[tokio::test(start_paused = true)]
async fn an_unknown_method_may_send_everything_at_once() {
    for (api, ours) in [(Api::Classic, b24::Api::V2), (Api::V3, b24::Api::V3)] {
        for count in [0, 1, 7, 73] {
            let (_, client) =
                answering(api, "acme.list", move |_| json!({ "items": rows(1..=count) }));
            let came = ids(client.stream(Call::new(ours, "acme.list", json!({})))).await;
            assert_eq!(came, Vec::from_iter(1..=count));
        }
    }
    let (_, client) =
        answering(Api::Classic, "acme.get", |_| json!({ "ID": 1, "PHONE": rows([1]) }));
    let error =
        client.stream(Call::new(b24::Api::V2, "acme.get", json!({}))).try_next().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
}

#[tokio::test(start_paused = true)]
async fn a_row_that_cannot_be_read_is_an_error_of_its_own() {
    let items = json!({ "items": [{ "id": 1 }, { "id": 2, "opened": "perhaps" }, { "id": 3 }] });
    let (_, client) = answering(Api::V3, "crm.deal.list", move |_| items.clone());
    let mut deals = client.stream(crm::deal::List::new());
    assert_eq!(deals.next_page().await.unwrap().unwrap().len(), 1);
    assert_eq!(deals.try_next().await.unwrap_err().path(), Some("$[1].opened"));
    assert_eq!(deals.checkpoint().rows(), 1);
    assert_eq!(deals.try_next().await.unwrap().unwrap().id, Some(3));
}

#[tokio::test(start_paused = true)]
async fn replies_that_are_too_large_are_asked_for_in_parts() {
    let (portal, _) = portal(Sandbox::builder());
    fill(&portal, "crm.deal", 1..=1500);
    let client = b24_tests::in_process(&portal).max_reply_size(8000).build().unwrap();
    assert_eq!(ids(Route::Classic.stream(&client, Sort::Up)).await, Vec::from_iter(1..=1500));
}
