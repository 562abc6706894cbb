//! Answers a 3.0 call through the classic API, exactly or not at all.
//!
//! `route` decides which API answers, by what `memory` has kept of the portal and by what `capability` says that 3.0
//! cannot do. A `Translation` is the classic call, built without I/O from `filter`, `shape` and `write`; `answer` sends
//! it and turns the reply back. All that is known of particular methods and fields comes from the catalog as `rules`.

mod answer;
mod capability;
mod described;
mod field;
mod filter;
mod listing;
mod local;
mod memory;
mod relations;
mod route;
mod rules;
mod same;
mod shape;
mod table;
mod translation;
pub(crate) mod twins;
mod value;
mod write;

use std::fmt::Display;

pub(crate) use self::{memory::Memory, route::Plan, rules::EntityRules, translation::Translation};
use crate::{Error, ErrorKind};
use b24_meta::MethodRule;

/// A JSON object: a classic row, or parameters.
type Object = serde_json::Map<String, serde_json::Value>;

/// How many rows a classic page holds.
const PAGE: usize = 50;

/// The classic `start` that asks for the first page and spares the portal its count.
const UNCOUNTED: i64 = -1;

/// The refusal of a call, of which `part` cannot be said on the classic API.
fn no_equivalent(part: impl Display) -> Error {
    let message = format!("the classic API has no exact equivalent of {part}");
    Error::new(ErrorKind::NoEquivalent, message)
}
