//! Modules that `specs/` has never heard of.

use super::*;

const PART: &str = "bitrix.acme.partdto";

fn part() -> Value {
    object(
        json!({ "id": kind("integer"), "title": kind("string"), "tags": schema::array(kind("string")) }),
    )
}

fn acme(paths: Value) -> Document {
    built(portal(paths, json!({ PART: part() })))
}

#[test]
fn a_list_is_the_same_in_every_build() {
    let items = || object(json!({ "items": rows(PART) }));
    let params = || list_params(&["title"]);
    let builds =
        [path(params(), rows(PART)), path(params(), items()), path_with_body(params(), items())];
    let [old, later, without_envelope] =
        builds.map(|list| acme(json!({ "/acme.part.list": list })));
    assert_eq!(old.openapi, later.openapi);
    assert_eq!(old.openapi, without_envelope.openapi);

    let list = old.method("acme.part.list");
    assert_eq!((&list["x-b24-at"], &list["x-b24-entity"]), (&json!(["items"]), &json!(PART)));
    assert_eq!(
        (&list["x-b24-paging"], &list["x-b24-effect"]),
        (&json!({ "style": "offset" }), &json!("write"))
    );
    for role in ["select", "filter", "order", "pagination"] {
        assert_eq!(old.param("acme.part.list", role)["x-b24-role"], role);
    }
    let flags = |name| {
        (
            old.field(PART, name)["x-b24-filterable"] == true,
            old.field(PART, name)["x-b24-sortable"] == true,
        )
    };
    assert_eq!(
        [flags("id"), flags("title"), flags("tags")],
        [(true, false), (true, true), (false, false)]
    );
    assert_eq!(old.schema(PART)["x-b24-name"], "acme.Part");
    assert_eq!(old.warnings, []);
}

#[test]
fn the_value_is_found_in_each_kind_of_reply() {
    let cases = [
        (object(json!({ "item": refer(PART) })), json!(["item"])),
        (object(json!({ "id": kind("integer") })), json!(["id"])),
        (object(json!({ "result": kind("boolean") })), json!(["result"])),
        (kind("boolean"), json!(["result"])),
        (object(json!({ "item": refer(PART), "token": kind("string") })), json!([])),
        (object(json!({ "id": kind("integer"), "items": rows(PART) })), json!([])),
        (schema::array(kind("string")), json!([])),
    ];
    for (result, at) in cases {
        let document = acme(json!({ "/acme.part.do": path(json!([]), result.clone()) }));
        assert_eq!(document.method("acme.part.do")["x-b24-at"], at, "{result}");
    }
}

#[test]
fn paging_follows_from_the_parameters() {
    let page = |beside: &str| object(json!({ "items": rows(PART), beside: kind("boolean") }));
    let pagination = |key: &str| json!({ "pagination": object(json!({ key: kind("integer") })) });
    let cases = [
        (json!({ "cursor": kind("object") }), rows(PART), json!({ "style": "tail" })),
        (json!([]), rows(PART), json!({ "style": "none" })),
        (
            pagination("afterCursor"),
            page("nextCursor"),
            json!({ "style": "cursor", "next": "nextCursor" }),
        ),
        (pagination("limit"), page("hasMore"), json!({ "style": "first", "more": "hasMore" })),
    ];
    for (params, result, paging) in cases {
        assert_eq!(
            acme(json!({ "/acme.a": path(params, result) })).method("acme.a")["x-b24-paging"],
            paging
        );
    }
}

#[test]
fn update_and_delete_need_an_id_and_find_their_entity() {
    let flag = || object(json!({ "result": kind("boolean") }));
    let fields = object(json!({ "tags": kind("string") }));
    let document = acme(json!({
        "/acme.part.get": path(json!({ "id": kind("integer") }), object(json!({ "item": refer(PART) }))),
        "/acme.part.delete": path(json!({ "id": kind("integer"), "filter": kind("array") }), flag()),
        "/acme.spare.update": path(json!({ "id": kind("integer"), "filter": kind("array"), "fields": fields }), flag()),
        "/acme.other.delete": path(json!({ "id": kind("integer"), "filter": kind("array") }), flag()),
    }));
    for name in ["acme.part.delete", "acme.spare.update", "acme.other.delete"] {
        assert_eq!(operation::params(document.method(name))["required"], json!(["id"]));
        assert!(document.param(name, "filter").is_null());
        assert_eq!(document.method(name)["x-b24-by-filter"] == true, name != "acme.other.delete");
    }
    assert_eq!(document.warned_places(), ["acme.other.delete"]);
    assert_eq!(
        document.param("acme.spare.update", "fields")["properties"]["tags"]["type"],
        "array"
    );
}

#[test]
fn the_select_example_names_the_entity_of_an_opaque_reply() {
    let select = json!({ "select": { "type": "array", "items": kind("string"), "example": ["id", "title"] } });
    let document = acme(json!({ "/acme.thing.find": path(select, kind("object")) }));
    assert_eq!(document.method("acme.thing.find")["x-b24-entity"], PART);
    assert_eq!(operation::value(document.method("acme.thing.find")), &json!({}));
    assert_eq!(document.warned_places(), ["acme.thing.find/result"]);
}

#[test]
fn repeated_verbs_batch_aggregates_and_field_methods_are_known() {
    let mut get_and_post = path(json!([]), kind("integer"));
    get_and_post["get"] = json!({ "responses": [] });
    let document = acme(json!({
        "/acme.count": get_and_post,
        "/batch": { "post": { "responses": [] } },
        "/acme.part.field.list": path(json!([]), rows(PART)),
        "/acme.part.list": path(list_params(&[]), rows(PART)),
        "/acme.part.aggregate": path(json!({ "select": kind("object"), "filter": kind("array") }), kind("object")),
    }));
    assert_eq!(document.openapi["paths"]["/acme.count"].as_object().unwrap().len(), 1);
    assert_eq!(operation::params(document.method("batch"))["type"], "array");
    assert_eq!(document.method("acme.part.field.list")["x-b24-effect"], "read");
    assert_eq!(document.method("acme.part.aggregate")["x-b24-result"], "aggregates");
    assert_eq!(document.param("acme.part.aggregate", "select")["x-b24-role"], "aggregate");
    assert_eq!(document.warnings, []);
}

#[test]
fn every_notation_of_a_type_is_understood() {
    let cases = [
        (kind("float"), kind("number")),
        (json!({ "type": ["string", "null"] }), kind("string")),
        (json!({ "oneOf": [kind("integer"), kind("null")] }), kind("integer")),
        (json!({ "$ref": refer(PART)["$ref"], "title": "field", "type": "object" }), refer(PART)),
        (json!({ "allOf": [refer(PART)] }), refer(PART)),
        (refer("Alias"), schema::array(kind("integer"))),
        (
            json!({ "enum": { "0": "a", "2": "b", "3": "a" } }),
            json!({ "type": "string", "enum": ["a", "b"] }),
        ),
        (json!({ "additionalProperties": kind("bool") }), schema::map(kind("boolean"))),
    ];
    for (declared, expected) in cases {
        let schemas = json!({ "A": object(json!({ "field": declared, "fieldId": kind("integer") })), "Alias": schema::array(kind("int")), PART: part() });
        let document = built(portal(json!([]), schemas));
        assert_eq!((document.field("A", "field"), &document.warnings[..]), (&expected, &[][..]));
    }
}

#[test]
fn all_of_joins_its_parts_even_in_a_circle() {
    let extend = |base: &str, name: &str| json!({ "allOf": [refer(base), object(json!({ name: kind("string") }))] });
    let document =
        built(portal(json!({}), json!({ "A": extend("B", "a"), "B": extend("A", "b") })));
    assert!(["a", "b"].iter().all(|name| schema::has_property(document.schema("A"), name)));
}

#[test]
fn what_cannot_be_typed_is_json_with_a_warning() {
    let fields = json!({
        "unknown": kind("unknown"),
        "empty": [],
        "listOrMap": kind("array"),
        "dangling": refer("nowhere"),
        "remote": { "$ref": "https://example.com/a.json" },
        "circle": refer("Loop"),
        "union": { "type": ["string", "integer"] },
        "junk": 5,
    });
    let document = built(portal(
        json!({ "/": {}, "/a.b": 7 }),
        json!({ "A": object(fields.clone()), "Loop": refer("Loop") }),
    ));
    let mut places = vec!["/".to_owned(), "/a.b".to_owned()];
    for name in fields.as_object().unwrap().keys() {
        assert_eq!(document.field("A", name), &json!({}));
        places.push(format!("A/{name}"));
    }
    assert_eq!(document.warned_places(), places);
}

#[test]
fn a_plural_name_reveals_a_collection() {
    let owner = object(json!({ "spareParts": refer(PART), "mainPart": refer(PART) }));
    let document = built(portal(json!({}), json!({ "A": owner, PART: part() })));
    assert_eq!(
        (document.field("A", "spareParts"), document.field("A", "mainPart")),
        (&rows(PART), &refer(PART))
    );
}

#[test]
fn odd_keys_become_valid_and_stay_apart() {
    let schemas =
        json!({ "a b": part(), "a/b": part(), "C": object(json!({ "to": refer("a~1b") })) });
    let document = built(portal(json!({}), schemas));
    let key = schema::target(document.field("C", "to")).unwrap();
    assert!(key.starts_with("a_b-") && document.schema(key).is_object());
    assert_eq!(document.openapi["components"]["schemas"].as_object().unwrap().len(), 3);
}

#[test]
fn a_plural_in_ies_reveals_a_collection() {
    let key = "bitrix.acme.categorydto";
    let owner = object(json!({ "categories": refer(key) }));
    let document = built(portal(json!({}), json!({ "A": owner, key: part() })));
    assert_eq!(document.field("A", "categories"), &rows(key));
}

#[test]
fn rows_stay_rows_when_their_array_or_their_schema_is_missing() {
    let document = acme(json!({
        "/acme.part.list": path(json!([]), object(json!({ "items": refer(PART) }))),
        "/acme.hidden.list": path(json!([]), rows("nowhere")),
    }));
    for name in ["acme.part.list", "acme.hidden.list"] {
        let list = document.method(name);
        assert_eq!((&list["x-b24-at"], &list["x-b24-page"]), (&json!(["items"]), &json!(true)));
    }
    assert_eq!(operation::value(document.method("acme.part.list")), &rows(PART));
}

#[test]
fn a_multiple_field_is_written_as_a_list_whatever_its_element() {
    const BOX: &str = "bitrix.acme.boxdto";
    let color = json!({ "type": "string", "enum": ["red"] });
    let read = json!({
        "parts": rows(PART),
        "spares": rows(PART),
        "codes": kind("array"),
        "colors": schema::array(kind("string")),
    });
    let written = json!({ "parts": refer(PART), "spares": kind("integer"), "codes": kind("string"), "colors": color });
    let add =
        path(json!({ "fields": object(written.clone()) }), object(json!({ "item": refer(BOX) })));
    let schemas = json!({ BOX: object(read), PART: part() });
    let document = built(portal(json!({ "/acme.box.add": add }), schemas));
    for (name, element) in written.as_object().unwrap() {
        let member = &document.param("acme.box.add", "fields")["properties"][name];
        assert_eq!(member, &schema::array(element.clone()), "{name}");
    }
}
