//! Keeps credentials out of text that people read.
//!
//! Replies carry them in download links and in fields such as `clientSecret`, so they are found by shape as well as by
//! value.

use std::{borrow::Cow, fmt};

use serde_json::{Map, Value};

pub(crate) const MASK: &str = "***";

/// Whether a parameter or a field of this name holds a credential.
pub(crate) fn is_secret_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let name = name.trim_end_matches("%5d").trim_end_matches(']');
    ["token", "secret", "password", "auth", "auth_id", "refresh_id", "sessid", "apikey", "api_key"]
        .iter()
        .any(|ending| name.ends_with(ending))
        || matches!(name, "ap" | "auth[ap" | "auth%5bap" | "_esd")
}

/// Masks webhook paths, bearer tokens, and the values of secret parameters and JSON keys.
pub fn text(text: &str) -> Cow<'_, str> {
    let mut masked = String::new();
    let mut done = 0;
    for (position, mark) in text.match_indices(['/', '%', '=', ':', ' ']) {
        if position < done {
            continue;
        }
        let (before, after) = (&text[..position], &text[position + 1..]);
        let secret = match mark {
            "/" | "%" if before.trim_end_matches('\\').ends_with("rest") => {
                webhook_secret(&text[position..]).map(|(start, length)| (start - 1, length))
            }
            "=" if is_secret_name(last_word(before)) => Some((0, length_of_value(after))),
            ":" => quoted_secret(before, after),
            " " if before.ends_with("Bearer") => Some((0, length_of_value(after))),
            _ => None,
        };
        if let Some((offset, length)) = secret.filter(|&(_, length)| length > 0) {
            masked.push_str(&text[done..position + 1 + offset]);
            masked.push_str(MASK);
            done = position + 1 + offset + length;
        }
    }
    if done == 0 { Cow::Borrowed(text) } else { Cow::Owned(masked + &text[done..]) }
}

/// Masks a credential whose value is known. A few letters are no secret, and masking them would garble the text.
pub(crate) fn known(text: &str, secret: &str) -> String {
    if secret.len() < 6 { text.to_owned() } else { text.replace(secret, MASK) }
}

/// The same in a body that need not be UTF-8.
pub(crate) fn known_in_bytes(body: &[u8], secret: &str) -> Vec<u8> {
    let mask = |chunk: std::str::Utf8Chunk<'_>| {
        [known(chunk.valid(), secret).as_bytes(), chunk.invalid()].concat()
    };
    body.utf8_chunks().flat_map(mask).collect()
}

/// The offset and length of the secret in `/[api/]USER/SECRET`, however the slashes are escaped.
fn webhook_secret(path: &str) -> Option<(usize, usize)> {
    fn after_slash(text: &str) -> Option<&str> {
        let text = text.trim_start_matches('\\');
        ["/", "%2F", "%2f"].iter().find_map(|slash| text.strip_prefix(slash))
    }
    let rest = after_slash(path)?;
    let user = rest.strip_prefix("api").and_then(after_slash).unwrap_or(rest);
    let rest = user.trim_start_matches(|c: char| c.is_ascii_digit());
    let secret = after_slash(rest).filter(|_| rest.len() < user.len())?;
    let end = secret.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
    Some((path.len() - secret.len(), end.unwrap_or(secret.len())))
}

/// The offset and length of the string in `"token": "…"`, also as `Debug` prints JSON.
fn quoted_secret(before: &str, after: &str) -> Option<(usize, usize)> {
    let key = before.strip_suffix('"')?.trim_end_matches('\\');
    let opening = after.trim_start().trim_start_matches("String(");
    let quoted = opening.trim_start_matches('\\');
    let value = quoted.strip_prefix('"').filter(|_| is_secret_name(last_word(key)))?;
    // JSON inside a string has its quotes escaped. The closing one is escaped as the opening one is, after any whole
    // backslashes of the secret's own.
    let escapes = opening.len() - quoted.len();
    let closing = value.match_indices('"').find_map(|(at, _)| {
        let backslashes = at - value[..at].trim_end_matches('\\').len();
        (backslashes % (2 * escapes + 2) == escapes).then(|| at - escapes)
    });
    Some((after.len() - value.len(), closing.unwrap_or(value.len())))
}

fn last_word(text: &str) -> &str {
    let in_name = |c: char| c.is_ascii_alphanumeric() || "_[]%".contains(c);
    let (before, word) = text.split_at(text.trim_end_matches(in_name).len());
    // In JSON, PHP may write the `&` before a parameter as an escape.
    word.strip_prefix("u0026").filter(|_| before.ends_with('\\')).unwrap_or(word)
}

fn length_of_value(text: &str) -> usize {
    text.find(|c: char| c.is_whitespace() || "&\"'<>\\#".contains(c)).unwrap_or(text.len())
}

/// The start of `source` on one line, masked before it is cut so that no half of a secret survives.
pub(crate) fn excerpt(source: &str, characters: usize) -> String {
    let masked = text(source);
    let mut words =
        masked.split_whitespace().flat_map(|word| [" ", word]).skip(1).flat_map(str::chars);
    let mut line: String = words.by_ref().take(characters).collect();
    if words.next().is_some() {
        line.push('…');
    }
    line
}

/// Escapes control characters, so that a portal's text cannot drive a terminal or forge a log line.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_control =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_control) {
        return Cow::Borrowed(text);
    }
    let escape = |c: char| if is_control(c) { c.escape_default().collect() } else { c.to_string() };
    Cow::Owned(text.chars().map(escape).collect())
}

/// A copy of `object` with a mask for the value of each of `keys`, at any depth.
pub(crate) fn members(object: &Map<String, Value>, keys: &[impl AsRef<str>]) -> Map<String, Value> {
    fn within(value: &Value, keys: &[impl AsRef<str>]) -> Value {
        match value {
            Value::Object(object) => members(object, keys).into(),
            Value::Array(list) => list.iter().map(|element| within(element, keys)).collect(),
            scalar => scalar.clone(),
        }
    }
    let member = |(key, value): (&String, &Value)| {
        let is_secret = keys.iter().any(|secret| secret.as_ref() == key);
        (key.clone(), if is_secret { MASK.into() } else { within(value, keys) })
    };
    object.iter().map(member).collect()
}

/// The texts that [`members`] would mask.
pub(crate) fn values_of(object: &Map<String, Value>, keys: &[String]) -> Vec<String> {
    let mut waiting: Vec<_> = object.iter().collect();
    let mut found = Vec::new();
    while let Some((key, value)) = waiting.pop() {
        match value {
            Value::Object(object) => waiting.extend(object),
            Value::Array(list) => waiting.extend(list.iter().map(|element| (key, element))),
            Value::String(text) if keys.contains(key) => found.push(text.clone()),
            _ => {}
        }
    }
    found
}

/// Prints a value with the secrets in it masked.
pub(crate) struct Masked<'a>(pub &'a dyn fmt::Debug);

impl fmt::Debug for Masked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let compact = format!("{:?}", self.0);
        match text(&compact) {
            Cow::Borrowed(_) => self.0.fmt(f),
            Cow::Owned(masked) => f.write_str(&masked),
        }
    }
}

/// Prints a named value, or only a mask if the name says that it is a secret.
pub(crate) struct Member<'a> {
    pub key: &'a str,
    pub value: &'a dyn fmt::Debug,
}

impl fmt::Debug for Member<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if is_secret_name(self.key) { f.write_str(MASK) } else { Masked(self.value).fmt(f) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_are_found_by_shape() {
        for (source, expected) in [
            ("https://a.b/rest/1/s3cr3t/profile", "https://a.b/rest/1/***/profile"),
            ("https://a.b/rest/api/17/s3cr3t", "https://a.b/rest/api/17/***"),
            (r"https:\/\/a.b\/rest\/1\/s3cr3t\/x", r"https:\/\/a.b\/rest\/1\/***\/x"),
            ("back=%2Frest%2F1%2Fs3cr3t%2Fx", "back=%2Frest%2F1%2F***%2Fx"),
            ("/d?auth=s3cr3t&id=4&token=disk%7Cs3cr3t", "/d?auth=***&id=4&token=***"),
            ("uf.php?auth%5Bap%5D=s3cr3t&a=1", "uf.php?auth%5Bap%5D=***&a=1"),
            (
                r"a=1\u0026auth%5Bap%5D=s3cr3t\u0026_esd=s3cr3t",
                r"a=1\u0026auth%5Bap%5D=***\u0026_esd=***",
            ),
            (r#"{"client_secret": "s3cr3t","a":"b"}"#, r#"{"client_secret": "***","a":"b"}"#),
            (r#"{"accessToken": String("s3cr3t")}"#, r#"{"accessToken": String("***")}"#),
            (r#"{"PASSWORD":"\\s3\"cr\/3t\\","a":"b"}"#, r#"{"PASSWORD":"***","a":"b"}"#),
            (r#"{\"token\":\"s3\\\"cr3t\",\"a\":1}"#, r#"{\"token\":\"***\",\"a\":1}"#),
            ("Authorization: Bearer s3cr3t", "Authorization: Bearer ***"),
            ("/rest/api/tasks.task.get: срок=5", "/rest/api/tasks.task.get: срок=5"),
        ] {
            assert_eq!(text(source), expected);
        }
    }

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(printable("a\u{1b}[2J\nб"), "a\\u{1b}[2J\\nб");
    }
}
