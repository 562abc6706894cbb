//! Rows as JSON Lines. They are rewritten as text, so that no number passes through a float.

use serde_json::Value;

use crate::terminal;

/// One line for each row, with no spaces between tokens, and letters in place of PHP's `\uXXXX`.
pub fn join(rows: Vec<String>) -> String {
    let mut lines = String::with_capacity(rows.iter().map(|row| row.len() + 1).sum());
    for row in rows {
        push_row(&mut lines, &row);
        lines.push('\n');
    }
    lines
}

/// What needs no change is copied in runs, and most often that is the whole row.
fn push_row(lines: &mut String, row: &str) {
    let (mut copied, mut position) = (0, 0);
    while let Some(&byte) = row.as_bytes().get(position) {
        let start = position;
        position += 1;
        if byte == b'"' {
            let (length, is_plain) = scan_string(&row.as_bytes()[start..]);
            position = start + length;
            if is_plain {
                continue;
            }
        } else if !byte.is_ascii_whitespace() {
            continue;
        }
        lines.push_str(&row[copied..start]);
        if byte == b'"' {
            push_string(lines, &row[start..position]);
        }
        copied = position;
    }
    lines.push_str(&row[copied..]);
}

/// The length of the JSON string that `json` starts with, and whether it surely can stay as it is.
fn scan_string(json: &[u8]) -> (usize, bool) {
    let (mut length, mut is_plain) = (1, true);
    while let Some(&byte) = json.get(length) {
        length += 1;
        match byte {
            b'"' => break,
            b'\\' => (length, is_plain) = (length + 1, false),
            0x7f.. => is_plain &= !may_be_harmful(byte),
            _ => {}
        }
    }
    (length.min(json.len()), is_plain)
}

/// Every character that could steer a terminal or end a line starts with one of these.
fn may_be_harmful(byte: u8) -> bool {
    matches!(byte, 0x7f | 0xc2 | 0xe2)
}

fn push_string(lines: &mut String, json: &str) {
    let unescaped = json.contains('\\').then(|| serde_json::from_str::<Value>(json).ok()).flatten();
    let unescaped = unescaped.map(|text| text.to_string());
    let json = unescaped.as_deref().unwrap_or(json);
    if json.bytes().any(may_be_harmful) {
        let harmless = terminal::harmless_json(json);
        lines.push_str(&harmless.replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029"));
    } else {
        lines.push_str(json);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_row_is_one_readable_line_with_its_numbers_untouched() {
        let row = "{ \"a b\" : \"\\u042f \\/ \\\" \\n\\u2028\\u009b\",\r\n \"n\": [10.50, 12345678901234567890123], \"x\": \"\\ud800\" }";
        assert_eq!(
            super::join(vec![row.to_owned(), "7".to_owned()]),
            "{\"a b\":\"Я / \\\" \\n\\u2028\\u009b\",\"n\":[10.50,12345678901234567890123],\"x\":\"\\ud800\"}\n7\n"
        );
    }
}
