use std::fmt;

use serde_json::{Map, Value};

use crate::Violation;

/// A value as JSON, or why it cannot be sent. Setters cannot fail, so they keep the reasons until the call is checked.
pub type Encoded = Result<Value, Invalid>;

/// Every part of a value that cannot be sent, each with its path.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Invalid(pub(crate) Vec<Violation>);

impl Invalid {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self(vec![Violation::general(reason)])
    }

    /// Places every part under `key`.
    pub(crate) fn under(mut self, key: &str) -> Self {
        for Violation { field, .. } in &mut self.0 {
            *field =
                Some(field.take().map_or_else(|| key.to_owned(), |path| format!("{key}.{path}")));
        }
        self
    }

    /// Takes `value` as the member `key`. An invalid one is noted here, and gives null.
    pub(crate) fn member(&mut self, key: impl fmt::Display, value: Encoded) -> Value {
        value.unwrap_or_else(|invalid| {
            self.0.extend(invalid.under(&key.to_string()).0);
            Value::Null
        })
    }

    /// Sets the member `key` of `object`, and forgets what was wrong with its earlier value.
    pub(crate) fn set(&mut self, object: &mut Map<String, Value>, key: &str, value: Encoded) {
        let is_under_key = |path: &String| {
            path.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.0.retain(|violation| !violation.field.as_ref().is_some_and(is_under_key));
        object.insert(key.to_owned(), self.member(key, value));
    }

    /// `value`, unless something has been noted.
    pub(crate) fn or(self, value: impl Into<Value>) -> Encoded {
        if self.0.is_empty() { Ok(value.into()) } else { Err(self) }
    }
}

/// A list of all the elements, or what is wrong with each.
pub(crate) fn list(elements: impl IntoIterator<Item = Encoded>) -> Encoded {
    let mut invalid = Invalid::default();
    let elements = elements.into_iter().enumerate();
    let list: Value = elements.map(|(index, element)| invalid.member(index, element)).collect();
    invalid.or(list)
}

/// An object of all the members, or what is wrong with each.
pub(crate) fn members(members: impl IntoIterator<Item = (impl Into<String>, Encoded)>) -> Encoded {
    let (mut invalid, mut object) = (Invalid::default(), Map::new());
    for (key, value) in members {
        let key = key.into();
        let value = invalid.member(&key, value);
        object.insert(key, value);
    }
    invalid.or(object)
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Violation::to_string).collect::<Vec<_>>().join("; "))
    }
}

impl std::error::Error for Invalid {}

impl serde::ser::Error for Invalid {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self::new(reason.to_string())
    }
}
