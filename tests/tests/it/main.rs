//! The crates together, against the sandbox.

mod batch;
mod blocking;
mod events;
mod fallback;
mod files;
mod macros;
mod generated;
mod offline_events;
mod stream;
mod unattended;
