//! One value, from its classic form to its 3.0 one and back.

use b24_meta::FieldType;
use jiff::{Timestamp, civil::Date};
use serde_json::{Value, json};

use crate::{
    Address, Binding, Decimal, File, Money,
    crm::{descriptor::Descriptor, multifield},
    json::{
        decode::{Decode, from_value, parse_integer, read},
        encode::{Encode, Form, object},
        invalid::Encoded,
    },
};

/// The types whose form is known on both APIs.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum ValueType {
    Int,
    Number,
    Text,
    Bool,
    Date,
    DateTime,
    Money,
    Address,
    /// With its 3.0 form.
    Binding(Form),
    File,
    Multifield,
    Record,
}

impl ValueType {
    pub(super) fn from_type(declared: FieldType) -> Option<Self> {
        Some(match declared {
            FieldType::Int => Self::Int,
            FieldType::Float | FieldType::Decimal => Self::Number,
            FieldType::String => Self::Text,
            FieldType::Bool => Self::Bool,
            FieldType::Date => Self::Date,
            FieldType::DateTime => Self::DateTime,
            FieldType::Binding => Self::Binding(Form::Plain),
            FieldType::File => Self::File,
            FieldType::Multifield => Self::Multifield,
            FieldType::Object => Self::Record,
            _ => return None,
        })
    }

    /// The type of a field that the portal describes.
    pub(super) fn from_descriptor(descriptor: Descriptor<'_>) -> Option<Self> {
        match descriptor.field_type()? {
            (FieldType::Money, _) => Some(Self::Money),
            (FieldType::Address, _) => Some(Self::Address),
            (FieldType::Binding, form) => Some(Self::Binding(form)),
            (other, _) => Self::from_type(other),
        }
    }

    /// Whether a value may go from one API to the other unseen, as a reference in a batch does.
    pub(super) fn has_same_form(self) -> bool {
        matches!(self, Self::Int | Self::Number | Self::Text | Self::DateTime)
    }

    /// A classic value as 3.0 sends it. What cannot be read stays as it is, for the caller's decoder to report.
    pub(super) fn read(self, classic: &Value) -> Value {
        match (self, classic) {
            (_, Value::Null)
            | (Self::Int, Value::Number(_))
            | (Self::Text, Value::String(_))
            | (Self::Record, _) => classic.clone(),
            (Self::Int, _) => convert(classic, plain::<i64>),
            (Self::Number, _) => convert(classic, number),
            (Self::Text, _) => convert(classic, plain::<String>),
            (Self::Bool, _) => convert(classic, plain::<bool>),
            (Self::Date, _) => convert(classic, plain::<Date>),
            (Self::DateTime, _) => convert(classic, |_: Timestamp| Ok(classic.clone())),
            (Self::Money, _) => convert(classic, |money: Money| {
                Ok(json!({ "sum": number(money.amount)?, "currencyId": money.currency }))
            }),
            (Self::Address, _) => convert(classic, plain::<Address>),
            (Self::Binding(form), _) => convert(classic, |binding: Binding| binding.encode(form)),
            (Self::File, _) => convert(classic, |file: File| {
                Ok(object([
                    ("id", file.id.encode(Form::Text)?),
                    ("url", file.url.into()),
                    ("downloadUrl", file.download_url.into()),
                ]))
            }),
            (Self::Multifield, _) => multifield::to_v3(Self::Int.read(&classic["id"]), classic),
        }
    }

    /// A 3.0 value as the classic API takes it. `None` if it is not of this kind: classic methods would guess.
    pub(super) fn write(self, value: &Value) -> Option<Value> {
        let text = value.as_str();
        match self {
            Self::Int | Self::Binding(Form::Id) => {
                value.as_i64().or_else(|| parse_integer(text?)).map(Value::from)
            }
            Self::Number => read::<Decimal>(value).map(|_| value.clone()),
            Self::Text => text.map(Value::from),
            Self::Bool => value.as_bool()?.encode(Form::Yn).ok(),
            Self::Date => {
                let date: Date = text?.parse().ok()?;
                plain(date).ok().filter(|plain| plain == value)
            }
            Self::DateTime => {
                let instant: Timestamp = text?.parse().ok()?;
                let is_plain = Timestamp::strptime("%Y-%m-%dT%H:%M:%S%:z", text?).is_ok();
                if is_plain { Some(value.clone()) } else { plain(instant).ok() }
            }
            Self::Money => read::<Money>(value)?.encode(Form::Text).ok(),
            Self::Address => read::<Address>(value)?.encode(Form::Text).ok(),
            Self::Binding(_) => read::<Binding>(value)?.encode(Form::Plain).ok(),
            Self::File => {
                let upload = &value["upload"];
                Some(json!([upload["name"].as_str()?, upload["data"].as_str()?]))
            }
            Self::Multifield => multifield::to_classic(value),
            Self::Record => None,
        }
    }
}

fn convert<T: Decode>(classic: &Value, write: impl FnOnce(T) -> Encoded) -> Value {
    let converted = from_value(classic).ok().map(|value| value.map_or(Ok(Value::Null), write));
    converted.and_then(Result::ok).unwrap_or_else(|| classic.clone())
}

fn plain<T: Encode>(value: T) -> Encoded {
    value.encode(Form::Plain)
}

/// 3.0 writes a whole number without a fraction.
fn number(amount: Decimal) -> Encoded {
    let whole = i64::try_from(amount.mantissa()).ok().filter(|_| amount.scale() == 0);
    whole.map_or_else(|| plain(amount), plain)
}

/// A scalar as text, so that `5` and `"5"` compare equal.
pub(super) fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null | Value::Bool(false) => String::new(),
        other => other.to_string(),
    }
}

/// The members of a classic list, which may come as an object, as its only member, or as any form of nothing.
pub(super) fn members(list: &Value) -> Vec<&Value> {
    match list {
        Value::Array(members) => members.iter().collect(),
        Value::Object(members) if members.keys().all(|key| parse_integer(key).is_some()) => {
            members.values().collect()
        }
        Value::Object(_) => vec![list],
        scalar if text_of(scalar).is_empty() => Vec::new(),
        only => vec![only],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classic_values_read_as_3_0_sends_them() {
        for (kind, classic, expected) in [
            (ValueType::Int, json!("41"), json!(41)),
            (ValueType::Number, json!("1200.00"), json!(1200)),
            (ValueType::Number, json!("0.10"), json!(0.1)),
            (ValueType::Bool, json!("N"), json!(false)),
            (ValueType::Date, json!("2026-03-13T19:00:00-05:00"), json!("2026-03-14")),
            (ValueType::DateTime, json!(""), json!(null)),
            (ValueType::Money, json!("7.5|EUR"), json!({ "sum": 7.5, "currencyId": "EUR" })),
            (ValueType::Address, json!("Dock 4|;|19"), json!({ "address": "Dock 4" })),
            (ValueType::Binding(Form::Id), json!("D_5"), json!(5)),
            (
                ValueType::Binding(Form::Pair),
                json!("Tb1_9"),
                json!({ "entityTypeId": 177, "entityId": 9 }),
            ),
            (ValueType::Int, json!("many"), json!("many")),
        ] {
            assert_eq!(kind.read(&classic), expected, "{kind:?} {classic}");
        }
    }

    #[test]
    fn what_a_classic_method_would_misread_is_not_written() {
        for (kind, value) in [
            (ValueType::Bool, json!(1)),
            (ValueType::Int, json!("x")),
            (ValueType::Date, json!("2026-02-30")),
            (ValueType::Date, json!("2026-02-03T23:00:00-05:00")),
            (ValueType::DateTime, json!("2026-02-03T10:00:00")),
            (ValueType::Money, json!({ "amount": 5 })),
            (
                ValueType::File,
                json!({ "upload": { "name": "a.txt", "url": "https://files.example/a" } }),
            ),
            (ValueType::Multifield, json!({ "id": 3, "value": "+15555550100" })),
        ] {
            assert_eq!(kind.write(&value), None, "{kind:?} {value}");
        }
    }
}
