//! Recognises the text that a portal's proactive filter may rewrite.
//!
//! The filter breaks up words that look like SQL, script or a path in each command of a classic batch, and spares a call
//! that comes alone as JSON. The tests here are wider than its own, since a false match only costs a request.

/// A word that starts a statement, and the words that may follow it at any distance.
const SQL: [(&str, &[&str]); 9] = [
    ("union", &["select"]),
    ("select", &["from"]),
    ("from", &["where", "limit"]),
    ("update", &["set"]),
    ("insert", &["value", "set", "select", "into"]),
    ("into", &["outfile", "dumpfile"]),
    ("alter", OBJECTS),
    ("create", OBJECTS),
    ("drop", OBJECTS),
];
const OBJECTS: &[&str] =
    &["database", "table", "function", "procedure", "server", "event", "view", "index"];

/// These are found with any white space or backslashes inside them.
const MARKS: [&str; 17] = [
    "<",
    "&#",
    "&lt",
    "&colon",
    "load_file",
    "javascript",
    "vbscript",
    "behavior:",
    "behavior=",
    "expression(",
    "data:",
    "formaction=",
    "seeksegmenttime=",
    "fscommand=",
    "urn:schemas",
    "-moz-binding",
    "%2e",
];

pub(super) fn may_rewrite(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let has_statement = SQL.iter().any(|(first, later)| {
        after_word(&text, first)
            .is_some_and(|rest| later.iter().any(|word| ends_a_word(rest, word)))
    });
    let has_path =
        ["/../", "/..\\", "\\../", "\\..\\", "./././"].iter().any(|path| text.contains(path));
    let tight = text.replace(|letter: char| letter.is_whitespace() || letter == '\\', "");
    has_statement || has_path || has_handler(&text) || MARKS.iter().any(|mark| tight.contains(mark))
}

/// What follows the first `word` that does not continue another.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let mut starts = text.match_indices(word).map(|(start, _)| start);
    let start =
        starts.find(|start| !text[..*start].ends_with(|it: char| it.is_ascii_alphabetic()))?;
    Some(&text[start + word.len()..])
}

fn ends_a_word(text: &str, word: &str) -> bool {
    let mut ends = text.match_indices(word).map(|(start, _)| start + word.len());
    ends.any(|end| !text[end..].starts_with(|it: char| it.is_ascii_alphabetic()))
}

/// Whether a word that starts with `on` stands before `=`, as an event handler of HTML does.
fn has_handler(text: &str) -> bool {
    text.match_indices('=').any(|(end, _)| {
        let before = text[..end].trim_end_matches(|it: char| it.is_whitespace() || it == '\\');
        // The filter reads a word across line breaks, and also takes each of them for the start of one.
        let is_gap = |it: char| "\t\n\r\\".contains(it);
        let word = &before
            [before.trim_end_matches(|it: char| it.is_ascii_alphabetic() || is_gap(it)).len()..];
        word.replace(is_gap, "").starts_with("on")
            || word.split(is_gap).any(|part| part.starts_with("on"))
    })
}
