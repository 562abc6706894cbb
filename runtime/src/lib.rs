//! An unofficial, typed Bitrix24 client for REST 3.0 and the classic API.
//!
//! This crate is the runtime: a [`Client`], one [`Error`], and the filters and selections that generated requests are
//! built from. The requests themselves come from `b24-api`, or from `b24gen` run on your portal's own document.
//!
//! ```no_run
//! use b24_api::crm::deal;
//!
//! # async fn run() -> Result<(), b24::Error> {
//! let client = b24::Client::from_env()?; // B24_WEBHOOK_URL
//! let large = deal::List::new().select(|d| d.title()).filter(|d| d.opportunity().ge(5_000));
//! let mut deals = client.stream(large);
//! while let Some(deal) = deals.try_next().await? {
//!     println!("{:?}", deal.title);
//! }
//! # Ok(())
//! # }
//! ```
//!
//! [`Client::call`] reaches any other method, with JSON.

// The modules, from the bottom layer up. A module imports only from the groups above its own in this list, which
// the test `layers` checks.

mod redact;
mod set_if_some;
mod stored;
mod sync;

mod error;

mod json;
mod random;
mod retry;
pub mod transport;

pub mod classic;
mod page;
mod portal;
mod reply;
mod values;

mod catalog;
mod crm;
pub mod limit;

mod query;

mod call;
#[cfg(feature = "chrono")]
pub mod chrono;

mod matching;
mod wire;

mod auth;
mod check;
mod request;

mod codegen_support;
mod connection;
mod fallback;

#[cfg(feature = "macros")]
mod derive_support;
mod download;
mod route;

mod row_check;

mod pipeline;

mod batch;
mod prepared;
mod stream;

mod client;

#[cfg(feature = "controllers")]
pub mod controller;
pub mod oauth;

#[cfg(feature = "blocking")]
pub mod blocking;
#[cfg(feature = "events")]
pub mod events;
#[cfg(feature = "redis")]
pub mod redis;

mod macro_support;

#[cfg(feature = "generate")]
mod generate;

#[cfg(feature = "macros")]
pub use b24_macros::Entity;
#[cfg(feature = "macros")]
pub use b24_macros::Method;
#[cfg(feature = "macros")]
pub use b24_macros::Select;
pub use b24_meta::{Api, Effect};
pub use batch::{Batch, BatchResults, Handle};
pub use call::Call;
pub use client::{Client, ClientBuilder};
#[doc(hidden)]
pub use codegen_support::{v1 as __v1, v2 as __v2};
pub use crm::{binding::Binding, multifield::Multifield};
pub use download::Download;
pub use error::{Error, ErrorKind, Violation};
pub use jiff;
pub use limit::Plan;
#[doc(hidden)]
pub use macro_support::private as __private;
pub use page::Page;
pub use portal::address::Rename;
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
pub use request::{ListRequest, Request, WithRawParams};
pub use retry::Retry;
pub use serde_json;
pub use set_if_some::SetIfSome;
pub use stream::{Checkpoint, Rows};
pub use values::{AccessCode, Address, CustomFields, Decimal, File, Money, ParseError, Upload};

/// What `b24gen` needs of the runtime beyond its API. Not covered by semver.
#[doc(hidden)]
pub mod __b24gen {
    pub use crate::{
        redact::{printable, text as mask_secrets},
        route::zones::offsets as zone_offsets,
    };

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
