//! The first version of the interface between generated code and the runtime. Not for use by hand.

#[cfg(feature = "generate")]
pub use b24_macros::generate;
pub use serde;

pub use super::{
    builders::{Fields, Params},
    field_info::{Describing, FieldGet, FieldList},
};
#[cfg(feature = "controllers")]
pub use crate::controller::endpoint::BoundEndpoint as Prepared;
#[cfg(feature = "controllers")]
pub use crate::controller::endpoint::Endpoint;
#[cfg(feature = "macros")]
pub use crate::derive_support::*;
pub use crate::{
    __b24_v1_aggregate as aggregate, __b24_v1_cursor as cursor, __b24_v1_custom as custom,
    __b24_v1_describing as describing, __b24_v1_filter as filter, __b24_v1_handles as handles,
    __b24_v1_input as input, __b24_v1_masked as masked, __b24_v1_open_enum as open_enum,
    __b24_v1_order as order, __b24_v1_pagination as pagination, __b24_v1_record as record,
    __b24_v1_request as request, __b24_v1_resend as resend, __b24_v1_select as select,
    __b24_v1_select_as as select_as, __b24_v1_serde as serde_impls, __b24_v1_start as start,
    catalog::{Catalog, EntitySpec, MethodSpec},
    codegen_support::record::{
        Extras, Layout, Record, Slot, debug, decode_record, equal, require_record, to_json,
    },
    error::mismatch::Mismatch,
    json::{
        decode::{Decode, Decoded},
        encode::{Encode, Form},
        invalid::Encoded,
        reader::Reader,
        serde_bridge::{deserialize, serialize},
    },
    query::field::{Handles, Prefix, Related},
    wire::payload::{Payload, Read},
};

/// Reads the wire value of an open enum, for which `""` is nothing.
pub fn enum_text(json: &mut Reader<'_>) -> Decoded<String> {
    Ok(String::decode(json)?.filter(|text| !text.is_empty()))
}

/// Writes the wire value of an open enum.
pub fn enum_json(value: serde_json::Value, form: Form) -> Encoded {
    value.as_i64().map_or(Ok(value), |number| number.encode(form))
}

/// The root handles of `E`.
pub fn fields<E: crate::Entity>() -> E::Fields {
    E::fields()
}
