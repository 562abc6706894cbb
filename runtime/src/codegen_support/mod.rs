//! What generated code calls. Users commit that code, so each version, such as `v1`, is kept for good: it may gain
//! items, and a change that cannot be an addition goes into a new version.

pub(crate) mod builders;
mod entity_macros;
pub(crate) mod field_info;
pub(crate) mod open_enum;
pub(crate) mod record;
mod request_macros;
pub mod v1;
