use std::{
    fs::{self, DirBuilder, File, OpenOptions, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use super::{Lock, TokenKey, TokenStore, Tokens};
use crate::{Pending, random};

const LOCK_POLL: Duration = Duration::from_millis(25);

/// A [`TokenStore`] in a folder, one JSON file for each key. The processes of one machine can share it.
///
/// Files are replaced atomically. On Unix only their owner can read them; elsewhere they inherit the folder's rights.
/// The lock is the operating system's, so it comes free when its holder dies.
#[derive(Clone, Debug)]
pub struct FileStore {
    folder: PathBuf,
}

impl FileStore {
    /// A store in `folder`, which is made when it is first needed.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Works on one of the key's files, off the async threads.
    fn on_file<T: Send + 'static>(
        &self,
        key: &TokenKey,
        extension: &str,
        work: impl FnOnce(&Path) -> io::Result<T> + Send + 'static,
    ) -> Pending<'static, T> {
        let path = self.folder.join(format!("{key}.{extension}"));
        let named = move || work(&path).map_err(|error| format!("{}: {error}", path.display()));
        Box::pin(async { Ok(tokio::task::spawn_blocking(named).await??) })
    }
}

impl TokenStore for FileStore {
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>> {
        self.on_file(key, "json", |path| {
            let read = |record: Vec<u8>| Tokens::from_record(&record).map_err(io::Error::other);
            if_present(fs::read(path))?.map(read).transpose()
        })
    }

    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()> {
        let record = serde_json::to_vec_pretty(tokens);
        self.on_file(key, "json", |path| replace(path, &record?))
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        // The lock's file stays: with it gone, two processes could each lock a file of that name.
        self.on_file(key, "json", |path| if_present(fs::remove_file(path)).map(drop))
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        Box::pin(async move {
            let file = self.on_file(key, "lock", open_private).await?;
            loop {
                match file.try_lock() {
                    Ok(()) => return Ok(Lock::new(file)),
                    Err(TryLockError::WouldBlock) => tokio::time::sleep(LOCK_POLL).await,
                    Err(TryLockError::Error(error)) => return Err(error.into()),
                }
            }
        })
    }
}

fn if_present<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    use io::ErrorKind::{InvalidFilename, NotFound};
    match outcome {
        Err(error) if matches!(error.kind(), NotFound | InvalidFilename) => Ok(None),
        other => other.map(Some),
    }
}

fn open_private(path: &Path) -> io::Result<File> {
    let (mut folder, mut file) = (DirBuilder::new(), OpenOptions::new());
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
        folder.mode(0o700);
        file.mode(0o600);
    }
    folder.recursive(true).create(path.parent().unwrap_or(path))?;
    file.write(true).create(true).truncate(false).open(path)
}

fn replace(path: &Path, record: &[u8]) -> io::Result<()> {
    let draft = path.with_extension(format!("{}.tmp", random::token().map_err(io::Error::other)?));
    let write = |mut file: File| file.write_all(record).and_then(|()| file.sync_all());
    if let Err(error) = open_private(&draft).and_then(write).and_then(|()| fs::rename(&draft, path))
    {
        let _ = fs::remove_file(&draft);
        return Err(error);
    }
    // Makes the rename outlast a power cut, on the systems where a folder can be synced.
    let _ = path.parent().map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}
