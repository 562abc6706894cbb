//! Small helpers for JSON schemas.

use std::collections::HashSet;

use b24_meta::{Keyword, Role};
use serde_json::{Map, Value, json};

use super::ext::{self, Writable};

pub(super) const PREFIX: &str = "#/components/schemas/";

pub fn reference(key: &str) -> Value {
    json!({ "$ref": format!("{PREFIX}{key}") })
}

/// The key of the schema that this one refers to.
pub fn target(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix(PREFIX)
}

/// The schema that this one refers to, or itself.
pub(super) fn resolve<'a>(schema: &'a Value, schemas: &'a Map<String, Value>) -> &'a Value {
    target(schema).and_then(|key| schemas.get(key)).unwrap_or(schema)
}

/// What a list or a map holds, at any depth; any other schema is its own element.
pub fn element(schema: &Value) -> &Value {
    let inner = schema.get("items").or(schema.get("additionalProperties"));
    inner.filter(|inner| inner.is_object()).map_or(schema, element)
}

/// A JSON object that takes its values over; `json!` would copy them.
pub(super) fn json_object<const N: usize>(entries: [(&str, Value); N]) -> Value {
    entries.into_iter().collect()
}

pub(super) fn object(properties: Map<String, Value>, required: Vec<Value>) -> Value {
    let mut schema = json_object([("type", "object".into()), ("properties", properties.into())]);
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    schema
}

/// An object with one property.
pub fn wrap(key: &str, inner: Value) -> Value {
    object(Map::from_iter([(key.to_owned(), inner)]), Vec::new())
}

pub fn array(items: Value) -> Value {
    json_object([("type", "array".into()), ("items", items)])
}

pub fn map(values: Value) -> Value {
    json_object([("type", "object".into()), ("additionalProperties", values)])
}

pub fn properties(schema: &Value) -> impl Iterator<Item = (&String, &Value)> {
    schema["properties"].as_object().into_iter().flatten()
}

pub(super) fn properties_mut(schema: &mut Value) -> impl Iterator<Item = (&String, &mut Value)> {
    schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten()
}

/// The JSON type of the schema, or of the one that it refers to.
pub(super) fn kind<'a>(schema: &'a Value, schemas: &'a Map<String, Value>) -> Option<&'a str> {
    resolve(schema, schemas)["type"].as_str()
}

/// Whether the schema holds one number, string or boolean.
pub(super) fn is_scalar(schema: &Value, schemas: &Map<String, Value>) -> bool {
    matches!(kind(schema, schemas), Some("integer" | "number" | "string" | "boolean"))
}

/// Removes a key and keeps the order of the others.
pub(super) fn remove(value: &mut Value, key: &str) -> Option<Value> {
    value.as_object_mut()?.shift_remove(key)
}

/// The plain schema of a parameter whose builder comes from its role.
pub(super) fn for_role(role: Role) -> Value {
    let (integer, string) = (json!({ "type": "integer" }), json!({ "type": "string" }));
    let mut schema = match role {
        Role::Select => array(string),
        Role::Filter => array(json!({})),
        Role::Order => map(string),
        Role::Fields => object(Map::new(), Vec::new()),
        Role::Pagination => {
            json!({ "type": "object", "properties": { "limit": integer, "offset": integer, "page": integer } })
        }
        Role::Start => integer,
        Role::Cursor => json!({
            "type": "object",
            "properties": { "field": string, "value": {}, "order": string, "limit": integer },
        }),
        Role::Aggregate => map(array(string)),
    };
    schema[ext::ROLE] = role.name().into();
    schema
}

/// The keyword that a value holds, if it is a known one.
pub(crate) fn keyword<K: Keyword>(value: &Value) -> Option<K> {
    K::from_name(value.as_str()?)
}

/// Whether a `fields` parameter adds a record, as opposed to updating one.
pub(super) fn is_adding(param: &Value) -> bool {
    param[ext::FORM] == ext::ADD_FORM
}

/// Whether a field may be written when a record is added, or else when one is updated.
pub(super) fn is_writable(field: &Value, adding: bool) -> bool {
    keyword(&field[ext::WRITE]).is_some_and(|when: Writable| adding || when == Writable::Always)
}

/// Adds the key of every schema that this one refers to.
pub fn collect_targets<'a>(schema: &'a Value, keys: &mut Vec<&'a str>) {
    keys.extend(target(schema).or(schema[ext::ENTITY].as_str()));
    let single = ["items", "additionalProperties"].into_iter().filter_map(|key| schema.get(key));
    properties(schema)
        .map(|(_, property)| property)
        .chain(single)
        .for_each(|inner| collect_targets(inner, keys));
}

/// These keys, and those of all the schemas that they lead to.
pub(super) fn reachable<'a>(
    mut keys: Vec<&'a str>,
    schemas: &'a Map<String, Value>,
) -> HashSet<String> {
    let mut reached = HashSet::new();
    while let Some(key) = keys.pop() {
        if let Some(schema) = schemas.get(key).filter(|_| reached.insert(key.to_owned())) {
            collect_targets(schema, &mut keys);
        }
    }
    reached
}

/// The schemas directly inside this one: its properties with their names, or its elements.
pub(super) fn children_mut(schema: &mut Value) -> impl Iterator<Item = (Option<&str>, &mut Value)> {
    schema.as_object_mut().into_iter().flatten().flat_map(|(key, inner)| {
        let (properties, element) = match key.as_str() {
            "properties" => (inner.as_object_mut(), None),
            "items" | "additionalProperties" => (None, Some((None, inner))),
            _ => (None, None),
        };
        properties
            .into_iter()
            .flatten()
            .map(|(name, inner)| (Some(name.as_str()), inner))
            .chain(element)
    })
}

/// Visits a schema and then all within it.
pub(super) fn walk(schema: &mut Value, visit: &mut impl FnMut(&mut Value)) {
    visit(schema);
    children_mut(schema).for_each(|(_, inner)| walk(inner, visit));
}

/// The schema of the property that the keys lead to, or null.
pub(super) fn descend<'a>(schema: &'a Value, keys: &[String]) -> &'a Value {
    keys.iter().fold(schema, |schema, key| &schema["properties"][key])
}

/// The strings in a list.
pub(crate) fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

pub fn has_property(schema: &Value, name: &str) -> bool {
    schema["properties"].get(name).is_some()
}

pub(super) fn is_required(schema: &Value, name: &str) -> bool {
    strings(&schema["required"]).any(|required| required == name)
}

pub(super) fn require(schema: &mut Value, name: &str) {
    if !is_required(schema, name) {
        schema["required"] = strings(&schema["required"]).chain([name]).collect();
    }
}

/// Keeps the properties that pass the test, and brings `required` into line.
pub(super) fn retain_properties(schema: &mut Value, mut keep: impl FnMut(&str, &Value) -> bool) {
    if let Some(Value::Object(properties)) = schema.get_mut("properties") {
        properties.retain(|name, property| keep(name, property));
    }
    let required = remove(schema, "required").unwrap_or_default();
    let required: Vec<_> = strings(&required).filter(|name| has_property(schema, name)).collect();
    if !required.is_empty() {
        schema["required"] = required.into();
    }
}

/// Whether the schema says no more than "some value", "some array" or "some object".
///
/// A portal gives `array` to any PHP array, maps included, and `object` to any reply at all.
pub(super) fn is_opaque(schema: &Value) -> bool {
    match schema["type"].as_str() {
        None => schema.get("$ref").is_none() && schema.get(ext::TYPE).is_none(),
        Some("array") => schema.get("items").is_none(),
        Some("object") => {
            properties(schema).next().is_none() && schema.get("additionalProperties").is_none()
        }
        Some(_) => false,
    }
}

/// Gives a schema another's shape, and keeps its description and its `x-b24-*` flags.
pub(super) fn reshape(schema: &mut Value, shape: &Value) {
    const OF_THE_SHAPE: [&str; 5] =
        [ext::TYPE, ext::FORM, ext::FILTER_FORM, ext::VARIANTS, ext::UNTYPED];
    let old = std::mem::replace(schema, shape.clone());
    for (key, value) in old.as_object().into_iter().flatten() {
        if key == "description" || (key.starts_with("x-") && !OF_THE_SHAPE.contains(&key.as_str()))
        {
            schema[key] = value.clone();
        }
    }
}

/// Makes a list of a scalar or a reference, which is what a portal declares for some multiple values.
pub(super) fn make_list(schema: &mut Value, schemas: &Map<String, Value>) {
    const OF_AN_ELEMENT: [&str; 7] =
        ["$ref", "type", "format", "enum", ext::TYPE, ext::FORM, ext::VARIANTS];
    if schema.get("$ref").is_some() || is_scalar(schema, schemas) {
        let entries = schema.as_object().into_iter().flatten();
        let element = entries.filter(|(key, _)| OF_AN_ELEMENT.contains(&key.as_str()));
        let list = array(element.map(|(key, value)| (key.clone(), value.clone())).collect());
        reshape(schema, &list);
    }
}

/// A schema for any JSON value, with the reason for a later warning.
pub(super) fn untyped(reason: impl Into<String>) -> Value {
    json_object([(ext::UNTYPED, reason.into().into())])
}

/// A copy of an entity's field without the keys that concern reading alone.
pub(super) fn as_input(field: &Value) -> Value {
    const READING: [&str; 4] = [ext::FILTERABLE, ext::SORTABLE, ext::JOINABLE, ext::ALIASES];
    let entries =
        field.as_object().into_iter().flatten().filter(|(key, _)| !READING.contains(&key.as_str()));
    entries.map(|(key, value)| (key.clone(), value.clone())).collect()
}

/// Adds to a schema's `enum` the values that it lacks.
pub(super) fn add_enum_values(schema: &mut Value, more: impl Iterator<Item = Value>) {
    let known = schema["enum"].as_array().into_iter().flatten().cloned();
    let mut seen = HashSet::new();
    let values: Vec<_> = known.chain(more).filter(|value| seen.insert(value.clone())).collect();
    if !values.is_empty() {
        schema["enum"] = values.into();
    }
}

/// The key in the entity of a member of `fields` that is sent under this name.
pub(crate) fn field_key<'a>(sent: &'a str, member: &'a Value) -> &'a str {
    member[ext::FIELD].as_str().unwrap_or(sent)
}

/// Puts an entity's field into a `fields` parameter, and gives the name that it is sent under.
pub(super) fn put_input<'a>(param: &mut Value, key: &'a str, field: &'a Value) -> &'a str {
    let sent = field[ext::PARAM].as_str().unwrap_or(key);
    param["properties"][sent] = as_input(field);
    if sent != key {
        param["properties"][sent][ext::FIELD] = key.into();
    }
    sent
}
