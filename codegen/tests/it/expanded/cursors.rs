//! The fields that a `tail` method takes as its cursor.

use b24_codegen::model;

use super::*;

const EVENT: &str = "bitrix.acme.eventdto";

fn with_tail() -> Value {
    let fields = json!({ "id": kind("integer"), "at": kind("string"), "tags": schema::array(kind("string")) });
    let paths =
        json!({ "/acme.event.tail": path(json!({ "cursor": kind("object") }), rows(EVENT)) });
    portal(paths, json!({ EVENT: object(fields) }))
}

fn answered(rows: Value) -> Value {
    json!({ "b24Snapshot": 1, "document": with_tail(), "fields": { "acme.event": rows } })
}

/// The fields whose handles have `after` and `before`.
fn cursors(document: Document) -> Vec<String> {
    let model = model::build(document, &[]).unwrap();
    let record = model.records.iter().find(|record| record.place == EVENT).unwrap();
    assert!(record.has_handles);
    record.fields.iter().filter(|field| field.can_sort()).map(|field| field.key.clone()).collect()
}

#[test]
fn any_scalar_is_a_cursor_until_the_portal_says_what_is_sortable() {
    assert_eq!(cursors(built(with_tail())), ["id", "at"]);

    let mut with_list = with_tail();
    with_list["paths"]["/acme.event.list"] = path(list_params(&["at"]), rows(EVENT));
    assert_eq!(cursors(built(with_list)), ["at"]);
    assert_eq!(cursors(built(answered(json!([{ "name": "id", "sortable": true }])))), ["id"]);
}

#[test]
fn a_tail_that_can_have_no_cursor_is_warned_of_with_its_cure() {
    let snapshot = answered(json!([{ "name": "id", "sortable": false }]));
    let document = built(snapshot.clone());
    assert_eq!(document.warned_places(), [EVENT]);
    let cured = built_with(snapshot, suggested_actions(&document));
    assert_eq!(cured.warnings, []);
    assert_eq!(cursors(cured), ["id"]);
}
