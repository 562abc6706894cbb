//! Types a portal's own CRM from a snapshot's metadata: custom fields, pipelines, stages and smart
//! processes.

mod enums;
mod fields;
mod metadata;
mod nameless;
mod names;
mod smart;
#[cfg(test)]
mod tests;
mod words;

use std::collections::HashSet;

use b24_meta::{Api, Role};
use serde_json::Value;

use self::enums::Enums;
pub use self::metadata::{
    Choice, Crm, CrmType, CustomField, Pins, Pipeline, Stage, is_custom_code, is_smart_process,
};
pub use self::words::plain_label;
pub(crate) use self::words::type_name;
use super::definitions::Definitions;
use super::{Snapshot, SpecFile, correct, ext, operation, schema, specs};
use crate::{Error, Warning};

const MODULE: &str = "crm";

/// The snapshot's metadata with a name for everything in it, unless CRM is not wanted.
pub(super) fn read_metadata(
    snapshot: &Snapshot,
    modules: Option<&[String]>,
) -> Result<Option<Crm>, Error> {
    if modules.is_some_and(|modules| modules.iter().all(|module| module != MODULE)) {
        return Ok(None);
    }
    Crm::with_all_names(snapshot)
}

/// Adds the CRM methods that the portal lacks, and describes every CRM entity of either API.
pub(super) fn apply(
    definitions: &mut Definitions,
    files: &[SpecFile<'_>],
    crm: &Crm,
    warnings: &mut Vec<Warning>,
) -> Result<(), Error> {
    definitions.add_missing(translated_methods(files, crm)?);

    let (unknown_type, no_pins) = (CrmType::default(), Pins::default());
    let mut described = HashSet::new();
    for (key, type_id) in crm_entities(definitions) {
        let crm_type = crm.types.get(&type_id);
        let pins = crm.names.get(&type_id).unwrap_or(&no_pins);
        let Some(module) = module_of_type(type_id, crm_type.and(pins.module.as_deref())) else {
            continue;
        };
        let crm_type = crm_type.unwrap_or(&unknown_type);
        let api = if key.starts_with("v2.") { Api::V2 } else { Api::V3 };
        let mut entity = definitions.schemas[&key].take();
        if let Some(name) = pins.module.as_deref().filter(|_| is_smart_process(type_id)) {
            smart::adapt_methods(definitions, type_id, crm_type, name);
            smart::adapt_entity(&mut entity, type_id, crm_type, name);
        }
        let mut enums =
            Enums { schemas: &mut definitions.schemas, type_id, module, crm_type, pins };
        enums.type_stages_and_pipelines(&mut entity);
        fields::add_custom(&key, &mut entity, &mut enums, api, warnings);
        fields::set_parents(&mut entity, crm, type_id, api);
        rename_clashes_with_pins(&key, &mut entity, pins, warnings);
        definitions.schemas[&key] = entity;
        described.insert(key);
    }
    drop_dangling_relations(definitions, &described);
    for operation in definitions.operations.values_mut() {
        follow_entity(operation, &definitions.schemas, &described);
    }
    Ok(())
}

/// The CRM methods that work on any portal, because the classic API can stand in for them.
fn translated_methods(files: &[SpecFile<'_>], crm: &Crm) -> Result<Definitions, Error> {
    let mut known = specs::expand(files, Api::V3, Some(&[MODULE.to_owned()]))?;
    known.operations.retain(|_, operation| operation.get(ext::FALLBACK).is_some());
    for type_id in crm.types.keys().filter(|id| is_smart_process(**id)) {
        correct::instantiate(&mut known, u64::from(*type_id));
    }
    known.drop_unreachable_schemas(&[]);
    Ok(known)
}

/// The key of each entity that is a CRM type's item, with the type's id.
fn crm_entities(definitions: &Definitions) -> Vec<(String, u32)> {
    let type_id = |entity: &Value| u32::try_from(entity[ext::CRM_TYPE].as_u64()?).ok();
    definitions
        .schemas
        .iter()
        .filter_map(|(key, entity)| Some((key.clone(), type_id(entity)?)))
        .collect()
}

/// The module, below `crm`, of the type's methods and enums.
fn module_of_type(type_id: u32, pinned: Option<&str>) -> Option<String> {
    match fields::built_in_name(type_id) {
        Some(name) => Some(name.to_ascii_lowercase()),
        None => pinned.filter(|_| is_smart_process(type_id)).map(smart::module_path),
    }
}

/// A system field that comes after a custom one has taken its name must not break the user's code.
fn rename_clashes_with_pins(
    place: &str,
    entity: &mut Value,
    pins: &Pins,
    warnings: &mut Vec<Warning>,
) {
    let pinned: HashSet<_> = pins.fields.values().map(String::as_str).collect();
    for (key, field) in schema::properties_mut(entity) {
        let own = crate::names::chosen_member(field[ext::NAME].as_str().unwrap_or(key), &[]);
        if pins.fields.contains_key(key) || !pinned.contains(own.as_str()) {
            continue;
        }
        let mut name = format!("{own}_system");
        while pinned.contains(name.as_str()) {
            name.push_str("_field");
        }
        warnings.push(Warning::new(
            format_args!("{place}/{key}"),
            format_args!("a custom field has the pinned name `{own}`, so this one is `{name}`"),
        ));
        field[ext::NAME] = name.into();
    }
}

/// A parent may be of a type that this client does not have; its id is still of use.
fn drop_dangling_relations(definitions: &mut Definitions, described: &HashSet<String>) {
    let known: HashSet<_> = definitions.schemas.keys().cloned().collect();
    for key in described {
        schema::retain_properties(&mut definitions.schemas[key], |_, field| {
            schema::target(field).is_none_or(|target| known.contains(target))
        });
    }
}

/// Brings a method's `fields` into line with its entity.
fn follow_entity(
    operation: &mut Value,
    schemas: &serde_json::Map<String, Value>,
    described: &HashSet<String>,
) {
    let inputs = operation::with_role(operation, Role::Fields).filter_map(|(name, param)| {
        let key = operation::entity_of(operation, param).filter(|key| described.contains(*key))?;
        Some((name.clone(), &schemas[key]))
    });
    for (name, entity) in inputs.collect::<Vec<_>>() {
        let param = &mut operation::params_mut(operation)["properties"][name];
        let adding = schema::is_adding(param);
        let writable = |field: &Value| schema::is_writable(field, adding);
        for (key, field) in schema::properties(entity) {
            let is_new = is_custom_code(key) || fields::is_parent_key(key);
            if writable(field) && (is_new || schema::has_property(param, key)) {
                schema::put_input(param, key, field);
            }
        }
        schema::retain_properties(param, |sent, member| {
            let field = entity["properties"].get(schema::field_key(sent, member));
            field.is_some_and(|field| writable(field) || !is_custom_code(sent))
        });
    }
}

/// A label for documentation.
fn quoted(label: &str) -> String {
    format!("“{}”", plain_label(label))
}

/// What rustdoc's search should find an item by.
fn doc_aliases<const N: usize>(texts: [&str; N]) -> Value {
    texts.into_iter().map(plain_label).filter(|text| !text.is_empty()).collect()
}
