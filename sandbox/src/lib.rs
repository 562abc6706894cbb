//! A fake Bitrix24 portal on loopback, for tests.
//!
//! It serves REST 3.0 and the classic API from one in-memory store, and is as strict and as odd as a portal is known
//! to be. It shares no encoding or translation code with the `b24` client, so any HTTP client can use it.
//!
//! ```
//! use b24_sandbox::{Fault, Sandbox, json};
//!
//! let portal = Sandbox::start();
//! let id = portal.insert("tasks.task", json!({"title": "Call back", "responsibleId": 1}));
//! portal.fail_next(Fault::HtmlBefore(502));
//!
//! let webhook = portal.webhook_url(); // give this to the code under test
//! assert!(webhook.starts_with("http://127.0.0.1:"));
//! assert_eq!(portal.rows("tasks.task")[0]["id"], id);
//! ```

mod builder;
mod call;
mod classic;
mod clock;
mod crm;
mod data;
mod demo;
mod document;
mod error;
mod events;
mod faults;
mod handlers;
mod limits;
mod log;
mod net;
mod oauth;
mod php;
mod refusal;
mod sandbox;
mod site;
mod snapshot;
mod state;
mod v3;

pub use builder::Builder;
pub use call::{Api, Call};
pub use crm::{CustomField, FieldType, Pipeline, SmartProcess, Stage};
pub use error::Error;
pub use events::Event;
pub use faults::Fault;
pub use log::{Counts, Request};
pub use net::Dropped;
pub use oauth::App;
pub use refusal::Refusal;
pub use sandbox::Sandbox;
pub use serde_json::json;
pub use {bytes, http};
