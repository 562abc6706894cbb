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
    /// Some classic methods take `UF_AUTO_1` and answer with `ufAuto1`. Either name finds the field.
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
        let as_camel_case = || reply_keys(key).iter().find_map(|key| self.0.get(key));
        let as_original =
            || self.iter().find(|(own, _)| reply_keys(own).iter().any(|it| it == key));
        self.0.get(key).or_else(as_camel_case).or_else(|| as_original().map(|(_, value)| value))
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

/// The keys that a reply may have the field `name` under. Tasks and CRM items rename `UF_` fields, each in its own way.
pub(crate) fn reply_keys(name: &str) -> Vec<String> {
    let mut keys = vec![name.to_owned()];
    let Some(words) = name.strip_prefix("UF_") else { return keys };
    let (mut plain, mut keeping_numbers_apart) = ("uf".to_owned(), "uf".to_owned());
    for word in words.split('_') {
        let is_digit = |letter: char| letter.is_ascii_digit();
        if keeping_numbers_apart.ends_with(is_digit) && word.starts_with(is_digit) {
            keeping_numbers_apart.push('_');
        }
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        let word = first.to_ascii_uppercase() + &rest.to_ascii_lowercase();
        plain += &word;
        keeping_numbers_apart += &word;
    }
    keys.extend([plain, keeping_numbers_apart]);
    keys.extend(words.strip_prefix("CRM_").map(|rest| format!("ufCrm_{rest}")));
    keys.dedup();
    keys
}
