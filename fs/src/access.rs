//! Who owns a file and who may read it.

use std::{
    fs::{self, DirBuilder, File, Metadata},
    io,
    path::Path,
};

use super::folder_of;

/// Who may read a new file.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Access {
    /// Whoever the process's umask allows.
    Default,
    /// On Unix, only the owner of its folder, so that one run as root does not lock a service out of its own files.
    Private,
}

impl Access {
    pub(crate) fn create_new(self, path: &Path) -> io::Result<File> {
        let mut options = File::options();
        #[cfg(unix)]
        if self == Self::Private {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let file = options.write(true).create_new(true).open(path)?;
        if let (Self::Private, Ok(folder)) = (self, fs::metadata(folder_of(path))) {
            copy_owner(&folder, &file);
        }
        Ok(file)
    }
}

/// Gives `file` the mode of `original`, and its owner and group as far as this process may.
///
/// # Errors
///
/// If the mode cannot be set.
pub fn copy_access(original: &Metadata, file: &File) -> io::Result<()> {
    copy_owner(original, file);
    // Some file systems give every file one mode, and refuse to set any.
    if file.metadata()?.permissions() == original.permissions() {
        return Ok(());
    }
    file.set_permissions(original.permissions())
}

/// Only root can give a file away, but a member of a group can keep the group.
#[cfg(unix)]
fn copy_owner(original: &Metadata, file: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(original.uid()), Some(original.gid()))
        .or_else(|_| fchown(file, None, Some(original.gid())));
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) {}

/// Whether `path` is a link by which its owner could make root overwrite someone else's file.
#[cfg(unix)]
pub(crate) fn leads_to_another_owner(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let owners =
        fs::symlink_metadata(path).and_then(|link| Ok((link.uid(), fs::metadata(path)?.uid())));
    owners.is_ok_and(|(link, target)| link != 0 && link != target)
}

#[cfg(not(unix))]
pub(crate) fn leads_to_another_owner(_: &Path) -> bool {
    false
}

/// Makes `path` and its missing parents, each private to the owner of the folder that holds it.
///
/// # Errors
///
/// If a folder cannot be made.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    if path.as_os_str().is_empty() || path.is_dir() {
        return Ok(());
    }
    path.parent().map_or(Ok(()), create_private_folder)?;
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    if let Err(error) = builder.create(path) {
        // Another process may have made it meanwhile.
        return if path.is_dir() { Ok(()) } else { Err(error) };
    }
    #[cfg(unix)]
    if let Ok(parent) = fs::metadata(folder_of(path)) {
        use std::os::unix::fs::{MetadataExt, lchown};
        let _ = lchown(path, Some(parent.uid()), Some(parent.gid()));
    }
    Ok(())
}

/// Opens a file that is only ever locked. A missing one is made with the access of `like`, or else privately.
///
/// # Errors
///
/// If it can be neither made nor opened.
pub fn open_lock_file(path: &Path, like: &Path) -> io::Result<File> {
    match Access::Private.create_new(path) {
        Ok(file) => {
            fs::metadata(like).map_or(Ok(()), |like| copy_access(&like, &file))?;
            Ok(file)
        }
        // NFS locks only a file that is open for writing, and other systems lock any.
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            File::options().write(true).open(path).or_else(|_| File::open(path))
        }
        Err(error) => Err(error),
    }
}
