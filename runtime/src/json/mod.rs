//! Reading replies into typed values, and writing typed values as parameters.

pub(crate) mod decode;
pub(crate) mod encode;
pub(crate) mod mismatch;
pub(crate) mod reader;
pub(crate) mod record;
