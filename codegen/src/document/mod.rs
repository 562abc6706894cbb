//! From files to the expanded document: valid OpenAPI 3.0 whose `x-b24-*` keys say what the wire
//! really does. `docs/specs.md` describes that form.
//!
//! The stages, in order: `read` the bytes, `repair` the syntax, `correct` by `specs`, `infer` what
//! is still unsaid, apply a `snapshot`'s answers and its `crm` metadata, `complete`; then each
//! `overlay`.
//!
//! This module serves the other crates of the workspace, and is not covered by semver.

mod api;
mod complete;
mod correct;
pub mod crm;
mod infer;
mod normalize;
mod overlay;
mod read;
mod repair;
mod schema;
mod snapshot;
mod specs;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use serde_json::Value;

use self::api::{Api, Version};
pub use self::normalize::normalize;
pub use self::read::{read, read_data_file, read_file, read_from};
pub use self::snapshot::Snapshot;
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
    let Sources { portal, classic, overlays, modules } = sources;
    // An overlay may address any module, and must not be told that it matches nothing.
    let modules = modules.as_deref().filter(|_| overlays.is_empty());
    let classic = classic || portal.is_none();
    let mut warnings = Vec::new();

    let snapshot = portal.map(Snapshot::from_value).transpose()?;
    let crm = snapshot.as_ref().map_or(Ok(None), |snapshot| crm::wanted(snapshot, modules))?;
    let mut api = match snapshot {
        Some(snapshot) => of_portal(files, snapshot, modules, &mut warnings)?,
        None => specs::expand(files, Version::V3, modules)?,
    };
    if classic {
        api.absorb(specs::expand(files, Version::V2, modules)?);
    }
    if let Some(crm) = crm {
        crm::apply(&mut api, files, &crm, &mut warnings)?;
    }
    complete::complete(&mut api);
    if !overlays.is_empty() {
        api = overlay::apply(api, overlays, &mut warnings)?;
    }
    complete::report_untyped(&mut api, &mut warnings);

    let mut seen = HashSet::new();
    warnings.retain(|warning| seen.insert(warning.clone()));
    Ok(Document { openapi: api.into_openapi(), warnings })
}

fn of_portal(
    files: &[SpecFile<'_>],
    snapshot: Snapshot,
    modules: Option<&[String]>,
    warnings: &mut Vec<Warning>,
) -> Result<Api, Error> {
    let Some(document) = snapshot.document else {
        // A portal without 3.0 can still serve whatever translates to the classic API.
        let mut api = specs::expand(files, Version::V3, modules)?;
        api.operations.retain(|_, operation| operation.get("x-b24-fallback").is_some());
        api.drop_unreachable_schemas(&[]);
        return Ok(api);
    };
    let mut api = repair::repair(&document, warnings);
    // Correcting a document a second time would undo the overlays that went into it.
    let corrected = api::is_expanded(&document);
    drop(document);
    if let Some(modules) = modules {
        api.keep_modules(modules);
    }
    if !corrected {
        let known = specs::expand(files, Version::V3, Some(&api.modules()))?;
        api = correct::correct(api, known);
    }
    infer::infer(&mut api, warnings);
    snapshot::apply_answers(&mut api, &snapshot.fields, warnings);
    Ok(api)
}
