//! From files to the expanded document: valid OpenAPI 3.0 whose `x-b24-*` keys say what the wire
//! really does. `docs/specs.md` describes that form.
//!
//! These stages edit JSON, in this order:
//!
//! 1. `read` parses the bytes.
//! 2. `repair` turns the portal's syntax into valid OpenAPI.
//! 3. `correct` merges in what `specs` expands to.
//! 4. `infer` applies general rules to what is still unsaid.
//! 5. `snapshot` applies the answers of `field.list`, `lists` finds the lists that are declared as one object, and `crm`
//!    applies the CRM metadata.
//! 6. `complete` makes explicit what follows from the rest.
//! 7. `overlay` applies the user's overlays, and then runs `repair`, `infer` and `complete` again.
//!
//! The result goes to `crate::typed` for generating, or to `normalize` for other tools.
//!
//! This module serves the other crates of the workspace, and is not covered by semver.

mod complete;
mod correct;
pub mod crm;
mod cursors;
mod definitions;
pub(crate) mod ext;
mod infer;
mod lists;
#[cfg(feature = "validate")]
mod normalize;
pub mod operation;
mod overlay;
mod parameterless;
mod read;
mod references;
mod repair;
pub mod schema;
mod snapshot;
mod specs;

use std::collections::HashSet;

use b24_meta::Api;
use serde_json::Value;

use self::definitions::Definitions;
#[cfg(feature = "validate")]
pub use self::normalize::{normalize, validate};
pub use self::read::{read, read_data_file, read_file, read_from};
pub use self::snapshot::Snapshot;
pub use self::specs::{SpecFile, check_specs};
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
/// As [`build`], and when an entry that is needed breaks the rules of the notation. [`check_specs`] finds more.
pub fn build_with(files: &[SpecFile<'_>], sources: Sources) -> Result<Document, Error> {
    let Sources { portal, classic, overlays, modules } = sources;
    // An overlay may address any module, and must not be told that it matches nothing.
    let modules = modules.as_deref().filter(|_| overlays.is_empty());
    let classic = classic || portal.is_none();
    let mut warnings = Vec::new();

    let snapshot = portal.map(Snapshot::from_value).transpose()?;
    let crm =
        snapshot.as_ref().map_or(Ok(None), |snapshot| crm::read_metadata(snapshot, modules))?;
    let (mut definitions, parameterless) = match snapshot {
        Some(snapshot) => read_portal(files, snapshot, modules, &mut warnings)?,
        None => (specs::expand(files, Api::V3, modules)?, Vec::new()),
    };
    if classic {
        definitions.add_missing(specs::expand(files, Api::V2, modules)?);
    }
    if let Some(crm) = crm {
        crm::apply(&mut definitions, files, &crm, &mut warnings)?;
    }
    complete::complete(&mut definitions);
    if !overlays.is_empty() {
        definitions = overlay::apply(definitions, overlays, &mut warnings)?;
    }
    parameterless::report(&definitions, &parameterless, &mut warnings);
    lists::report(&mut definitions, &mut warnings);
    cursors::report_unusable(&definitions, &mut warnings);
    complete::report_untyped(&mut definitions, &mut warnings);

    let mut seen = HashSet::new();
    warnings.retain(|warning| seen.insert(warning.clone()));
    Ok(Document { openapi: definitions.into_openapi(), warnings })
}

/// What the portal defines, and the paths of its methods that may need parameters which it does not declare.
fn read_portal(
    files: &[SpecFile<'_>],
    snapshot: Snapshot,
    modules: Option<&[String]>,
    warnings: &mut Vec<Warning>,
) -> Result<(Definitions, Vec<String>), Error> {
    let Some(document) = snapshot.document else {
        // A portal without 3.0 can still serve whatever translates to the classic API.
        let mut definitions = specs::expand(files, Api::V3, modules)?;
        definitions.operations.retain(|_, operation| operation.get(ext::FALLBACK).is_some());
        definitions.drop_unreachable_schemas(&[]);
        return Ok((definitions, Vec::new()));
    };
    let mut definitions = repair::repair(&document, warnings);
    // Correcting a document a second time would undo the overlays that went into it.
    let corrected = definitions::is_expanded(&document);
    drop(document);
    if let Some(modules) = modules {
        definitions.keep_modules(modules);
    }
    let mut parameterless = Vec::new();
    if !corrected {
        parameterless = parameterless::find(&definitions, warnings);
        lists::mark(&mut definitions);
        let known = specs::expand(files, Api::V3, Some(&definitions.modules()))?;
        definitions = correct::correct(definitions, known);
    }
    infer::infer(&mut definitions, warnings);
    snapshot::apply_answers(&mut definitions, &snapshot.fields, warnings);
    lists::settle(&mut definitions, &snapshot.fields);
    Ok((definitions, parameterless))
}
