//! Generates a typed Rust client from a Bitrix24 portal's OpenAPI document.

#[doc(hidden)]
pub mod document;
mod error;

pub use error::{Error, Warning};
