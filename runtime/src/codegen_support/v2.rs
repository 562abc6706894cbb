//! The second version of the interface between generated code and the runtime. Not for use by hand.
//!
//! It is the first version, with macros that leave rustc less to do.

pub use super::v1::{
    Catalog, Extras, FieldGet, FieldList, Fields, Form, Params, Prefix, aggregate, cursor, custom,
    describing, fields, filter, handles, input, masked, order, pagination, resend, select,
    select_as, start,
};
pub use crate::{
    __b24_v2_client as client, __b24_v2_open_enum as open_enum, __b24_v2_record as record,
    __b24_v2_request as request, __b24_v2_resend_as_json as resend_as_json,
};
