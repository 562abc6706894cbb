use serde_json::{Value, json};

/// Stands in JSON for a value that JSON cannot hold. Such values pass through users' own `Serialize` types, so they have
/// no other way into a call.
///
/// It is an object with one key that starts with NUL, which no field's name does.
pub(crate) enum Placeholder<'a> {
    /// A value that an earlier command of a batch yields.
    Reference(&'a Value),
    /// A `Filter`, an `Order` or a `Selection`, by the name of its type. Its JSON depends on the method.
    Query(&'a str),
}

const REFERENCE: &str = "\0reference";
const QUERY: &str = "\0query";

impl<'a> Placeholder<'a> {
    pub(crate) fn from_value(value: &'a Value) -> Option<Self> {
        match value.as_object()?.iter().next()? {
            (key, target) if key == REFERENCE => Some(Self::Reference(target)),
            (key, name) if key == QUERY => name.as_str().map(Self::Query),
            _ => None,
        }
    }

    pub(crate) fn into_value(self) -> Value {
        match self {
            Self::Reference(target) => json!({ REFERENCE: target }),
            Self::Query(name) => json!({ QUERY: name }),
        }
    }
}
