//! Overlay actions for warnings to suggest.

use serde_json::{Value, json};

/// An action as a warning quotes it. It is JSON, which can be pasted into a YAML overlay too.
pub(in crate::document) fn action(target: &str, update: Value) -> String {
    format!("`{}`", json!({ "target": target, "update": update }))
}

/// The target for a named schema.
pub(in crate::document) fn schema(key: &str) -> String {
    format!("$.components.schemas{}", step(key))
}

/// The target for the schema of a method's parameters.
pub(in crate::document) fn params(path: &str) -> String {
    format!("$.paths{}.post.requestBody.content.*.schema", step(path))
}

/// The target for the schema of a method's whole reply.
pub(in crate::document) fn reply(path: &str) -> String {
    format!("$.paths{}.post.responses['200'].content.*.schema", step(path))
}

/// The target for a property of the schema that `outer` is the target for.
pub(in crate::document) fn property(outer: &str, name: &str) -> String {
    format!("{outer}.properties{}", step(name))
}

fn step(key: &str) -> String {
    let escaped = key.chars().map(|c| match c {
        '\'' | '\\' => format!("\\{c}"),
        // A backtick would end the quotation in the warning.
        _ if c.is_control() || c == '`' => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("['{}']", escaped.collect::<String>())
}
