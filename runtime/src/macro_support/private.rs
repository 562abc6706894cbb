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
        fields::{Builder, BuilderCodec},
        open_enum::{TextEnumCodec, decode_int_enum},
        record::{Entry, Layout, Record, RecordCodec, Slots, clone, debug, equal},
        request::{GeneratedClient, GeneratedRequest, OneValue, OnlyRows, RowsWithMeta},
    },
    error::mismatch::Mismatch,
    json::{
        codec::Coded,
        decode::{Decode, Decoded},
        encode::Encode,
        invalid::Encoded,
        reader::Reader,
        serde_bridge::{deserialize, serialize},
    },
    query::{
        field::{Handles, Position, Related},
        select::select_handles,
    },
    wire::payload::{Payload, Read},
};
