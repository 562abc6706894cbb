//! Expands the shorthand of `specs/` to OpenAPI. `docs/specs.md` describes the notation.

mod check;
mod docs;
mod fallback;
mod field;
mod file;
mod flags;
mod library;
mod method;
mod problems;
mod template;
mod types;

use std::collections::BTreeSet;

use b24_meta::Api;
use serde_json::Value;

pub use self::check::check_specs;
use self::file::FileKind;
pub use self::file::SpecFile;
use self::library::Library;
use self::problems::Problems;
use super::definitions::Definitions;
use super::ext;
use super::operation::{self, module_of};
use crate::Error;

/// The methods and types of the given modules, or of all, with every type that they refer to.
pub(super) fn expand(
    files: &[SpecFile<'_>],
    api: Api,
    modules: Option<&[String]>,
) -> Result<Definitions, Error> {
    let Expander { problems, definitions, .. } = Expander::run(files, api, modules);
    problems.into_result().map(|()| definitions)
}

struct Expander<'a> {
    api: Api,
    library: Library<'a>,
    fallback: Option<Library<'a>>,
    problems: Problems,
    /// Names of types that something refers to, and that may not be expanded yet.
    pending: Vec<String>,
    definitions: Definitions,
}

impl<'a> Expander<'a> {
    fn run(files: &[SpecFile<'a>], api: Api, modules: Option<&[String]>) -> Self {
        let mut expander = Self {
            api,
            library: Library::new(files, if api == Api::V2 { FileKind::V2 } else { FileKind::V3 }),
            fallback: (api == Api::V3).then(|| Library::new(files, FileKind::Fallback)),
            problems: Problems::default(),
            pending: Vec::new(),
            definitions: Definitions::default(),
        };
        let all =
            expander.library.modules().chain(expander.fallback.iter().flat_map(Library::modules));
        let wanted: BTreeSet<_> = all
            .filter(|module| modules.is_none_or(|only| only.iter().any(|m| m == module)))
            .collect();
        expander.library.prepare(&wanted);
        for module in wanted {
            expander.module(module);
        }
        expander.define_pending();
        expander
    }

    fn module(&mut self, module: &str) {
        self.load(module);
        self.pending
            .extend(self.library.types.keys().filter(|name| module_of(name) == module).cloned());
        let methods = self.library.methods.iter().filter(|(name, _)| module_of(name) == module);
        for (name, entry) in
            methods.map(|(name, entry)| (name.clone(), entry.clone())).collect::<Vec<_>>()
        {
            let operation = self.method(&name, &entry);
            self.definitions.operations.insert(operation::path(self.api, &name), operation);
        }
    }

    fn load(&mut self, module: &str) {
        self.library.load(module, &mut self.problems);
        if let Some(fallback) = &mut self.fallback {
            fallback.load(module, &mut self.problems);
        }
    }
}

/// Copies the chosen keys of the notation to their `x-b24-*` form.
fn copy_extensions(from: &Value, is_copied: impl Fn(&str) -> bool, to: &mut Value) {
    for (key, value) in from.as_object().into_iter().flatten().filter(|(key, _)| is_copied(key)) {
        to[ext::prefixed(key)] = value.clone();
    }
}

/// A list of names, which may be written as one name alone.
fn names(value: &Value) -> impl Iterator<Item = &str> {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .filter_map(Value::as_str)
}
