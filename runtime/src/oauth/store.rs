use std::{
    collections::HashMap,
    fmt,
    future::ready,
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::time::timeout;

use super::{TokenKey, Tokens};
use crate::{Error, ErrorKind, Pending, Result, sync::lock};

const TIMEOUT: Duration = Duration::from_secs(15);
/// Longer than a living holder needs for a refresh with its retries.
const LOCK_TIMEOUT: Duration = Duration::from_secs(60);

/// Keeps one app's tokens.
///
/// A refresh token works once, so all who use a pair must share the store that holds it. [`Tokens`] serialises, and a
/// [`TokenKey`] prints as a name to keep it under. Methods added later will have defaults.
pub trait TokenStore: Send + Sync + 'static {
    /// The tokens last saved under `key`.
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>>;

    /// Replaces what is under `key`, wholly or not at all.
    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()>;

    /// Forgets `key`, if it is there.
    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()>;

    /// Waits until nobody else who shares the store holds the lock on `key`, and takes it.
    ///
    /// It must come free when the [`Lock`] is dropped or its process dies. The other methods are called while it is
    /// held, and must not wait for it.
    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock>;
}

/// The lock on one key of a [`TokenStore`].
#[must_use]
pub struct Lock {
    _guard: Box<dyn Send>,
}

impl Lock {
    /// A lock that is released by dropping `guard`.
    pub fn new(guard: impl Send + 'static) -> Self {
        Self { _guard: Box::new(guard) }
    }
}

impl fmt::Debug for Lock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lock").finish_non_exhaustive()
    }
}

/// A [`TokenStore`] that lasts as long as the process. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct MemoryStore {
    tokens: Arc<Mutex<HashMap<TokenKey, Tokens>>>,
    locks: Arc<Mutex<HashMap<TokenKey, Arc<tokio::sync::Mutex<()>>>>>,
}

impl MemoryStore {
    /// An empty store.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn insert(&self, key: &TokenKey, tokens: &Tokens) {
        lock(&self.tokens).insert(key.clone(), tokens.clone());
    }
}

impl TokenStore for MemoryStore {
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>> {
        Box::pin(ready(Ok(lock(&self.tokens).get(key).cloned())))
    }

    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()> {
        self.insert(key, tokens);
        Box::pin(ready(Ok(())))
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        lock(&self.tokens).remove(key);
        Box::pin(ready(Ok(())))
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        let mutex = lock(&self.locks).entry(key.clone()).or_default().clone();
        Box::pin(async { Ok(Lock::new(mutex.lock_owned().await)) })
    }
}

/// One key of a store, with bounded waits and this crate's errors.
#[derive(Clone)]
pub(super) struct Slot {
    pub store: Arc<dyn TokenStore>,
    pub key: TokenKey,
}

impl Slot {
    pub(super) async fn load(&self) -> Result<Option<Tokens>> {
        self.attempt("load", TIMEOUT, self.store.load(&self.key)).await
    }

    pub(super) async fn require(&self) -> Result<Tokens> {
        self.load().await?.ok_or_else(|| {
            let message = format!("no tokens are stored for {}; authorise the app", self.key);
            Error::new(ErrorKind::Reauthorize, message)
        })
    }

    pub(super) async fn save(&self, tokens: &Tokens) -> Result<()> {
        let saved = self.attempt("save", TIMEOUT, self.store.save(&self.key, tokens)).await;
        saved.map_err(|error| tokens.scrub(error))
    }

    pub(super) async fn remove(&self) -> Result<()> {
        self.attempt("remove", TIMEOUT, self.store.remove(&self.key)).await
    }

    pub(super) async fn lock(&self) -> Result<Lock> {
        self.attempt("lock", LOCK_TIMEOUT, self.store.lock(&self.key)).await
    }

    async fn attempt<T>(&self, verb: &str, limit: Duration, work: Pending<'_, T>) -> Result<T> {
        timeout(limit, work).await.unwrap_or_else(|late| Err(late.into())).map_err(|cause| {
            let message = format!("the token store cannot {verb} {}", self.key);
            Error::new(ErrorKind::Store, message).with_source(&*cause)
        })
    }
}
