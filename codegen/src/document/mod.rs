//! From files to the expanded document: valid OpenAPI 3.0 whose `x-b24-*` keys say what the wire
//! really does. `docs/specs.md` describes that form.
//!
//! This module serves the other crates of the workspace, and is not covered by semver.

mod api;
mod complete;
mod read;
mod schema;
mod specs;

use serde_json::Value;

pub use self::read::{read, read_file, read_from};
pub use self::specs::SpecFile;
use crate::{Error, Warning};

/// What a document is built from.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// A portal's document or snapshot. Without one, `specs/` alone describes both APIs.
    pub portal: Option<Value>,
    /// Adds the classic API to a portal's methods.
    pub classic: bool,
    /// OpenAPI overlays in the order of their application, each with a name for messages.
    pub overlays: Vec<(String, Value)>,
    /// The only modules whose methods are wanted. This saves work; others may still be present.
    pub modules: Option<Vec<String>>,
}

/// The expanded document.
#[derive(Clone, Debug)]
pub struct Document {
    /// Valid OpenAPI 3.0, with `x-b24-*` keys.
    pub openapi: Value,
    /// What had to be worked around.
    pub warnings: Vec<Warning>,
}

/// Builds the expanded document.
///
/// # Errors
/// When the portal's file is not an OpenAPI 3 document or a snapshot, or an overlay is malformed.
pub fn build(sources: Sources) -> Result<Document, Error> {
    build_with(&SpecFile::bundled(), sources)
}

/// Like [`build`], with other files in the place of the bundled `specs/`.
///
/// # Errors
/// As [`build`], and when the files break the rules of their notation.
pub fn build_with(files: &[SpecFile<'_>], sources: Sources) -> Result<Document, Error> {
    let mut api = specs::expand(files, api::Version::V3, sources.modules.as_deref())?;
    api.absorb(specs::expand(files, api::Version::V2, sources.modules.as_deref())?);
    complete::complete(&mut api);
    Ok(Document { openapi: api.into_openapi(), warnings: Vec::new() })
}
