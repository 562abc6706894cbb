//! Reading replies into typed values, and writing typed values as parameters.

pub(crate) mod codec;
pub(crate) mod decode;
pub(crate) mod edit;
pub(crate) mod encode;
mod integers;
pub(crate) mod invalid;
pub(crate) mod leniency;
pub(crate) mod placeholder;
pub(crate) mod reader;
pub(crate) mod search;
pub(crate) mod serde_bridge;
mod skip;

/// Whether `value` is null, or text or a container with nothing in it.
pub(crate) fn is_empty(value: &serde_json::Value) -> bool {
    use serde_json::Value;
    match value {
        Value::Null => true,
        Value::String(text) => text.is_empty(),
        Value::Array(list) => list.is_empty(),
        Value::Object(map) => map.is_empty(),
        Value::Bool(_) | Value::Number(_) => false,
    }
}
