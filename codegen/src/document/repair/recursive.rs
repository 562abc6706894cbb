//! Objects that contain themselves and are not in `components.schemas`. Only a name can close such a circle.

use std::collections::HashMap;
use std::ptr;

use serde_json::Value;

use super::named::valid_key;
use crate::document::references::uri;
use crate::document::schema;

/// The steps of a pointer that say nothing about what it leads to.
const STRUCTURE: [&str; 6] =
    ["components", "schemas", "properties", "items", "$defs", "definitions"];

#[derive(Default)]
pub(super) struct Recursive<'a> {
    keys: HashMap<*const Value, String>,
    /// How many schemas have each path.
    counts: HashMap<String, usize>,
    pending: Vec<Unnamed<'a>>,
}

/// A schema that is referred to by `key`, and is yet to be added under it.
pub(super) struct Unnamed<'a> {
    pub key: String,
    /// What its name is made from, in the form of a schema's key.
    pub path: String,
    pub raw: &'a Value,
}

impl<'a> Recursive<'a> {
    /// A reference to `raw` as a named schema. `reference` is how the document refers to it.
    pub(super) fn refer(&mut self, reference: &str, raw: &'a Value) -> Value {
        if let Some(key) = self.keys.get(&ptr::from_ref(raw)) {
            return schema::reference(key);
        }
        let pointer = uri::decoded(reference);
        let is_word = |step: &&str| !step.is_empty() && !STRUCTURE.contains(step);
        let steps = pointer.split(['#', '/']).filter(is_word);
        let path = steps.map(|step| step.trim_end_matches("dto")).collect::<Vec<_>>().join(".");
        // Under an `$id`, one reference means different things in different places.
        let count = self.counts.entry(path.clone()).or_default();
        *count += 1;
        let key = valid_key(&format!("{path} {count}")).into_owned();
        let named = schema::reference(&key);
        self.keys.insert(ptr::from_ref(raw), key.clone());
        self.pending.push(Unnamed { key, path, raw });
        named
    }

    pub(super) fn next_unnamed(&mut self) -> Option<Unnamed<'a>> {
        self.pending.pop()
    }
}
