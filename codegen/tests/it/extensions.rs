//! An `x-b24-*` key or word that the generator does not know is a warning, and the rest still counts.

use serde_json::{Value, json};

use crate::documents::{config, method, object, with_entity};

/// A document whose field `a` and whose method `acme.item.list` have these further keys.
fn document(on_field: &Value, on_method: &Value) -> Value {
    let mut document = with_entity("acme", &json!({ "a": { "type": "boolean" } }));
    for (pointer, keys) in [
        ("/components/schemas/bitrix.acme.itemdto/properties/a", on_field),
        ("/paths/~1acme.item.list/post", on_method),
    ] {
        let owner = document.pointer_mut(pointer).unwrap().as_object_mut().unwrap();
        owner.extend(keys.as_object().unwrap().clone());
    }
    document
}

#[test]
fn an_unknown_key_or_word_gives_a_warning_and_the_code_without_it() {
    let generate = |on_field: &Value, on_method: &Value| {
        let config = config(document(on_field, on_method));
        (config.clone().to_tokens().unwrap().0.to_string(), config.model().unwrap().warnings)
    };
    let none = json!({});
    let (plain, warnings) = generate(&none, &none);
    assert_eq!(warnings, []);
    let on_field = |keys, nearest| (generate(&keys, &none), "bitrix.acme.itemdto/a", nearest);
    let on_method = |keys, nearest| (generate(&none, &keys), "acme.item.list", nearest);
    for ((code, warnings), place, nearest) in [
        on_field(json!({ "x-b24-sortible": true }), "sortable"),
        on_field(json!({ "x-b24-form": "ynn" }), "yn"),
        on_field(json!({ "x-b24-role": "selct" }), "select"),
        on_field(json!({ "x-b24-fallback": { "fillled": true } }), "filled"),
        on_method(json!({ "x-b24-scop": "acme" }), "scope"),
        on_method(json!({ "x-b24-doc": "a/b.html" }), "docs"),
        on_method(json!({ "x-b24-effect": "raed" }), "read"),
        on_method(json!({ "x-b24-filter": { "dialect": "falt" } }), "flat"),
    ] {
        assert!(code == plain, "a misspelt `{nearest}` changes the code");
        let hint = format!("did you mean `{nearest}`?");
        let is_it = |warning: &b24_codegen::Warning| {
            warning.place() == place && warning.message().contains(&hint)
        };
        assert!(warnings.iter().any(is_it), "{warnings:?}");
    }
}

#[test]
fn a_page_that_is_a_whole_url_gives_a_warning_that_does_not_show_it() {
    let on_method = json!({ "x-b24-docs": "https://acme.test/rest/1/s3cret/" });
    let config = config(document(&json!({}), &on_method));
    let (code, warnings) =
        (config.clone().to_tokens().unwrap().0, config.model().unwrap().warnings);
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert_eq!(warning.place(), "acme.item.list");
    assert!(warning.message().starts_with("ignoring x-b24-docs: write only the path"));
    assert!(!format!("{code} {warning:?}").contains("s3cret"));
}

#[test]
fn what_stands_beside_a_mistake_still_counts() {
    let on_field =
        json!({ "x-b24-write": "alway", "x-b24-fallback": { "sort": true, "fillled": true } });
    let on_method =
        json!({ "x-b24-scope": "acme", "x-b24-filter": { "dialect": "falt", "required": ["a"] } });
    let model = config(document(&on_field, &on_method)).model().unwrap();

    let field = &model.records[0].fields[0];
    assert!(field.can_sort() && field.description.writable);
    assert_eq!(field.description.fallback, None);
    let list = model.requests.iter().find(|request| request.method == "acme.item.list").unwrap();
    assert_eq!(list.description.scope.as_deref(), Some("acme"));
    assert_eq!(list.description.filter.required, ["a"]);
}

#[test]
fn a_write_of_an_unknown_module_needs_its_filter_unless_an_overlay_says_otherwise() {
    let needed = |keys: Value| {
        let params = object(json!({ "filter": { "type": "array" } }));
        let (path, mut item) = method("acme.item.archive", params, json!({ "type": "boolean" }));
        item["post"].as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
        let mut document = with_entity("acme", &json!({ "id": { "type": "integer" } }));
        document["paths"][path] = item;
        let requests = config(document).model().unwrap().requests;
        let archive = requests.iter().find(|request| request.method == "acme.item.archive");
        archive.unwrap().description.filter.needed
    };
    assert_eq!(needed(json!({})), Some(true));
    assert_eq!(needed(json!({ "x-b24-filter": { "needed": false } })), Some(false));
    assert_eq!(needed(json!({ "x-b24-effect": "read" })), None);
}
