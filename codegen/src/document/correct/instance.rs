//! Copies of the smart-process methods and types for one type id.

use std::collections::{BTreeSet, HashMap};

use serde_json::Value;

use crate::document::api::{self, Api, ENTITY_KEYS, TYPE_ID};
use crate::document::schema;

/// The type ids in the portal's paths that fit a path of `known` with `{entityTypeId}`.
pub(super) fn type_ids(portal: &Api, known: &Api) -> BTreeSet<u64> {
    let id_in = |path: &String| {
        let start = path.find(|c: char| c.is_ascii_digit())?;
        let rest = path[start..].trim_start_matches(|c: char| c.is_ascii_digit());
        let id = path[start..path.len() - rest.len()].parse().ok()?;
        known.operations.contains_key(&format!("{}{TYPE_ID}{rest}", &path[..start])).then_some(id)
    };
    portal.operations.keys().filter_map(id_in).collect()
}

/// Adds, for one smart process, a copy of each `{entityTypeId}` method and each `per-type` type.
///
/// `crm.smartprocess{entityTypeId}.list` gives `crm.smartprocess1038.list`, which returns
/// `crm.SmartProcess1038`. The id takes the place of `{entityTypeId}` in all their text.
pub(in crate::document) fn instantiate(api: &mut Api, type_id: u64) {
    let per_type = api.schemas.iter().filter(|(_, schema)| schema["x-b24-per-type"] == true);
    let keys: HashMap<_, _> =
        per_type.map(|(key, _)| (key.clone(), format!("{key}{type_id}"))).collect();
    let copy = |template: &Value| {
        let mut copy = template.clone();
        substitute(&mut copy, type_id, &keys);
        copy
    };

    for (key, new_key) in &keys {
        let mut schema = copy(&api.schemas[key]);
        schema::remove(&mut schema, "x-b24-per-type");
        schema["x-b24-name"] =
            format!("{}{type_id}", schema["x-b24-name"].as_str().unwrap_or(key)).into();
        api.schemas.insert(new_key.clone(), schema);
    }
    let templates = api.operations.iter().filter(|(path, _)| path.contains(TYPE_ID));
    let copies: Vec<_> = templates
        .map(|(path, template)| {
            let mut operation = copy(template);
            schema::remove(&mut operation, "parameters");
            rename(&mut operation);
            (path.replace(TYPE_ID, &type_id.to_string()), operation)
        })
        .collect();
    api.operations.extend(copies);
}

/// The template's Rust path is taken, so the copy keeps its type name and lives where its own name says.
fn rename(operation: &mut Value) {
    if let Some(name) = operation["x-b24-name"].as_str().and_then(|path| path.rsplit("::").next()) {
        operation["x-b24-name"] =
            format!("{}::{name}", api::split_verb(operation).0.replace('.', "::")).into();
    }
}

fn substitute(value: &mut Value, type_id: u64, keys: &HashMap<String, String>) {
    if let Some(key) = schema::target(value).and_then(|key| keys.get(key)) {
        value["$ref"] = schema::reference(key)["$ref"].take();
    }
    for entity in ENTITY_KEYS {
        if let Some(key) = value[entity].as_str().and_then(|key| keys.get(key)) {
            value[entity] = key.as_str().into();
        }
    }
    match value {
        Value::String(text) if text == TYPE_ID => *value = type_id.into(),
        Value::String(text) if text.contains(TYPE_ID) => {
            *text = text.replace(TYPE_ID, &type_id.to_string())
        }
        Value::Array(items) => items.iter_mut().for_each(|item| substitute(item, type_id, keys)),
        Value::Object(entries) => {
            entries.values_mut().for_each(|entry| substitute(entry, type_id, keys))
        }
        _ => {}
    }
}
