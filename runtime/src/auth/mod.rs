//! OAuth tokens: what a pair holds, where it is stored, and how it is refreshed. `oauth` is the public face of this.

pub(crate) mod entry;
mod history;
mod record;
pub(crate) mod secret;
pub(crate) mod server;
pub(crate) mod session;
pub(crate) mod store;
pub(crate) mod tasks;
pub(crate) mod tokens;
