//! Writing typed values in the form that a field wants.

use std::collections::BTreeMap;

pub use b24_meta::Form;
use serde_json::Value;

use super::invalid::{self, Encoded, Invalid};

/// A type that can be sent.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be sent as a Bitrix24 value")]
pub trait Encode {
    /// The value on the wire.
    fn encode(&self, form: Form) -> Encoded;

    /// Whether it is left out of an object, as opposed to being written as null.
    fn is_left_out(&self) -> bool {
        false
    }

    /// A list of such values on the wire.
    fn encode_list(list: &[Self], form: Form) -> Encoded
    where
        Self: Sized,
    {
        invalid::list(list.iter().map(|element| element.encode(form)))
    }
}

/// An object of the given entries, less those that are null.
pub(crate) fn object<const N: usize>(entries: [(&str, Value); N]) -> Value {
    let present = entries.into_iter().filter(|(_, value)| !value.is_null());
    Value::Object(present.map(|(key, value)| (key.to_owned(), value)).collect())
}

impl Encode for i64 {
    fn encode(&self, form: Form) -> Encoded {
        Ok(if form == Form::Text { self.to_string().into() } else { (*self).into() })
    }
}

impl Encode for f64 {
    fn encode(&self, form: Form) -> Encoded {
        // serde_json would write null, which clears a field.
        if !self.is_finite() {
            return Err(Invalid::new("must be a finite number"));
        }
        Ok(if form == Form::Text { self.to_string().into() } else { (*self).into() })
    }
}

impl Encode for bool {
    fn encode(&self, form: Form) -> Encoded {
        Ok(match form {
            Form::Yn | Form::ItemCustom => if *self { "Y" } else { "N" }.into(),
            Form::Bit | Form::ClassicCustom => u8::from(*self).into(),
            _ => (*self).into(),
        })
    }
}

impl Encode for String {
    fn encode(&self, _: Form) -> Encoded {
        Ok(self.as_str().into())
    }
}

impl Encode for Value {
    fn encode(&self, _: Form) -> Encoded {
        Ok(self.clone())
    }
}

impl Encode for () {
    fn encode(&self, _: Form) -> Encoded {
        Ok(Value::Null)
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, form: Form) -> Encoded {
        self.as_ref().map_or(Ok(Value::Null), |value| value.encode(form))
    }

    fn is_left_out(&self) -> bool {
        self.is_none()
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, form: Form) -> Encoded {
        T::encode_list(self, form)
    }
}

impl<T: Encode> Encode for BTreeMap<String, T> {
    fn encode(&self, form: Form) -> Encoded {
        invalid::members(self.iter().map(|(key, value)| (key, value.encode(form))))
    }
}
