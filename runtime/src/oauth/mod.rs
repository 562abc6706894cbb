//! OAuth for apps: getting tokens, keeping them, and making clients that refresh them.
//!
//! ```no_run
//! use b24::oauth::{App, FileStore, TokenKey};
//!
//! # async fn run(client_secret: String, member_id: &str) -> Result<(), b24::Error> {
//! let app = App::builder("local.65f0", client_secret).store(FileStore::new("tokens")).build()?;
//! let client = app.client(&TokenKey::portal(member_id)).await?;
//! # Ok(())
//! # }
//! ```

mod app;
mod builder;
mod file;
mod memory;

pub use self::{
    app::{App, Authorization},
    builder::AppBuilder,
    file::FileStore,
    memory::MemoryStore,
};
pub use crate::auth::{
    secret::Secret,
    store::{Lock, TokenStore},
    tokens::{TokenKey, Tokens},
};
