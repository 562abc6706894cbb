//! Corrects a portal's document by `specs/`.
//!
//! The portal decides which methods and fields exist. `specs/` supplies what the portal omits or is
//! known to misstate, and gives way where the portal states a different concrete shape.

mod instance;
mod operation;
mod shapes;

use serde_json::{Map, Value};

pub(super) use self::instance::instantiate;
use self::shapes::Merger;
use super::api::{self, Api, Version};
use super::schema;

pub(super) fn correct(mut portal: Api, mut known: Api) -> Api {
    for type_id in instance::type_ids(&portal, &known) {
        instantiate(&mut known, type_id);
    }
    fold_aliases(&mut portal, &mut known);

    let mut merger = Merger::new(known.schemas, &portal.schemas);
    let mut corrected = Map::new();
    for (path, theirs) in &portal.operations {
        if let Some(ours) = known.operations.get_mut(path) {
            corrected.insert(path.clone(), operation::merge(&mut merger, ours.take(), theirs));
        }
    }
    let (mut schemas, renamed) = merger.finish();

    let roots: Vec<_> =
        portal.schemas.keys().map(|key| renamed.get(key).unwrap_or(key).clone()).collect();
    for (key, schema) in portal.schemas.into_iter().filter(|(key, _)| !renamed.contains_key(key)) {
        schemas.entry(key).or_insert(schema);
    }
    let mut api = Api { operations: portal.operations, schemas, ..Api::default() };
    let mut rename = |schema: &mut Value| {
        if let Some(key) = schema::target(schema).and_then(|key| renamed.get(key)) {
            schema["$ref"] = schema::reference(key)["$ref"].take();
        }
    };
    api.each_schema(&mut rename);
    for (path, mut ours) in corrected {
        schema::walk(api::params_mut(&mut ours), &mut rename);
        schema::walk(api::body_mut(&mut ours), &mut rename);
        if let Some(key) = ours["x-b24-entity"].as_str().and_then(|key| renamed.get(key)) {
            ours["x-b24-entity"] = key.as_str().into();
        }
        operation::merge_fields(&mut ours, &api.operations[&path], &api.schemas);
        api.operations[&path] = ours;
    }
    api.drop_unreachable_schemas(&roots);
    api
}

/// A portal lists an alias as a path of its own. It is one method, under the name that the portal has.
fn fold_aliases(portal: &mut Api, known: &mut Api) {
    let mut only_alias = Vec::new();
    for (path, ours) in &known.operations {
        let aliases = schema::strings(&ours["x-b24-aliases"]);
        let mut present =
            aliases.filter(|alias| portal.operations.contains_key(&Version::V3.path(alias)));
        if !portal.operations.contains_key(path)
            && let Some(alias) = present.next()
        {
            let mut renamed = ours.clone();
            schema::remove(&mut renamed, "x-b24-aliases");
            renamed["x-b24-method"] = alias.into();
            renamed["operationId"] = alias.into();
            renamed["tags"][0] = api::module_of(alias).into();
            only_alias.push((Version::V3.path(alias), renamed));
        }
        for alias in present.collect::<Vec<_>>() {
            portal.operations.shift_remove(&Version::V3.path(alias));
        }
    }
    known.operations.extend(only_alias);
}
