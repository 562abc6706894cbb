//! The integer types other than `i64`, which only users' own types hold.

use crate::json::invalid::Encoded;

use super::{
    decode::{Decode, Decoded, parse_integer, parsed},
    encode::{Encode, Form},
    reader::Reader,
};
use crate::marker::{Comparable, Numeric, Ordered, Ranged};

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

        #[diagnostic::do_not_recommend]
        impl Comparable for $integer {
            type Operand = Self;
        }

        #[diagnostic::do_not_recommend]
        impl Ordered for $integer {}
        #[diagnostic::do_not_recommend]
        impl Ranged for $integer {}
        #[diagnostic::do_not_recommend]
        impl Numeric for $integer {}
    )*};
}
integers!(i8 i16 i32 u8 u16 u32 u64 usize);
