//! The working form of a document: its operations and its schemas, each by key.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::schema;

/// Marks a document that is already expanded, and holds the version of that form.
pub(super) const EXPANDED: &str = "x-b24-expanded";
pub(super) const EXPANDED_VERSION: u64 = 1;

/// Stands for a smart process's type id in names and text.
pub(super) const TYPE_ID: &str = "{entityTypeId}";

/// The keys of an operation whose value is the key of a schema.
pub(super) const ENTITY_KEYS: [&str; 2] = ["x-b24-entity", "x-b24-describes"];

/// Which of a portal's two APIs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Version {
    V3,
    V2,
}

impl Version {
    pub(super) fn path(self, method: &str) -> String {
        match self {
            Self::V3 => format!("/{method}"),
            Self::V2 => format!("/v2/{method}"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Api {
    /// The `post` operation of each path.
    pub(super) operations: Map<String, Value>,
    pub(super) schemas: Map<String, Value>,
    /// Top-level entries, such as `info`, that take the place of the usual ones.
    pub(super) preamble: Map<String, Value>,
}

impl Api {
    /// Adds what `other` has and this lacks.
    pub(super) fn absorb(&mut self, other: Self) {
        for (path, operation) in other.operations {
            self.operations.entry(path).or_insert(operation);
        }
        for (key, schema) in other.schemas {
            self.schemas.entry(key).or_insert(schema);
        }
    }

    /// The modules that the methods and the schemas' names belong to.
    pub(super) fn modules(&self) -> Vec<String> {
        let names = self.schemas.values().filter_map(|schema| schema["x-b24-name"].as_str());
        let modules: BTreeSet<_> =
            self.operations.values().map(method).chain(names).map(module_of).collect();
        modules.into_iter().map(str::to_owned).collect()
    }

    /// Drops the methods of other modules, and the schemas that only they need.
    pub(super) fn keep_modules(&mut self, modules: &[String]) {
        let wanted = |name: &str| modules.iter().any(|module| module == module_of(name));
        self.operations.retain(|_, operation| wanted(method(operation)));
        let own = self
            .schemas
            .iter()
            .filter(|(_, schema)| schema["x-b24-name"].as_str().is_some_and(wanted));
        self.drop_unreachable_schemas(&own.map(|(key, _)| key.clone()).collect::<Vec<_>>());
    }

    /// Keeps the schemas that a method or one of `roots` leads to.
    pub(super) fn drop_unreachable_schemas(&mut self, roots: &[String]) {
        let mut keys: Vec<&str> = roots.iter().map(String::as_str).collect();
        for operation in self.operations.values() {
            keys.extend(ENTITY_KEYS.iter().filter_map(|key| operation[key].as_str()));
            schema::collect_targets(params(operation), &mut keys);
            schema::collect_targets(body(operation), &mut keys);
        }
        let reached = schema::reachable(keys, &self.schemas);
        self.schemas.retain(|key, _| reached.contains(key));
    }

    /// Visits every schema at any depth, the outer before the inner.
    pub(super) fn each_schema(&mut self, visit: &mut impl FnMut(&mut Value)) {
        for operation in self.operations.values_mut() {
            schema::walk(params_mut(operation), visit);
            schema::walk(body_mut(operation), visit);
        }
        self.schemas.values_mut().for_each(|schema| schema::walk(schema, visit));
    }

    /// Keys are sorted wherever their order means nothing, so equal content gives equal text.
    pub(super) fn into_openapi(mut self) -> Value {
        let mut sort =
            |value: &mut Value| value.as_object_mut().into_iter().for_each(Map::sort_keys);
        self.each_schema(&mut sort);
        self.operations.values_mut().for_each(sort);
        self.operations.sort_keys();
        self.schemas.sort_keys();

        let modules: BTreeSet<_> =
            self.operations.values().map(|operation| module_of(method(operation))).collect();
        let mut document = json!({
            "openapi": "3.0.3",
            "info": { "title": "Bitrix24 REST API", "version": "3.0" },
            EXPANDED: EXPANDED_VERSION,
            "servers": [webhook_server()],
            "tags": modules.into_iter().map(|name| json!({ "name": name })).collect::<Value>(),
        });
        let path_item = |(path, post)| (path, schema::object_of([("post", post)]));
        document["paths"] = self.operations.into_iter().map(path_item).collect();
        document["components"] = json!({});
        for (key, value) in self.preamble {
            document[key] = value;
        }
        document["components"]["schemas"] = Value::Object(self.schemas);
        document
    }
}

fn webhook_server() -> Value {
    json!({
        "url": "https://{portal}/rest/api/{user}/{secret}",
        "description": "An incoming webhook.",
        "variables": {
            "portal": { "default": "example.bitrix24.com" },
            "user": { "default": "1" },
            "secret": { "default": "secret" },
        },
    })
}

pub(super) fn is_expanded(document: &Value) -> bool {
    document.get(EXPANDED).is_some()
}

/// An operation with the given schemas for its parameters and for the whole body of its reply.
pub(super) fn operation(version: Version, method: &str, params: Value, body: Value) -> Value {
    let id = version.path(method)[1..].replace('/', ".");
    let mut operation =
        json!({ "operationId": id, "tags": [module_of(method)], "x-b24-method": method });
    if version == Version::V2 {
        operation["x-b24-api"] = "v2".into();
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
pub(super) fn method(operation: &Value) -> &str {
    operation["x-b24-method"].as_str().unwrap_or_default()
}

/// The first segment of a method's or a type's name.
pub(super) fn module_of(name: &str) -> &str {
    name.split_once('.').map_or("rest", |(module, _)| module)
}

/// The object schema of the operation's parameters.
pub(super) fn params(operation: &Value) -> &Value {
    &operation["requestBody"]["content"]["application/json"]["schema"]
}

pub(super) fn params_mut(operation: &mut Value) -> &mut Value {
    &mut operation["requestBody"]["content"]["application/json"]["schema"]
}

/// The schema of one parameter, or null.
pub(super) fn param<'a>(operation: &'a Value, name: &str) -> &'a Value {
    &params(operation)["properties"][name]
}

/// The parameters that have the given role.
pub(super) fn with_role<'a>(
    operation: &'a Value,
    role: &'a str,
) -> impl Iterator<Item = (&'a String, &'a Value)> {
    schema::properties(params(operation)).filter(move |(_, param)| param["x-b24-role"] == role)
}

/// The schema of the whole reply.
pub(super) fn body(operation: &Value) -> &Value {
    &operation["responses"]["200"]["content"]["application/json"]["schema"]
}

pub(super) fn body_mut(operation: &mut Value) -> &mut Value {
    &mut operation["responses"]["200"]["content"]["application/json"]["schema"]
}

/// The keys that lead from the whole reply to the caller's value.
pub(super) fn route(operation: &Value) -> Vec<String> {
    let envelope = (operation["x-b24-bare"] != true).then_some("result");
    envelope.into_iter().chain(schema::strings(&operation["x-b24-at"])).map(str::to_owned).collect()
}

/// The schema of the caller's value, or null where the reply has no such place.
pub(super) fn value(operation: &Value) -> &Value {
    schema::descend(body(operation), &route(operation))
}

/// Forgets where the caller's value is, so that it is worked out anew from the reply's schema.
pub(super) fn forget_result(operation: &mut Value) {
    for key in ["x-b24-at", "x-b24-page", "x-b24-result"] {
        schema::remove(operation, key);
    }
}

/// A method's name as its prefix and its last segment.
pub(super) fn split_verb(operation: &Value) -> (&str, &str) {
    method(operation).rsplit_once('.').unwrap_or(("", method(operation)))
}

/// The key of the entity that a parameter with a role refers to.
pub(super) fn entity_of<'a>(operation: &'a Value, param: &'a Value) -> Option<&'a str> {
    param["x-b24-entity"].as_str().or(operation["x-b24-entity"].as_str())
}
