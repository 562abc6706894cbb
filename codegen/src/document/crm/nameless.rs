//! The names that may be given to something with a label and a code.

use super::words::{Case, words};

/// How a code sets an item apart from others with its label.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// For what a snapshot leaves without a pin. Programs use these names, so this rule never changes.
    Unpinned,
    /// For new pins. It cuts no word, and repeats none.
    WholeWords,
}

/// Something that needs a name.
pub(super) struct Nameless {
    /// Its code or id.
    pub key: String,
    /// From its label, or else from its code.
    pub words: Vec<String>,
    /// What it would be called without a label.
    unlabelled: Vec<String>,
}

impl Nameless {
    pub(super) fn new(key: impl ToString, label: &str, kind: &str) -> Self {
        let key = key.to_string();
        let unlabelled = words(&format!("{kind} {key}"));
        let labelled = Some(words(label)).filter(|words| !words.is_empty());
        Self { words: labelled.unwrap_or_else(|| unlabelled.clone()), key, unlabelled }
    }

    /// The names that its code sets apart from those of others with its label, the shortest first.
    pub(super) fn distinct(&self, case: Case, rule: Rule) -> impl Iterator<Item = String> {
        let code = words(self.key.strip_prefix("UF_CRM_").unwrap_or(&self.key));
        // The portal makes codes from timestamps, which differ in their last digits.
        let stamp = code.last().filter(|last| match rule {
            Rule::Unpinned => last.len() > 8,
            Rule::WholeWords => last.len() > 8 && last.chars().all(|c| c.is_ascii_hexdigit()),
        });
        let short = stamp.map(|stamp| followed_by(&self.words, &stamp[stamp.len() - 4..]));
        let full = match rule {
            Rule::Unpinned => [&self.words[..], &code].concat(),
            Rule::WholeWords => self.without_repeats(&code),
        };
        let counted = (2..).map({
            let full = full.clone();
            move |count: u64| followed_by(&full, &count.to_string())
        });
        short.into_iter().chain([full]).chain(counted).map(move |words| case.join(&words))
    }

    /// The label and what the code adds to it, or the code alone if one of them says all that the other does.
    fn without_repeats(&self, code: &[String]) -> Vec<String> {
        let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
        let is_new = |word: &&String| is_number(word) || !has_word(&self.words, word);
        let added: Vec<_> = code.iter().filter(is_new).cloned().collect();
        if added.is_empty() || self.words.iter().all(|word| has_word(&self.unlabelled, word)) {
            return self.unlabelled.clone();
        }
        [&self.words[..], &added].concat()
    }
}

fn followed_by(words: &[String], last: &str) -> Vec<String> {
    [words, &[last.to_owned()]].concat()
}

/// A plural counts, since "Contacts" has the code `CONTACT_IDS`.
fn has_word(words: &[String], wanted: &str) -> bool {
    let is_plural = |long: &str, short: &str| long.strip_suffix('s') == Some(short);
    words.iter().any(|word| word == wanted || is_plural(word, wanted) || is_plural(wanted, word))
}
