//! Copies of the smart-process methods and types for one type id.

use std::collections::{BTreeSet, HashMap};

use b24_meta::TYPE_ID;
use serde_json::Value;

use crate::document::definitions::Definitions;
use crate::document::operation::{self, ENTITY_KEYS};
use crate::document::{ext, schema};

/// The type ids in the portal's paths that fit a path of `known` with `{entityTypeId}`.
pub(super) fn type_ids(portal: &Definitions, known: &Definitions) -> BTreeSet<u64> {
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
pub(in crate::document) fn instantiate(definitions: &mut Definitions, type_id: u64) {
    let per_type = definitions.schemas.iter().filter(|(_, schema)| schema[ext::PER_TYPE] == true);
    let keys: HashMap<_, _> =
        per_type.map(|(key, _)| (key.clone(), format!("{key}{type_id}"))).collect();
    let copy = |template: &Value| {
        let mut copy = template.clone();
        substitute(&mut copy, type_id, &keys);
        copy
    };

    for (key, new_key) in &keys {
        let mut schema = copy(&definitions.schemas[key]);
        schema::remove(&mut schema, ext::PER_TYPE);
        schema[ext::NAME] =
            format!("{}{type_id}", schema[ext::NAME].as_str().unwrap_or(key)).into();
        definitions.schemas.insert(new_key.clone(), schema);
    }
    let templates = definitions.operations.iter().filter(|(path, _)| path.contains(TYPE_ID));
    let copies: Vec<_> = templates
        .map(|(path, template)| {
            let mut operation = copy(template);
            schema::remove(&mut operation, "parameters");
            rename(&mut operation);
            (path.replace(TYPE_ID, &type_id.to_string()), operation)
        })
        .collect();
    definitions.operations.extend(copies);
}

/// The template's Rust path is taken, so the copy keeps its type name and lives where its own name says.
fn rename(operation: &mut Value) {
    if let Some(name) = operation[ext::NAME].as_str().and_then(|path| path.rsplit("::").next()) {
        operation[ext::NAME] =
            format!("{}::{name}", operation::split_verb(operation).0.replace('.', "::")).into();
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
            for (key, entry) in entries {
                // In a fallback rule's `template`, `{entityTypeId}` is a slot that the runtime fills.
                if key != "template" || !entry.is_string() {
                    substitute(entry, type_id, keys);
                }
            }
        }
        _ => {}
    }
}
