//! Tests that cross the workspace's crates.

mod in_process;
#[cfg(doctest)]
mod manual;

pub use in_process::{InProcess, in_process};
