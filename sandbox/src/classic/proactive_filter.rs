//! The part of a portal's proactive filter that breaks up what looks like SQL in the commands of a batch.

use serde_json::Value;

/// A statement's first word and a later one, each with the place where it is broken.
const STATEMENTS: [[(&str, usize); 2]; 7] = [
    [("union", 3), ("select", 3)],
    [("select", 3), ("from", 2)],
    [("from", 2), ("where", 2)],
    [("from", 2), ("limit", 3)],
    [("update", 3), ("set", 2)],
    [("insert", 3), ("into", 2)],
    [("drop", 2), ("table", 5)],
];

pub(super) fn apply(value: &mut Value) {
    match value {
        Value::Object(map) => map.values_mut().for_each(apply),
        Value::Array(items) => items.iter_mut().for_each(apply),
        Value::String(text) => {
            for [(first, first_cut), (later, later_cut)] in STATEMENTS {
                let Some(start) = find_word(text, first, 0) else { continue };
                let Some(end) = find_word(text, later, start + first.len()) else { continue };
                text.insert(end + later_cut, ' ');
                text.insert(start + first_cut, ' ');
            }
            if let Some(start) = text.to_ascii_lowercase().find("<script") {
                text.insert(start + 3, ' ');
            }
        }
        _ => {}
    }
}

fn find_word(text: &str, word: &str, from: usize) -> Option<usize> {
    let lower = text.to_ascii_lowercase();
    let is_letter = |letter: char| letter.is_ascii_alphabetic();
    let mut starts =
        lower.match_indices(word).map(|(start, _)| start).filter(|start| *start >= from);
    starts.find(|start| {
        !lower[..*start].ends_with(is_letter) && !lower[start + word.len()..].starts_with(is_letter)
    })
}
