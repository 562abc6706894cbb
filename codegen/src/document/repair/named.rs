//! Which schemas of `components.schemas` keep a name, and under what key.

use std::borrow::Cow;

use serde_json::Value;

use crate::document::schema;

/// Objects and enums keep their names. Aliases, scalars, lists and maps are written out where used.
pub(super) fn is_named_type(raw: &Value) -> bool {
    let parts = raw["allOf"].as_array().map_or(&[][..], Vec::as_slice);
    let is_map =
        raw["additionalProperties"].is_object() && schema::properties(raw).next().is_none();
    let is_enum = raw["enum"]
        .as_array()
        .is_some_and(|values| values.iter().any(|v| v.is_string() || v.is_i64()));
    raw.get("$ref").is_none()
        && !is_map
        && (is_enum && matches!(raw["type"].as_str(), None | Some("string" | "integer"))
            || raw["type"] == "object"
            || raw.get("properties").is_some()
            || raw.as_array().is_some_and(Vec::is_empty)
            || parts.len() > 1
                && parts.iter().any(|part| part.get("$ref").or(part.get("properties")).is_some()))
}

/// OpenAPI allows few characters in a key. The hash keeps apart the keys that differ in the others.
pub(super) fn valid_key(key: &str) -> Cow<'_, str> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '-');
    if !key.is_empty() && key.chars().all(allowed) {
        return key.into();
    }
    let fnv = key
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}-{fnv:08x}", deunicode::deunicode(key).replace(|c| !allowed(c), "_")).into()
}
