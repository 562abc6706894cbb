//! The crates together, against the sandbox.

mod blocking;
mod events;
mod files;
mod macros;
mod offline_events;
mod unattended;
