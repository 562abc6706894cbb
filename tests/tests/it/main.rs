//! The crates together, against the sandbox.
