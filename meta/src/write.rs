//! Descriptions as JSON text, which needs no library.

use std::fmt::Write as _;

use crate::{Map, Value};

/// A part of a description that can be written.
pub trait Write {
    /// Appends it as compact JSON, which never holds a tab or a line break.
    fn write(&self, out: &mut String);

    /// It as compact JSON.
    fn to_json_text(&self) -> String {
        let mut text = String::new();
        self.write(&mut text);
        text
    }
}

impl Write for str {
    fn write(&self, out: &mut String) {
        out.push('"');
        for letter in self.chars() {
            let _ = match letter {
                '"' | '\\' => write!(out, "\\{letter}"),
                ..' ' => write!(out, "\\u{:04x}", u32::from(letter)),
                _ => out.write_char(letter),
            };
        }
        out.push('"');
    }
}

impl Write for String {
    fn write(&self, out: &mut String) {
        self.as_str().write(out);
    }
}

impl Write for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }
}

impl Write for u64 {
    fn write(&self, out: &mut String) {
        let _ = write!(out, "{self}");
    }
}

impl<T: Write> Write for Option<T> {
    fn write(&self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => out.push_str("null"),
        }
    }
}

impl<T: Write> Write for [T] {
    fn write(&self, out: &mut String) {
        out.push('[');
        for (position, element) in self.iter().enumerate() {
            out.push_str(if position == 0 { "" } else { "," });
            element.write(out);
        }
        out.push(']');
    }
}

impl<T: Write> Write for Vec<T> {
    fn write(&self, out: &mut String) {
        self.as_slice().write(out);
    }
}

impl<T: Write> Write for [T; 2] {
    fn write(&self, out: &mut String) {
        self.as_slice().write(out);
    }
}

impl<T: Write> Write for Map<T> {
    fn write(&self, out: &mut String) {
        object(self.iter().map(|(key, value)| (key, value as &dyn Write)), out);
    }
}

#[cfg(feature = "json")]
impl Write for Value {
    fn write(&self, out: &mut String) {
        let _ = write!(out, "{self}");
    }
}

#[cfg(feature = "json")]
impl Write for crate::Object {
    fn write(&self, out: &mut String) {
        object(self.iter().map(|(key, value)| (key.as_str(), value as &dyn Write)), out);
    }
}

#[cfg(not(feature = "json"))]
impl Write for Value {
    fn write(&self, _: &mut String) {
        match *self {}
    }
}

pub(crate) fn object<'a>(
    members: impl Iterator<Item = (&'a str, &'a dyn Write)>,
    out: &mut String,
) {
    out.push('{');
    for (position, (key, value)) in members.enumerate() {
        out.push_str(if position == 0 { "" } else { "," });
        key.write(out);
        out.push(':');
        value.write(out);
    }
    out.push('}');
}
