//! Errors at run time that name the change to make in a declaration.

use b24::{ErrorKind, Page, Select, jiff::Timestamp};
use b24_api::{model, tasks::task};
use b24_sandbox::{Api, Fault, json};
use serde::Serialize;

use super::{answer, connect};

const ADD: &str = r#"if this is a classic method, add `api = "v2"`"#;

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.old.list", effect = "read", output = Page<i64>)]
struct Forgot;

#[tokio::test]
async fn a_missing_method_suggests_the_classic_api_however_it_is_sent() {
    let (portal, client) = connect();
    answer(&portal, Api::Classic, "acme.old.list", json!([1]));
    let mut batch = client.batch();
    let (first, _) = (batch.add(Forgot), batch.add(Forgot));

    for error in [
        client.send(Forgot).await.unwrap_err(),
        client.stream(Forgot).try_collect::<Vec<_>>().await.unwrap_err(),
        batch.send().await.take(first).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::MethodNotFound);
        assert_eq!(error.to_string().matches(ADD).count(), 1, "{error}");
        assert!(!error.message().contains(ADD), "the portal's own words are kept apart");
    }
}

#[tokio::test]
async fn a_portal_or_a_client_without_v3_suggests_it_too() {
    let (portal, client) = connect();
    portal.fail_next(Fault::Reply(404, "<html>Not found</html>".into()));
    let error = client.send(Forgot).await.unwrap_err();
    assert_eq!((error.kind(), error.to_string().contains(ADD)), (ErrorKind::UnexpectedReply, true));

    let error = client.pinned(b24::Api::V2).send(Forgot).await.unwrap_err();
    assert_eq!((error.kind(), error.to_string().contains(ADD)), (ErrorKind::NoEquivalent, true));
}

#[tokio::test]
async fn a_missing_classic_method_suggests_v3() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.new.get", api = "v2")]
    struct Stale;

    let error = connect().1.send(Stale).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MethodNotFound);
    assert!(error.to_string().contains(r#"remove `api = "v2"`"#), "{error}");
}

#[tokio::test]
async fn no_api_is_suggested_where_that_is_not_the_cure() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.new.get", api = "v3")]
    struct Stated;

    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.new.get", fallback = "acme.old.get")]
    struct Twin;

    let (portal, client) = connect();
    portal.fail_next(Fault::Reply(403, r#"{"error":"ACCESS_DENIED"}"#.into()));
    for error in [
        client.send(Forgot).await.unwrap_err(),
        client.send(Stated).await.unwrap_err(),
        client.send(Twin).await.unwrap_err(),
        client.call(b24::Api::V3, "acme.new.get", json!({})).await.unwrap_err(),
    ] {
        assert!(!error.to_string().contains("api = "), "{error}");
    }
}

#[derive(Debug, Select)]
#[b24(entity = model::tasks::Task)]
#[expect(dead_code)]
struct Row {
    title: String,
    deadline: Timestamp,
    creator: Person,
    #[b24(custom = "UF_A")]
    score: i64,
    #[b24(serde)]
    id: u8,
}

#[derive(Debug, Select)]
#[b24(entity = model::tasks::User)]
#[expect(dead_code)]
struct Person {
    id: i64,
}

#[tokio::test]
async fn a_selected_field_suggests_an_option_exactly_when_it_is_empty() {
    let (portal, client) = connect();
    for (key, value, path, is_empty) in [
        ("title", json!(null), "title", true),
        ("title", json!(false), "title", true),
        ("deadline", json!(""), "deadline", true),
        ("creator", json!(null), "creator", true),
        ("creator", json!({ "id": null }), "creator.id", true),
        ("UF_A", json!([]), "UF_A", true),
        ("id", json!(null), "id", true),
        ("deadline", json!("soon"), "deadline", false),
        ("creator", json!({ "id": "x" }), "creator.id", false),
        ("id", json!(300), "id", false),
    ] {
        let mut item = json!({
            "title": "a", "deadline": "2026-01-01T00:00:00Z", "creator": { "id": 1 }, "UF_A": 1, "id": 1,
        });
        item[key] = value;
        answer(&portal, Api::V3, "tasks.task.get", json!({ "item": item }));

        let error = client.send(task::Get::new(1).select_as::<Row>()).await.unwrap_err();

        let path = format!("$.result.item.{path}");
        assert_eq!((error.kind(), error.path()), (ErrorKind::Decode, Some(&*path)));
        let hints = error.to_string().matches("make the field an `Option`").count();
        assert_eq!(hints, usize::from(is_empty), "{error}");
    }
}
