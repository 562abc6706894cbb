//! The shared body of every generated enum.

use serde_json::Value;

use crate::json::{
    decode::{Decode, Decoded},
    encode::{Encode, Form},
    invalid::Encoded,
    reader::Reader,
};

/// Reads the wire value of an open enum, for which `""` is nothing.
pub fn enum_text(json: &mut Reader<'_>) -> Decoded<String> {
    Ok(String::decode(json)?.filter(|text| !text.is_empty()))
}

/// Writes the wire value of an open enum.
pub fn enum_json(value: Value, form: Form) -> Encoded {
    value.as_i64().map_or(Ok(value), |number| number.encode(form))
}
