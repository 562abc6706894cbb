//! The first version of the interface between generated code and the runtime. Not for use by hand.
//!
//! It holds only what generated code names. What these macros expand to is in `__private`, and may change.

pub use serde;

pub use super::{
    field_info::{FieldGet, FieldList},
    fields::Fields,
    params::Params,
    record::Extras,
};
pub use crate::{
    __b24_v1_aggregate as aggregate, __b24_v1_cursor as cursor, __b24_v1_custom as custom,
    __b24_v1_describing as describing, __b24_v1_filter as filter, __b24_v1_handles as handles,
    __b24_v1_input as input, __b24_v1_masked as masked, __b24_v1_open_enum as open_enum,
    __b24_v1_order as order, __b24_v1_pagination as pagination, __b24_v1_record as record,
    __b24_v1_request as request, __b24_v1_resend as resend, __b24_v1_select as select,
    __b24_v1_select_as as select_as, __b24_v1_start as start, catalog::Catalog, json::encode::Form,
    query::field::Prefix,
};

/// The root handles of `E`.
pub fn fields<E: crate::Entity>() -> E::Fields {
    E::fields()
}
