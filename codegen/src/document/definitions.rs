//! The working form of a document: its operations and its schemas, each by key.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::operation::{ENTITY_KEYS, body, body_mut, method, module_of, params, params_mut};
use super::{ext, schema};

/// The version of the expanded form, which is the value of [`ext::EXPANDED`].
pub(super) const EXPANDED_VERSION: u64 = 1;

/// What a document defines, as JSON that the passes edit.
#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    /// The `post` operation of each path.
    pub(super) operations: Map<String, Value>,
    pub(super) schemas: Map<String, Value>,
    /// Top-level entries, such as `info`, that take the place of the usual ones.
    pub(super) preamble: Map<String, Value>,
}

impl Definitions {
    /// Adds the operations and schemas that only `other` has.
    pub(super) fn add_missing(&mut self, other: Self) {
        for (path, operation) in other.operations {
            self.operations.entry(path).or_insert(operation);
        }
        for (key, schema) in other.schemas {
            self.schemas.entry(key).or_insert(schema);
        }
    }

    /// The modules that the methods and the schemas' names belong to.
    pub(super) fn modules(&self) -> Vec<String> {
        let names = self.schemas.values().filter_map(|schema| schema[ext::NAME].as_str());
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
            .filter(|(_, schema)| schema[ext::NAME].as_str().is_some_and(wanted));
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
            ext::EXPANDED: EXPANDED_VERSION,
            "servers": [webhook_server()],
            "tags": modules.into_iter().map(|name| json!({ "name": name })).collect::<Value>(),
        });
        let path_item = |(path, post)| (path, schema::json_object([("post", post)]));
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
    document.get(ext::EXPANDED).is_some()
}
