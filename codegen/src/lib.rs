//! Generates a typed Rust client from a Bitrix24 portal's OpenAPI document.
//!
//! Start at `Config`. The generated code depends on the `b24` crate alone.
//!
//! | Feature | Gives |
//! |---|---|
//! | `generator` (default) | `Config`. Without it only what the derives of `b24` need is left, and no parser is compiled |
//! | `format` | Output that is laid out for reading, which a build script does not need |
//! | `validate` | The check of a normalized document with `openapiv3`, which only `b24gen` needs |

#[doc(hidden)]
pub mod handles;
#[doc(hidden)]
pub mod tokens;

#[cfg(feature = "generator")]
mod config;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod document;
#[cfg(feature = "generator")]
mod emit;
#[cfg(feature = "generator")]
mod error;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod model;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod names;
#[cfg(feature = "generator")]
mod output;
#[cfg(feature = "generator")]
mod parallel;
#[cfg(feature = "generator")]
mod suggest;
#[cfg(feature = "generator")]
mod typed;

#[cfg(feature = "generator")]
#[doc(hidden)]
pub use output::write_atomically;
#[cfg(feature = "generator")]
pub use {
    config::Config,
    error::{Error, Warning},
    output::{Output, package::RuntimeSource},
};
