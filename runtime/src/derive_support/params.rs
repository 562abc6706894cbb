//! Serializes a declared method's struct as the parameters that a generated request would send.
//!
//! `serde_json` alone would write `None` and `NaN` as `null`, which clears a field, and timestamps with the fractions
//! that portals refuse.

use std::{any::type_name, fmt::Display};

use jiff::{Timestamp, ZonedDateTime, civil::DateTime};
use serde::{
    Serialize,
    ser::{self, Error as _},
};
use serde_json::Value;

use crate::json::{
    encode::{Encode, Form},
    invalid::{self, Encoded, Invalid},
};

type Result<T> = std::result::Result<T, Invalid>;

/// The parameters that `declared` stands for.
pub fn to_params<T: Parameters>(declared: &T) -> Encoded {
    declared.serialized()
}

/// A struct that can be a method's parameters.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs `serde::Serialize` to be sent",
    label = "its fields are the method's parameters",
    note = "write `#[derive(serde::Serialize, b24::Method)]`"
)]
pub trait Parameters {
    /// Those parameters.
    fn serialized(&self) -> Encoded;
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Parameters for T {
    fn serialized(&self) -> Encoded {
        present(self)
    }
}

/// The value in a place where it cannot be left out.
fn present<T: Serialize + ?Sized>(value: &T) -> Result<Value> {
    write(value).map(Option::unwrap_or_default)
}

fn write<T: Serialize + ?Sized>(value: &T) -> Written {
    let name = type_name::<T>();
    let may_be_time = ["serde_json::value::Value", "::ser::content::Content", "DateTime"]
        .iter()
        .any(|part| name.contains(part));
    value.serialize(Writer { may_be_time })
}

/// Yields `None` for a value that is left out.
struct Writer {
    /// Text may be a time: the value is another crate's time, or serde or `serde_json` has written it on the way here.
    may_be_time: bool,
}

/// The time `text` without its fraction of a second, if it is one that has a fraction.
fn in_whole_seconds(text: &str) -> Option<String> {
    let (time, fraction) = text.split_at_checked(19)?;
    let zone = fraction.strip_prefix('.')?.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let whole = format!("{time}{zone}");
    match whole.parse::<Timestamp>() {
        Ok(instant) => Some(instant.encode(Form::Plain).ok()?.as_str()?.to_owned()),
        Err(_) => (zone.is_empty() && time.parse::<DateTime>().is_ok()).then_some(whole),
    }
}

type Written = Result<Option<Value>>;

macro_rules! as_json {
    ($($method:ident: $scalar:ty),*) => {$(
        fn $method(self, value: $scalar) -> Written {
            serde_json::value::Serializer.$method(value).map(Some).map_err(Invalid::custom)
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Option<Value>;
    type Error = Invalid;
    type SerializeSeq = List;
    type SerializeTuple = List;
    type SerializeTupleStruct = List;
    type SerializeTupleVariant = List;
    type SerializeMap = Object;
    type SerializeStruct = Object;
    type SerializeStructVariant = Object;

    as_json!(
        serialize_bool: bool, serialize_char: char, serialize_bytes: &[u8],
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128
    );

    fn serialize_str(self, text: &str) -> Written {
        let whole = if self.may_be_time { in_whole_seconds(text) } else { None };
        Ok(Some(whole.unwrap_or_else(|| text.to_owned()).into()))
    }

    /// Through its digits, since widening makes 0.1 into 0.10000000149.
    fn serialize_f32(self, value: f32) -> Written {
        self.serialize_f64(value.to_string().parse().map_err(Invalid::custom)?)
    }

    fn serialize_f64(self, value: f64) -> Written {
        value.encode(Form::Plain).map(Some)
    }

    /// jiff's types come this way. They are told by name, since `TypeId` needs a `'static` bound that serde lacks.
    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Written {
        let (name, text) = (type_name::<T>(), value.to_string());
        let time: Option<&dyn Encode> = if name == type_name::<Timestamp>() {
            Some(&text.parse::<Timestamp>().map_err(Invalid::custom)?)
        } else if name == type_name::<ZonedDateTime>() {
            let instant = text.split('[').next().unwrap_or_default();
            Some(&instant.parse::<Timestamp>().map_err(Invalid::custom)?)
        } else if name == type_name::<DateTime>() {
            Some(&text.parse::<DateTime>().map_err(Invalid::custom)?)
        } else {
            None
        };
        time.map_or_else(|| self.serialize_str(&text), |time| time.encode(Form::Plain).map(Some))
    }

    fn serialize_none(self) -> Written {
        Ok(None)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        present(value).map(Some)
    }

    fn serialize_unit(self) -> Written {
        Ok(Some(Value::Null))
    }

    fn serialize_unit_struct(self, _: &'static str) -> Written {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Written {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Written {
        write(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Written {
        tagged(Some(variant), present(value))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<List> {
        Ok(List::default())
    }

    fn serialize_tuple(self, _: usize) -> Result<List> {
        Ok(List::default())
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<List> {
        Ok(List::default())
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<List> {
        Ok(List { variant: Some(variant), ..List::default() })
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Object> {
        Ok(Object::default())
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Object> {
        Ok(Object { holds_json: name.starts_with("$serde_json::"), ..Object::default() })
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Object> {
        Ok(Object { variant: Some(variant), ..Object::default() })
    }
}

fn tagged(variant: Option<&str>, value: Encoded) -> Written {
    match variant {
        Some(variant) => invalid::members([(variant, value)]).map(Some),
        None => value.map(Some),
    }
}

#[derive(Default)]
struct List {
    variant: Option<&'static str>,
    elements: Vec<Encoded>,
}

macro_rules! lists {
    ($($kind:ident::$add:ident),*) => {$(
        impl ser::$kind for List {
            type Ok = Option<Value>;
            type Error = Invalid;

            fn $add<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.elements.push(present(value));
                Ok(())
            }

            fn end(self) -> Written {
                tagged(self.variant, invalid::list(self.elements))
            }
        }
    )*};
}
lists!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

#[derive(Default)]
struct Object {
    variant: Option<&'static str>,
    /// A `RawValue` or a number of arbitrary precision: a struct whose one field is JSON text.
    holds_json: bool,
    key: String,
    members: Vec<(String, Encoded)>,
}

impl ser::SerializeMap for Object {
    type Ok = Option<Value>;
    type Error = Invalid;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key = match present(key)? {
            Value::String(text) => text,
            Value::Number(number) => number.to_string(),
            _ => return Err(Invalid::custom("a map's key must be text or a number")),
        };
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let key = std::mem::take(&mut self.key);
        self.members.extend(write(value).transpose().map(|value| (key, value)));
        Ok(())
    }

    fn end(self) -> Written {
        match self.members.first() {
            Some((_, Ok(Value::String(json)))) if self.holds_json => {
                serde_json::from_str(json).map(Some).map_err(Invalid::custom)
            }
            _ => tagged(self.variant, invalid::members(self.members)),
        }
    }
}

macro_rules! structs {
    ($($kind:ident),*) => {$(
        impl ser::$kind for Object {
            type Ok = Option<Value>;
            type Error = Invalid;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
                ser::SerializeMap::serialize_entry(self, key, value)
            }

            fn end(self) -> Written {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}
structs!(SerializeStruct, SerializeStructVariant);

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde_json::{json, value::RawValue};

    use super::*;

    #[derive(Serialize)]
    enum Shape {
        Dot,
        Round(f32),
        Line(u8, Option<u8>),
        Framed { width: u8, label: Option<String> },
    }

    #[test]
    fn none_is_left_out_of_objects_and_keeps_its_place_in_lists() {
        let shapes = [
            Shape::Dot,
            Shape::Round(0.1),
            Shape::Line(1, None),
            Shape::Framed { width: 2, label: None },
        ];
        assert_eq!(
            to_params(&shapes).unwrap(),
            json!(["Dot", { "Round": 0.1 }, { "Line": [1, null] }, { "Framed": { "width": 2 } }])
        );
        let map = BTreeMap::from([(1, None), (2, Some(None)), (3, Some(Some(true)))]);
        assert_eq!(to_params(&map).unwrap(), json!({ "2": null, "3": true }));
    }

    #[test]
    fn times_are_written_as_portals_take_them() {
        let instant: Timestamp = "2026-02-03T04:05:06.999Z".parse().unwrap();
        let zoned = instant.to_zoned_datetime(jiff::tz::TimeZone::fixed(jiff::tz::offset(3)));
        assert_eq!(
            to_params(&(instant, &zoned, zoned.datetime(), zoned.date())).unwrap(),
            json!([
                "2026-02-03T04:05:06+00:00",
                "2026-02-03T04:05:06+00:00",
                "2026-02-03 07:05:06",
                "2026-02-03"
            ])
        );
    }

    #[test]
    fn raw_json_is_sent_as_json() {
        let raw = RawValue::from_string("[1,{\"a\":null}]".into()).unwrap();
        assert_eq!(to_params(&raw).unwrap(), json!([1, { "a": null }]));
    }
}
