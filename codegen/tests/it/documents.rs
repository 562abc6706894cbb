//! Small documents in a portal's dialect.

use b24_codegen::Config;
use serde_json::{Map, Value, json};

pub fn document(paths: Map<String, Value>, schemas: Map<String, Value>) -> Value {
    json!({ "openapi": "3.0.0", "paths": paths, "components": { "schemas": schemas } })
}

pub fn object(properties: Value) -> Value {
    json!({ "type": "object", "properties": properties })
}

pub fn reference(key: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{key}") })
}

/// The entry of `paths` for a method.
pub fn method(name: &str, params: Value, result: Value) -> (String, Value) {
    let content = |schema| json!({ "content": { "application/json": { "schema": schema } } });
    let reply = content(object(json!({ "result": result })));
    (
        format!("/{name}"),
        json!({ "post": { "requestBody": content(params), "responses": { "200": reply } } }),
    )
}

/// `get`, `list` and `add` of the entity `key`, whose properties are `fields`.
pub fn crud(prefix: &str, key: &str, fields: &Value) -> [(String, Value); 3] {
    let select = json!({ "type": "array", "items": { "type": "string" } });
    let item = object(json!({ "item": reference(key) }));
    let mut get = object(json!({ "id": { "type": "integer" }, "select": select }));
    get["required"] = json!(["id"]);
    let list = object(json!({ "select": select, "filter": { "type": "array" } }));
    let mut add = object(json!({ "fields": object(fields.clone()) }));
    add["required"] = json!(["fields"]);
    [
        method(&format!("{prefix}.get"), get, item.clone()),
        method(
            &format!("{prefix}.list"),
            list,
            json!({ "type": "array", "items": reference(key) }),
        ),
        method(&format!("{prefix}.add"), add, item),
    ]
}

/// A document with one entity, `bitrix.<module>.itemdto`, and its methods `<module>.item.*`.
pub fn with_entity(module: &str, fields: &Value) -> Value {
    let key = format!("bitrix.{module}.itemdto");
    let paths = crud(&format!("{module}.item"), &key, fields).into_iter().collect();
    document(paths, Map::from_iter([(key, object(fields.clone()))]))
}

pub fn config(document: Value) -> Config {
    Config::from_value(document, "the test's document")
}
