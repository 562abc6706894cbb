//! `$ref`, as OpenAPI, JSON Schema and JSON Pointer define it.

use b24_codegen::model;

use super::*;

fn to(reference: &str) -> Value {
    json!({ "$ref": reference })
}

fn in_version(version: &str, mut document: Value) -> Document {
    document["openapi"] = version.into();
    built(document)
}

fn part() -> Value {
    object(json!({ "id": kind("integer") }))
}

fn content(schema: Value) -> Value {
    json!({ "content": { "application/json": { "schema": schema } } })
}

#[track_caller]
fn assert_warned(document: &Document, place: &str, words: &str) {
    let mut there = document.warnings.iter().filter(|warning| warning.place() == place);
    assert!(there.any(|it| it.message().contains(words)), "{place}: {:?}", document.warnings);
}

#[test]
fn a_pointer_is_decoded_and_may_lead_anywhere() {
    let target = || kind("boolean");
    for reference in [
        "#/$defs/a%20b",
        "#/%24defs/%D1%8F",
        "#/$defs/a~1b~0c",
        "#/$defs/a%7E1b%7e0c",
        "#/$defs/~01",
        "#/$defs/100%25",
        "#/$defs/100%",
        "#/$defs/",
        "#%2F$defs%2Flist%2F1",
        "#/$defs/chain",
        "#/components/schemas/A/properties/flag",
        "#/paths/~1a.b/post/requestBody/content/application~1json/schema/properties/flag",
    ] {
        let schemas = json!({ "A": object(json!({ "flag": target(), "field": to(reference) })) });
        let paths = json!({ "/a.b": path(json!({ "flag": target() }), kind("string")) });
        let mut document = portal(paths, schemas);
        document["$defs"] = json!({
            "a b": target(), "я": target(), "a/b~c": target(), "~1": target(), "100%": target(), "": target(),
            "list": [kind("string"), target()],
            "chain": to("#/$defs/a%20b"),
        });
        let document = built(document);
        assert_eq!(document.field("A", "field"), &target(), "{reference}");
        assert_eq!(document.warnings, []);
    }
}

#[test]
fn every_spelling_of_a_named_schema_is_the_same_type() {
    let spellings =
        ["#/components/schemas/a%2Eb", "#/%63omponents/schemas/a.b", "#/components/schemas/Alias"];
    for reference in spellings {
        let owner = object(json!({ "field": schema::array(to(reference)) }));
        let schemas = json!({ "A": owner, "a.b": part(), "Alias": refer("a.b") });
        assert_eq!(built(portal(json!({}), schemas)).field("A", "field"), &rows("a.b"));
    }
}

#[test]
fn a_reference_that_cannot_be_followed_says_why() {
    for (reference, why) in [
        (json!("#"), "the whole document"),
        (json!(""), "the whole document"),
        (json!("other.json#/components/schemas/A"), "another file"),
        (json!("https://example.com/a.json"), "another file"),
        (json!("#/$defs/list/01"), "leads nowhere"),
        (json!("#/$defs/list/-"), "leads nowhere"),
        (json!("#/$defs/%FF%"), "leads nowhere"),
        (json!("#anchor"), "leads nowhere"),
        (json!("#/$defs/circle"), "leads back to itself"),
        (json!(7), "is not text"),
    ] {
        let schemas = json!({ "A": object(json!({ "field": { "$ref": reference } })) });
        let mut document = portal(json!({}), schemas);
        document["$defs"] = json!({ "list": [part(), part()], "circle": to("#/%24defs/circle") });
        let document = built(document);
        assert_eq!(document.field("A", "field"), &json!({}));
        assert_warned(&document, "A/field", why);
    }
}

#[test]
fn paths_bodies_replies_and_parameters_may_be_references() {
    let query = |name| json!({ "name": name, "in": "query", "schema": kind("integer") });
    let mut document = portal(
        json!({
            "/a.b": { "$ref": "#/components/pathItems/a%20b", "parameters": [query("beside")] },
            "/a.c": to("#/paths/~1a.b"),
        }),
        json!({ "Params": object(json!({ "title": kind("string") })) }),
    );
    let components = &mut document["components"];
    components["pathItems"]["a b"]["post"] = json!({
        "parameters": [to("#/components/parameters/alias")],
        "requestBody": to("#/components/requestBodies/a%20b"),
        "responses": { "200": to("#/components/responses/a~1b") },
    });
    components["parameters"] =
        json!({ "alias": to("#/components/parameters/own"), "own": query("own") });
    components["requestBodies"]["a b"] = content(json!({ "allOf": [refer("Params")] }));
    components["responses"]["a/b"] = content(schema::wrap("result", kind("string")));
    let document = built(document);
    for name in ["a.b", "a.c"] {
        assert_eq!(names(operation::params(document.method(name))), ["title", "beside", "own"]);
        assert_eq!(operation::value(document.method(name)), &kind("string"));
    }
    assert_eq!(document.warnings, []);
}

#[test]
fn a_broken_reference_outside_a_schema_is_never_silent() {
    let away = || to("common.yaml#/a");
    let with = |key: &str, value: Value| {
        let mut item = path(json!({ "id": kind("integer") }), kind("string"));
        item["post"][key] = value;
        item
    };
    let paths = json!({
        "/a.path": away(),
        "/a.circle": to("#/paths/~1a.circle"),
        "/a.body": with("requestBody", away()),
        "/a.schema": with("requestBody", content(away())),
        "/a.param": with("parameters", json!([away()])),
        "/a.reply": with("responses", json!({ "200": away() })),
    });
    let document = built(portal(paths, json!({ "A": { "allOf": [away(), part()] } })));
    for place in ["/a.path", "a.body", "a.schema", "a.param", "a.reply/result", "A"] {
        assert_warned(&document, place, "another file");
    }
    assert_warned(&document, "/a.circle", "leads back to itself");
    assert_eq!(document.warnings.len(), 7, "{:?}", document.warnings);
}

#[test]
fn properties_beside_a_reference_count_in_3_1_alone() {
    let extended = || {
        let own = json!({ "note": kind("string") });
        json!({ "$ref": refer("Alias")["$ref"], "description": "Mine.", "properties": own, "required": ["id"] })
    };
    let mut item = path_with_body(json!({}), to("#/components/schemas/Reply"));
    item["post"]["requestBody"] = content(extended());
    let schemas = json!({
        "A": object(json!({ "field": extended() })),
        "Alias": refer("Part"),
        "Part": part(),
        "Envelope": schema::wrap("result", kind("string")),
        "Reply": { "$ref": refer("Envelope")["$ref"], "properties": { "total": kind("integer") } },
    });
    let document = portal(json!({ "/a.b": item }), schemas);

    let old = in_version("3.0.3", document.clone());
    assert_eq!(schema::target(old.field("A", "field")), Some("Part"));
    assert_eq!(names(operation::params(old.method("a.b"))), ["id"]);

    let new = in_version("3.1.0", document);
    assert_eq!(names(new.field("A", "field")), ["id", "note"]);
    let params = operation::params(new.method("a.b"));
    assert_eq!((names(params), &params["required"]), (vec!["id", "note"], &json!(["id"])));
    assert_eq!(names(new.schema("Reply")), ["result", "total"]);
    for document in [old, new] {
        assert_eq!(document.field("A", "field")["description"], "Mine.");
        assert_eq!(operation::value(document.method("a.b")), &kind("string"));
    }
}

#[test]
fn in_3_1_a_schema_may_be_found_by_its_id_or_anchor() {
    let mut owner = object(json!({
        "own": to("#/$defs/flag"),
        "anchored": to("#flag"),
        "relative": to("../parts/./part#/properties/id"),
        "absolute": schema::array(to("https://example.com/parts/part")),
        "itself": schema::array(to("#")),
        "fromRoot": schema::array(refer("Part")),
    }));
    owner["$id"] = "https://example.com/owners/owner".into();
    owner["$defs"]["flag"] = json!({ "$anchor": "flag", "type": "boolean" });
    let mut named = part();
    named["$id"] = "https://example.com/parts/part".into();
    let document = in_version("3.1.0", portal(json!({}), json!({ "A": owner, "Part": named })));
    let expected = json!({
        "own": kind("boolean"), "anchored": kind("boolean"), "relative": kind("integer"),
        "absolute": rows("Part"), "itself": rows("A"), "fromRoot": rows("Part"),
    });
    assert_eq!(document.schema("A")["properties"], expected);
    assert_eq!(document.warnings, []);
}

#[test]
fn an_object_that_contains_itself_is_typed_at_every_depth() {
    let node = |children| object(json!({ "id": kind("integer"), "children": children }));
    let owner = object(json!({ "root": to("#/$defs/node"), "forest": to("#/$defs/trees") }));
    let mut document = portal(json!({}), json!({ "A": owner }));
    document["$defs"] = json!({
        "node": node(schema::array(to("#/$defs/node"))),
        "trees": schema::array(node(to("#/$defs/trees"))),
    });
    let document = built(document);
    assert_eq!(document.warnings, []);
    let tops = [document.field("A", "root"), &document.field("A", "forest")["items"]];
    for (top, name) in tops.into_iter().zip(["common.NodeNested", "common.TreesNested"]) {
        let key = schema::target(&top["properties"]["children"]["items"]).unwrap();
        assert_eq!(document.schema(key)["x-b24-name"], name);
        assert_eq!(document.field(key, "children"), &rows(key));
    }
    assert_eq!(model::build(document, &[]).unwrap().warnings, []);
}
