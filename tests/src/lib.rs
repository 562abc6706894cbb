//! Tests that cross the workspace's crates.

mod form;
mod in_process;
#[cfg(doctest)]
mod manual;

pub use form::form_of;
pub use in_process::{InProcess, in_process, in_process_app};
