//! Replacing a file in one step.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::failed;
use crate::Error;

/// Writes a file and any missing folders, so that a reader sees the old bytes or the new and never a part.
///
/// # Errors
/// When the file cannot be written. It is then as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    // Unlike generated code, a snapshot's pinned names cannot be made again after a power cut.
    let synced =
        Staged::stage(path, bytes).and_then(|(staged, file)| file.sync_all().map(|()| staged));
    synced.map_err(|error| failed(path, "write", &error))?.commit()
}

/// A file's new content, beside it under another name until it is committed or dropped.
pub(super) struct Staged {
    temporary: PathBuf,
    target: PathBuf,
}

impl Staged {
    pub(super) fn new(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        Self::stage(path, bytes)
            .map(|(staged, _)| staged)
            .map_err(|error| failed(path, "write", &error))
    }

    fn stage(path: &Path, bytes: &[u8]) -> io::Result<(Self, File)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        // A symbolic link stays one: the file that it leads to is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        target.parent().map_or(Ok(()), fs::create_dir_all)?;
        let (mut file, temporary) = loop {
            let name = format!(
                ".b24-{}-{}.tmp",
                std::process::id(),
                COUNT.fetch_add(1, Ordering::Relaxed)
            );
            let temporary = target.with_file_name(name);
            match File::create_new(&temporary) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => break (created?, temporary),
            }
        };
        let staged = Self { temporary, target };
        existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()))?;
        file.write_all(bytes)?;
        Ok((staged, file))
    }

    pub(super) fn commit(self) -> Result<(), Error> {
        fs::rename(&self.temporary, &self.target)
            .map_err(|error| failed(&self.target, "replace", &error))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a commit there is nothing left to remove.
        fs::remove_file(&self.temporary).ok();
    }
}
