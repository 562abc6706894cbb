//! Messages about unknown names, with the known name that was most likely meant.

use b24_meta::{Mistake, Problem};
use strsim::damerau_levenshtein;

/// Up to this many known names are listed when none of them is near.
const MAX_LISTED: usize = 16;

/// Says that `name` is not a known `what`, and gives the nearest known name, or else all of them.
pub(crate) fn unknown<'k>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> String {
    let known = Vec::from_iter(known);
    let lower = name.to_lowercase();
    // Case only breaks ties.
    let distance = |other: &str| {
        (damerau_levenshtein(&lower, &other.to_lowercase()), damerau_levenshtein(name, other))
    };
    let allowed = (name.chars().count() / 3).max(1);
    // A document may hold a name of any length, and the distance takes time for each character.
    let similar = known.iter().filter(|other| other.len().abs_diff(name.len()) <= other.len());
    let hint = match similar.map(|other| (distance(other), other)).min() {
        Some(((distance, _), nearest)) if distance <= allowed => {
            format!("; did you mean `{nearest}`?")
        }
        _ if known.is_empty() || known.len() > MAX_LISTED => String::new(),
        _ => format!("; expected one of `{}`", known.join("`, `")),
    };
    format!("unknown {what} `{name}`{hint}")
}

/// Describes a mistake in the value that was read from `place`.
pub(crate) fn describe(place: &str, Mistake { path, problem }: &Mistake) -> String {
    let message = match problem {
        Problem::UnknownKey(key, known) => unknown("key", key, known.iter().copied()),
        Problem::UnknownWord(word, known) => unknown("value", word, known.iter().copied()),
        Problem::MissingKey(key) => format!("the key `{key}` is missing"),
        Problem::Expected(what) => format!("the value must be {what}"),
    };
    let keys: String = path.iter().flat_map(|key| [": ", key]).collect();
    format!("{place}{keys}: {message}")
}
