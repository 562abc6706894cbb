//! Answers a 3.0 call through the classic API, exactly or not at all.
//!
//! `route` decides which API answers, and `memory` keeps what the portal has shown it. A `Translation` is the classic
//! call with the way back from its reply. All that is known of particular methods and fields comes from the catalog.

mod memory;
mod route;
mod translation;
pub(crate) mod twins;

pub(crate) use self::{memory::Memory, route::Plan, translation::Translation};
use crate::{Error, ErrorKind};

/// The refusal of a call, of which `part` cannot be said on the classic API.
fn no_equivalent(part: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::NoEquivalent,
        format!("the classic API has no exact equivalent of {part}"),
    )
}
