//! Compares one value of a row with a condition's operands.

use std::cmp::Ordering;

use b24_meta::FieldType;
use jiff::{Timestamp, civil::Date};
use serde_json::Value;

use super::{Meaning, Verdict, text};
use crate::{
    Decimal,
    json::{
        decode::{parse_bool, read},
        reader::Scalar,
    },
    query::node::Operator,
    values::dates,
};

/// No two zones are further apart.
const WIDEST_SHIFT: i64 = 26 * 60 * 60;

/// The ways in which a stored value may compare with an operand.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Orders(u8);

impl Orders {
    pub(super) const LESS: Self = Self(1);
    pub(super) const EQUAL: Self = Self(2);
    pub(super) const GREATER: Self = Self(4);
    pub(super) const DIFFERENT: Self = Self(5);
    pub(super) const ANY: Self = Self(7);

    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the order is one of `wanted`.
    fn is_among(self, wanted: Self) -> Verdict {
        match self.0 & wanted.0 {
            0 => Verdict::No,
            common if common == self.0 => Verdict::Yes,
            _ => Verdict::Unknown,
        }
    }
}

impl From<Ordering> for Orders {
    fn from(order: Ordering) -> Self {
        match order {
            Ordering::Less => Self::LESS,
            Ordering::Equal => Self::EQUAL,
            Ordering::Greater => Self::GREATER,
        }
    }
}

pub(super) enum Operand {
    /// `is_text` says that `""` may be a value of its own.
    Null {
        is_text: bool,
    },
    Integer(i64),
    Number(Decimal),
    Flag(bool),
    /// In seconds. A custom field may be kept without a zone, and is then shown shifted.
    Instant {
        second: i64,
        is_custom: bool,
    },
    Day(Date),
    Text(String),
    /// A reference, or a value of a type that cannot be compared here.
    Opaque,
}

impl Operand {
    /// The operand `value` of a field of the type `kind`. Where that says nothing, the value's own form decides.
    pub(super) fn new(value: &Value, kind: FieldType, is_custom: bool) -> Self {
        let number = || read(value).map(Self::Integer).or_else(|| read(value).map(Self::Number));
        let instant = |at: Timestamp| Self::Instant { second: at.as_second(), is_custom };
        let operand = match (kind, value) {
            (_, Value::Null) => {
                Some(Self::Null { is_text: matches!(kind, FieldType::String | FieldType::Json) })
            }
            (FieldType::Int | FieldType::Float | FieldType::Decimal, _) => number(),
            (FieldType::Bool, _) | (FieldType::Json, Value::Bool(_)) => read(value).map(Self::Flag),
            (FieldType::DateTime, _) => read(value).map(instant),
            (FieldType::Date, _) => read(value).map(Self::Day),
            (FieldType::String | FieldType::Multifield, _) => read(value).map(Self::Text),
            (FieldType::Json, Value::Number(_)) => number(),
            (FieldType::Json, Value::String(text)) => match (text.parse(), text.parse::<Date>()) {
                (Ok(at), _) => Some(instant(at)),
                (_, Ok(day)) if day.to_string() == *text => Some(Self::Day(day)),
                // A time without a zone is in one that only the portal knows.
                (_, Ok(_)) => None,
                _ => Some(Self::Text(text.clone())),
            },
            _ => None,
        };
        operand.unwrap_or(Self::Opaque)
    }

    /// Whether a portal may take it for null.
    fn is_blank(&self) -> bool {
        match self {
            Self::Null { .. } | Self::Integer(0) | Self::Flag(false) => true,
            Self::Text(text) => text.trim().is_empty(),
            _ => false,
        }
    }

    /// How a field that shows no value may compare. It may hold zero or `""`, which portals confuse with null.
    fn orders_of_nothing(&self) -> Orders {
        match self {
            Self::Null { .. } => Orders::EQUAL,
            _ if self.is_blank() => Orders::ANY,
            Self::Integer(number) => 0.cmp(number).into(),
            Self::Number(number) => Decimal::from(0).cmp(number).into(),
            Self::Opaque => Orders::ANY,
            _ => Orders::LESS,
        }
    }

    /// How the value `shown` may compare. `None` if it is not of the operand's type.
    fn orders(&self, shown: &str, meaning: Meaning, shifts_times: bool) -> Option<Orders> {
        let is_portals = meaning == Meaning::Portal;
        let numbers = |number: Decimal| {
            let places = shown.split_once('.').map_or(0, |(_, fraction)| fraction.len().min(18));
            let shown: Decimal = shown.parse().ok()?;
            // An amount may be shown with fewer digits than it is stored with, and a portal may round an operand.
            let step = || Decimal::new(1, places as u32);
            let is_near = (is_portals || places >= 2)
                && shown.checked_sub(step())? < number
                && number < shown.checked_add(step())?;
            Some(if is_near && shown != number { Orders::ANY } else { shown.cmp(&number).into() })
        };
        match self {
            Self::Null { .. } => {
                let is_blank = parse_bool(shown) == Some(false) || shown.parse() == Ok(0.0);
                Some(if is_blank || shown.trim().is_empty() {
                    Orders::ANY
                } else {
                    Orders::DIFFERENT
                })
            }
            Self::Integer(number) => match shown.parse::<i64>() {
                Ok(shown) => Some(shown.cmp(number).into()),
                Err(_) => numbers(Decimal::from(*number)),
            },
            Self::Number(number) => numbers(*number),
            Self::Flag(flag) => Some(parse_bool(shown)?.cmp(flag).into()),
            Self::Instant { second, is_custom } => {
                let distance = dates::parse_instant(shown)??.as_second() - second;
                let may_be_shifted = *is_custom || is_portals && shifts_times;
                Some(match distance {
                    _ if may_be_shifted && distance.abs() <= WIDEST_SHIFT => Orders::ANY,
                    // The stored time may have a fraction that the reply cuts off.
                    0 => Orders::EQUAL.or(Orders::GREATER),
                    _ => distance.cmp(&0).into(),
                })
            }
            Self::Day(day) => {
                // A day is shown as an instant, whose own date may be the one before, and may be stored with a time.
                let written: Date = shown.get(..10)?.parse().ok()?;
                let orders =
                    Orders::from(dates::parse_date(shown)?.cmp(day)).or(written.cmp(day).into());
                Some(if is_portals && written == *day {
                    orders.or(Orders::GREATER)
                } else {
                    orders
                })
            }
            Self::Text(text) => Some(text::orders(shown, text)),
            Self::Opaque => None,
        }
    }
}

/// An operator with its operands.
pub(super) struct Comparison {
    op: Operator,
    operands: Vec<Operand>,
    shifts_times: bool,
}

impl Comparison {
    pub(super) fn new(op: Operator, operands: Vec<Operand>, shifts_times: bool) -> Self {
        Self { op, operands, shifts_times }
    }

    pub(super) fn verdict(&self, value: &Scalar<'_>, meaning: Meaning) -> Verdict {
        let holds = |operand, wanted| self.compare(value, operand, wanted, meaning);
        let (at_least, at_most) =
            (Orders::EQUAL.or(Orders::GREATER), Orders::EQUAL.or(Orders::LESS));
        match (self.op, self.operands.as_slice()) {
            (Operator::Eq | Operator::In, all) => {
                all.iter().map(|operand| holds(operand, Orders::EQUAL)).max().unwrap_or(Verdict::No)
            }
            (Operator::Gt, [bound]) => holds(bound, Orders::GREATER),
            (Operator::Ge, [bound]) => holds(bound, at_least),
            (Operator::Lt, [bound]) => holds(bound, Orders::LESS),
            (Operator::Le, [bound]) => holds(bound, at_most),
            (Operator::Between, [low, high]) => holds(low, at_least).min(holds(high, at_most)),
            (Operator::Contains, [Operand::Text(part)]) => {
                text::contains(shown(value), part, meaning)
            }
            (Operator::Like, [Operand::Text(pattern)]) => text::is_like(shown(value), pattern),
            _ => Verdict::Unknown,
        }
    }

    fn compare(
        &self,
        value: &Scalar<'_>,
        operand: &Operand,
        wanted: Orders,
        meaning: Meaning,
    ) -> Verdict {
        let is_nothing = match (value, operand) {
            // `false` is how PHP shows nothing, and is also a flag's value.
            (Scalar::Bool(_), Operand::Flag(_)) | (Scalar::Bool(false), Operand::Null { .. }) => {
                false
            }
            (Scalar::Bool(true), _) => return Verdict::Unknown,
            (Scalar::Text(_), Operand::Text(_) | Operand::Null { is_text: true }) => false,
            // The same id may be written as `5` in a row and as `D_5` in a filter.
            (Scalar::Number(_), Operand::Text(text)) if text.parse::<f64>().is_err() => {
                return Verdict::Unknown;
            }
            _ => shown(value).is_empty(),
        };
        let orders = match value {
            _ if is_nothing => operand.orders_of_nothing(),
            Scalar::Bool(flag) => {
                operand.orders(if *flag { "1" } else { "0" }, meaning, false).unwrap_or(Orders::ANY)
            }
            _ => operand.orders(shown(value), meaning, self.shifts_times).unwrap_or(Orders::ANY),
        };
        match orders.is_among(wanted) {
            // Portals show null as zero and zero as null, so they may let either through.
            _ if meaning == Meaning::Portal && operand.is_blank() && orders == Orders::EQUAL => {
                Verdict::Unknown
            }
            // If it is null after all, it fails every comparison with a value.
            Verdict::Yes if is_nothing && !matches!(operand, Operand::Null { .. }) => {
                Verdict::Unknown
            }
            verdict => verdict,
        }
    }
}

/// The value as text, where whatever is not a string or a number is nothing.
fn shown<'a>(value: &'a Scalar<'_>) -> &'a str {
    match value {
        Scalar::Number(text) => text,
        Scalar::Text(text) => text,
        Scalar::Nothing | Scalar::Bool(_) => "",
    }
}
