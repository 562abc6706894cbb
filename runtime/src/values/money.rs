use std::{fmt, str::FromStr};

use super::{Decimal, ParseError, is_object, part};
use crate::json::{
    decode::{Decode, Decoded, parsed},
    encode::{Encode, Form, object},
    invalid::Encoded,
    reader::Reader,
};

const EXPECTED: &str = "an amount of money, such as 100.5|USD";

/// An amount with its currency: `100.5|USD` on the classic API, `{sum, currencyId}` on 3.0.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub struct Money {
    /// How much.
    pub amount: Decimal,
    /// The currency's code, such as `USD`. Empty if the portal stores none.
    pub currency: String,
}

impl Money {
    /// `amount` of `currency`.
    pub fn new(amount: impl Into<Decimal>, currency: impl Into<String>) -> Self {
        Self { amount: amount.into(), currency: currency.into() }
    }
}

impl FromStr for Money {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (amount, currency) = text.split_once('|').unwrap_or((text, ""));
        let amount: Decimal = amount.parse().map_err(|_| ParseError { expected: EXPECTED })?;
        Ok(Self::new(amount, currency))
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}|{}", self.amount, self.currency)
    }
}

impl Decode for Money {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        if !is_object(json) {
            // A cleared field keeps its currency.
            let read = |text: &str| {
                if text.starts_with('|') { Some(None) } else { text.parse().ok().map(Some) }
            };
            return parsed(json, EXPECTED, read).map(Option::flatten);
        }
        if json.member("sum").is_none() {
            return parsed(json, EXPECTED, |_| None);
        }
        let amount: Option<Decimal> = part(json, &["sum"])?;
        let currency: String = part(json, &["currencyId"])?.unwrap_or_default();
        json.raw();
        Ok(amount.map(|amount| Self::new(amount, currency)))
    }
}

impl Encode for Money {
    fn encode(&self, form: Form) -> Encoded {
        if form.is_text() {
            return Ok(self.to_string().into());
        }
        Ok(object([
            ("sum", self.amount.encode(form)?),
            ("currencyId", self.currency.as_str().into()),
        ]))
    }
}
