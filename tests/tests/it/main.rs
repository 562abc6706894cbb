//! The crates together, against the sandbox.

mod answers;
mod arguments;
mod batch;
mod blocking;
mod connections;
mod conversions;
mod events;
mod fallback;
mod files;
mod generated;
mod layers;
mod log;
mod macros;
mod offline_events;
mod stream;
mod unattended;
