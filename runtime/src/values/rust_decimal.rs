//! Conversions to and from `rust_decimal`.

use super::{Decimal, ParseError};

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
