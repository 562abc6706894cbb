//! PHP's query encoding, which the commands of a classic batch travel in.
//!
//! The encoding loses much of what JSON can say, and the portal rewrites text that looks like a reference or an attack. Whatever would
//! not arrive as it was given is therefore not encoded at all.

use std::fmt::Write;

use serde_json::Value;

use super::{batch::Link, proactive_filter};

/// PHP's stock `max_input_vars`. Further variables are dropped without a word.
const MAX_VARIABLES: usize = 1000;
/// PHP's stock `max_input_nesting_level`.
const MAX_DEPTH: usize = 64;

/// The query that PHP parses back into `params`, with numbers as text. `None` if there is no such query.
pub(crate) fn query(params: &Value) -> Option<String> {
    write(params, |text| !looks_like_reference(text) && !proactive_filter::may_rewrite(text))
}

/// The same outside a batch, where no text is taken for a reference.
#[cfg(feature = "controllers")]
pub(crate) fn form(params: &Value) -> Option<String> {
    write(params, |_| true)
}

fn write(params: &Value, survives: fn(&str) -> bool) -> Option<String> {
    let mut pairs = Vec::new();
    for (name, value) in members(params) {
        // PHP turns these into underscores in a variable's name.
        if name.contains(['.', ' ']) {
            return None;
        }
        encode(key(&name)?, value, 0, survives, &mut pairs)?;
    }
    (pairs.len() <= MAX_VARIABLES).then(|| pairs.join("&"))
}

fn encode(
    name: String,
    value: &Value,
    depth: usize,
    survives: fn(&str) -> bool,
    pairs: &mut Vec<String>,
) -> Option<()> {
    let text = match (value, Link::from_value(value)) {
        (_, Some(link)) => link.classic(),
        (Value::Number(number), _) => escape(&number.to_string()),
        (Value::String(text), _) if survives(text) => escape(text),
        _ => {
            // A null, a boolean and an empty list have no members, and no form of their own.
            let members =
                Some(members(value)).filter(|all| !all.is_empty() && depth < MAX_DEPTH)?;
            return members.into_iter().try_for_each(|(inner, value)| {
                encode(format!("{name}[{}]", key(&inner)?), value, depth + 1, survives, pairs)
            });
        }
    };
    pairs.push(format!("{name}={text}"));
    Some(())
}

fn members(container: &Value) -> Vec<(String, &Value)> {
    match container {
        Value::Array(list) => (0_usize..).map(|index| index.to_string()).zip(list).collect(),
        Value::Object(map) => map.iter().map(|(key, value)| (key.clone(), value)).collect(),
        _ => Vec::new(),
    }
}

/// An empty or blank key means "append", brackets and NUL end a key, and PHP drops one that is named like a cookie.
fn key(name: &str) -> Option<String> {
    let is_reserved = name.starts_with("__Host-") || name.starts_with("__Secure-");
    let survives = !is_reserved && !name.trim().is_empty() && !name.contains(['[', ']', '\0']);
    survives.then(|| escape(name))
}

pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            escaped.push(byte.into());
        } else {
            let _ = write!(escaped, "%{byte:02X}");
        }
    }
    escaped
}

/// The portal substitutes after decoding, so no escape protects such text.
fn looks_like_reference(text: &str) -> bool {
    let before_bracket = &text[..text.rfind('[').unwrap_or(0)];
    before_bracket.split('$').skip(1).any(|rest| {
        ["result", "next", "total", "time", "error"].iter().any(|word| {
            rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        })
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn keys_and_values_are_escaped_once() {
        let params = json!({ "filter": { ">=ID": 5, "@TAG": ["a&b", "+7 я"] }, "note": "" });
        assert_eq!(
            query(&params).unwrap(),
            "filter[%3E%3DID]=5&filter[%40TAG][0]=a%26b&filter[%40TAG][1]=%2B7%20%D1%8F&note="
        );
        assert_eq!(query(&json!([7, { "A": 1.5 }])).unwrap(), "0=7&1[A]=1.5");
        assert_eq!(query(&json!({})).unwrap(), "");
    }

    #[test]
    fn what_would_not_survive_is_not_encoded() {
        let lossy = [
            json!({ "a": null }),
            json!({ "a": { "b": false } }),
            json!({ "a": [] }),
            json!({ "a": [{}] }),
            json!({ "a.b": 1 }),
            json!({ "a": { "b]": 1 } }),
            json!({ "a": { "": 1 } }),
            json!({ "a": { "__Host-b": 1 } }),
            json!({ "a": "see $RESULT[c0][EMAIL]" }),
            json!({ "a": ["$total[x]"] }),
            json!({ "a": vec![1; 1001] }),
        ];
        for params in lossy {
            assert_eq!(query(&params), None, "{params}");
        }
        assert!(query(&json!({ "a": "[1] costs $result", "b": "$5 [net]" })).is_some());
    }
}
