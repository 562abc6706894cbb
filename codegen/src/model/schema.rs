//! Reads the expanded document's schemas and operations.

use serde_json::{Map, Value};

use super::Text;

/// The properties of an object schema.
///
/// The order of a JSON object's keys means nothing on 3.0, so there they are sorted and a reordered document gives the
/// same code. Classic methods come from `specs/` in wire order.
pub(super) fn properties(schema: &Value, classic: bool) -> Vec<(&str, &Value)> {
    const FIRST: [&str; 6] = ["id", "fields", "select", "filter", "order", "pagination"];
    let entries = schema["properties"].as_object().into_iter().flatten();
    let mut properties: Vec<_> = entries.map(|(key, value)| (key.as_str(), value)).collect();
    if !classic {
        let rank = |key| FIRST.iter().position(|first| *first == key).unwrap_or(FIRST.len());
        properties.sort_by_key(|&(key, _)| (rank(key), key));
    }
    properties
}

pub(super) fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

/// The key of the schema that this one refers to.
pub(super) fn target(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix("#/components/schemas/")
}

/// The schema of a list's or a map's members.
pub(super) fn inner(schema: &Value) -> Option<&Value> {
    let values =
        || schema.get("additionalProperties").filter(|_| schema.get("properties").is_none());
    schema.get("items").or_else(values).filter(|inner| inner.is_object())
}

/// The extension `key` of a schema, or of what it is a list or a map of.
pub(super) fn extension<'a>(schema: &'a Value, key: &str) -> Option<&'a Value> {
    schema.get(key).or_else(|| extension(inner(schema)?, key))
}

pub(super) fn is_classic(item: &Value) -> bool {
    item["x-b24-api"] == "v2"
}

pub(super) fn is_curated(item: &Value) -> bool {
    item["x-b24-curated"] == true
}

pub(super) fn method(operation: &Value) -> &str {
    operation["x-b24-method"].as_str().unwrap_or_default()
}

pub(super) fn params(operation: &Value) -> &Value {
    &operation["requestBody"]["content"]["application/json"]["schema"]
}

pub(super) fn body(operation: &Value) -> &Value {
    &operation["responses"]["200"]["content"]["application/json"]["schema"]
}

pub(super) fn text(item: &Value) -> Text {
    let mut paragraphs: Vec<_> = ["summary", "title", "description"]
        .iter()
        .filter_map(|key| item[key].as_str().map(str::to_owned))
        .collect();
    paragraphs.dedup();
    let aliases = strings(&item["x-b24-doc-aliases"]).map(str::to_owned).collect();
    Text { aliases, paragraphs, deprecated: item["deprecated"] == true }
}

/// The `x-b24-*` keys that the runtime is told, without that prefix. `spent` are those that end at the generator.
pub(super) fn facts(item: &Value, spent: &[&str]) -> Map<String, Value> {
    const ALWAYS_SPENT: [&str; 5] = ["name", "doc-aliases", "curated", "api", "entity"];
    let entries = item.as_object().into_iter().flatten();
    let extensions = entries.filter_map(|(key, value)| Some((key.strip_prefix("x-b24-")?, value)));
    extensions
        .filter(|(key, _)| !spent.contains(key) && !ALWAYS_SPENT.contains(key))
        .map(|(key, value)| (key.to_owned(), value.clone()))
        .collect()
}
