//! Rows as JSON Lines. They are rewritten as text, so that no number passes through a float.

use serde_json::Value;

use crate::terminal;

/// One line for each row, with no spaces between tokens, and letters in place of PHP's `\uXXXX`.
pub fn of(rows: Vec<String>) -> String {
    let mut lines = String::with_capacity(rows.iter().map(|row| row.len() + 1).sum());
    for row in rows {
        let mut rest = row.as_str();
        while let Some(start) = rest.bytes().position(|byte| byte == b'"') {
            push_tokens(&mut lines, &rest[..start]);
            let (string, after) = rest[start..].split_at(string_length(&rest.as_bytes()[start..]));
            push_string(&mut lines, string);
            rest = after;
        }
        push_tokens(&mut lines, rest);
        lines.push('\n');
    }
    lines
}

fn push_tokens(lines: &mut String, tokens: &str) {
    lines.extend(tokens.split_ascii_whitespace());
}

/// The length of the JSON string that `json` starts with.
fn string_length(json: &[u8]) -> usize {
    let mut length = 1;
    while let Some(&byte) = json.get(length) {
        length += if byte == b'\\' { 2 } else { 1 };
        if byte == b'"' {
            break;
        }
    }
    length.min(json.len())
}

fn push_string(lines: &mut String, json: &str) {
    let unescaped = json.contains('\\').then(|| serde_json::from_str::<Value>(json).ok()).flatten();
    let unescaped = unescaped.map(|text| text.to_string());
    let json = unescaped.as_deref().unwrap_or(json);
    // Every character that could steer a terminal or end a line starts with one of these.
    if json.bytes().any(|byte| matches!(byte, 0x7f | 0xc2 | 0xe2)) {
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
            super::of(vec![row.to_owned(), "7".to_owned()]),
            "{\"a b\":\"Я / \\\" \\n\\u2028\\u009b\",\"n\":[10.50,12345678901234567890123],\"x\":\"\\ud800\"}\n7\n"
        );
    }
}
