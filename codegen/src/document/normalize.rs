//! The expanded document as a file for other tools.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::{api, schema};

/// The text of the expanded document, with what other generators must be told on top of it: nearly
/// any field of a reply can be null.
#[must_use]
pub fn normalize(mut openapi: Value) -> String {
    let inputs = inputs(&openapi);
    let schemas = openapi.pointer_mut("/components/schemas").and_then(Value::as_object_mut);
    for (_, named) in schemas.into_iter().flatten().filter(|(key, _)| !inputs.contains(*key)) {
        for (_, field) in schema::properties_mut(named) {
            // In OpenAPI 3.0 `nullable` needs a `type` beside it, and does not widen an `enum`.
            if let Some(keys) = field.as_object_mut()
                && keys.contains_key("type")
                && !keys.contains_key("enum")
            {
                keys.entry("nullable").or_insert(true.into());
                keys.sort_keys();
            }
        }
    }
    format!("{openapi:#}\n")
}

/// The schemas that requests hold. On those, `nullable` would say that null may be sent.
fn inputs(openapi: &Value) -> HashSet<String> {
    let mut keys = Vec::new();
    for item in openapi["paths"].as_object().into_iter().flat_map(Map::values) {
        schema::collect_targets(api::params(&item["post"]), &mut keys);
    }
    let schemas = openapi["components"]["schemas"].as_object();
    schemas.map(|schemas| schema::reachable(keys, schemas)).unwrap_or_default()
}
