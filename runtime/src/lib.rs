//! An unofficial, typed Bitrix24 client for REST 3.0 and the classic API.
//!
//! This crate is the runtime: a [`Client`], one [`Error`], and the filters and selections that generated requests are
//! built from. The requests themselves come from `b24-api`, or from `b24gen` run on your portal's own document.
//!
//! ```no_run
//! use b24::{Api, Client, serde_json::json};
//!
//! # async fn run() -> Result<(), b24::Error> {
//! let client = Client::from_env()?; // B24_WEBHOOK_URL
//! let profile = client.call(Api::V2, "profile", json!({})).await?;
//! println!("signed in as {}", profile["NAME"]);
//! # Ok(())
//! # }
//! ```

mod batch;
mod call;
mod catalog;
mod client;
#[cfg(feature = "macros")]
mod derived;
mod digest;
mod download;
mod error;
mod fallback;
#[cfg(feature = "generate")]
mod generate;
mod json;
mod page;
mod prepared;
mod query;
mod random;
mod redact;
mod reply;
mod request;
mod retry;
mod stream;
mod support;
mod sync;
mod values;
mod version;
mod wire;

#[cfg(feature = "blocking")]
pub mod blocking;
#[cfg(feature = "chrono")]
pub mod chrono;
pub mod classic;
#[cfg(feature = "controllers")]
pub mod controller;
#[cfg(feature = "events")]
pub mod events;
pub mod limit;
pub mod oauth;
#[cfg(feature = "redis")]
pub mod redis;
pub mod transport;

pub use {jiff, serde_json};

#[cfg(feature = "macros")]
pub use b24_macros::{Entity, Method, Select};
pub use b24_meta::{Api, Effect};
pub use batch::{Batch, BatchResults, Handle};
pub use call::Call;
pub use client::{Client, ClientBuilder, address::Rename};
pub use download::Download;
pub use error::{Error, ErrorKind, Violation};
pub use limit::Plan;
pub use page::Page;
pub use prepared::Prepared;
pub use query::{
    aggregate::{Aggregate, Aggregates, IntoAggregates},
    arg::{Arg, Null, Ref},
    field::{Entity, Field, Many},
    filter::Filter,
    marker,
    order::{Cursor, IntoOrder, Order},
    select::{IntoSelection, Select, Selection},
};
pub use reply::{Reply, Time};
pub use request::{ListRequest, Request};
pub use retry::Retry;
pub use stream::{Checkpoint, Rows};
pub use values::{
    AccessCode, Address, Binding, CustomFields, Decimal, File, Money, Multifield, ParseError,
    Upload,
};

#[doc(hidden)]
pub use support::v1 as __v1;

/// What `b24gen` needs of the runtime beyond its API. Not covered by semver.
#[doc(hidden)]
pub mod __b24gen {
    pub use crate::redact::{printable, text as mask_secrets};

    /// Where this crate's source was when it was compiled.
    pub const SOURCE_DIR: &str = env!("CARGO_MANIFEST_DIR");
}

/// What the methods of a [`Limiter`](limit::Limiter) and a [`TokenStore`](oauth::TokenStore) return: write
/// `Box::pin(async move { … })`.
pub type Pending<'a, T> = std::pin::Pin<
    Box<dyn Future<Output = Result<T, Box<dyn std::error::Error + Send + Sync>>> + Send + 'a>,
>;

/// The result of a call.
pub type Result<T, E = Error> = std::result::Result<T, E>;
