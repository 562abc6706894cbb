//! Reads and builds the JSON of one operation.

use b24_meta::{Api, Keyword, Role, TYPE_ID};
use serde_json::{Value, json};

use super::{ext, schema};

/// The keys of an operation whose value is the key of a schema.
pub(super) const ENTITY_KEYS: [&str; 2] = [ext::ENTITY, ext::DESCRIBES];

/// The method's path in the expanded document.
pub(super) fn path(api: Api, method: &str) -> String {
    if api == Api::V2 { format!("/v2/{method}") } else { format!("/{method}") }
}

/// Whether an operation or a named schema belongs to the classic API.
pub(crate) fn is_classic(owner: &Value) -> bool {
    owner[ext::API] == Api::V2.name()
}

/// An operation with the given schemas for its parameters and for the whole body of its reply.
pub(super) fn new(api: Api, method: &str, params: Value, body: Value) -> Value {
    let id = path(api, method)[1..].replace('/', ".");
    let mut operation =
        json!({ "operationId": id, "tags": [module_of(method)], ext::METHOD: method });
    if api == Api::V2 {
        operation[ext::API] = Api::V2.name().into();
    }
    if method.contains(TYPE_ID) {
        operation["parameters"] = json!([{ "name": "entityTypeId", "in": "path", "required": true, "schema": { "type": "integer" } }]);
    }
    operation["requestBody"]["required"] = true.into();
    *params_mut(&mut operation) = params;
    operation["responses"]["200"]["description"] = "Success.".into();
    *body_mut(&mut operation) = body;
    operation
}

/// The operation's wire name.
pub(crate) fn method(operation: &Value) -> &str {
    operation[ext::METHOD].as_str().unwrap_or_default()
}

/// The first segment of a method's or a type's name.
pub(super) fn module_of(name: &str) -> &str {
    name.split_once('.').map_or("rest", |(module, _)| module)
}

/// The object schema of the operation's parameters.
pub fn params(operation: &Value) -> &Value {
    &operation["requestBody"]["content"]["application/json"]["schema"]
}

pub(super) fn params_mut(operation: &mut Value) -> &mut Value {
    &mut operation["requestBody"]["content"]["application/json"]["schema"]
}

/// The schema of one parameter, or null.
pub fn param<'a>(operation: &'a Value, name: &str) -> &'a Value {
    &params(operation)["properties"][name]
}

/// The parameters that have the given role.
pub fn with_role(operation: &Value, role: Role) -> impl Iterator<Item = (&String, &Value)> {
    schema::properties(params(operation)).filter(move |(_, param)| param[ext::ROLE] == role.name())
}

/// The schema of the whole reply.
pub fn body(operation: &Value) -> &Value {
    &operation["responses"]["200"]["content"]["application/json"]["schema"]
}

pub(super) fn body_mut(operation: &mut Value) -> &mut Value {
    &mut operation["responses"]["200"]["content"]["application/json"]["schema"]
}

/// The keys that lead from the whole reply to the caller's value.
pub(super) fn result_keys(operation: &Value) -> Vec<String> {
    let envelope = (operation[ext::BARE] != true).then_some("result");
    envelope.into_iter().chain(schema::strings(&operation[ext::AT])).map(str::to_owned).collect()
}

/// The schema of the caller's value, or null where the reply has no such place.
pub fn value(operation: &Value) -> &Value {
    schema::descend(body(operation), &result_keys(operation))
}

/// Forgets where the caller's value is, so that it is worked out anew from the reply's schema.
pub(super) fn forget_result(operation: &mut Value) {
    for key in [ext::AT, ext::PAGE, ext::RESULT] {
        schema::remove(operation, key);
    }
}

/// A method's name as its prefix and its last segment.
pub(super) fn split_verb(operation: &Value) -> (&str, &str) {
    method(operation).rsplit_once('.').unwrap_or(("", method(operation)))
}

/// The key of the entity that a parameter with a role refers to.
pub(super) fn entity_of<'a>(operation: &'a Value, param: &'a Value) -> Option<&'a str> {
    param[ext::ENTITY].as_str().or(operation[ext::ENTITY].as_str())
}
