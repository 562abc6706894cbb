//! The flags of a field or a parameter, such as `+write +filter`.

use b24_meta::Keyword;
use serde_json::Value;

use super::problems::Problems;
use crate::document::ext::{self, Writable};

/// What a flag does.
#[derive(Clone, Copy)]
enum Action {
    /// Lists the member under its object's `required`.
    Require,
    Write(Writable),
    /// Sets this extension to `true`.
    Set(&'static str),
}

/// Each flag's word and action, and the letter that is refused with a pointer to that word.
const FLAGS: [(&str, Action, char); 11] = [
    ("required", Action::Require, 'r'),
    ("write", Action::Write(Writable::Always), 'w'),
    ("write-on-add", Action::Write(Writable::OnAdd), 'a'),
    ("required-on-add", Action::Set(ext::NEEDED), 'n'),
    ("computed", Action::Set(ext::COMPUTED), 'c'),
    ("filter", Action::Set(ext::FILTERABLE), 'f'),
    ("sort", Action::Set(ext::SORTABLE), 's'),
    ("join", Action::Set(ext::JOINABLE), 'p'),
    ("unselectable", Action::Set(ext::UNSELECTABLE), 'x'),
    ("input-only", Action::Set(ext::INPUT_ONLY), 'i'),
    ("undeclared", Action::Set(ext::UNDECLARED), 'u'),
];

/// Applies the flags in `text` to the schema, and tells whether `+required` is among them.
pub(super) fn apply(place: &str, text: &str, schema: &mut Value, problems: &mut Problems) -> bool {
    let mut required = false;
    for flag in text.split_whitespace() {
        match FLAGS
            .iter()
            .find(|(word, ..)| flag.strip_prefix('+') == Some(word))
            .map(|flag| flag.1)
        {
            Some(Action::Require) => required = true,
            Some(Action::Write(when)) => schema[ext::WRITE] = when.name().into(),
            Some(Action::Set(key)) => schema[key] = true.into(),
            None => refuse(place, flag, problems),
        }
    }
    if schema[ext::NEEDED] == true && schema.get(ext::WRITE).is_none() {
        schema[ext::WRITE] = Writable::OnAdd.name().into();
    }
    required
}

fn refuse(place: &str, flag: &str, problems: &mut Problems) {
    let words = FLAGS.map(|(word, ..)| format!("+{word}"));
    let word_of = |letter| Some(words[FLAGS.iter().position(|flag| flag.2 == letter)?].as_str());
    let letters = flag.strip_prefix('+').filter(|letters| !letters.is_empty());
    match letters.and_then(|letters| letters.chars().map(word_of).collect::<Option<Vec<_>>>()) {
        Some(meant) => problems.add(
            place,
            format_args!("flags are words, so write `{}` in place of `{flag}`", meant.join(" ")),
        ),
        None => problems.unknown(place, "flag", flag, words.iter().map(String::as_str)),
    }
}
