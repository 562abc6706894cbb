//! Merges an operation from `specs/` ("ours") with the portal's ("theirs").

use b24_meta::Role;
use serde_json::{Map, Value};

use super::shapes::{Merger, is_unlisted};
use crate::document::ext::{self, SpecialResult};
use crate::document::{infer, operation, schema};

/// A portal picks the schemas of these parameters by their names alone, and declares them on methods
/// that ignore them. So `specs/` overrules what the portal says about them.
const GENERIC: [&str; 6] = ["id", "select", "filter", "order", "pagination", "cursor"];

pub(super) fn merge<'a>(merger: &mut Merger<'a>, mut ours: Value, theirs: &'a Value) -> Value {
    params(merger, &mut ours, theirs);
    if operation::param(theirs, "filter").is_null() {
        schema::remove(&mut ours, ext::BY_FILTER);
    }

    let returns_entity = |operation: &Value| {
        schema::target(schema::element(operation::value(operation)))
            .is_some_and(|key| operation[ext::ENTITY] == key)
    };
    let returned_entity = returns_entity(&ours);
    let same_place = result(merger, &mut ours, theirs);
    if !same_place {
        *operation::body_mut(&mut ours) = operation::body(theirs).clone();
        operation::forget_result(&mut ours);
    } else if returned_entity
        && !returns_entity(&ours)
        && let Some(key) = schema::target(schema::element(operation::value(&ours)))
    {
        ours[ext::ENTITY] = key.into();
    }
    if let Some(deprecated) = theirs.get("deprecated") {
        ours["deprecated"] = deprecated.clone();
    }
    ours
}

fn params<'a>(merger: &mut Merger<'a>, operation: &mut Value, theirs: &'a Value) {
    let (ours, theirs) = (operation::params_mut(operation), operation::params(theirs));
    for (name, param) in schema::properties(theirs) {
        match ours["properties"].get(name).and_then(|ours| schema::keyword(&ours[ext::ROLE])) {
            // Its keys are the sortable fields, which `infer` reads from here.
            Some(Role::Order) if schema::properties(param).next().is_some() => {
                ours["properties"][name]["properties"] = param["properties"].clone()
            }
            Some(_) => {}
            None if GENERIC.contains(&name.as_str()) => {}
            None => {
                if !schema::has_property(ours, name) && schema::is_required(theirs, name) {
                    schema::require(ours, name);
                }
                merger.member(ours, name, param);
            }
        }
    }
}

/// Refines our reply by theirs. False if the portal puts the caller's value somewhere else.
fn result<'a>(merger: &mut Merger<'a>, operation: &mut Value, theirs: &'a Value) -> bool {
    let declared = &operation::body(theirs)["properties"]["result"];
    let stated = schema::resolve(declared, merger.theirs);
    if schema::is_opaque(stated) || operation[ext::BARE] == true {
        return true;
    }
    match schema::keyword(&operation[ext::RESULT]) {
        Some(SpecialResult::Nothing) => {
            return [stated, &stated["properties"]["result"]]
                .iter()
                .any(|flag| flag["type"] == "boolean");
        }
        Some(SpecialResult::Aggregates) => return true,
        None => {}
    }
    let route = operation::result_keys(operation);
    let our_kind = operation::value(operation)["type"].clone();
    let mut ours = &mut operation::body_mut(operation)["properties"]["result"];

    // Older builds declare the rows, or a flag, without the object around them.
    if stated["type"] != "object" {
        let value = route[1..].iter().fold(ours, |schema, key| &mut schema["properties"][key]);
        if our_kind == stated["type"] {
            merger.refine(value, declared);
        }
        return our_kind == stated["type"] || value[ext::DECLARED] == stated["type"];
    }
    if route.len() == 1 {
        // A bare value in `specs/` against a wrapped one is a change of place, not of type.
        let wrapped = schema::properties(stated)
            .all(|(key, _)| matches!(key.as_str(), "item" | "items" | "result"));
        if ours[ext::DECLARED] != "object"
            && (wrapped && ours["type"] != "object" || our_kind == "array")
        {
            return false;
        }
    }
    let mut theirs = declared;
    for key in &route[1..] {
        let outer = schema::resolve(theirs, merger.theirs);
        let Some(inner) = outer["properties"].get(key) else { return schema::is_opaque(outer) };
        for (name, beside) in schema::properties(outer).filter(|(name, _)| *name != key) {
            merger.member(ours, name, beside);
        }
        (ours, theirs) = (&mut ours["properties"][key], inner);
    }
    merger.refine(ours, theirs);
    true
}

/// The portal says which fields may be written; the corrected entity says what they are.
pub(super) fn merge_fields(operation: &mut Value, theirs: &Value, schemas: &Map<String, Value>) {
    let found = operation::with_role(operation, Role::Fields)
        .map(|(name, param)| (name, operation::entity_of(operation, param)));
    for (name, key) in
        found.map(|(name, key)| (name.clone(), key.map(str::to_owned))).collect::<Vec<_>>()
    {
        let entity = key.and_then(|key| schemas.get(&key)).unwrap_or(&Value::Null);
        let stated = schema::resolve(operation::param(theirs, &name), schemas);
        let ours = &mut operation::params_mut(operation)["properties"][&name];
        if schema::is_opaque(stated) {
            schema::retain_properties(ours, |sent, field| {
                schema::has_property(entity, schema::field_key(sent, field))
            });
            continue;
        }
        schema::retain_properties(ours, |sent, field| {
            schema::has_property(stated, sent) || is_unlisted(field)
        });
        for (sent, declared) in schema::properties(stated) {
            let known = ours["properties"].get(sent);
            let field = &entity["properties"]
                [known.map_or(sent.as_str(), |known| schema::field_key(sent, known))];
            if field[ext::COMPUTED] == true
                || known.is_some_and(|known| known.get(ext::FIELD).is_some())
            {
                continue;
            }
            if known.is_none() && schema::is_required(stated, sent) {
                schema::require(ours, sent);
            }
            ours["properties"][sent] = infer::written_field(field, declared, schemas);
        }
    }
}
