//! From a call to bytes, and from bytes to a payload. Nothing here does I/O.

pub(crate) mod batch;
pub(crate) mod body;
pub(crate) mod classic_filter;
pub(crate) mod encode;
pub(crate) mod envelope;
pub(crate) mod outgoing;
pub(crate) mod payload;
pub(crate) mod php;
mod proactive_filter;
mod refusals;
pub(crate) mod v3_filter;
