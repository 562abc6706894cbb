//! Expands the shorthand of `specs/` to OpenAPI. `docs/specs.md` describes the notation.

mod fallback;
mod field;
mod library;
mod method;
mod template;
mod types;

use std::collections::BTreeSet;

use serde_json::{Map, Value};

pub use self::library::SpecFile;
use self::library::{Library, Problems};
use super::api::{Api, Version, module_of};
use crate::Error;

/// The methods and types of the given modules, or of all, with every type that they refer to.
pub(super) fn expand(
    files: &[SpecFile<'_>],
    version: Version,
    modules: Option<&[String]>,
) -> Result<Api, Error> {
    let mut expander = Expander {
        version,
        library: Library::new(files, if version == Version::V2 { "v2" } else { "v3" }),
        fallback: (version == Version::V3).then(|| Library::new(files, "fallback")),
        problems: Problems::default(),
        pending: Vec::new(),
        api: Api::default(),
    };
    let all = expander.library.modules().chain(expander.fallback.iter().flat_map(Library::modules));
    let wanted: BTreeSet<_> =
        all.filter(|module| modules.is_none_or(|only| only.iter().any(|m| m == module))).collect();
    expander.library.prepare(&wanted);
    for module in wanted {
        expander.module(module);
    }
    expander.define_pending();
    expander.problems.into_result()?;
    Ok(expander.api)
}

struct Expander<'a> {
    version: Version,
    library: Library<'a>,
    fallback: Option<Library<'a>>,
    problems: Problems,
    /// Names of types that something refers to, and that may not be expanded yet.
    pending: Vec<String>,
    api: Api,
}

impl Expander<'_> {
    fn module(&mut self, module: &str) {
        self.load(module);
        self.pending
            .extend(self.library.types.keys().filter(|name| module_of(name) == module).cloned());
        let methods = self.library.methods.iter().filter(|(name, _)| module_of(name) == module);
        for (name, entry) in
            methods.map(|(name, entry)| (name.clone(), entry.clone())).collect::<Vec<_>>()
        {
            let operation = self.method(&name, &entry);
            self.api.operations.insert(self.version.path(&name), operation);
        }
        self.check_fallback_names(module);
    }

    fn load(&mut self, module: &str) {
        self.library.load(module, &mut self.problems);
        if let Some(fallback) = &mut self.fallback {
            fallback.load(module, &mut self.problems);
        }
    }
}

/// Copies the listed keys of the notation to their `x-b24-*` form.
fn copy_extensions(from: &Map<String, Value>, keys: &[&str], to: &mut Value) {
    for (key, value) in from.iter().filter(|(key, _)| keys.contains(&key.as_str())) {
        to[format!("x-b24-{key}")] = value.clone();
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
