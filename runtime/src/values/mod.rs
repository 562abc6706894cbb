//! Values that Bitrix24 spells in more than one way.

mod access;
mod address;
mod binding;
mod custom;
mod dates;
mod decimal;
mod file;
mod money;
mod multifield;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;

use std::fmt;

pub use self::{
    access::AccessCode,
    address::Address,
    binding::Binding,
    custom::CustomFields,
    decimal::Decimal,
    file::{File, Upload},
    money::Money,
    multifield::Multifield,
};
use crate::json::{decode::Decode, mismatch::Mismatch, reader::Reader};

/// Text that is not a value of the type asked for.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ParseError {
    expected: &'static str,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.expected)
    }
}

impl std::error::Error for ParseError {}

/// Reads whichever of `keys` the object at `json` has, without moving past the object.
fn part<T: Decode>(json: &Reader<'_>, keys: &[&str]) -> Result<Option<T>, Mismatch> {
    let found = keys.iter().find_map(|key| Some((key, json.member(key)?)));
    found.map_or(Ok(None), |(key, mut value)| T::decode(&mut value).map_err(|m| m.under(key)))
}

/// Whether the next value is an object with members.
fn is_object(json: &mut Reader<'_>) -> bool {
    json.peek() == b'{' && !json.is_empty_container()
}

crate::__b24_v1_serde!(AccessCode, Address, Binding, Decimal, File, Money, Multifield);
