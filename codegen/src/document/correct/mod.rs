//! Corrects a portal's document by `specs/`.
//!
//! The portal decides which methods and fields exist. `specs/` supplies what the portal omits or is
//! known to misstate, and gives way where the portal states a different concrete shape.

mod instance;
mod operations;
mod shapes;

use b24_meta::Api;
use serde_json::{Map, Value};

pub(super) use self::instance::instantiate;
use self::shapes::Merger;
use super::definitions::Definitions;
use super::{ext, operation, schema};

pub(super) fn correct(mut portal: Definitions, mut known: Definitions) -> Definitions {
    for type_id in instance::type_ids(&portal, &known) {
        instantiate(&mut known, type_id);
    }
    fold_aliases(&mut portal, &mut known);

    let mut merger = Merger::new(known.schemas, &portal.schemas);
    let mut corrected = Map::new();
    for (path, theirs) in &portal.operations {
        if let Some(ours) = known.operations.get_mut(path) {
            corrected.insert(path.clone(), operations::merge(&mut merger, ours.take(), theirs));
        }
    }
    let (mut schemas, renamed) = merger.finish();

    let roots: Vec<_> =
        portal.schemas.keys().map(|key| renamed.get(key).unwrap_or(key).clone()).collect();
    for (key, schema) in portal.schemas.into_iter().filter(|(key, _)| !renamed.contains_key(key)) {
        schemas.entry(key).or_insert(schema);
    }
    let mut definitions =
        Definitions { operations: portal.operations, schemas, ..Definitions::default() };
    let mut rename = |schema: &mut Value| {
        if let Some(key) = schema::target(schema).and_then(|key| renamed.get(key)) {
            schema["$ref"] = schema::reference(key)["$ref"].take();
        }
    };
    definitions.each_schema(&mut rename);
    for (path, mut ours) in corrected {
        schema::walk(operation::params_mut(&mut ours), &mut rename);
        schema::walk(operation::body_mut(&mut ours), &mut rename);
        if let Some(key) = ours[ext::ENTITY].as_str().and_then(|key| renamed.get(key)) {
            ours[ext::ENTITY] = key.as_str().into();
        }
        operations::merge_fields(&mut ours, &definitions.operations[&path], &definitions.schemas);
        definitions.operations[&path] = ours;
    }
    definitions.drop_unreachable_schemas(&roots);
    definitions
}

/// A portal lists an alias as a path of its own. It is one method, under the name that the portal has.
fn fold_aliases(portal: &mut Definitions, known: &mut Definitions) {
    let mut only_alias = Vec::new();
    for (path, ours) in &known.operations {
        let aliases = schema::strings(&ours[ext::ALIASES]);
        let mut present = aliases
            .filter(|alias| portal.operations.contains_key(&operation::path(Api::V3, alias)));
        if !portal.operations.contains_key(path)
            && let Some(alias) = present.next()
        {
            let mut renamed = ours.clone();
            schema::remove(&mut renamed, ext::ALIASES);
            renamed[ext::METHOD] = alias.into();
            renamed["operationId"] = alias.into();
            renamed["tags"][0] = operation::module_of(alias).into();
            only_alias.push((operation::path(Api::V3, alias), renamed));
        }
        for alias in present.collect::<Vec<_>>() {
            portal.operations.shift_remove(&operation::path(Api::V3, alias));
        }
    }
    known.operations.extend(only_alias);
}
