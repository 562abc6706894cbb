//! Generates a typed Rust client from a Bitrix24 portal's OpenAPI document.
//!
//! Start at `Config`. The generated code depends on the `b24` crate alone.
//!
//! | Feature | Gives |
//! |---|---|
//! | `generator` (default) | `Config`. Without it the crate is empty |
//! | `format` | Output that is laid out for reading, which a build script does not need |
//! | `validate` | The check of a normalized document with `openapiv3`, which only `b24gen` needs |

#![cfg(feature = "generator")]

mod config;
#[doc(hidden)]
pub mod document;
mod emit;
mod error;
#[doc(hidden)]
pub mod fold;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod names;
mod output;
mod parallel;
mod suggest;
mod typed;

#[doc(hidden)]
pub use output::write_atomically;
pub use {
    config::Config,
    error::{Error, Warning},
    output::{Output, package::RuntimeSource},
};
