//! The last pass: makes explicit what follows from the rest of the document.

use std::collections::BTreeSet;

use b24_meta::{Keyword, PagingStyle, Role};
use serde_json::{Map, Value};

use super::definitions::Definitions;
use super::overlay::advice;
use super::{cursors, ext, operation, schema};
use crate::Warning;

pub(super) fn complete(definitions: &mut Definitions) {
    definitions.each_schema(&mut mark_opaque_members_untyped);
    allow_unknown_filters(definitions);
    cursors::allow_unknown(definitions);
    for operation in definitions.operations.values_mut() {
        forget_missing_fields(operation, &definitions.schemas);
    }
}

fn mark_opaque_members_untyped(outer: &mut Value) {
    let opaque = |inner: &&mut Value| schema::is_opaque(inner) && inner.get(ext::ROLE).is_none();
    for inner in schema::children_mut(outer).map(|(_, inner)| inner).filter(opaque) {
        let reason = match inner["type"].as_str() {
            Some("array") => "the document says `array` and no more, which may be a list or a map",
            Some(_) => "the document says `object` and no more",
            None => continue,
        };
        schema::reshape(inner, &schema::untyped(reason));
    }
}

/// Warns of each place that is still any JSON value because nothing has given it a type.
pub(super) fn report_untyped(definitions: &mut Definitions, warnings: &mut Vec<Warning>) {
    for (key, schema) in &mut definitions.schemas {
        report(&mut key.clone(), &|| advice::schema(key), schema, warnings);
    }
    for (path, operation) in &mut definitions.operations {
        let mut method = operation::method(operation).to_owned();
        let params = operation::params_mut(operation);
        report(&mut format!("{method}/params"), &|| advice::params(path), params, warnings);
        report(&mut method, &|| advice::reply(path), operation::body_mut(operation), warnings);
    }
}

/// `target` gives the JSONPath by which an overlay addresses the schema.
fn report(
    place: &mut String,
    target: &dyn Fn() -> String,
    schema: &mut Value,
    warnings: &mut Vec<Warning>,
) {
    if let Some(Value::String(reason)) = schema::remove(schema, ext::UNTYPED)
        && schema.get("type").is_none()
        && schema::is_opaque(schema)
    {
        let cure = format!("an overlay can type it, with the target `{}`", target());
        warnings
            .push(Warning::new(&place, format_args!("{reason}, so it is a JSON value; {cure}")));
    }
    let outer = place.len();
    let elements = if schema.get("items").is_some() { "items" } else { "additionalProperties" };
    for (name, inner) in schema::children_mut(schema) {
        place.extend(name.into_iter().flat_map(|name| ["/", name]));
        let target = || match name {
            Some(name) => advice::property(&target(), name),
            None => format!("{}.{elements}", target()),
        };
        report(place, &target, inner, warnings);
        place.truncate(outer);
    }
}

/// A scalar that nothing is known about may be filtered: at worst the portal refuses the call.
fn allow_unknown_filters(definitions: &mut Definitions) {
    for key in filtered_entities(definitions) {
        let Some(entity) = definitions.schemas.get(&key) else { continue };
        let unknown: Vec<_> = schema::properties(entity)
            .filter(|(_, field)| {
                field.get(ext::FILTERABLE).is_none() && field[ext::UNSELECTABLE] != true
            })
            .filter(|(_, field)| schema::is_scalar(field, &definitions.schemas))
            .map(|(name, _)| name.clone())
            .collect();
        for name in unknown {
            definitions.schemas[&key]["properties"][name][ext::FILTERABLE] = true.into();
        }
    }
}

fn filtered_entities(definitions: &Definitions) -> BTreeSet<String> {
    let mut keys = BTreeSet::new();
    for operation in definitions.operations.values() {
        let filters = operation::with_role(operation, Role::Filter);
        keys.extend(
            filters
                .filter_map(|(_, param)| operation::entity_of(operation, param))
                .map(str::to_owned),
        );
        if operation[ext::BY_FILTER] == true {
            keys.extend(operation[ext::ENTITY].as_str().map(str::to_owned));
        }
    }
    keys
}

/// What `specs/` says about a method may name fields that this portal lacks, or does not sort by.
fn forget_missing_fields(operation: &mut Value, schemas: &Map<String, Value>) {
    let Some(entity) = operation[ext::ENTITY].as_str().and_then(|key| schemas.get(key)) else {
        return;
    };
    if operation::is_classic(operation) {
        return;
    }
    let exists = |path: &str| schema::has_property(entity, path.split('.').next().unwrap_or(path));
    if let Some(Value::Array(names)) = operation.get_mut(ext::DEFAULT_SELECT) {
        names.retain(|name| name.as_str().is_some_and(exists));
    }
    if let Some(Value::Object(names)) = operation.get_mut(ext::NEVER_RETURNS) {
        names.retain(|name, _| exists(name));
    }
    let paging = &operation[ext::PAGING];
    if let Some(field) = paging["key"]
        .as_str()
        .filter(|_| paging["style"] == PagingStyle::Offset.name())
        .map(|key| &entity["properties"][key])
        && (field[ext::FILTERABLE] != true || field[ext::SORTABLE] != true)
    {
        schema::remove(&mut operation[ext::PAGING], "key");
    }
}
