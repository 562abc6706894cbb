//! Conversions to and from `rust_decimal`.

use crate::json::invalid::Encoded;

use super::{Decimal, ParseError};
use crate::{
    Arg,
    json::encode::{Encode, Form},
};

impl From<rust_decimal::Decimal> for Decimal {
    fn from(number: rust_decimal::Decimal) -> Self {
        Self::new(number.mantissa(), number.scale())
    }
}

/// Fails rather than rounds.
impl TryFrom<Decimal> for rust_decimal::Decimal {
    type Error = ParseError;

    fn try_from(number: Decimal) -> Result<Self, ParseError> {
        Self::try_from_i128_with_scale(number.mantissa(), number.scale())
            .map_err(|_| ParseError { expected: "a number of at most 28 digits" })
    }
}

#[diagnostic::do_not_recommend]
impl<N> Arg<Decimal, N> for rust_decimal::Decimal {
    fn into_json(self, form: Form) -> Encoded {
        Decimal::from(self).encode(form)
    }
}

#[diagnostic::do_not_recommend]
impl<N> Arg<Decimal, N> for &rust_decimal::Decimal {
    fn into_json(self, form: Form) -> Encoded {
        Decimal::from(*self).encode(form)
    }
}
