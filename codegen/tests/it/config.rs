//! What `Config` selects and reports.

use b24_codegen::Config;
use serde_json::{Value, json};

use crate::documents::{config, with_entity};
use crate::hostile::hostile;

fn text(config: Config) -> String {
    config.to_file("client.rs").unwrap().files().map(|(_, text)| text).collect()
}

#[test]
fn only_keeps_the_methods_and_types_that_are_needed() {
    let model = Config::bundled().only(["main.eventlog.get"]).model().unwrap();
    let methods: Vec<_> = model.requests.iter().map(|request| &request.method).collect();
    let records: Vec<_> = model.records.iter().map(|record| record.path.to_string()).collect();
    assert_eq!(methods, ["main.eventlog.get"]);
    assert_eq!(records, ["model::main::EventLog"]);
    assert_eq!(model.catalog_text().lines().filter(|line| line.contains('\t')).count(), 2);
}

#[test]
fn the_docs_of_a_request_say_what_the_client_does_and_not_what_the_portal_would() {
    let docs = |method| text(Config::bundled().only([method]));
    assert!(docs("tasks.task.update").contains("`Null` clears a field"));
    assert!(docs("crm.deal.get").contains("Without `select` it reads every field"));
    let list = docs("tasks.task.list");
    let dropped = list.lines().find(|line| line.contains("never returns")).unwrap();
    assert!(dropped.contains("the classic API is asked") && !dropped.contains("responsibleId"));
}

#[test]
fn a_pattern_that_matches_nothing_is_an_error_with_a_suggestion() {
    let shop = || config(with_entity("shop", &json!({ "id": { "type": "integer" } })));
    for (pattern, near) in
        [("shops.*", "shop.*"), ("shop.item.gte", "shop.item.get"), ("shop", "shop.*")]
    {
        let error = shop().only(["shop.item.add", pattern]).model().unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("`{pattern}` matches no method; did you mean `{near}`?")
        );
    }
}

#[test]
fn what_cannot_be_typed_is_reported_unless_it_is_left_out() {
    let mut document = with_entity("shop", &json!({ "price": { "x-b24-type": "coins" } }));
    let other = with_entity("depot", &json!({ "id": { "type": "integer" } }));
    document["paths"]["/depot.item.get"] = other["paths"]["/depot.item.get"].clone();
    document["components"]["schemas"]["bitrix.depot.itemdto"] =
        other["components"]["schemas"]["bitrix.depot.itemdto"].clone();

    let warnings = config(document.clone()).model().unwrap().warnings;
    assert!(
        warnings.iter().any(|warning| warning.place() == "bitrix.shop.itemdto/price"),
        "{warnings:?}"
    );
    assert_eq!(config(document).only(["*depot.*"]).model().unwrap().warnings, []);
}

#[test]
fn the_order_of_keys_does_not_matter() {
    fn reversed(value: &Value) -> Value {
        match value {
            Value::Object(keys) => {
                keys.iter().rev().map(|(key, value)| (key.clone(), reversed(value))).collect()
            }
            Value::Array(list) => list.iter().map(reversed).collect(),
            scalar => scalar.clone(),
        }
    }
    for seed in 0..5 {
        let document = hostile(seed);
        assert!(text(config(reversed(&document))) == text(config(document)), "seed {seed}");
    }
}

#[test]
fn a_missing_document_is_named() {
    let error = Config::new("no-such-portal.json").model().unwrap_err();
    assert!(error.to_string().starts_with("no-such-portal.json: "), "{error}");
}

#[test]
fn the_runtime_is_named_once() {
    let main = || Config::bundled().only(["main.*"]);
    let code = text(main().runtime_name("bitrix-rt"));
    assert!(code.contains("pub use ::bitrix_rt as b24;") && !code.contains("crate::"));
    assert!(main().runtime_name("a; b").to_file("client.rs").is_err());
}
