//! The mistakes found in `specs/`.

use std::collections::BTreeSet;
use std::fmt::Display;

use b24_meta::{Mistake, Problem, Read};
use serde_json::{Map, Value};

use crate::{Error, suggest};

/// Lists the mistakes in one value.
pub(super) type Check = fn(&Value) -> Vec<Mistake>;

/// The value must be readable as a `T`. Any value is a [`Value`], so that stands for one that is checked elsewhere.
pub(super) fn is<T: Read>(value: &Value) -> Vec<Mistake> {
    T::from_json(value).1
}

/// The value must be one of the words.
pub(super) fn is_one_of(value: &Value, words: &'static [&'static str]) -> Vec<Mistake> {
    match value.as_str() {
        Some(word) if !words.contains(&word) => {
            vec![Mistake { path: Vec::new(), problem: Problem::UnknownWord(word.into(), words) }]
        }
        _ => is::<String>(value),
    }
}

/// The value must be a name, or a list of names.
pub(super) fn is_names(value: &Value) -> Vec<Mistake> {
    if value.is_array() { is::<Vec<String>>(value) } else { is::<String>(value) }
}

/// The keys that one kind of mapping may have.
pub(super) struct Keys {
    /// The keys of the notation itself, each with the check of its value.
    pub own: &'static [(&'static str, Check)],
    /// The keys of a record of `b24-meta`, which may be written too.
    pub record: &'static [&'static str],
    /// The record's keys that may not be written, because the generator works them out.
    pub derived: &'static [&'static str],
    /// Checks a mapping of the record's keys.
    pub check_record: Check,
}

impl Keys {
    /// A mapping that has only keys of the notation.
    pub(super) const fn own(own: &'static [(&'static str, Check)]) -> Self {
        Self { own, record: &[], derived: &[], check_record: is::<Value> }
    }

    /// Whether it is a key of the record that may be written, and goes to the catalog as it is.
    pub(super) fn passes_on(&self, key: &str) -> bool {
        self.own.iter().all(|(own, _)| *own != key)
            && self.record.contains(&key)
            && !self.derived.contains(&key)
    }
}

/// Every mistake found so far, so that one run reports them all.
#[derive(Default)]
pub(super) struct Problems(BTreeSet<String>);

impl Problems {
    pub(super) fn add(&mut self, place: impl Display, message: impl Display) {
        self.0.insert(format!("{place}: {message}"));
    }

    /// Reports a name that is not among the known ones, with the nearest of them.
    pub(super) fn unknown<'k>(
        &mut self,
        place: impl Display,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) {
        self.add(place, suggest::unknown(what, name, known));
    }

    /// Reports the name unless it is among the known ones.
    pub(super) fn require_known<'k>(
        &mut self,
        place: impl Display,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) {
        let known = Vec::from_iter(known);
        if !known.contains(&name) {
            self.unknown(place, what, name, known);
        }
    }

    /// The entries of a mapping that may be absent.
    pub(super) fn entries(&mut self, place: impl Display, value: &Value) -> Map<String, Value> {
        if !value.is_object() && !value.is_null() {
            self.add(place, "must be a mapping");
        }
        value.as_object().cloned().unwrap_or_default()
    }

    /// Reports the mistakes of the value at `place`.
    pub(super) fn extend(&mut self, place: impl Display, mistakes: Vec<Mistake>) {
        self.0
            .extend(mistakes.iter().map(|mistake| suggest::describe(&place.to_string(), mistake)));
    }

    /// Checks the keys and the values of a mapping that may be absent.
    pub(super) fn mapping(&mut self, place: &str, value: &Value, keys: &Keys) {
        if !value.is_object() && !value.is_null() {
            self.add(place, "must be a mapping");
        }
        let mut record = Map::new();
        for (key, value) in value.as_object().into_iter().flatten() {
            if let Some((_, check)) = keys.own.iter().find(|(own, _)| own == key) {
                self.extend(format_args!("{place}: {key}"), check(value));
            } else if keys.passes_on(key) {
                record.insert(key.clone(), value.clone());
            } else {
                let passed_on = keys.record.iter().copied().filter(|key| keys.passes_on(key));
                let known = keys.own.iter().map(|(own, _)| *own).chain(passed_on);
                self.unknown(place, "key", key, known);
            }
        }
        self.extend(place, (keys.check_record)(&record.into()));
    }

    pub(super) fn append(&mut self, other: &mut Self) {
        self.0.append(&mut other.0);
    }

    pub(super) fn into_result(self) -> Result<(), Error> {
        if self.0.is_empty() { Ok(()) } else { Err(Error::new(Vec::from_iter(self.0).join("\n"))) }
    }
}
