//! Users' own corrections, as OpenAPI Overlay 1.0 files.

mod actions;
pub(super) mod advice;

use b24_meta::Role;
use serde_json::Value;

use super::definitions::{self, Definitions};
use super::{complete, ext, infer, lists, operation, repair, schema};
use crate::{Error, Warning};

/// Applies the overlays to the expanded document, and then reads what they wrote as any other OpenAPI.
pub(super) fn apply(
    before: Definitions,
    overlays: Vec<(String, Value)>,
    warnings: &mut Vec<Warning>,
) -> Result<Definitions, Error> {
    let mut document = before.clone().into_openapi();
    for (origin, overlay) in overlays {
        actions::apply(&mut document, &origin, overlay, warnings)?;
    }
    if !document["paths"].is_object() {
        return Err(Error::new("the overlays leave the document without `paths`"));
    }
    document[ext::EXPANDED] = definitions::EXPANDED_VERSION.into();

    let mut after = repair::repair(&document, warnings);
    for (path, operation) in &mut after.operations {
        if let Some(earlier) = before.operations.get(path) {
            follow_reply(earlier, operation);
            for name in operation::with_role(earlier, Role::Fields).map(|(name, _)| name) {
                let entity = operation::entity_of(earlier, operation::param(earlier, name));
                let entities =
                    entity.and_then(|key| before.schemas.get(key).zip(after.schemas.get(key)));
                if let (Some((old, new)), Some(param)) =
                    (entities, operation::params_mut(operation)["properties"].get_mut(name))
                {
                    follow_entity(old, new, param);
                }
            }
        }
    }
    infer::infer(&mut after, warnings);
    complete::complete(&mut after);
    Ok(after)
}

/// An overlay that describes a reply need not also say where the caller's value is in it.
fn follow_reply(earlier: &Value, operation: &mut Value) {
    // A `result` that is declared as one record and is a list comes as a portal's other rows do.
    let result = |operation| &operation::body(operation)["properties"]["result"];
    let became_list =
        result(earlier).get("$ref").is_some() && result(operation)[lists::LIST] == true;
    if became_list && earlier[ext::AT] == operation[ext::AT] {
        return operation::forget_result(operation);
    }
    let was_opaque = earlier[ext::AT] == Value::Array(Vec::new())
        && schema::is_opaque(operation::value(earlier));
    let described = was_opaque && !schema::is_opaque(operation::value(operation));
    if earlier[ext::AT] == operation[ext::AT]
        && (described || operation::value(operation).is_null())
    {
        let bare_list = operation::value(operation)["type"] == "array";
        schema::remove(operation, ext::RESULT);
        // Unlike a portal, an overlay that says "array" means it.
        if !bare_list {
            operation::forget_result(operation);
        }
    }
}

/// What an overlay does to an entity's field, it does to that field's place in `fields` too.
fn follow_entity(old: &Value, new: &Value, param: &mut Value) {
    let is_copy = |member: &Value, field: &Value| {
        ["$ref", "type", "format", "items", ext::NAME, ext::TYPE]
            .iter()
            .all(|key| member[key] == field[key])
    };
    schema::retain_properties(param, |sent, member| {
        let key = schema::field_key(sent, member);
        schema::has_property(new, key) || !schema::has_property(old, key)
    });
    let adding = schema::is_adding(param);
    for (key, field) in
        schema::properties(new).filter(|(key, field)| old["properties"][key] != **field)
    {
        let was = &old["properties"][key];
        let sent = field[ext::PARAM].as_str().unwrap_or(key);

        let follows = match param["properties"].get(sent) {
            Some(member) => is_copy(member, was),
            None => schema::is_writable(field, adding) && was[ext::WRITE] != field[ext::WRITE],
        };
        if follows {
            schema::put_input(param, key, field);
        }
    }
}
