//! Changes JSON as text, so that numbers keep their digits.

use serde_json::Value;

use super::reader::Reader;
use crate::error::mismatch::Mismatch;

/// `text` with only those members of the container at `rows` that `keeps` accepts, each less its members `keys`.
pub(crate) fn retain<'a>(
    text: &'a str,
    rows: &mut Reader<'a>,
    keys: &'a [String],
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
            out.push_str(&Reader::new(row).hide(keys).visible_text());
        }
        Ok(())
    })?;
    out.push(close);
    out.push_str(&text[rows.position()..]);
    Ok(out)
}
