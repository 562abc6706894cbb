//! The shapes of generated code, as `b24-api` has them, on the wire.

use b24::{Null, Request};
use b24_api::{crm, model, note, rest, tasks, v2};
use b24_sandbox::Sandbox;
use b24_tests::in_process;
use serde_json::{Value, from_value, json};

/// The method and the body that `request` goes out with.
async fn sent(request: impl Request) -> (String, Value) {
    let portal = Sandbox::builder().build().unwrap();
    let error = in_process(&portal).build().unwrap().send(request).await.err();
    let first = portal.requests().into_iter().next();
    let first = first.unwrap_or_else(|| panic!("nothing was sent: {error:?}"));
    (first.method.clone(), first.json())
}

#[tokio::test]
async fn a_write_tells_absent_from_null_from_a_value() {
    let fields = crm::deal::UpdateFields::new().title("New").company_id(Null);
    let (_, body) = sent(crm::deal::Update::new(7, fields.custom::<i64>("UF_CRM_1", 5))).await;
    let fields = json!({ "title": "New", "companyId": null, "UF_CRM_1": 5 });
    assert_eq!(body, json!({ "id": 7, "fields": fields }));
}

#[tokio::test]
async fn a_type_id_goes_into_the_name() {
    let (method, body) = sent(crm::smartprocess::item::Get::new(1038, 7)).await;
    assert_eq!((method.as_str(), &body["id"]), ("crm.smartprocess1038.get", &json!(7)));
}

#[tokio::test]
async fn a_cursor_that_was_read_can_be_sent_back() {
    let cursor = json!({ "id": 4, "position": 20 });
    let meta: note::collection::ListMeta = from_value(json!({ "nextCursor": cursor })).unwrap();
    let page =
        b24_api::input::note::CollectionPagination::new().after_cursor(meta.next_cursor.unwrap());
    let (_, body) = sent(note::collection::List::new().pagination(page)).await;
    assert_eq!(body, json!({ "pagination": { "afterCursor": cursor } }));
}

#[tokio::test]
async fn flat_fields_take_their_forms_and_custom_ones() {
    let (_, body) =
        sent(v2::user::Update::new(3).active(false).custom::<bool>("UF_USR_1", true)).await;
    assert_eq!(body, json!({ "ID": 3, "ACTIVE": "N", "UF_USR_1": 1 }));
}

#[tokio::test]
async fn describing_methods_share_a_type_but_not_a_name() {
    let portal = Sandbox::builder().build().unwrap();
    let client = in_process(&portal).build().unwrap();
    let all =
        client.send(tasks::task::field::List::new().select(|field| field.name())).await.unwrap();
    assert!(all.iter().any(|field| field.name.as_deref() == Some("deadline")));
    let one = client.send(crm::deal::field::Get::new("stageId")).await.unwrap();
    assert_eq!(one.name.as_deref(), Some("stageId"));
}

#[test]
fn an_alias_is_the_same_request() {
    let request: rest::scope::List = rest::Scopes::new();
    assert!(format!("{request:?}").contains("rest.scope.list"));
}

#[test]
fn secrets_that_look_like_any_text_stay_out_of_debug() {
    let webhook: model::rest::IncomingWebhook = from_value(json!({ "url": "pl4nt3d" })).unwrap();
    let printed = format!("{webhook:?} {:?}", rest::incomingwebhook::Delete::new("pl4nt3d"));
    assert!(printed.contains("url") && !printed.contains("pl4nt3d"), "{printed}");
}
