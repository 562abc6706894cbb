//! Completes a declared method's description with what only its types can tell.

use b24_meta::{Api, Role};

use crate::catalog::Catalog;

/// What a derive knows of a method from its text alone.
pub struct Draft {
    /// The method's API.
    pub api: Api,
    /// The method's name.
    pub name: &'static str,
    /// Describes it as if it had no typed query and no rows.
    pub catalog: &'static Catalog,
    /// Its output is rows.
    pub returns_rows: bool,
    /// It is known to write, so a filter that it has must not be left out.
    pub is_known_write: bool,
}

/// A field that is named like a typed query.
pub struct Candidate {
    /// Its key.
    pub key: &'static str,
    /// `None` if it is a type of the user's own.
    pub role: Option<Role>,
    /// Serde writes it under its key. A typed query is sent even if not.
    pub is_serialized: bool,
}

impl Draft {
    /// The method's catalog. It is never freed, so the caller keeps it in a static.
    pub fn complete(self, candidates: &[Candidate]) -> &'static Catalog {
        let Some(spec) = self.catalog.method(self.api, self.name) else { return self.catalog };
        let mut method = b24_meta::Method::clone(spec);
        method.returns_rows = self.returns_rows;
        for &Candidate { key, role, is_serialized } in candidates {
            match role {
                Some(role) => method.roles.set(role, key.to_owned()),
                None if is_serialized => {}
                None => {
                    let position = method.params.iter().position(|param| param == key);
                    position.map(|position| method.params.remove(position));
                }
            }
        }
        let is_filter =
            |key: &String| *key == method.roles.filter || key.eq_ignore_ascii_case("filter");
        if self.is_known_write && method.params.iter().any(is_filter) {
            method.filter.needed = Some(true);
        }
        Catalog::leak(method.line(self.api, self.name))
    }
}
