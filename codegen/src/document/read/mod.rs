//! Bytes to JSON values, for files as people save them.

mod envelope;
mod text;
mod yaml;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde_json::Value;

pub(super) use self::envelope::open;
pub(super) use self::yaml::{Duplicates, parse as parse_yaml};
use crate::Error;

/// The largest file that is read.
pub(super) const MAX_BYTES: usize = 64 << 20;
/// The deepest nesting that is read; the JSON and YAML parsers stop there.
pub(super) const MAX_DEPTH: usize = 128;

/// Reads a document, a snapshot or an overlay, as JSON or YAML in UTF-8, UTF-16 or UTF-32.
/// `origin` names the source in messages.
///
/// # Errors
/// When the bytes hold none of these, or exceed the limits of size and nesting.
pub fn read(bytes: &[u8], origin: &str) -> Result<Value, Error> {
    parse(bytes).and_then(open).map_err(|message| Error::at(origin, message))
}

/// Like [`read`], from a stream, of which no more than the size limit is taken.
///
/// # Errors
/// As [`read`], and when the stream fails.
pub fn read_from(stream: impl Read, origin: &str) -> Result<Value, Error> {
    read(&bounded(stream, origin)?, origin)
}

/// Like [`read`], from a file.
///
/// # Errors
/// As [`read`], and when the file cannot be read.
pub fn read_file(path: &Path) -> Result<Value, Error> {
    open(read_data_file(path)?).map_err(|message| Error::at(path.display(), message))
}

/// Like [`read_file`], for JSON or YAML of any content.
///
/// # Errors
/// When the file cannot be read, is neither, or exceeds the limits of size and nesting.
pub fn read_data_file(path: &Path) -> Result<Value, Error> {
    let origin = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&origin, &error))?;
    parse(&bounded(file, &origin)?).map_err(|message| Error::at(&origin, message))
}

fn bounded(stream: impl Read, origin: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = stream.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| unreadable(origin, &error))
}

fn unreadable(origin: &str, error: &std::io::Error) -> Error {
    Error::at(origin, format_args!("cannot read the file: {error}"))
}

fn parse(bytes: &[u8]) -> Result<Value, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("the file is larger than the limit of {} MiB", MAX_BYTES >> 20));
    }
    let text = text::decode(bytes)?;
    // DOS tools end a file with Ctrl-Z, and a failed write can leave it padded with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let text = without_wrapping(text);
    let start = text.trim_start();
    if start.starts_with("HTTP/") {
        return Err(
            "the file starts with HTTP headers; save the body alone (curl without `-i`)".into()
        );
    }
    match start.chars().next() {
        None => Err("the file is empty; download it again".into()),
        Some('<') => Err("this is an HTML page, such as a login or error page, not JSON or YAML; \
                          check the webhook URL, or save the document with `b24gen pull`"
            .into()),
        Some('{' | '[') => parse_json(text),
        Some(_) => yaml::parse(text, Duplicates::LastWins),
    }
}

/// Drops what comes with text that is copied from a page: a Markdown fence, and `//` comments on top.
fn without_wrapping(mut text: &str) -> &str {
    if text.trim_start().starts_with("```") {
        text = text.trim_end().trim_end_matches('`');
    }
    while ["```", "//"].iter().any(|mark| text.trim_start().starts_with(mark)) {
        text = text.trim_start().split_once('\n').map_or("", |(_, rest)| rest);
    }
    text
}

fn parse_json(text: &str) -> Result<Value, String> {
    let error = match serde_json::from_str(text) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    if error.is_eof() {
        let (line, column) = (error.line(), error.column());
        return Err(format!(
            "the JSON is cut off at line {line}, column {column}; download the file again"
        ));
    }
    if error.to_string().starts_with("recursion limit") {
        return Err(too_deep());
    }
    // YAML's flow style starts like JSON. It also folds a line break inside a string into a space,
    // which would silently damage JSON that a console has wrapped.
    if error.to_string().starts_with("control character") {
        return Err(format!(
            "the JSON is invalid: {error}; if a console wrapped its lines, save it again"
        ));
    }
    yaml::parse(text, Duplicates::LastWins).map_err(|_| format!("the JSON is invalid: {error}"))
}

fn too_deep() -> String {
    format!("the nesting is deeper than the limit of {MAX_DEPTH} levels")
}
