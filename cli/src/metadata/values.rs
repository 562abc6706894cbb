//! Classic values that come in several forms.

use serde_json::Value;

pub fn flag(value: &Value) -> bool {
    *value == true || *value == 1 || matches!(value.as_str(), Some("Y" | "1" | "true"))
}

/// PHP sends a list with gaps as an object.
pub fn rows(value: &Value) -> impl Iterator<Item = &Value> {
    let keyed = value.as_object().into_iter().flat_map(|rows| rows.values());
    value.as_array().into_iter().flatten().chain(keyed)
}
