use std::fmt;

use serde_json::{Map, Value};

use crate::{
    Result,
    json::decode::{self, Decode},
    redact,
};

/// The custom fields of a record that the generator was not told of, under the keys that the portal used.
#[derive(Clone, Default, PartialEq)]
pub struct CustomFields(pub(crate) Map<String, Value>);

impl CustomFields {
    /// The field `key` as a `T`, such as `i64`, `Vec<String>`, [`Money`](crate::Money) or a `jiff` date.
    /// `None` if it is empty or did not come.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`](crate::ErrorKind::Decode) if the value is not a `T`.
    pub fn get<T: Decode>(&self, key: &str) -> Result<Option<T>> {
        decode::typed(key, self.raw(key))
    }

    /// The field `key` as the portal sent it.
    #[must_use]
    pub fn raw(&self, key: &str) -> Option<&Value> {
        self.0.get(key)
    }

    /// Every key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value))
    }

    /// Whether no custom field came.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Debug for CustomFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        redact::Masked(&self.0).fmt(f)
    }
}
