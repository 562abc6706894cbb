use std::{
    fs::{self, TryLockError},
    io,
    path::{Path, PathBuf},
    time::Duration,
};

use b24_fs::Access;

use super::{Lock, TokenKey, TokenStore, Tokens};
use crate::Pending;

const LOCK_POLL: Duration = Duration::from_millis(25);

/// A [`TokenStore`] in a folder, one JSON file for each key. The processes of one machine can share it.
///
/// Files are replaced atomically, and keep their owner and mode. On Unix a new one can be read only by the folder's
/// owner, even if root writes it; elsewhere it inherits the folder's rights.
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
        self.on_file(key, "json", |path| {
            create_folder(path)?;
            b24_fs::write(path, Access::Private, &record?)
        })
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        // The lock's file stays: with it gone, two processes could each lock a file of that name.
        self.on_file(key, "json", |path| if_present(fs::remove_file(path)).map(drop))
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        Box::pin(async move {
            let open = |path: &Path| {
                create_folder(path)?;
                b24_fs::open_lock_file(path, &path.with_extension("json"))
            };
            let file = self.on_file(key, "lock", open).await?;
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

fn create_folder(file: &Path) -> io::Result<()> {
    file.parent().map_or(Ok(()), b24_fs::create_private_folder)
}
