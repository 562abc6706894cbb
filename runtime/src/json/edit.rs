//! Changes JSON as text, so that numbers keep their digits.

use serde_json::Value;

use super::reader::Reader;
use crate::error::mismatch::Mismatch;

/// Appends the object `row` to `out`, less its members `keys`. Any other value is appended as it is.
pub(crate) fn push_without(row: &str, keys: &[String], out: &mut String) {
    let mut json = Reader::new(row);
    if keys.is_empty() || json.peek() != b'{' {
        return out.push_str(row);
    }
    let (start, mut from) = (out.len(), json.position() + 1);
    out.push('{');
    let visited = json.members(&mut |key, json| {
        json.raw();
        // The text since the last value is a comma, the key and its value.
        let member = row[from..json.position()].trim_start_matches([',', ' ', '\n', '\r', '\t']);
        if keys.iter().all(|dropped| Some(dropped.as_str()) != key) {
            out.push_str(if out.len() > start + 1 { "," } else { "" });
            out.push_str(member);
        }
        from = json.position();
        Ok(())
    });
    if visited.is_ok() {
        out.push('}');
    } else {
        out.replace_range(start.., row);
    }
}

/// The object `row` less its members `keys`.
pub(crate) fn without(row: &str, keys: &[String]) -> String {
    let mut out = String::with_capacity(row.len());
    push_without(row, keys, &mut out);
    out
}

/// `text` with only those members of the container at `rows` that `keeps` accepts, each less its members `keys`.
pub(crate) fn retain<'a>(
    text: &'a str,
    rows: &mut Reader<'a>,
    keys: &[String],
    keeps: &mut dyn FnMut(&'a str) -> bool,
) -> Result<String, Mismatch> {
    let close = if rows.peek() == b'{' { '}' } else { ']' };
    let mut out = String::with_capacity(text.len());
    out.push_str(&text[..=rows.position()]);
    let start = out.len();
    rows.members(&mut |key, row| {
        let row = row.raw();
        if keeps(row) {
            out.push_str(if out.len() > start { "," } else { "" });
            out.extend(key.map(|key| format!("{}:", Value::from(key))));
            push_without(row, keys, &mut out);
        }
        Ok(())
    })?;
    out.push(close);
    out.push_str(&text[rows.position()..]);
    Ok(out)
}
