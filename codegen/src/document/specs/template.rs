//! Templates: sections that are written once and repeated for each row of `each`.

use serde_json::{Map, Value};

use crate::suggest;

type Words = Map<String, Value>;

/// The template's sections, once for each row.
pub(super) fn instances(template: &Value) -> Result<Vec<Value>, String> {
    const SHAPE: &str = "`each` must be a list of one or more mappings";
    let rows = template["each"].as_array().filter(|rows| !rows.is_empty()).ok_or(SHAPE)?;
    let sections = || template.as_object().into_iter().flatten().filter(|(key, _)| *key != "each");
    rows.iter().map(|row| mapping(sections(), row.as_object().ok_or(SHAPE)?)).collect()
}

fn value(template: &Value, words: &Words) -> Result<Value, String> {
    match template {
        Value::String(text) => whole_word(text, words)
            .cloned()
            .map_or_else(|| substitute(text, words).map(Value::from), Ok),
        Value::Array(items) => list(items, words),
        Value::Object(entries) => mapping(entries.iter(), words),
        other => Ok(other.clone()),
    }
}

fn list(items: &[Value], words: &Words) -> Result<Value, String> {
    let mut list = Vec::new();
    for item in items {
        match item.as_str().and_then(|text| whole_word(text, words)) {
            Some(Value::Null) => {}
            Some(Value::Array(several)) => list.extend_from_slice(several),
            _ => list.push(value(item, words)?),
        }
    }
    Ok(list.into())
}

fn mapping<'a>(
    entries: impl Iterator<Item = (&'a String, &'a Value)>,
    words: &Words,
) -> Result<Value, String> {
    let is_null = |text: &str| whole_word(text, words).is_some_and(Value::is_null);
    entries
        .filter(|(key, entry)| !is_null(key) && !entry.as_str().is_some_and(is_null))
        .map(|(key, entry)| Ok((substitute(key, words)?, value(entry, words)?)))
        .collect()
}

/// The replacement of a text that is one word and nothing else.
fn whole_word<'a>(text: &str, words: &'a Words) -> Option<&'a Value> {
    let (word, rest) = split_word(text.strip_prefix('$')?);
    words.get(word).filter(|_| rest.is_empty())
}

/// Splits what follows a `$` into the word and the rest.
fn split_word(text: &str) -> (&str, &str) {
    let braced = text.strip_prefix('{').and_then(|inner| inner.split_once('}'));
    braced.unwrap_or_else(|| {
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
    })
}

fn substitute(text: &str, words: &Words) -> Result<String, String> {
    let mut done = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('$') {
        let word;
        (word, rest) = split_word(after);
        done += before;
        match words.get(word) {
            Some(Value::String(replacement)) => done += replacement,
            Some(scalar @ (Value::Number(_) | Value::Bool(_))) => done += &scalar.to_string(),
            Some(other) => {
                return Err(format!(
                    "`${word}` is {other}, which cannot stand inside the text `{text}`"
                ));
            }
            None if word.is_empty() => done.push('$'),
            None => {
                let message = suggest::unknown("word", word, words.keys().map(String::as_str));
                return Err(format!("`{text}` does not fit a row of `each`: {message}"));
            }
        }
    }
    Ok(done + rest)
}
