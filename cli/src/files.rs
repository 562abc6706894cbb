//! Files named on the command line, where `-` stands for stdin or stdout.

use std::{io, path::Path};

use b24_codegen::document;
use serde_json::Value;

use crate::{failure::Result, terminal};

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads a document, a snapshot or an overlay.
pub fn read(path: &Path) -> Result<Value> {
    if is_standard_stream(path) {
        return Ok(document::read_from(io::stdin().lock(), "stdin")?);
    }
    Ok(document::read_file(path)?)
}

/// Writes JSON text. A file is replaced at one stroke, so a failure leaves the old one whole.
pub fn write_json(path: &Path, json: &str) -> Result {
    let json = terminal::harmless_json(json);
    if is_standard_stream(path) {
        return terminal::print(json);
    }
    Ok(b24_codegen::write_atomically(path, json.as_bytes())?)
}
