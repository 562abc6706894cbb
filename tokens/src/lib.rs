//! The Rust tokens that both the generator and the derives write. It keeps the derives from depending on the generator.

pub mod handles;

use b24_meta::Keyword;
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, Span};

/// The identifier for a name that may be raw.
#[must_use]
pub fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// The name of a keyword's enum variant, such as `ItemCustom` for the form `item-custom`.
#[must_use]
pub fn variant(keyword: impl Keyword) -> Ident {
    ident(&keyword.name().to_upper_camel_case())
}
