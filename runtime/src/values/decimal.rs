use std::{cmp::Ordering, fmt, str::FromStr};

use serde_json::Value;

use super::ParseError;
use crate::{
    error::mismatch::Mismatch,
    json::{
        decode::{Decode, Decoded, parsed},
        encode::{Encode, Form},
        invalid::Encoded,
        reader::{Numbers, Reader},
    },
};

const MAX_SCALE: u32 = 38;
/// Any number of at most this many significant digits comes back from a float unchanged.
const FLOAT_DIGITS: usize = 15;
/// From here on, a float cannot hold hundredths.
const COARSE_FLOAT: f64 = 7e13;
const EXPECTED: &str = "a decimal number of at most 38 digits, such as 1999.90";

/// An exact decimal number, for amounts of money.
///
/// It is read from the reply's digits and never passes through a float unless you call [`to_f64`](Self::to_f64).
/// Where serde offers only a float, as inside `#[serde(flatten)]`, a number of over 15 digits is refused.
/// Trailing zeros are not kept: `1.50` is `1.5`. Print with `{:.2}` to pad or round.
///
/// ```
/// let price: b24::Decimal = "1999.90".parse()?;
/// assert_eq!(price, b24::Decimal::new(19999, 1));
/// assert_eq!(format!("{price:.2}"), "1999.90");
/// # Ok::<(), b24::ParseError>(())
/// ```
#[derive(Clone, Copy, Default, Eq, Hash, PartialEq)]
pub struct Decimal {
    mantissa: i128,
    scale: u32,
}

impl Decimal {
    /// `mantissa` with the point moved `scale` places to the left. Places past the 38th are cut off.
    #[must_use]
    pub const fn new(mut mantissa: i128, mut scale: u32) -> Self {
        while mantissa != 0 && (scale > MAX_SCALE || (scale > 0 && mantissa % 10 == 0)) {
            mantissa /= 10;
            scale -= 1;
        }
        Self { mantissa, scale: if mantissa == 0 { 0 } else { scale } }
    }

    /// The digits without the point. With [`scale`](Self::scale), it converts to any decimal crate.
    #[must_use]
    pub const fn mantissa(self) -> i128 {
        self.mantissa
    }

    /// How many of the digits follow the point.
    #[must_use]
    pub const fn scale(self) -> u32 {
        self.scale
    }

    /// The shortest decimal that reads back as `number`, unless that is not finite or too long.
    #[must_use]
    pub fn from_f64(number: f64) -> Option<Self> {
        number.to_string().parse().ok()
    }

    /// The nearest float.
    #[must_use]
    pub fn to_f64(self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    /// The exact sum, unless it overflows.
    #[must_use]
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        Some(Self::new(self.scaled(scale)?.checked_add(other.scaled(scale)?)?, scale))
    }

    /// The exact difference, unless it overflows.
    #[must_use]
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.checked_add(Self { mantissa: other.mantissa.checked_neg()?, ..other })
    }

    /// The exact product, unless it overflows.
    #[must_use]
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let scale = Some(self.scale + other.scale).filter(|scale| *scale <= MAX_SCALE)?;
        Some(Self::new(self.mantissa.checked_mul(other.mantissa)?, scale))
    }

    fn fits_float(self) -> bool {
        Self::from_f64(self.to_f64()) == Some(self)
    }

    /// Reads any value, in which a number that a float would change becomes a string.
    pub(crate) fn keeping_digits(json: &mut Reader<'_>) -> Result<Value, Mismatch> {
        let mut start = json.clone();
        let value: Value = json.deserialize()?;
        Ok(if has_float(&value) { read_with_digits(&mut start).unwrap_or(value) } else { value })
    }

    fn scaled(self, scale: u32) -> Option<i128> {
        self.mantissa.checked_mul(10_i128.checked_pow(scale - self.scale)?)
    }

    /// Rounds half away from zero.
    fn rounded(self, places: u32) -> Self {
        let Some(cut) = self.scale.checked_sub(places).filter(|cut| *cut > 0) else { return self };
        let unit = 10_i128.pow(cut);
        let away = i128::from((self.mantissa % unit).abs() >= unit / 2) * self.mantissa.signum();
        Self::new(self.mantissa / unit + away, places)
    }

    fn parse(text: &str) -> Option<Self> {
        let (number, exponent) = match text.split_once(['e', 'E']) {
            Some((number, exponent)) => (number, i64::from(exponent.parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let digits = whole.chars().chain(fraction.chars()).try_fold(0_i128, |sum, digit| {
            sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
        })?;
        let mantissa = if number.starts_with('-') { -digits } else { digits };
        let scale = i64::try_from(fraction.len()).ok()? - exponent;
        match u32::try_from(scale) {
            Ok(scale) => (scale <= MAX_SCALE).then(|| Self::new(mantissa, scale)),
            Err(_) => {
                Self::new(mantissa, 0).scaled(u32::try_from(-scale).ok()?).map(|m| Self::new(m, 0))
            }
        }
    }
}

fn has_float(value: &Value) -> bool {
    match value {
        Value::Array(list) => list.iter().any(has_float),
        Value::Object(map) => map.values().any(has_float),
        scalar => scalar.is_f64(),
    }
}

fn read_with_digits(json: &mut Reader<'_>) -> Result<Value, Mismatch> {
    if json.is_container() {
        let (is_list, mut members) = (json.peek() == b'[', Vec::new());
        json.members(&mut |key, json| {
            read_with_digits(json)
                .map(|value| members.push((key.unwrap_or_default().to_owned(), value)))
        })?;
        let members = members.into_iter();
        return Ok(if is_list {
            members.map(|(_, value)| value).collect()
        } else {
            members.collect()
        });
    }
    let (text, value) = (json.clone().raw(), json.deserialize::<Value>()?);
    let is_rounded =
        value.is_f64() && Decimal::parse(text).is_some_and(|number| !number.fits_float());
    Ok(if is_rounded { text.into() } else { value })
}

impl FromStr for Decimal {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text).ok_or(ParseError { expected: EXPECTED })
    }
}

impl From<i64> for Decimal {
    fn from(whole: i64) -> Self {
        Self::new(whole.into(), 0)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        match (self.scaled(scale), other.scaled(scale)) {
            (Some(left), Some(right)) => left.cmp(&right),
            // The side that overflows is the further from zero.
            (None, _) => self.mantissa.cmp(&0),
            (_, None) => 0.cmp(&other.mantissa),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = f.precision().unwrap_or(self.scale as usize);
        let shown = self.rounded(u32::try_from(places).unwrap_or(MAX_SCALE));
        let scale = shown.scale as usize;
        let digits = format!("{:0>1$}", shown.mantissa.unsigned_abs(), scale + 1);
        let (whole, fraction) = digits.split_at(digits.len() - scale);
        let text =
            if places == 0 { whole.to_owned() } else { format!("{whole}.{fraction:0<places$}") };
        f.pad_integral(shown.mantissa >= 0, "", &text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Whether the next value is a number that a float may have changed on its way into the text.
fn may_be_rounded(json: &Reader<'_>) -> bool {
    let distrusts_fractions = match json.numbers() {
        Numbers::Exact => return false,
        // Portals compute in floats, so a long fraction in a `Value` is mostly the portal's own.
        Numbers::MaybeFloats => false,
        Numbers::Floats => true,
    };
    let text = json.clone().raw();
    let float =
        Decimal::parse(text).filter(|number| text.contains(['.', 'e', 'E']) && number.fits_float());
    float.is_some_and(|number| {
        let digits = number.mantissa.unsigned_abs().to_string().len();
        number.to_f64().abs() >= COARSE_FLOAT || distrusts_fractions && digits > FLOAT_DIGITS
    })
}

impl Decode for Decimal {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        if may_be_rounded(json) {
            return Err(Mismatch::new(
                "a number with this many digits may have been rounded to a float before it got here; \
                 give it as a string, or read it straight from JSON text",
            ));
        }
        parsed(json, EXPECTED, Self::parse)
    }
}

impl Encode for Decimal {
    /// A JSON number when that prints as exactly these digits. Otherwise text, which 3.0 refuses rather than rounds.
    fn encode(&self, form: Form) -> Encoded {
        // A large amount that is stored as a float could not be told from a rounded one.
        if let (Form::Stored, 0, Ok(whole)) = (form, self.scale, i64::try_from(self.mantissa))
            && self.to_f64().abs() >= COARSE_FLOAT
        {
            return Ok(whole.into());
        }
        Ok(if self.fits_float() && !form.is_text() {
            self.to_f64().into()
        } else {
            self.to_string().into()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn digits_survive() {
        for (text, shown) in [
            ("12345678901234567.89", "12345678901234567.89"),
            ("-0.050", "-0.05"),
            ("1.0e+25", "10000000000000000000000000"),
            ("25E-3", "0.025"),
            ("1000000.00000000", "1000000"),
            (".5", "0.5"),
        ] {
            assert_eq!(decimal(text).to_string(), shown);
        }
        for bad in ["", ".", "-", "1,5", "1e99", "1e-99", "--1", "NaN", "1 000"] {
            assert!(bad.parse::<Decimal>().is_err(), "{bad}");
        }
    }

    #[test]
    fn arithmetic_is_exact() {
        assert_eq!(decimal("0.1").checked_add(decimal("0.2")), Some(decimal("0.3")));
        assert_eq!(decimal("1.5").checked_mul(decimal("-0.2")), Some(decimal("-0.3")));
        assert!(decimal("1e37") > decimal("0.001") && decimal("-1e37") < decimal("-0.001"));
        assert_eq!(format!("{:.2} {:>6.1}", decimal("-2.675"), decimal("3")), "-2.68    3.0");
    }

    #[test]
    fn a_number_is_sent_only_when_exact() {
        assert_eq!(decimal("19999.99").encode(Form::Plain).unwrap().to_string(), "19999.99");
        assert_eq!(
            decimal("12345678901234567.89").encode(Form::Plain).unwrap(),
            "12345678901234567.89"
        );
    }
}
