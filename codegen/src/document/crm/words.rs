//! Labels, which anyone with a right to edit CRM settings can write, as ASCII words and as plain text.

use crate::names;

/// Longer names stop being readable, and are cut at a word's end.
const MAX_NAME: usize = 48;
const MAX_LABEL: usize = 200;

/// The letters from `а` to `я`. A general table transliterates `оплаты ячейки` as `oplaty iacheiki`, which
/// no Russian speaker would type.
const RUSSIAN: [&str; 32] = [
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t",
    "u", "f", "kh", "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
];

/// The label's words, in lower-case ASCII letters and digits.
pub(super) fn words(label: &str) -> Vec<String> {
    let mut latin = String::new();
    for c in label.chars().flat_map(char::to_lowercase) {
        match c {
            'а'..='я' => latin.push_str(RUSSIAN[c as usize - 'а' as usize]),
            'ё' => latin.push('e'),
            '%' => latin.push_str(" percent "),
            '№' => latin.push_str(" no "),
            '+' => latin.push_str(" plus "),
            // Apostrophes, soft hyphens and combining accents stand inside words.
            '\'' | '’' | 'ʼ' | '\u{ad}' | '\u{300}'..='\u{36f}' => {}
            _ if c.is_alphanumeric() => {
                latin.extend(deunicode::deunicode_char(c).unwrap_or(" ").split('\''))
            }
            _ => latin.push(' '),
        }
    }
    latin.make_ascii_lowercase();
    let mut length = 0;
    latin
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(|word| word[..word.len().min(MAX_NAME)].to_owned())
        .take_while(|word| {
            length += word.len() + 1;
            length <= MAX_NAME + 1
        })
        .collect()
}

/// How a name joins its words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Case {
    Snake,
    Pascal,
}

impl Case {
    pub(super) fn join(self, words: &[impl AsRef<str>]) -> String {
        let mut name = String::new();
        for word in words.iter().map(AsRef::as_ref).filter(|word| !word.is_empty()) {
            let numeric = word.starts_with(|c: char| c.is_ascii_digit());
            if name.is_empty() && numeric {
                name.push(if self == Self::Snake { 'n' } else { 'N' });
            } else if self == Self::Snake && !name.is_empty()
                // `1-5` must not read as `15`.
                || numeric && name.ends_with(|c: char| c.is_ascii_digit())
            {
                name.push('_');
            }
            let start = name.len();
            name.push_str(word);
            if let (Self::Pascal, Some(initial)) = (self, name.get_mut(start..=start)) {
                initial.make_ascii_uppercase();
            }
        }
        name
    }

    /// Whether the generator would write the name just so: it is well formed, and no keyword or reserved method.
    pub(super) fn fits(self, name: &str) -> bool {
        let written = match self {
            Self::Snake => names::chosen_member(name, &[]),
            Self::Pascal => names::chosen_variant(name),
        };
        written == name && !name.contains('#') && !name.ends_with('_')
    }
}

/// The name of the type that goes with a field or a module.
pub(crate) fn type_name(snake: &str) -> String {
    Case::Pascal.join(&snake.split('_').collect::<Vec<_>>())
}

/// A label as one bounded line, without what could steer a terminal or reorder the text around it.
#[must_use]
pub fn plain_label(label: &str) -> String {
    let invisible = |c: &char| matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    let visible: String = label.chars().filter(|c| !invisible(c)).collect();
    let parts = visible.split(|c: char| c.is_whitespace() || c.is_control());
    let line = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
    line.chars().take(MAX_LABEL).collect::<String>().trim_end().to_owned()
}
