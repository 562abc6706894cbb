//! Passing over a string, a list or an object, which every level of a batched page does to all the rows.

const BLOCK: usize = 32;

/// The length of the list or object that valid `json` starts with.
pub(super) fn container_length(json: &[u8]) -> usize {
    let (mut open, mut in_string, mut escaped) = (0_usize, false, false);
    for (index, block) in json.chunks(BLOCK).enumerate() {
        if !escaped && let Some(quotes) = block.try_into().ok().and_then(plain_quotes) {
            in_string ^= quotes % 2 == 1;
            continue;
        }
        for (offset, byte) in block.iter().enumerate() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'"' => in_string = !in_string,
                _ if in_string => {}
                b'[' | b'{' => open += 1,
                b']' | b'}' if open <= 1 => return index * BLOCK + offset + 1,
                b']' | b'}' => open -= 1,
                _ => {}
            }
        }
    }
    json.len()
}

/// The number of quotes in a block that has no bracket and no escape. Without branches, it compiles to vector code.
fn plain_quotes(block: &[u8; BLOCK]) -> Option<u8> {
    // This bit is all that tells `[`, `\` and `]` from `{`, `|` and `}`.
    let is_special = |byte: u8| matches!(byte & !0x20, b'['..=b']');
    let specials: u8 = block.iter().map(|&byte| u8::from(is_special(byte))).sum();
    let quotes = block.iter().map(|&byte| u8::from(byte == b'"')).sum();
    (specials == 0).then_some(quotes)
}

/// The number of bytes before the first quote or backslash. Strings are too short for `memchr` to pay.
#[inline]
pub(super) fn plain_length(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let (words, tail) = text.as_chunks();
    for (index, word) in words.iter().enumerate() {
        // The lowest byte that equals `wanted` gets its top bit set, and none below it does.
        let marks = |wanted: u8| {
            let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(wanted));
            differences.wrapping_sub(ONES) & !differences & (ONES << 7)
        };
        let marks = marks(b'"') | marks(b'\\');
        if marks != 0 {
            return index * 8 + marks.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|byte| !matches!(byte, b'"' | b'\\')).count()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_plain_run_ends_at_the_first_quote_or_backslash() {
        for filler in (0..=u8::MAX).filter(|byte| !b"\"\\".contains(byte)) {
            for (length, end) in (0..20).flat_map(|n| [(n, "\"#\\1234567"), (n, "\\]\""), (n, "")])
            {
                assert_eq!(plain_length(&[&vec![filler; length], end.as_bytes()].concat()), length);
            }
        }
    }

    #[test]
    fn a_container_ends_where_it_does_wherever_the_blocks_fall() {
        let long = "x".repeat(2 * BLOCK);
        for trap in ["", "\"", "\\", "\\\"", "]", "}\"{", "|", "я"] {
            for padding in 0..=2 * BLOCK {
                let text = format!("{}{trap}", " ".repeat(padding));
                let container = json!([text, long, { format!("{text}{long}"): [[], text] }]);
                let container = container.to_string();
                let json = format!("{container},\"{long}\"]");
                assert_eq!(container_length(json.as_bytes()), container.len(), "{json}");
            }
        }
    }
}
