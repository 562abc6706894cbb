//! The integer types other than `i64`, which only users' own records hold.

use super::{
    decode::{Decode, Decoded, parse_integer, parsed},
    encode::{Encode, Form},
    invalid::Encoded,
    reader::Reader,
};

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl Decode for $integer {
            fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
                let parse = |text: &str| text.parse().ok().or_else(|| parse_integer(text)?.try_into().ok());
                parsed(json, concat!("an integer that fits `", stringify!($integer), "`"), parse)
            }
        }

        impl Encode for $integer {
            fn encode(&self, form: Form) -> Encoded {
                Ok(if form == Form::Text { self.to_string().into() } else { (*self).into() })
            }
        }
    )*};
}
integers!(i8 i16 i32 u8 u16 u32 u64 usize);
