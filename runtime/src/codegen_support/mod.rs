//! What generated code calls. Users commit that code, so each version, such as `v1`, is kept for good: it may gain
//! items, and a change that cannot be an addition goes into a new version.

mod entity_macros;
pub(crate) mod field_info;
pub(crate) mod fields;
pub(crate) mod open_enum;
pub(crate) mod params;
pub(crate) mod record;
pub(crate) mod request;
mod request_macros;
pub mod v1;
pub mod v2;
