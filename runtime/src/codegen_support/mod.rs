//! What generated code calls. Users commit that code, so each version of this module is kept for good: it may gain
//! items, and a change that cannot be an addition goes into a new version.

pub(crate) mod builders;
mod entity_macros;
mod field_info;
pub(crate) mod record;
mod request_macros;
pub mod v1;
