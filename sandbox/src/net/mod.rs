//! HTTP: the listener, and what stands between a request and the API that answers it.

mod gateway;
mod message;
mod server;
mod tls;

pub use gateway::Dropped;
pub(crate) use message::{Response, Target, html, json, redirect, reply, with_header};
pub(crate) use server::Server;
