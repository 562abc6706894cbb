//! This crate's types in any serde format. Reading keeps a number's digits where the format allows.

use std::fmt;

use serde::{
    Serialize, Serializer,
    de::{
        self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor,
        value::{MapAccessDeserializer, SeqAccessDeserializer},
    },
};
use serde_json::{Map, Value};

use super::{
    decode::Decode,
    encode::{Encode, Form},
    reader::{Numbers, Reader},
};

/// The name under which `serde_json` hands over a value's own text. Any other format takes it for a newtype's name.
const RAW_VALUE: &str = "$serde_json::private::RawValue";

/// Gives serde's traits to types of this crate that have `Encode` and `Decode`.
macro_rules! impl_serde {
    ($($name:ty),*) => {$(
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::json::serde_bridge::serialize(self, serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::json::serde_bridge::deserialize(deserializer)
            }
        }
    )*};
}
pub(crate) use impl_serde;

/// `Serialize` for anything that can be sent.
pub fn serialize<S: Serializer>(value: &dyn Encode, serializer: S) -> Result<S::Ok, S::Error> {
    value.encode(Form::Stored).map_err(serde::ser::Error::custom)?.serialize(serializer)
}

/// `Deserialize` for anything that can be read, as liberal as a reply's reading.
pub fn deserialize<'de, T: Decode, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let Json { text, numbers } = deserializer.deserialize_newtype_struct(RAW_VALUE, AnyValue)?;
    T::require(&mut Reader::new(&text).with_numbers(numbers)).map_err(de::Error::custom)
}

/// Reads any type through serde, or `None` for `null`, `false` and whatever is empty.
pub(crate) fn deserialize_unless_empty<'de, T: de::DeserializeOwned, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    let Json { text, numbers } = deserializer.deserialize_newtype_struct(RAW_VALUE, AnyValue)?;
    let value: Value = serde_json::from_str(&text).map_err(de::Error::custom)?;
    if value == false || super::is_empty(&value) {
        return Ok(None);
    }
    // The text keeps the digits, and the tree gives errors without a misleading line and column.
    let exact = matches!(numbers, Numbers::Exact).then(|| serde_json::from_str(&text).ok());
    exact.flatten().map_or_else(|| T::deserialize(value), Ok).map(Some).map_err(de::Error::custom)
}

/// Valid JSON.
struct Json {
    text: String,
    numbers: Numbers,
}

impl From<Value> for Json {
    fn from(value: Value) -> Self {
        Self { text: value.to_string(), numbers: Numbers::Floats }
    }
}

struct AnyValue;

macro_rules! scalars {
    ($($visit:ident($scalar:ty))*) => {$(
        fn $visit<E: de::Error>(self, scalar: $scalar) -> Result<Json, E> {
            Ok(Value::from(scalar).into())
        }
    )*};
}

impl<'de> Visitor<'de> for AnyValue {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    scalars!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str));

    fn visit_i128<E: de::Error>(self, whole: i128) -> Result<Json, E> {
        Ok(Json { text: whole.to_string(), numbers: Numbers::Exact })
    }

    fn visit_u128<E: de::Error>(self, whole: u128) -> Result<Json, E> {
        Ok(Json { text: whole.to_string(), numbers: Numbers::Exact })
    }

    fn visit_unit<E: de::Error>(self) -> Result<Json, E> {
        Ok(Value::Null.into())
    }

    fn visit_none<E: de::Error>(self) -> Result<Json, E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Json, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Json, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Json, A::Error> {
        Value::deserialize(SeqAccessDeserializer::new(list)).map(Json::from)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Json, A::Error> {
        let mut object = Map::new();
        match map.next_key::<String>()? {
            Some(key) if key == RAW_VALUE => return map.next_value(),
            // With its feature `arbitrary_precision`, `serde_json` gives a number's text in the same way.
            Some(key) if key == "$serde_json::private::Number" => return map.next_value(),
            Some(key) => drop(object.insert(key, map.next_value()?)),
            None => return Ok(Value::Object(object).into()),
        }
        object.extend(Map::deserialize(MapAccessDeserializer::new(map))?);
        Ok(Value::Object(object).into())
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(RawText)
    }
}

struct RawText;

impl RawText {
    /// Any format could use the private key, so the text is checked.
    fn checked<E: de::Error>(text: &str, numbers: Numbers) -> Result<Json, E> {
        serde_json::from_str::<de::IgnoredAny>(text).map_err(E::custom)?;
        Ok(Json { text: text.to_owned(), numbers })
    }
}

impl<'de> Visitor<'de> for RawText {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON text")
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Json, E> {
        Self::checked(text, Numbers::Exact)
    }

    /// Text that is not the input's own comes from a reader, or was printed from a `Value`.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Json, E> {
        Self::checked(text, Numbers::MaybeFloats)
    }
}
