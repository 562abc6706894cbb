//! Serde helpers for the classic API's forms of values, for use as `#[serde(with = "b24::classic::yn")]` in your own types.
//!
//! All but [`or_none`] read alike, as generated entities do: `5` or `"5"`; `true`, `"Y"` or `"1"`; and into an
//! `Option`, any of `null`, `""`, `false` and `[]` for nothing. They differ in what they write. They apply to integers,
//! `f64`, `bool`, `String`, dates, this crate's values, generated types, and `Option`s, `Vec`s and `BTreeMap`s of those.
//! Add `default` where the key may be missing.
//!
//! ```
//! use b24::serde_json::{from_value, json, to_value};
//!
//! #[derive(serde::Deserialize, serde::Serialize)]
//! struct Plan {
//!     #[serde(with = "b24::classic::plain")]
//!     id: u64,
//!     #[serde(with = "b24::classic::yn")]
//!     active: bool,
//!     #[serde(default, with = "b24::classic::plain")]
//!     owner: Option<i64>,
//! }
//!
//! let plan: Plan = from_value(json!({ "id": "5", "active": "1", "owner": "" }))?;
//! assert_eq!(to_value(plan)?, json!({ "id": 5, "active": "Y", "owner": null }));
//! # Ok::<(), b24::serde_json::Error>(())
//! ```

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::json::encode::{Encode, Form};

fn write<S: Serializer>(value: &dyn Encode, form: Form, serializer: S) -> Result<S::Ok, S::Error> {
    match value.encode(form).map_err(serde::ser::Error::custom)? {
        _ if value.is_left_out() => serializer.serialize_none(),
        Value::Null => serializer.serialize_some(&Value::Null),
        encoded => encoded.serialize(serializer),
    }
}

macro_rules! forms {
    ($($(#[$doc:meta])* $name:ident = $form:ident;)*) => {$(
        $(#[$doc])*
        pub mod $name {
            use crate::json::{decode::Decode, encode::{Encode, Form}, serde_bridge};

            /// Reads any form.
            ///
            /// # Errors
            ///
            /// If the value is not a `T` in any form.
            pub fn deserialize<'de, T: Decode, D: serde::Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                serde_bridge::deserialize(deserializer)
            }

            /// Writes this module's form.
            ///
            /// # Errors
            ///
            /// If the serializer fails.
            pub fn serialize<T: Encode, S: serde::Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                super::write(value, Form::$form, serializer)
            }
        }
    )*};
}

forms! {
    /// Writes a value as REST 3.0 takes it.
    plain = Plain;
    /// Writes a boolean as `"Y"` or `"N"`.
    yn = Yn;
    /// Writes a boolean as `1` or `0`.
    bit = Bit;
    /// Writes a number, money or an address as a string: `"10"`, `"10.5|USD"`.
    text = Text;
    /// Writes a timestamp as seconds since 1970.
    unix = Unix;
    /// Writes an upload as `[name, base64]`, and a binding as `{entityTypeId, entityId}`.
    pair = Pair;
    /// Writes an upload as `{"fileData": [name, base64]}`.
    file_data = Data;
}

/// For an `Option` of a type of your own: `null`, `""`, `false`, `[]` and `{}` are `None`.
pub mod or_none {
    use serde::{Deserializer, Serialize, Serializer, de};

    /// Reads a `T`, or any form of nothing.
    ///
    /// # Errors
    ///
    /// If there is a value and it is not a `T`.
    pub fn deserialize<'de, T: de::DeserializeOwned, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        crate::json::serde_bridge::deserialize_unless_empty(deserializer)
    }

    /// Writes the `Option` as serde does.
    ///
    /// # Errors
    ///
    /// If the serializer fails.
    pub fn serialize<T: Serialize, S: Serializer>(
        value: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        value.serialize(serializer)
    }
}
