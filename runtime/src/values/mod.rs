//! Values that have more than one form on the wire.

mod access;
mod address;
pub(crate) mod custom;
pub(crate) mod dates;
mod decimal;
mod file;
mod money;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;

use std::fmt;

pub use self::{
    access::AccessCode,
    address::Address,
    custom::CustomFields,
    decimal::Decimal,
    file::{File, Upload},
    money::Money,
};
use crate::{
    error::mismatch::Mismatch,
    json::{decode::Decode, reader::Reader, serde_bridge::impl_serde},
};

/// Text that is not a value of the type asked for.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ParseError {
    pub(crate) expected: &'static str,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.expected)
    }
}

impl std::error::Error for ParseError {}

/// Reads whichever of `keys` the object at `json` has, without moving past the object.
pub(crate) fn part<T: Decode>(json: &Reader<'_>, keys: &[&str]) -> Result<Option<T>, Mismatch> {
    let found = keys.iter().find_map(|key| Some((key, json.member(key)?)));
    found.map_or(Ok(None), |(key, mut value)| T::decode(&mut value).map_err(|m| m.under(key)))
}

/// Whether the next value is an object with members.
pub(crate) fn is_object(json: &mut Reader<'_>) -> bool {
    json.peek() == b'{' && !json.is_empty_container()
}

impl_serde!(AccessCode, Address, Decimal, File, Money);
