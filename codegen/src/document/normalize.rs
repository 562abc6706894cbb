//! The expanded document as a file for other tools.

use serde_json::Value;

use super::schema;

/// The text of the expanded document, with what other generators must be told on top of it: nearly
/// any field of a reply can be null.
#[must_use]
pub fn normalize(mut openapi: Value) -> String {
    let schemas = openapi.pointer_mut("/components/schemas").and_then(Value::as_object_mut);
    for named in schemas.into_iter().flat_map(|schemas| schemas.values_mut()) {
        let required: Vec<_> = schema::strings(&named["required"]).map(str::to_owned).collect();
        for (name, field) in schema::properties_mut(named) {
            // In OpenAPI 3.0 `nullable` needs a `type` beside it, and does not widen an `enum`.
            if let Some(keys) = field.as_object_mut()
                && keys.contains_key("type")
                && !keys.contains_key("enum")
                && !required.contains(name)
            {
                keys.entry("nullable").or_insert(true.into());
                keys.sort_keys();
            }
        }
    }
    format!("{openapi:#}\n")
}
