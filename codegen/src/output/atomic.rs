//! Replacing a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use b24_fs::{Access, Draft};

use super::failed;
use crate::Error;

/// Writes a file and any missing folders, so that a reader sees the old bytes or the new and never a part.
///
/// # Errors
/// When the file cannot be written. It is then as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    // Unlike generated code, a snapshot's pinned names cannot be made again after a power cut.
    draft(path, bytes)?.commit().map_err(|error| failed(path, "replace", &error))
}

/// The file's new content, beside it under another name.
pub(super) fn draft(path: &Path, bytes: &[u8]) -> Result<Draft, Error> {
    let write = || -> io::Result<Draft> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut draft = Draft::create(path, Access::Default)?;
        draft.write_all(bytes).map(|()| draft)
    };
    write().map_err(|error| failed(path, "write", &error))
}
