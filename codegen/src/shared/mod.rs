//! Naming and emission that need no model. The derives use `handles`, which needs no feature.
//!
//! This module serves the other crates of the workspace, and is not covered by semver.

#[cfg(feature = "generator")]
pub mod catalog;
#[cfg(feature = "generator")]
pub mod doc;
pub mod handles;
#[cfg(feature = "generator")]
pub mod names;

use proc_macro2::{Ident, Span};

/// The identifier for a name that may be raw.
#[must_use]
pub fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// A way to write a value that is not the 3.0 way.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Form(&'static str);

impl Form {
    /// The names of `docs/specs.md`.
    pub const NAMES: [&str; 10] =
        ["yn", "bit", "text", "unix", "id", "pair", "data", "base64", "upper", "fm"];
    /// A custom field on 3.0.
    pub const PLAIN: Self = Self("plain");
    /// A custom field of `crm.deal.*` and its kin.
    pub const CLASSIC_CUSTOM: Self = Self("classic-custom");
    /// A custom field of `crm.item.*`.
    pub const ITEM_CUSTOM: Self = Self("item-custom");

    /// The form of this name.
    #[must_use]
    pub fn named(name: &str) -> Option<Self> {
        let custom = [Self::CLASSIC_CUSTOM, Self::ITEM_CUSTOM];
        Self::NAMES.into_iter().map(Self).chain(custom).find(|form| form.0 == name)
    }

    /// Its name in specs and in the catalog.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.0
    }

    /// Its variant of the runtime's `Form`.
    #[must_use]
    pub fn variant(self) -> Ident {
        ident(&heck::ToUpperCamelCase::to_upper_camel_case(self.0))
    }
}
