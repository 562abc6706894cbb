//! Answers a 3.0 call through the classic API, exactly or not at all.
//!
//! A `Translation` is the classic call, built without I/O from `filter`, `shape` and `write`; `answer` turns its reply back.
//! All that is known of particular methods and fields comes from the catalog as `rules`.

mod answer;
mod field;
pub(crate) mod filter;
mod list_query;
mod local;
pub(crate) mod portal_fields;
mod relations;
mod rules;
pub(crate) mod same;
mod shape;
mod table;
mod translation;
mod value;
mod write;

use std::fmt::Display;

use b24_meta::MethodRule;

pub(crate) use self::{rules::EntityRules, translation::Translation};
use crate::{Call, Error, ErrorKind, Result, sync::BoxFuture, wire::envelope::Envelope};

/// Sends the classic calls of a translation, which may take several: further pages, related records, an upload.
pub(crate) trait ClassicApi: Sync {
    fn call<'a>(&'a self, call: &'a Call) -> BoxFuture<'a, Result<Envelope>>;

    /// The replies to independent reads, in order and in as few requests as they fit.
    fn read_all(&self, calls: Vec<Call>) -> BoxFuture<'_, Result<Vec<Envelope>>>;
}

/// A JSON object: a classic row, or parameters.
type Object = serde_json::Map<String, serde_json::Value>;

/// How many rows a classic page holds.
const PAGE: usize = 50;

/// The classic `start` that asks for the first page and spares the portal its count.
const UNCOUNTED: i64 = -1;

/// The refusal of a call, of which `part` cannot be expressed in the classic API.
fn no_equivalent(part: impl Display) -> Error {
    let message = format!("the classic API has no exact equivalent of {part}");
    Error::new(ErrorKind::NoEquivalent, message)
}
