//! Replaces a file in one step, so that a reader sees the old bytes or the new ones and never a part.
//!
//! The runtime, the generator and the command all write through this crate. A replaced file keeps its owner and its
//! mode, and a symbolic link stays a link: the file that it leads to is replaced.

mod access;

use std::{
    fs::{self, File, Metadata},
    io::{self, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering},
};

pub use self::access::{Access, copy_access, create_private_folder, open_lock_file};

/// Replaces the file at `path` with `bytes`, durably. Its folder must exist.
///
/// # Errors
///
/// If the file cannot be written. It is then as it was.
pub fn write(path: &Path, access: Access, bytes: &[u8]) -> io::Result<()> {
    let mut draft = Draft::create(path, access)?;
    draft.write_all(bytes)?;
    draft.commit()
}

/// The file that writing to `path` replaces, with its metadata if it exists.
///
/// # Errors
///
/// If `path` is a folder, a device or anything else that is not a regular file.
pub fn resolve(path: &Path) -> io::Result<(PathBuf, Option<Metadata>)> {
    let target = if path.is_symlink() { fs::canonicalize(path).ok() } else { None };
    let target = target.unwrap_or_else(|| path.to_owned());
    let existing = fs::metadata(&target).ok();
    if target.file_name().is_none() || existing.as_ref().is_some_and(|found| !found.is_file()) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
    }
    Ok((target, existing))
}

/// Renames a file whose content is on disk already, so that the new name outlasts a power cut.
///
/// # Errors
///
/// If the rename fails.
pub fn rename_durably(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)?;
    // Not every system can sync a folder.
    let _ = File::open(folder_of(to)).and_then(|folder| folder.sync_all());
    Ok(())
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file's new content, under a temporary name beside it. Dropping it leaves the file as it was.
#[derive(Debug)]
pub struct Draft {
    file: File,
    staged: Staged,
}

impl Draft {
    /// Starts replacing the file at `path`. `access` applies only if there is no such file yet.
    ///
    /// # Errors
    ///
    /// If `path` is not a regular file, or its folder is missing or not writable.
    pub fn create(path: &Path, access: Access) -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let path = std::path::absolute(path)?;
        let is_untrusted = access == Access::Private && access::leads_to_another_owner(&path);
        let (target, existing) = if is_untrusted { (path, None) } else { resolve(&path)? };
        // Nobody else may open the draft before it has the mode of the file that it replaces.
        let access = if existing.is_some() { Access::Private } else { access };
        let (file, temporary) = loop {
            let number = COUNT.fetch_add(1, Ordering::Relaxed);
            let temporary =
                target.with_file_name(format!(".b24-{}-{number}.tmp", std::process::id()));
            match access.create_new(&temporary) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => break (created?, temporary),
            }
        };
        let draft = Self { file, staged: Staged { temporary: Some(temporary), target } };
        if let Some(existing) = existing {
            copy_access(&existing, &draft.file)?;
        }
        Ok(draft)
    }

    /// Puts the content in place, so that it outlasts a power cut.
    ///
    /// # Errors
    ///
    /// If the content cannot be synced or renamed.
    pub fn commit(self) -> io::Result<()> {
        self.file.sync_all()?;
        self.close().rename_with(rename_durably)
    }

    /// Closes the draft without syncing it, for output that can be made again.
    #[must_use]
    pub fn close(self) -> Staged {
        self.staged
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// A finished [`Draft`] that holds no open file, so that many can wait to be committed together.
#[derive(Debug)]
pub struct Staged {
    temporary: Option<PathBuf>,
    target: PathBuf,
}

impl Staged {
    /// Puts the content in place.
    ///
    /// # Errors
    ///
    /// If the rename fails.
    pub fn commit(self) -> io::Result<()> {
        self.rename_with(|from, to| fs::rename(from, to))
    }

    fn rename_with(mut self, rename: fn(&Path, &Path) -> io::Result<()>) -> io::Result<()> {
        if let Some(temporary) = &self.temporary {
            rename(temporary, &self.target)?;
        }
        self.temporary = None;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(temporary) = &self.temporary {
            let _ = fs::remove_file(temporary);
        }
    }
}
