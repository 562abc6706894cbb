//! The untyped inside of generated input builders.

use std::fmt;

use serde_json::{Map, Value};

use crate::{
    Arg,
    json::{
        codec::Encoder,
        encode::{Encode, Form},
        invalid::{Encoded, Invalid},
        placeholder::Placeholder,
    },
    redact,
};

/// The inside of an input builder: its keys in the order that they were set.
#[derive(Clone, Default, PartialEq)]
#[must_use]
pub struct Fields {
    members: Map<String, Value>,
    invalid: Invalid,
}

impl Fields {
    /// No keys yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets `key`.
    pub fn set<T, N>(self, key: &str, value: impl Arg<T, N>) -> Self {
        self.set_as(key, value, Form::Plain)
    }

    /// Sets `key`, written in `form`.
    pub fn set_as<T, N>(self, key: &str, value: impl Arg<T, N>, form: Form) -> Self {
        self.put(key, value.into_json(form), form)
    }

    fn put(mut self, key: &str, value: Encoded, form: Form) -> Self {
        match (value, form) {
            (Ok(value), Form::ByKind) if Placeholder::from_value(&value).is_some() => {
                let reason = "is sent under a key for each kind, so it cannot be a reference; read the value first";
                self.invalid.set(&mut self.members, key, Err(Invalid::new(reason)));
            }
            (Ok(Value::Object(kinds)), Form::ByKind) => self.members.extend(kinds),
            (Ok(Value::Null), Form::ByKind) => {}
            (value, _) => self.invalid.set(&mut self.members, key, value),
        }
        self
    }

    /// Sets `key` to a record's field, if that has a value.
    pub fn copy<T: Encode>(self, key: &str, value: Option<&T>, form: Form) -> Self {
        match value {
            Some(value) => self.put(key, value.encode(form), form),
            None => self,
        }
    }

    /// The keys of another builder, less `keys`.
    pub fn without(builder: &dyn Builder, keys: &[&str]) -> Self {
        let mut fields = builder.fields().clone();
        for key in keys {
            // Setting a key forgets what was wrong with its value.
            fields.invalid.set(&mut fields.members, key, Ok(Value::Null));
            fields.members.shift_remove(*key);
        }
        fields
    }

    /// A copy for printing, without the values of `keys`.
    pub fn masked(&self, keys: &[&str]) -> Self {
        Self { members: redact::members(&self.members, keys), invalid: self.invalid.clone() }
    }

    /// The object on the wire.
    pub fn encoded(&self) -> Encoded {
        self.invalid.clone().or(self.members.clone())
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&redact::text(&Value::Object(self.members.clone()).to_string()))
    }
}

/// An input builder, implemented by `input!`.
pub trait Builder {
    /// Its inside.
    fn fields(&self) -> &Fields;
}

/// The codec of input builders.
pub enum BuilderCodec {}

impl<T: Builder> Encoder<T> for BuilderCodec {
    fn encode(builder: &T, _: Form) -> Encoded {
        builder.fields().encoded()
    }
}
