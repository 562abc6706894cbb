//! The crates together, against the sandbox.

mod batch;
mod blocking;
mod connections;
mod conversions;
mod events;
mod fallback;
mod files;
mod generated;
mod layers;
mod macros;
mod offline_events;
mod stream;
mod unattended;
