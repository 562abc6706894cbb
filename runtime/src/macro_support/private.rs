//! What the expansions of this crate's macros and of the derives call. Nobody commits those, and `b24-macros` is pinned to
//! this crate's exact version, so anything here may change.

#[cfg(feature = "generate")]
pub use b24_macros::generate;

#[cfg(feature = "controllers")]
pub use crate::controller::endpoint::{BoundEndpoint, Endpoint};
#[cfg(feature = "macros")]
pub use crate::derive_support::*;
pub use crate::{
    catalog::EntitySpec,
    codegen_support::{
        field_info::FieldInfoMethod,
        open_enum::{enum_json, enum_text},
        record::{Layout, Record, Slot, debug, decode_record, equal, require_record, to_json},
    },
    error::mismatch::Mismatch,
    json::{
        decode::{Decode, Decoded},
        encode::Encode,
        invalid::Encoded,
        reader::Reader,
        serde_bridge::{deserialize, serialize},
    },
    query::field::{Handles, Related},
    wire::payload::{Payload, Read},
};
