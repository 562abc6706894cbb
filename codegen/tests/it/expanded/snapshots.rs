use super::*;
use b24_codegen::document::Snapshot;

const PART: &str = "bitrix.acme.partdto";

fn acme() -> Value {
    let fields = || json!({ "id": kind("integer"), "title": kind("string"), "owner": refer(PART), "code": kind("string") });
    let written = object(json!({ "title": kind("string"), "code": kind("string") }));
    let paths = json!({
        "/acme.part.list": path(list_params(&["id"]), rows(PART)),
        "/acme.part.update": path(json!({ "id": kind("integer"), "fields": written }), kind("boolean")),
        "/acme.part.field.list": path(json!([]), kind("string")),
    });
    portal(paths, json!({ PART: object(fields()) }))
}

#[test]
fn answers_say_what_may_be_filtered_sorted_and_written() {
    let answers = json!([
        { "name": "id", "filterable": true, "sortable": true, "editable": false },
        { "name": "title", "filterable": false, "sortable": true, "editable": true, "multiple": true },
        { "name": "code", "filterable": false, "editable": true, "editableGroups": ["add"] },
        { "name": "owner", "filterable": true, "multiple": true },
        { "name": "UF_SIZE", "type": "int", "filterable": true },
    ]);
    let document =
        built(json!({ "b24Snapshot": 1, "document": acme(), "fields": { "acme.part": answers } }));
    let with = |key: &str| {
        let fields =
            schema::properties(document.schema(PART)).filter(|(_, field)| field[key] == true);
        fields.map(|(name, _)| name.as_str()).collect::<Vec<_>>()
    };
    assert_eq!(with("x-b24-filterable"), ["id", "UF_SIZE"]);
    assert_eq!(with("x-b24-sortable"), ["id", "title"]);
    assert_eq!(names(document.param("acme.part.update", "fields")), ["title"]);
    assert_eq!(document.field(PART, "owner")["items"], refer(PART));
    let title = &document.param("acme.part.update", "fields")["properties"]["title"];
    assert_eq!(title["items"], kind("string"));
}

#[test]
fn a_snapshot_without_answers_reads_like_its_document() {
    let snapshot = Snapshot::from_value(acme()).unwrap();
    assert_eq!(snapshot.described_prefixes(), ["acme.part"]);
    assert_eq!(built(snapshot.into_value()).openapi, built(acme()).openapi);
}

#[test]
fn the_text_ignores_the_portals_order_and_drops_its_servers() {
    let mut shuffled = acme();
    shuffled["paths"] = acme()["paths"].as_object().unwrap().clone().into_iter().rev().collect();
    shuffled["servers"] = json!([{ "url": "https://example.com/rest/api/1/secret" }]);
    let text = |document| Snapshot::from_value(document).unwrap().into_value().to_string();
    assert_eq!(text(shuffled), text(acme()));
}

#[test]
fn the_stored_format_stays_readable_and_keeps_further_sections() {
    let stored =
        r#"{"b24Snapshot":1,"document":null,"fields":{"a.b":[{"name":"id"}]},"later":{"x":1}}"#;
    let snapshot = Snapshot::from_value(serde_json::from_str(stored).unwrap()).unwrap();
    assert_eq!(snapshot.into_value().to_string(), stored);
}

#[test]
fn a_portal_without_3_0_has_the_methods_that_fall_back() {
    let fallback =
        SpecFile { path: "shop/shop.fallback.yaml", text: "methods: { shop.order.get: {} }" };
    let sources = Sources {
        portal: Some(json!({ "b24Snapshot": 1, "document": null })),
        ..Sources::default()
    };
    assert_eq!(built_from(&[shop()[0], fallback], sources).methods(), ["shop.order.get"]);
}
