//! The last pass: makes explicit what follows from the rest of the document.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::api::{self, Api};
use super::schema;
use crate::Warning;

pub(super) fn complete(api: &mut Api) {
    api.each_schema(&mut give_up_on_opaque_members);
    allow_unknown_filters(api);
    for operation in api.operations.values_mut() {
        forget_missing_fields(operation, &api.schemas);
    }
}

fn give_up_on_opaque_members(outer: &mut Value) {
    let opaque = |inner: &&mut Value| schema::is_opaque(inner) && inner.get("x-b24-role").is_none();
    for inner in schema::children_mut(outer).map(|(_, inner)| inner).filter(opaque) {
        let reason = match inner["type"].as_str() {
            Some("array") => "the document says `array` and no more, which may be a list or a map",
            Some(_) => "the document says `object` and no more",
            None => continue,
        };
        schema::reshape(inner, &schema::untyped(reason));
    }
}

/// Warns of each place that is still any JSON value for want of anything better.
pub(super) fn report_untyped(api: &mut Api, warnings: &mut Vec<Warning>) {
    for (key, schema) in &mut api.schemas {
        report(&mut key.clone(), schema, warnings);
    }
    for operation in api.operations.values_mut() {
        let mut method = api::method(operation).to_owned();
        report(&mut format!("{method}/params"), api::params_mut(operation), warnings);
        report(&mut method, api::body_mut(operation), warnings);
    }
}

fn report(place: &mut String, schema: &mut Value, warnings: &mut Vec<Warning>) {
    if let Some(Value::String(reason)) = schema::remove(schema, schema::UNTYPED)
        && schema.get("type").is_none()
        && schema::is_opaque(schema)
    {
        warnings.push(Warning::new(
            &place,
            format_args!("{reason}, so it is a JSON value; an overlay can type it"),
        ));
    }
    let outer = place.len();
    for (name, inner) in schema::children_mut(schema) {
        place.extend(name.into_iter().flat_map(|name| ["/", name]));
        report(place, inner, warnings);
        place.truncate(outer);
    }
}

/// A scalar that nothing is known about may be filtered: at worst the portal refuses the call.
fn allow_unknown_filters(api: &mut Api) {
    for key in filtered_entities(api) {
        let Some(entity) = api.schemas.get(&key) else { continue };
        let unknown: Vec<_> = schema::properties(entity)
            .filter(|(_, field)| {
                field.get("x-b24-filterable").is_none() && field["x-b24-unselectable"] != true
            })
            .filter(|(_, field)| schema::is_scalar(field, &api.schemas))
            .map(|(name, _)| name.clone())
            .collect();
        for name in unknown {
            api.schemas[&key]["properties"][name]["x-b24-filterable"] = true.into();
        }
    }
}

fn filtered_entities(api: &Api) -> BTreeSet<String> {
    let mut keys = BTreeSet::new();
    for operation in api.operations.values() {
        let filters = api::with_role(operation, "filter");
        keys.extend(
            filters.filter_map(|(_, param)| api::entity_of(operation, param)).map(str::to_owned),
        );
        if operation["x-b24-by-filter"] == true {
            keys.extend(operation["x-b24-entity"].as_str().map(str::to_owned));
        }
    }
    keys
}

/// What `specs/` says about a method may name fields that this portal lacks, or does not sort by.
fn forget_missing_fields(operation: &mut Value, schemas: &Map<String, Value>) {
    let Some(entity) = operation["x-b24-entity"].as_str().and_then(|key| schemas.get(key)) else {
        return;
    };
    if operation["x-b24-api"] == "v2" {
        return;
    }
    let exists = |path: &str| schema::has_property(entity, path.split('.').next().unwrap_or(path));
    if let Some(Value::Array(names)) = operation.get_mut("x-b24-default-select") {
        names.retain(|name| name.as_str().is_some_and(exists));
    }
    if let Some(Value::Object(names)) = operation.get_mut("x-b24-never-returns") {
        names.retain(|name, _| exists(name));
    }
    let paging = &operation["x-b24-paging"];
    if let Some(field) = paging["key"]
        .as_str()
        .filter(|_| paging["style"] == "offset")
        .map(|key| &entity["properties"][key])
        && (field["x-b24-filterable"] != true || field["x-b24-sortable"] != true)
    {
        schema::remove(&mut operation["x-b24-paging"], "key");
    }
}
