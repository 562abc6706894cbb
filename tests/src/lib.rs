//! Tests that cross the workspace's crates.

mod form;
mod in_process;
#[cfg(doctest)]
mod manual;
mod oauth;
mod store;
mod worker;

pub use form::form_of;
pub use in_process::{InProcess, in_process, in_process_app};
pub use oauth::{sandbox_app, sandbox_tokens};
pub use store::RemoteStore;
pub use worker::Worker;
