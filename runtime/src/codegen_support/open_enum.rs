//! The shared body of every generated enum.

use std::fmt::Display;

use crate::json::{
    codec::{Decoder, Encoder},
    decode::{Decode, Decoded},
    encode::Form,
    invalid::Encoded,
    reader::Reader,
};

/// The codec of enums whose values are text, for which `""` is nothing.
pub enum TextEnumCodec {}

impl<T: for<'a> From<&'a str>> Decoder<T> for TextEnumCodec {
    fn decode(json: &mut Reader<'_>) -> Decoded<T> {
        Ok(String::decode(json)?.filter(|text| !text.is_empty()).as_deref().map(T::from))
    }
}

impl<T: Display> Encoder<T> for TextEnumCodec {
    fn encode(value: &T, _: Form) -> Encoded {
        Ok(value.to_string().into())
    }
}

/// Reads an enum whose values are integers.
pub fn decode_int_enum<T: From<i64>>(json: &mut Reader<'_>) -> Decoded<T> {
    Ok(i64::decode(json)?.map(T::from))
}
