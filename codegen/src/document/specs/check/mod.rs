//! The check of all of `specs/`, which `cargo test` runs.
//!
//! Expansion finds the mistakes in the entries that it reads. This module adds the checks that generating a client has
//! no use for, and should not pay for: of unused entries, of fallback rules, and of names that point at other entries.

mod methods;
mod rules;

use b24_meta::{Api, Keyword};
use serde_json::Value;

use super::file::FileKind;
use super::problems::Problems;
use super::{Expander, SpecFile};
use crate::Error;
use crate::document::definitions::Definitions;
use crate::document::{ext, schema};

/// Checks every entry of the files, whether or not anything uses it.
///
/// # Errors
/// When there are mistakes. The message has a line for each, with its file and the nearest known name.
pub fn check_specs(files: &[SpecFile<'_>]) -> Result<(), Error> {
    let mut problems = Problems::default();
    for file in files {
        if file.module().is_empty() || file.module().contains('/') {
            problems.add(file.place(), "a file must be directly inside its module's folder");
        }
        problems.require_known(
            file.place(),
            "ending",
            file.ending(),
            FileKind::NAMES.iter().copied(),
        );
    }
    let [mut v3, mut v2] = [Api::V3, Api::V2].map(|api| Expander::run(files, api, None));
    for expander in [&mut v3, &mut v2] {
        expander.expand_blocks();
        problems.append(&mut expander.problems);
    }
    methods::check(&v3, &v3, &mut problems);
    methods::check(&v2, &v3, &mut problems);
    rules::check(&mut v3, &v2, &mut problems);
    problems.into_result()
}

impl Expander<'_> {
    /// A block may be unused, and a type may omit or replace some of its fields.
    fn expand_blocks(&mut self) {
        let blocks =
            self.library.blocks().map(|(_, name, entry)| (entry.place(name), entry.clone()));
        for (place, entry) in blocks.collect::<Vec<_>>() {
            let fields =
                self.problems.entries(format_args!("{place}: fields"), &entry.body["fields"]);
            self.object(&place, &fields);
        }
    }
}

/// The entity that an operation's roles refer to.
fn entity_of<'a>(operation: &Value, definitions: &'a Definitions) -> Option<&'a Value> {
    definitions.schemas.get(operation[ext::ENTITY].as_str()?)
}

/// Checks that a dotted path leads through the properties of `object`, by their keys or their names in requests.
fn check_path(
    place: &str,
    path: &str,
    object: &Value,
    definitions: &Definitions,
    problems: &mut Problems,
) {
    let (first, rest) =
        path.split_once('.').map_or((path, None), |(first, rest)| (first, Some(rest)));
    let object = schema::resolve(schema::element(object), &definitions.schemas);
    let fields = || {
        schema::properties(object).flat_map(|(key, field)| {
            let names = [Some(key.as_str()), field[ext::PARAM].as_str()];
            names.into_iter().flatten().map(move |name| (name, field))
        })
    };
    match (fields().find(|(name, _)| *name == first), rest) {
        (None, _) => problems.unknown(place, "field", first, fields().map(|(name, _)| name)),
        (Some((_, field)), Some(rest)) => check_path(place, rest, field, definitions, problems),
        (Some(_), None) => {}
    }
}
