//! All that the command prints. Text from a portal or a document never reaches a terminal raw.

use std::{
    fmt::Display,
    io::{self, Write},
};

use b24::__b24gen::{mask_secrets, printable};
use serde_json::Value;

use crate::failure::{Failure, Result};

/// Prints to stderr, with secrets masked and control characters escaped.
pub fn note(message: impl Display) {
    let mut stderr = io::stderr().lock();
    for line in mask_secrets(&message.to_string()).lines() {
        // There is nowhere left to report that stderr is closed.
        _ = writeln!(stderr, "{}", printable(line));
    }
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Warns once for each kind of warning. `place` gives the part of one that says what it is about.
pub fn warn_folded<T: Display>(warnings: &[T], place: impl Fn(&T) -> &str) {
    b24_codegen::fold::lines(warnings, place).iter().for_each(warn);
}

/// Shows the runtime's warnings, so that a long wait for a portal's limit is not a silent one.
pub fn show_runtime_warnings() {
    let level = tracing_subscriber::filter::LevelFilter::WARN;
    let format = tracing_subscriber::fmt().without_time().with_level(false).with_target(false);
    format.with_max_level(level).with_writer(|| Warnings).init();
}

/// Takes one formatted event in each write.
struct Warnings;

impl Write for Warnings {
    fn write(&mut self, event: &[u8]) -> io::Result<usize> {
        warn(String::from_utf8_lossy(event).trim());
        Ok(event.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Prints data to stdout as it is.
pub fn print(data: impl AsRef<[u8]>) -> Result {
    let mut stdout = io::stdout().lock();
    stdout.write_all(data.as_ref()).and_then(|()| stdout.flush()).map_err(|error| {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::OutputClosed,
            _ => Failure::new(format_args!("cannot write to stdout: {error}")),
        }
    })
}

/// Prints a value to stdout as indented JSON.
pub fn print_json(value: &Value) -> Result {
    print(harmless_json(&format!("{value:#}\n")))
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// For programs
    Json,
}

/// Prints a report to stdout. Its verdict is the exit code, so a closed pipe must not end the command.
pub fn print_report(format: Format, lines: &[String], json: &Value) -> Result {
    let printed = match format {
        Format::Text => print(
            lines
                .iter()
                .map(|line| format!("{}\n", printable(&mask_secrets(line))))
                .collect::<String>(),
        ),
        Format::Json => print_json(json),
    };
    printed.or_else(
        |failure| if matches!(failure, Failure::OutputClosed) { Ok(()) } else { Err(failure) },
    )
}

/// The same JSON, with the control characters that JSON allows unescaped turned into escapes too.
pub fn harmless_json(json: &str) -> String {
    let mut harmless = String::with_capacity(json.len());
    for c in json.chars() {
        if c >= '\u{7f}' && printable(c.encode_utf8(&mut [0; 4])).is_ascii() {
            harmless += &format!("\\u{:04x}", u32::from(c));
        } else {
            harmless.push(c);
        }
    }
    harmless
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_json_is_the_same_json() {
        let value = Value::from("я\u{1b}\u{7f}\u{9b}\u{202e}😀");
        let text = harmless_json(&value.to_string());
        assert_eq!(text, r#""я\u001b\u007f\u009b\u202e😀""#);
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
    }
}
