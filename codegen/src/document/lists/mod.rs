//! A portal declares a collection as one `$ref` unless it is a to-many relation, so any such field may be a list.
//!
//! Each is marked before `specs/` is merged in, which drops the marks of the fields that it describes. Evidence then
//! settles what it can, and the rest are warned of. A guess never changes a type, since a program may rely on it.

mod answers;
mod document;

use std::collections::HashSet;

use b24_meta::Role;
use serde_json::{Map, Value, json};

use super::definitions::Definitions;
use super::overlay::advice;
use super::{ext, operation, schema};
use crate::Warning;

/// Beside a `$ref`, whether the value is a list. While that is unknown, it is null.
pub(super) const LIST: &str = "x-b24-list";

/// Marks each property of a portal's schemas and replies that refers to one object.
pub(super) fn mark(definitions: &mut Definitions) {
    let objects = definitions.schemas.iter().filter(|(_, named)| named["type"] == "object");
    let objects: HashSet<_> = objects.map(|(key, _)| key.clone()).collect();
    let replies = definitions.operations.values_mut().map(operation::body_mut);
    for outermost in definitions.schemas.values_mut().chain(replies) {
        schema::walk(outermost, &mut |object| {
            for (_, field) in schema::properties_mut(object) {
                if schema::target(field).is_some_and(|key| objects.contains(key))
                    && field.get(LIST).is_none()
                {
                    field[LIST] = Value::Null;
                }
            }
        });
    }
}

/// Applies what a snapshot's `answers` and its document tell, in that order of trust.
pub(super) fn settle(definitions: &mut Definitions, answers: &Map<String, Value>) {
    answers::settle(definitions, answers);
    document::settle(definitions);
    for operation in definitions.operations.values_mut() {
        follow_entity(operation, &definitions.schemas);
    }
}

fn is_unsettled(field: &Value) -> bool {
    field.get("$ref").is_some() && field.get(LIST).is_some_and(|mark| !mark.is_boolean())
}

/// Makes a list of a schema for one object.
pub(super) fn make_list(field: &mut Value) {
    let entries = field.as_object().into_iter().flatten();
    let shape = entries
        .filter(|(key, _)| ["$ref", "type", "properties", "required"].contains(&key.as_str()));
    let list = schema::array(shape.map(|(key, value)| (key.clone(), value.clone())).collect());
    schema::reshape(field, &list);
    field[LIST] = true.into();
}

/// Whether a schema is a reference, or an object that is written out.
pub(super) fn is_single(field: &Value) -> bool {
    field.get("$ref").is_some() || schema::properties(field).next().is_some()
}

/// What has become a list in an entity is one under `fields` too.
fn follow_entity(operation: &mut Value, schemas: &Map<String, Value>) {
    let param = operation::param(operation, "fields");
    let entity = operation::entity_of(operation, param).and_then(|key| schemas.get(key));
    let Some(entity) = entity.filter(|_| schema::keyword(&param[ext::ROLE]) == Some(Role::Fields))
    else {
        return;
    };
    for (name, member) in
        schema::properties_mut(&mut operation::params_mut(operation)["properties"]["fields"])
    {
        let field = &entity["properties"][name];
        if field.get(LIST).is_some() && field["type"] == "array" && is_single(member) {
            make_list(member);
        }
    }
}

/// Warns of each field that is still unsettled, and removes all marks.
pub(super) fn report(definitions: &mut Definitions, warnings: &mut Vec<Warning>) {
    for (key, named) in &definitions.schemas {
        report_within(named, key, &advice::schema(key), warnings);
    }
    for (path, operation) in &definitions.operations {
        let (body, method) = (operation::body(operation), operation::method(operation));
        report_within(body, method, &advice::reply(path), warnings);
    }
    definitions.each_schema(&mut |schema| _ = schema::remove(schema, LIST));
}

fn report_within(schema: &Value, place: &str, target: &str, warnings: &mut Vec<Warning>) {
    if is_unsettled(schema) {
        let cure = advice::action(target, json!({ LIST: true }));
        let message = format!(
            "the document says one object, as it also does for some lists, which then fail to decode; \
             if it is a list, add the overlay action {cure}, and if not, the same with `false`"
        );
        warnings.push(Warning::new(place, message));
    }
    for (name, field) in
        schema::properties(schema).filter(|(_, field)| is_single(schema::element(field)))
    {
        report_within(field, &format!("{place}/{name}"), &advice::property(target, name), warnings);
    }
    for key in ["items", "additionalProperties"] {
        if let Some(element) = schema.get(key) {
            report_within(element, place, &format!("{target}.{key}"), warnings);
        }
    }
}
