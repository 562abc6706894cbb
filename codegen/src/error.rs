//! What the generator reports: one error type for failures, and warnings for what it worked around.

use std::fmt;

/// Why generation failed. The message names the place and how to correct it.
///
/// `Debug` prints the same text as `Display`, so returning this error from the `main` of a build
/// script gives a readable report.
pub struct Error {
    message: Box<str>,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let lines: Vec<_> = message.to_string().lines().map(printable).collect();
        Self { message: lines.join("\n").into() }
    }

    /// An error about one file, or one part of a document.
    pub(crate) fn at(place: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{place}: {message}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Something that the generator worked around, such as a field that it could not type.
///
/// It displays as one line, free of control characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    place: String,
    message: String,
}

impl Warning {
    pub(crate) fn new(place: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { place: printable(&place.to_string()), message: printable(&message.to_string()) }
    }

    /// The method, schema, field or file that the warning is about.
    #[must_use]
    pub fn place(&self) -> &str {
        &self.place
    }

    /// What was found there, and what became of it.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}

/// Messages quote documents, whose text must not steer a terminal or pose as a Cargo directive.
fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_warning_is_one_harmless_line() {
        let warning = Warning::new("a\ncargo::rustc-cfg=x", "\u{1b}[2J");
        assert_eq!(warning.to_string(), r"a\ncargo::rustc-cfg=x: \u{1b}[2J");
    }
}
