//! Files named on the command line, where `-` stands for stdin or stdout.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use b24_codegen::document;
use serde_json::Value;

use crate::{
    failure::{Failure, Result},
    terminal,
};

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
    replace(path, json.as_bytes())
        .map_err(|error| Failure::new(format_args!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A pipe or a device cannot be replaced, and must not be.
        return fs::write(path, content);
    }
    // Through a link, it is the file at its end that is meant.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, where a temporary file is private to its owner.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(content)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
