//! Users' own corrections, as OpenAPI Overlay 1.0 files.

mod actions;

use serde_json::Value;

use super::api::{self, Api};
use super::{complete, infer, repair, schema};
use crate::{Error, Warning};

/// Applies the overlays to the expanded document, and then reads what they wrote as any other OpenAPI.
pub(super) fn apply(
    before: Api,
    overlays: Vec<(String, Value)>,
    warnings: &mut Vec<Warning>,
) -> Result<Api, Error> {
    let mut document = before.clone().into_openapi();
    for (origin, overlay) in overlays {
        actions::apply(&mut document, &origin, overlay, warnings)?;
    }
    if !document["paths"].is_object() {
        return Err(Error::new("the overlays leave the document without `paths`"));
    }
    document[api::EXPANDED] = api::EXPANDED_VERSION.into();

    let mut after = repair::repair(&document, warnings);
    for (path, operation) in &mut after.operations {
        if let Some(earlier) = before.operations.get(path) {
            follow_reply(earlier, operation);
            for name in api::with_role(earlier, "fields").map(|(name, _)| name) {
                let entity = api::entity_of(earlier, api::param(earlier, name));
                let entities =
                    entity.and_then(|key| before.schemas.get(key).zip(after.schemas.get(key)));
                if let (Some((old, new)), Some(param)) =
                    (entities, api::params_mut(operation)["properties"].get_mut(name))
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
    let was_opaque =
        earlier["x-b24-at"] == Value::Array(Vec::new()) && schema::is_opaque(api::value(earlier));
    let described = was_opaque && !schema::is_opaque(api::value(operation));
    if earlier["x-b24-at"] == operation["x-b24-at"]
        && (described || api::value(operation).is_null())
    {
        let bare_list = api::value(operation)["type"] == "array";
        schema::remove(operation, "x-b24-result");
        // Unlike a portal, an overlay that says "array" means it.
        if !bare_list {
            api::forget_result(operation);
        }
    }
}

/// What an overlay does to an entity's field, it does to that field's place in `fields` too.
fn follow_entity(old: &Value, new: &Value, param: &mut Value) {
    let is_copy = |member: &Value, field: &Value| {
        ["$ref", "type", "format", "items", "x-b24-name", "x-b24-type"]
            .iter()
            .all(|key| member[key] == field[key])
    };
    schema::retain_properties(param, |sent, member| {
        let key = schema::field_key(sent, member);
        schema::has_property(new, key) || !schema::has_property(old, key)
    });
    let adding = param["x-b24-form"] == "add";
    for (key, field) in
        schema::properties(new).filter(|(key, field)| old["properties"][key] != **field)
    {
        let was = &old["properties"][key];
        let sent = field["x-b24-param"].as_str().unwrap_or(key);
        let writable =
            field["x-b24-write"] == "always" || (adding && field["x-b24-write"] == "add");
        let follows = match param["properties"].get(sent) {
            Some(member) => is_copy(member, was),
            None => writable && was["x-b24-write"] != field["x-b24-write"],
        };
        if follows {
            schema::put_input(param, key, field);
        }
    }
}
