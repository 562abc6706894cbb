//! The crates together, against the sandbox.

mod batch;
mod blocking;
mod events;
mod fallback;
mod files;
mod generated;
mod macros;
mod offline_events;
mod stream;
mod unattended;
