//! Writes the one line of text that describes a method or an entity to the runtime.

use std::fmt::{self, Write};

use proc_macro2::TokenStream;
use quote::quote;

/// JSON text. A JSON library would be compiled a second time, for the host, by everyone who uses a derive.
#[derive(Clone)]
pub(crate) struct Json(String);

impl Json {
    pub(crate) fn object(members: impl IntoIterator<Item = (impl AsRef<str>, Self)>) -> Self {
        let member =
            |(key, value): (_, Self)| format!("{}:{value}", Self::from(AsRef::<str>::as_ref(&key)));
        Self(format!("{{{}}}", members.into_iter().map(member).collect::<Vec<_>>().join(",")))
    }

    pub(crate) fn list(elements: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let elements: Vec<_> = elements.into_iter().map(|element| element.into().0).collect();
        Self(format!("[{}]", elements.join(",")))
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        let mut json = String::from('"');
        for letter in text.chars() {
            let _ = match letter {
                '"' | '\\' | ..' ' => write!(json, "\\u{:04x}", u32::from(letter)),
                _ => json.write_char(letter),
            };
        }
        Self(json + "\"")
    }
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<bool> for Json {
    fn from(flag: bool) -> Self {
        Self(flag.to_string())
    }
}

impl From<u32> for Json {
    fn from(number: u32) -> Self {
        Self(number.to_string())
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The static `__B24_CATALOG`, which holds `description` under `key`.
pub(crate) fn one_line(b24: &TokenStream, key: &str, description: &Json) -> TokenStream {
    let line = format!("{key}\t{description}");
    quote!(static __B24_CATALOG: #b24::__v1::Catalog = #b24::__v1::Catalog::new(&[#line]);)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_break_the_line_or_the_json() {
        let json = Json::object([("a\"", Json::list(["\\\t\nя"])), ("b", true.into())]);
        assert_eq!(json.0, r#"{"a\u0022":["\u005c\u0009\u000aя"],"b":true}"#);
    }
}
