//! What generated code calls. Users commit that code, so each version of this module is kept for good: it may gain
//! items, and a change that cannot be an addition goes into a new version.

mod builders;
mod describing;
mod entity_macros;
mod request_macros;
pub mod v1;
