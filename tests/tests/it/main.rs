//! The crates together, against the sandbox.

mod batch;
mod blocking;
mod events;
mod files;
mod macros;
mod offline_events;
mod stream;
mod unattended;
mod fallback;
