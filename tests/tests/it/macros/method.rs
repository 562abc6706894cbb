use b24::{ErrorKind, Page};
use b24_sandbox::{Api, Fault, Refusal, json};
use serde::{Deserialize, Serialize};

use super::{answer, connect, last_body};

#[derive(serde::Serialize, b24::Method)] // a method that no document describes
#[b24(name = "acme.invoice.sync", api = "v2", effect = "write", output = SyncReport)]
struct SyncInvoice {
    deal_id: i64,
}

#[derive(Debug, Deserialize, PartialEq)]
struct SyncReport {
    lines: Vec<Line>,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Line {
    #[serde(with = "b24::classic::plain")]
    id: u32,
    #[serde(with = "b24::classic::yn")]
    paid: bool,
    #[serde(default, with = "b24::classic::or_none")]
    state: Option<State>,
}

#[derive(Debug, Deserialize, PartialEq)]
enum State {
    Sent,
}

#[tokio::test]
async fn a_classic_method_is_sent_and_its_spellings_are_read() {
    let (portal, client) = connect();
    let lines =
        json!([{ "id": "5", "paid": "Y", "state": "Sent" }, { "id": 6, "paid": 0, "state": "" }]);
    answer(&portal, Api::Classic, "acme.invoice.sync", json!({ "lines": lines }));

    let report = client.send(SyncInvoice { deal_id: 7 }).await.unwrap();

    assert_eq!(last_body(&portal), r#"{"deal_id":7}"#);
    let expected = [
        Line { id: 5, paid: true, state: Some(State::Sent) },
        Line { id: 6, paid: false, state: None },
    ];
    assert_eq!(report.lines, expected);
}

#[tokio::test]
async fn an_unreadable_output_names_the_method_and_the_path() {
    let (portal, client) = connect();
    let lines = json!([{ "id": 5, "paid": "Y" }, { "id": 6, "paid": "perhaps" }]);
    answer(&portal, Api::Classic, "acme.invoice.sync", json!({ "lines": lines }));

    let error = client.send(SyncInvoice { deal_id: 7 }).await.unwrap_err();

    assert_eq!(
        error.to_string(),
        "acme.invoice.sync: cannot read the reply at $.result.lines[1].paid: expected a boolean, found \"perhaps\" \
         (the write may have run: check before repeating it)"
    );
}

#[tokio::test]
async fn a_portals_refusal_is_the_usual_error() {
    let (portal, client) = connect();
    portal.register(Api::Classic, "acme.invoice.sync", |_, _| {
        Err(Refusal::new(400, "NOT_FOUND", "No deal"))
    });
    let error = client.send(SyncInvoice { deal_id: 7 }).await.unwrap_err();
    assert_eq!((error.kind(), error.method()), (ErrorKind::NotFound, Some("acme.invoice.sync")));
}

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.ping")]
struct Ping;

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.ping", effect = "read", output = i64, at = "pong.count")]
struct SafePing;

#[tokio::test]
async fn only_a_declared_read_is_repeated() {
    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.ping", json!({ "pong": { "count": "3" } }));

    portal.fail_next(Fault::DropAfter);
    assert!(client.send(Ping).await.unwrap_err().may_have_run());
    assert_eq!((portal.runs("acme.ping"), last_body(&portal)), (1, "{}".to_owned()));

    portal.fail_next(Fault::DropAfter);
    assert_eq!(client.send(SafePing).await.unwrap(), 3);
    assert_eq!(portal.runs("acme.ping"), 3);
}

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.note.save", output = ())]
struct Save<'a, T> {
    title: Option<&'a str>,
    due: Option<Option<i64>>,
    #[serde(with = "b24::classic::yn")]
    urgent: Option<bool>,
    fields: T,
}

#[derive(Serialize)]
struct Weights {
    net: Option<f64>,
    gross: f64,
}

#[tokio::test]
async fn none_is_left_out_at_any_depth_and_null_must_be_asked_for() {
    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.note.save", json!(true));
    let fields = Weights { net: None, gross: 1.5 };
    client.send(Save { title: None, due: Some(None), urgent: None, fields }).await.unwrap();
    assert_eq!(last_body(&portal), r#"{"due":null,"fields":{"gross":1.5}}"#);
}

#[tokio::test]
async fn what_json_cannot_say_is_refused() {
    let (portal, client) = connect();
    let fields = Weights { net: None, gross: f64::NAN };
    let error =
        client.send(Save { title: None, due: None, urgent: None, fields }).await.unwrap_err();
    assert_eq!(error.validation()[0].to_string(), "fields.gross: must be a finite number");

    let fields = b24::Filter::<b24_api::model::tasks::Task>::never();
    let error =
        client.send(Save { title: None, due: None, urgent: None, fields }).await.unwrap_err();
    assert_eq!(error.validation()[0].field.as_deref(), Some("fields"));
    assert_eq!(portal.counts().requests, 0);
}

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.old.get", api = "v2", positional)]
struct Old {
    id: i64,
    order: Option<String>,
    flag: i64,
    last: Option<i64>,
}

#[tokio::test]
async fn a_skipped_position_is_filled() {
    let (portal, client) = connect();
    answer(&portal, Api::Classic, "acme.old.get", json!(1));
    client.send(Old { id: 7, order: None, flag: 1, last: None }).await.unwrap();
    assert_eq!(last_body(&portal), "[7,[],1]");
}

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.plan.get", effect = "read", output = String, at = "item.name")]
#[b24(fallback(name = "acme.plans.read", at = "NAME"))]
struct GetPlan {
    id: i64,
}

#[tokio::test]
async fn a_declared_fallback_answers_where_the_portal_lacks_the_method() {
    let (portal, client) = connect();
    answer(&portal, Api::Classic, "acme.plans.read", json!({ "NAME": "old" }));
    let reply = client.send_detailed(GetPlan { id: 2 }).await.unwrap();
    assert_eq!(
        (&*reply.value, reply.api, &*last_body(&portal)),
        ("old", b24::Api::V2, r#"{"id":2}"#)
    );

    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.plan.get", json!({ "item": { "name": "new" } }));
    assert_eq!(client.send(GetPlan { id: 2 }).await.unwrap(), "new");
}

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.log.list", effect = "read", output = Page<Line, More>, at = "items")]
struct Log;

#[derive(Debug, Deserialize)]
struct More {
    more: bool,
}

#[tokio::test]
async fn a_page_has_its_rows_and_what_is_beside_them() {
    let (portal, client) = connect();
    answer(
        &portal,
        Api::V3,
        "acme.log.list",
        json!({ "more": true, "items": [{ "id": 1, "paid": true }] }),
    );
    let page = client.send(Log).await.unwrap();
    assert_eq!((page[0].id, page.meta.more), (1, true));
}

#[tokio::test]
async fn the_path_goes_on_inside_a_generated_type() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.board.get", output = Board)]
    struct Get;

    #[derive(Debug, Deserialize)]
    struct Board {
        top: b24_api::model::tasks::Task,
    }

    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.board.get", json!({ "top": { "id": "4" } }));
    assert_eq!(client.send(Get).await.unwrap().top.id, Some(4));

    answer(&portal, Api::V3, "acme.board.get", json!({ "top": { "auditors": [{ "id": "x" }] } }));
    assert_eq!(client.send(Get).await.unwrap_err().path(), Some("$.result.top.auditors[0].id"));
}
