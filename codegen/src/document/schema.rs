//! Small helpers for JSON schemas.

use serde_json::{Map, Value, json};

const PREFIX: &str = "#/components/schemas/";

pub(super) fn reference(key: &str) -> Value {
    json!({ "$ref": format!("{PREFIX}{key}") })
}

/// The key of the schema that this one refers to.
pub(super) fn target(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix(PREFIX)
}

/// The schema that this one refers to, or itself.
pub(super) fn resolve<'a>(schema: &'a Value, schemas: &'a Map<String, Value>) -> &'a Value {
    target(schema).and_then(|key| schemas.get(key)).unwrap_or(schema)
}

/// What a list or a map holds, at any depth; any other schema is its own element.
pub(super) fn element(schema: &Value) -> &Value {
    let inner = schema.get("items").or(schema.get("additionalProperties"));
    inner.filter(|inner| inner.is_object()).map_or(schema, element)
}

/// A JSON object that takes its values over; `json!` would copy them.
pub(super) fn object_of<const N: usize>(entries: [(&str, Value); N]) -> Value {
    entries.into_iter().collect()
}

pub(super) fn object(properties: Map<String, Value>, required: Vec<Value>) -> Value {
    let mut schema = object_of([("type", "object".into()), ("properties", properties.into())]);
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    schema
}

/// An object with one property.
pub(super) fn wrap(key: &str, inner: Value) -> Value {
    object(Map::from_iter([(key.to_owned(), inner)]), Vec::new())
}

pub(super) fn array(items: Value) -> Value {
    object_of([("type", "array".into()), ("items", items)])
}

pub(super) fn map(values: Value) -> Value {
    object_of([("type", "object".into()), ("additionalProperties", values)])
}

pub(super) fn properties(schema: &Value) -> impl Iterator<Item = (&String, &Value)> {
    schema["properties"].as_object().into_iter().flatten()
}

pub(super) fn properties_mut(schema: &mut Value) -> impl Iterator<Item = (&String, &mut Value)> {
    schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten()
}

/// Whether the schema holds one number, string or boolean.
pub(super) fn is_scalar(schema: &Value, schemas: &Map<String, Value>) -> bool {
    matches!(
        resolve(schema, schemas)["type"].as_str(),
        Some("integer" | "number" | "string" | "boolean")
    )
}

/// Removes a key and keeps the order of the others.
pub(super) fn remove(value: &mut Value, key: &str) -> Option<Value> {
    value.as_object_mut()?.shift_remove(key)
}

/// The plain schema of a parameter whose builder comes from its role.
pub(super) fn role(role: &str) -> Option<Value> {
    let (integer, string) = (json!({ "type": "integer" }), json!({ "type": "string" }));
    let mut schema = match role {
        "select" => array(string),
        "filter" => array(json!({})),
        "order" => map(string),
        "fields" => object(Map::new(), Vec::new()),
        "pagination" => {
            json!({ "type": "object", "properties": { "limit": integer, "offset": integer, "page": integer } })
        }
        "start" => integer,
        "cursor" => json!({
            "type": "object",
            "properties": { "field": string, "value": {}, "order": string, "limit": integer },
        }),
        "aggregate" => map(array(string)),
        _ => return None,
    };
    schema["x-b24-role"] = role.into();
    Some(schema)
}

/// The schemas directly inside this one.
pub(super) fn children(schema: &Value) -> impl Iterator<Item = &Value> {
    let single = ["items", "additionalProperties"].into_iter().filter_map(|key| schema.get(key));
    let variants = schema["anyOf"].as_array().into_iter().flatten();
    properties(schema).map(|(_, property)| property).chain(single).chain(variants)
}

/// A copy of an entity's field without the keys that concern reading alone.
pub(super) fn as_input(field: &Value) -> Value {
    const READING: [&str; 4] =
        ["x-b24-filterable", "x-b24-sortable", "x-b24-joinable", "x-b24-aliases"];
    let entries =
        field.as_object().into_iter().flatten().filter(|(key, _)| !READING.contains(&key.as_str()));
    entries.map(|(key, value)| (key.clone(), value.clone())).collect()
}
