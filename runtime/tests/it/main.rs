//! The runtime on its own, against scripted replies.

mod errors;
#[expect(missing_docs, clippy::new_without_default, reason = "kept as short as it can be")]
pub mod frozen;
mod reading;
mod script;
mod streaming;
mod writing;
