//! Writing typed values in the form that a field wants.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

/// How a value is spelt on the wire. A type ignores the forms that are not its own.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Form {
    /// `"Y"` or `"N"`.
    Yn,
    /// `1` or `0`.
    Bit,
    /// A number, an amount of money or an address as a string.
    Text,
    /// Seconds since 1970.
    Unix,
    /// A binding as its bare id.
    Id,
    /// A binding as `{entityTypeId, entityId}`, a file as `[name, base64]`.
    Pair,
    /// A file as `{"fileData": [name, base64]}`.
    Data,
    /// A file as its content alone.
    Base64,
    /// Multifield rows with upper-case keys.
    Upper,
    /// Multifield rows as the keyed object of `crm.item`.
    Fm,
    /// Whatever a custom field of the value's type takes in `crm.deal.*` and its kin.
    ClassicCustom,
    /// Whatever a custom field of the value's type takes in `crm.item.*`.
    ItemCustom,
    /// Everything that the value holds, for `Serialize`.
    Stored,
    /// The 3.0 way.
    #[default]
    #[serde(other)]
    Plain,
}

impl Form {
    /// Whether compound values are written as one string.
    pub(crate) fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::ClassicCustom | Self::ItemCustom)
    }
}

/// A type that can be sent.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be sent as a Bitrix24 value")]
pub trait Encode {
    /// The value on the wire.
    fn encode(&self, form: Form) -> Value;

    /// A list of such values on the wire.
    fn encode_list(list: &[Self], form: Form) -> Value
    where
        Self: Sized,
    {
        list.iter().map(|element| element.encode(form)).collect()
    }
}

/// A stand-in for something that is settled when the call is sent, so that setters need not fail.
///
/// It is an object with one key that starts with NUL, which no field's name does.
pub(crate) enum Placeholder<'a> {
    /// A value that cannot be sent, with the reason.
    Invalid(&'a str),
    /// A value that an earlier command of a batch yields.
    Reference(&'a Value),
}

const INVALID: &str = "\0invalid";
const REFERENCE: &str = "\0reference";

impl<'a> Placeholder<'a> {
    pub(crate) fn of(value: &'a Value) -> Option<Self> {
        match value.as_object()?.iter().next()? {
            (key, reason) if key == INVALID => reason.as_str().map(Self::Invalid),
            (key, target) if key == REFERENCE => Some(Self::Reference(target)),
            _ => None,
        }
    }

    pub(crate) fn into_value(self) -> Value {
        match self {
            Self::Invalid(reason) => object([(INVALID, reason.into())]),
            Self::Reference(target) => object([(REFERENCE, target.clone())]),
        }
    }
}

/// An object of the given entries, less those that are null.
pub(crate) fn object<const N: usize>(entries: [(&str, Value); N]) -> Value {
    let present = entries.into_iter().filter(|(_, value)| !value.is_null());
    Value::Object(present.map(|(key, value)| (key.to_owned(), value)).collect())
}

impl Encode for i64 {
    fn encode(&self, form: Form) -> Value {
        if form == Form::Text { self.to_string().into() } else { (*self).into() }
    }
}

impl Encode for f64 {
    fn encode(&self, form: Form) -> Value {
        // serde_json would write null, which clears a field.
        if !self.is_finite() && form != Form::Stored {
            return Placeholder::Invalid("must be a finite number").into_value();
        }
        if form == Form::Text { self.to_string().into() } else { (*self).into() }
    }
}

impl Encode for bool {
    fn encode(&self, form: Form) -> Value {
        match form {
            Form::Yn | Form::ItemCustom => if *self { "Y" } else { "N" }.into(),
            Form::Bit | Form::ClassicCustom => u8::from(*self).into(),
            _ => (*self).into(),
        }
    }
}

impl Encode for String {
    fn encode(&self, _: Form) -> Value {
        self.as_str().into()
    }
}

impl Encode for Value {
    fn encode(&self, _: Form) -> Value {
        self.clone()
    }
}

impl Encode for () {
    fn encode(&self, _: Form) -> Value {
        Value::Null
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, form: Form) -> Value {
        self.as_ref().map_or(Value::Null, |value| value.encode(form))
    }
}

impl<T: Encode> Encode for Box<T> {
    fn encode(&self, form: Form) -> Value {
        T::encode(self, form)
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, form: Form) -> Value {
        T::encode_list(self, form)
    }
}

impl<T: Encode> Encode for BTreeMap<String, T> {
    fn encode(&self, form: Form) -> Value {
        let entries = self.iter().map(|(key, value)| (key.clone(), value.encode(form)));
        Value::Object(entries.collect::<Map<_, _>>())
    }
}
