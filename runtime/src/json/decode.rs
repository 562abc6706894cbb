//! Liberal reading: any form of a value is accepted, and no meaning is guessed.

use std::collections::BTreeMap;

use serde_json::Value;

use super::reader::{Reader, Scalar};
use crate::error::mismatch::Mismatch;

/// What decoding yields: a value, or `None` for any form of "nothing".
pub type Decoded<T> = Result<Option<T>, Mismatch>;

/// A type that can be read from a reply.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a Bitrix24 reply",
    note = "use a field's own type, an entity, or a struct that derives `b24::Select`"
)]
pub trait Decode: Sized {
    /// Consumes one value.
    fn decode(json: &mut Reader<'_>) -> Decoded<Self>;

    /// Consumes one value in a place where "nothing" is not an answer.
    fn require(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        required(json, Self::decode)
    }
}

/// Reads a value with `decode`, and fails if there is none.
pub(super) fn required<T>(
    json: &mut Reader<'_>,
    decode: impl FnOnce(&mut Reader<'_>) -> Decoded<T>,
) -> Result<T, Mismatch> {
    let mut start = json.clone();
    decode(json)?.ok_or_else(|| Mismatch::expected("a value", start.raw()))
}

/// Decodes a JSON tree, for values that did not come straight from a reply.
pub(crate) fn from_value<T: Decode>(value: &Value) -> Decoded<T> {
    T::decode(&mut Reader::new(&value.to_string()))
}

/// Reads one of the loose values that an entity or a result keeps as JSON.
pub(crate) fn typed<T: Decode>(key: &str, value: Option<&Value>) -> crate::Result<Option<T>> {
    let decoded = value.map_or(Ok(None), from_value);
    decoded.map_err(|mismatch| crate::Error::decode(&mismatch.under(key)))
}

/// Decodes a JSON tree, where a value that is not a `T` counts as none.
pub(crate) fn read<T: Decode>(value: &Value) -> Option<T> {
    from_value(value).ok().flatten()
}

/// Reads a value that is sent as a string or a number. `false` and `""` are nothing.
pub(crate) fn parsed<T>(
    json: &mut Reader<'_>,
    what: &str,
    parse: impl FnOnce(&str) -> Option<T>,
) -> Decoded<T> {
    json.scalar(what, |scalar| match scalar {
        Scalar::Nothing | Scalar::Bool(false) => Some(None),
        Scalar::Bool(true) => None,
        Scalar::Number(text) => parse(text).map(Some),
        Scalar::Text(text) if text.is_empty() => Some(None),
        Scalar::Text(text) => parse(&text).map(Some),
    })
}

/// Reads a scalar that stands where a container should, which can only mean nothing.
pub(crate) fn nothing<T>(json: &mut Reader<'_>, what: &str) -> Decoded<T> {
    json.scalar(what, |scalar| match scalar {
        Scalar::Nothing | Scalar::Bool(false) | Scalar::Number("0") => Some(None),
        Scalar::Text(text) if text.is_empty() => Some(None),
        _ => None,
    })
}

pub(crate) fn parse_integer(text: &str) -> Option<i64> {
    let whole = match text.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
        _ => text,
    };
    whole.parse().ok()
}

pub(crate) fn parse_bool(text: &str) -> Option<bool> {
    match text {
        "Y" | "y" | "1" | "true" => Some(true),
        "N" | "n" | "0" | "false" => Some(false),
        _ => None,
    }
}

impl Decode for i64 {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        match json.digits() {
            Some(number) => Ok(Some(number)),
            None => parsed(json, "an integer", parse_integer),
        }
    }
}

impl Decode for f64 {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        parsed(json, "a number", |text| text.parse().ok().filter(|number: &f64| number.is_finite()))
    }
}

impl Decode for bool {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        match json.peek() {
            b't' | b'f' => Ok(Some(json.raw() == "true")),
            _ => parsed(json, "a boolean", parse_bool),
        }
    }
}

impl Decode for String {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        json.scalar("a string", |scalar| match scalar {
            Scalar::Nothing | Scalar::Bool(false) => Some(None),
            Scalar::Bool(true) => None,
            Scalar::Number(text) => Some(Some(text.to_owned())),
            Scalar::Text(text) => Some(Some(text.into_owned())),
        })
    }
}

impl Decode for Value {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        Self::require(json).map(|value| Some(value).filter(|value| !value.is_null()))
    }

    fn require(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        json.deserialize()
    }
}

impl Decode for () {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        json.raw();
        Ok(Some(()))
    }
}

impl<T: Decode> Decode for Option<T> {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        T::decode(json).map(Some)
    }

    fn require(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        if json.is_container() && !json.is_empty_container() {
            T::require(json).map(Some)
        } else {
            T::decode(json)
        }
    }
}

/// Reads a member of a list or a map, where an empty container is an empty value if the type has one.
fn member<T: Decode>(json: &mut Reader<'_>) -> Decoded<T> {
    if json.is_empty_container() { Ok(T::require(json).ok()) } else { T::decode(json) }
}

/// The same inside the answer itself, where a list keeps its nulls at any depth.
fn required_member<T: Decode>(json: &mut Reader<'_>) -> Decoded<T> {
    if json.peek() == b'[' && !json.is_empty_container() {
        T::require(json).map(Some)
    } else {
        member(json)
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        list(json, member)
    }

    /// Where a list is the answer itself, its positions may matter, so a null is not passed over.
    fn require(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        let element = |json: &mut Reader<'_>| match json.peek() {
            b'n' => T::require(json).map(Some),
            _ => required_member(json),
        };
        if json.peek() == b'{' && !has_numeric_keys(json) && json.is_wrapper() {
            json.mark_as_stand_in();
            return T::require(json).map(|only| vec![only]);
        }
        list(json, element).map(Option::unwrap_or_default)
    }
}

/// PHP sends a list with gaps in its keys as an object, and a list of one as its element at times.
fn list<T: Decode>(
    json: &mut Reader<'_>,
    element: fn(&mut Reader<'_>) -> Decoded<T>,
) -> Decoded<Vec<T>> {
    if !json.is_container() {
        let mut ahead = json.clone();
        if nothing::<()>(&mut ahead, "").is_ok() {
            *json = ahead;
            return Ok(None);
        }
        return Ok(T::decode(json)?.map(|only| vec![only]));
    }
    if json.peek() == b'{' && !has_numeric_keys(json) {
        return Ok(Some(T::decode(json)?.into_iter().collect()));
    }
    let mut list = Vec::new();
    json.members(&mut |_, json| element(json).map(|element| list.extend(element)))?;
    Ok(Some(list))
}

/// Whether the object at the cursor is a PHP list with gaps.
pub(crate) fn has_numeric_keys(json: &Reader<'_>) -> bool {
    let mut numeric = true;
    let visited = json.clone().members(&mut |key, json| {
        numeric &= key.is_none_or(|key| key.parse::<i64>().is_ok());
        json.raw();
        Ok(())
    });
    numeric && visited.is_ok()
}

/// PHP sends a map whose keys happen to count from zero as a list.
fn map<T: Decode>(
    json: &mut Reader<'_>,
    value: fn(&mut Reader<'_>) -> Decoded<T>,
) -> Decoded<BTreeMap<String, T>> {
    if !json.is_container() {
        return nothing(json, "an object");
    }
    let mut map = BTreeMap::new();
    let mut index = 0_usize;
    json.members(&mut |key, json| {
        let key = key.map_or_else(|| index.to_string(), str::to_owned);
        index += 1;
        let mut again = json.clone();
        map.extend(value(json)?.or_else(|| T::require(&mut again).ok()).map(|v| (key, v)));
        Ok(())
    })?;
    Ok(Some(map))
}

impl<T: Decode> Decode for BTreeMap<String, T> {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        map(json, member)
    }

    fn require(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        map(json, required_member).map(Option::unwrap_or_default)
    }
}
