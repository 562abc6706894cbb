//! What the formats that users store have in common.

pub(crate) mod digest;
pub(crate) mod version;
