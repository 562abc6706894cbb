//! The working form of a document: its operations and its schemas, each by key.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::schema;

/// Marks a document that is already expanded, and holds the version of that form.
pub(super) const EXPANDED: &str = "x-b24-expanded";
pub(super) const EXPANDED_VERSION: u64 = 1;

/// Stands for a smart process's type id in names and text.
pub(super) const TYPE_ID: &str = "{entityTypeId}";

const PARAMS: &str = "/requestBody/content/application~1json/schema";
const BODY: &str = "/responses/200/content/application~1json/schema";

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

    /// Paths and schemas are sorted, so that their order in the sources changes nothing.
    pub(super) fn into_openapi(mut self) -> Value {
        self.operations.sort_keys();
        self.schemas.sort_keys();
        let modules: BTreeSet<_> =
            self.operations.values().map(|operation| module_of(method(operation))).collect();
        let tags: Vec<_> = modules.into_iter().map(|name| json!({ "name": name })).collect();
        let mut document = json!({
            "openapi": "3.0.3",
            "info": { "title": "Bitrix24 REST API", "version": "3.0" },
            EXPANDED: EXPANDED_VERSION,
            "servers": [server("rest/api")],
            "tags": tags,
        });
        document["paths"] =
            self.operations.into_iter().map(|(path, post)| (path, path_item(post))).collect();
        document["components"]["schemas"] = Value::Object(self.schemas);
        document
    }
}

fn path_item(post: Value) -> Value {
    schema::object_of([("post", post)])
}

fn server(root: &str) -> Value {
    json!({
        "url": format!("https://{{portal}}/{root}/{{user}}/{{secret}}"),
        "description": "An incoming webhook.",
        "variables": {
            "portal": { "default": "example.bitrix24.com" },
            "user": { "default": "1" },
            "secret": { "default": "secret" },
        },
    })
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
    operation["requestBody"]["content"]["application/json"]["schema"] = params;
    operation["responses"]["200"]["description"] = "Success.".into();
    operation["responses"]["200"]["content"]["application/json"]["schema"] = body;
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
    operation.pointer(PARAMS).unwrap_or(&Value::Null)
}

/// The schema of the whole reply.
pub(super) fn body(operation: &Value) -> &Value {
    operation.pointer(BODY).unwrap_or(&Value::Null)
}

/// The key of the entity that a parameter with a role refers to.
pub(super) fn entity_of<'a>(operation: &'a Value, param: &'a Value) -> Option<&'a str> {
    param["x-b24-entity"].as_str().or(operation["x-b24-entity"].as_str())
}
