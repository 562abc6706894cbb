//! From a call to bytes, and from bytes to a payload. Nothing here does I/O.

pub(crate) mod body;
pub(crate) mod check;
pub(crate) mod classic_filter;
pub(crate) mod envelope;
pub(crate) mod lower;
pub(crate) mod payload;
pub(crate) mod v3_filter;
