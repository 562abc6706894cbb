//! Reads the `x-b24-*` keys of one operation or schema.
//!
//! Overlays and snapshots are stored files, so what is not understood here is a warning and never an error.

use b24_meta::{Keyword, Problem, Read};
use serde_json::{Map, Value};

use crate::document::ext;
use crate::{Warning, suggest};

pub(super) struct Extensions<'a> {
    /// The operation or the schema.
    pub owner: &'a Value,
    pub place: &'a str,
    pub warnings: &'a mut Vec<Warning>,
}

impl<'a> Extensions<'a> {
    /// Each extension's key without its prefix, and its value.
    fn entries(&self) -> impl Iterator<Item = (&'a str, &'a Value)> + use<'a> {
        let entries = self.owner.as_object().into_iter().flatten();
        entries.filter_map(|(key, value)| Some((key.strip_prefix(ext::PREFIX)?, value)))
    }

    pub(super) fn warn(&mut self, message: impl std::fmt::Display) {
        self.warnings.push(Warning::new(self.place, format_args!("ignoring {message}")));
    }

    /// Warns of each key that is in none of the lists. A list's keys may have the prefix or lack it.
    pub(super) fn warn_of_unknown_keys(&mut self, lists: &[&[&str]]) {
        let known = || {
            let keys = lists.iter().copied().flatten();
            keys.map(|key| key.strip_prefix(ext::PREFIX).unwrap_or(key))
        };
        let is_listed = |key: &str| lists.iter().any(|list| list.contains(&key));
        for full in self.owner.as_object().into_iter().flat_map(Map::keys) {
            let key =
                full.strip_prefix(ext::PREFIX).filter(|key| !is_listed(full) && !is_listed(key));
            let Some(key) = key else { continue };
            let what = format!("`{}*` key", ext::PREFIX);
            self.warn(format_args!("the {}", suggest::unknown(&what, key, known())));
        }
    }

    /// The keyword in `value`, which is the value of `key`, if it is one that `is_allowed` here.
    pub(super) fn keyword<K: Keyword>(
        &mut self,
        key: &str,
        value: &Value,
        is_allowed: fn(K) -> bool,
    ) -> Option<K> {
        let word = value.as_str()?;
        let keyword = K::from_name(word).filter(|keyword| is_allowed(*keyword));
        if keyword.is_none() {
            let allowed = K::ALL.iter().copied().filter(|keyword| is_allowed(*keyword));
            let message = suggest::unknown("value", word, allowed.map(K::name));
            self.warn(format_args!("{key}: {message}"));
        }
        keyword
    }

    /// Reads a catalog entry from the extensions that are among its `keys`, other than those that are `skipped`.
    pub(super) fn description<T: Read + Default>(&mut self, keys: &[&str], skipped: &[&str]) -> T {
        let wanted = self.entries().filter(|(key, _)| keys.contains(key) && !skipped.contains(key));
        let entries: Map<_, _> = wanted.map(|(key, value)| (key.into(), value.clone())).collect();
        let mut json = Value::Object(entries);
        let (description, mistakes) = T::from_json(&json);
        if mistakes.is_empty() {
            return description.unwrap_or_default();
        }
        for mut mistake in mistakes {
            let path = mistake.path.clone();
            let key = ext::prefixed(&mistake.path.drain(..path.len().min(1)).collect::<String>());
            let message = suggest::describe(&key, &mistake);
            // A fallback rule is followed exactly or not at all. Of anything else, the readable part still counts.
            if key == ext::FALLBACK {
                self.warn(format_args!("the whole fallback rule, because of {message}"));
                continue;
            }
            self.warn(message);
            if !matches!(mistake.problem, Problem::UnknownKey(..)) {
                remove(&mut json, &path);
            }
        }
        T::from_json(&json).0.unwrap_or_default()
    }
}

/// Removes the value that the keys lead to.
fn remove(json: &mut Value, path: &[String]) {
    let Some((last, outer)) = path.split_last() else { return };
    let holder = outer.iter().try_fold(json, |json, key| json.get_mut(key));
    if let Some(Value::Object(entries)) = holder {
        entries.shift_remove(last);
    }
}
