//! Whatever a file holds, there is a sound document or an error, and never a panic.

use b24_codegen::{Config, model};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

const ORDER: &str = "bitrix.shop.orderdto";

fn sound_snapshot() -> Value {
    let fields = || {
        object(
            json!({ "id": kind("integer"), "state": kind("string"), "lines": rows("bitrix.shop.rowdto") }),
        )
    };
    let update = || {
        path(
            json!({ "id": kind("integer"), "filter": kind("array"), "fields": fields() }),
            kind("boolean"),
        )
    };
    let paths = json!({
        "/shop.order.list": path(list_params(&["id"]), rows(ORDER)),
        "/shop.order.get": path(json!([]), object(json!({ "item": refer(ORDER) }))),
        "/shop.order.update": update(),
        "/shop.row.list": path(list_params(&["id"]), rows("bitrix.shop.rowdto")),
        "/shop.row.update": update(),
    });
    let document = portal(paths, json!({ ORDER: fields(), "bitrix.shop.rowdto": fields() }));
    json!({ "b24Snapshot": 1, "document": document, "fields": { "shop.order": [{ "name": "id", "filterable": true }] } })
}

fn junk() -> impl Strategy<Value = Value> {
    let keys = "type properties items required enum $ref allOf oneOf additionalProperties result item fields select \
                x-b24-at x-b24-role x-b24-entity x-b24-paging x-b24-page x-b24-bare x-b24-name x-b24-field \
                x-b24-method x-b24-curated x-b24-builtin x-b24-result x-b24-param x-b24-expanded example";
    let words = [
        "", "object", "array", "string", "order", "fields", "filter", "items", "result", ORDER,
        "#", "#/paths",
    ];
    let leaves = [
        json!(null),
        json!(true),
        json!(1),
        json!([]),
        json!({}),
        refer(ORDER),
        refer(ORDER)["$ref"].clone(),
    ];
    let keys: Vec<_> = keys.split_whitespace().collect();
    select(words.map(Value::from).into_iter().chain(leaves).collect::<Vec<_>>()).prop_recursive(3, 8, 3, move |inner| {
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 1..3).prop_map(Value::from),
            4 => prop::collection::vec((select(keys.clone()), inner), 1..3).prop_map(Value::from_iter),
        ]
    })
}

fn pointers(value: &Value, here: String, all: &mut Vec<String>) {
    for (key, inner) in value.as_object().into_iter().flatten() {
        pointers(inner, format!("{here}/{}", key.replace('~', "~0").replace('/', "~1")), all);
    }
    all.push(here);
}

/// Puts the junk in the place of some node, or among its entries.
fn damage(value: &mut Value, place: Index, junk: Value) {
    let mut all = Vec::new();
    pointers(value, String::new(), &mut all);
    match (value.pointer_mut(place.get::<String>(&all)).unwrap(), junk) {
        (Value::Object(entries), Value::Object(more)) => entries.extend(more),
        (node, junk) => *node = junk,
    }
}

fn assert_sound(document: &Document) {
    let mut keys = Vec::new();
    for name in document.methods() {
        let operation = document.method(name);
        assert!(!operation::value(operation).is_null(), "{name} has no value");
        keys.extend(operation["x-b24-entity"].as_str());
        schema::collect_targets(operation::params(operation), &mut keys);
        schema::collect_targets(operation::body(operation), &mut keys);
    }
    for named in document.openapi["components"]["schemas"].as_object().unwrap().values() {
        schema::collect_targets(named, &mut keys);
    }
    for key in keys {
        assert!(document.schema(key).is_object(), "{key} is missing");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(24), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_file_never_panics(expanded: bool, damages in prop::collection::vec((any::<Index>(), junk()), 1..6)) {
        let mut file = sound_snapshot();
        if expanded {
            file = build_with(&shop(), Sources { portal: Some(file), ..Sources::default() }).unwrap().openapi;
        }
        for (place, junk) in damages {
            damage(&mut file, place, junk);
        }
        if let Ok(document) = build_with(&shop(), Sources { portal: Some(file), ..Sources::default() }) {
            assert_sound(&document);
            // Junk outside the operations and the schemas is kept as it is, so only there may it be invalid.
            if let Err(error) = normalize(document.openapi.clone()) {
                let message = error.to_string();
                prop_assert!(!message.contains("$.paths") && !message.contains("$.components.schemas"), "{message}");
            }
            drop(Config::from_value(document.openapi.clone(), "junk").to_tokens());
            drop(model::build(document, &[]));
        }
    }
}

#[test]
fn references_that_multiply_are_cut_short() {
    let level = |n: usize| {
        let inner = || refer(&format!("L{}", n + 1));
        (
            format!("L{n}"),
            schema::array(object(json!({ "a": inner(), "b": inner(), "c": inner() }))),
        )
    };
    let paths = json!({ "/a.b": path(json!({ "deep": refer("L0") }), kind("string")) });
    let sources =
        Sources { portal: Some(portal(paths, (0..40).map(level).collect())), ..Sources::default() };
    let warnings = build_with(&[], sources).unwrap().warnings;
    assert!(
        warnings.iter().any(|warning| warning.message().contains("references expand to more than"))
    );
}
