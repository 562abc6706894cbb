use std::{sync::Arc, time::Duration};

use super::{
    store::TokenStore,
    tokens::{TokenKey, Tokens},
};
use crate::{Error, ErrorKind, Pending, Result, sync::timeout};

const TIMEOUT: Duration = Duration::from_secs(15);
/// Longer than a holder needs for a refresh with its retries, unless the auth server is very slow.
const LOCK_TIMEOUT: Duration = Duration::from_secs(60);

/// One key of a store, with bounded waits and this crate's errors.
#[derive(Clone)]
pub(crate) struct StoreEntry {
    pub store: Arc<dyn TokenStore>,
    pub key: TokenKey,
}

impl StoreEntry {
    pub(crate) async fn load(&self) -> Result<Option<Tokens>> {
        self.attempt("load", TIMEOUT, self.store.load(&self.key)).await
    }

    pub(crate) async fn require(&self) -> Result<Tokens> {
        self.load().await?.ok_or_else(|| self.missing())
    }

    pub(crate) fn missing(&self) -> Error {
        let message = format!("no tokens are stored for {}; authorise the app", self.key);
        Error::new(ErrorKind::Reauthorize, message)
    }

    pub(crate) async fn save(&self, tokens: &Tokens) -> Result<()> {
        let saved = self.attempt("save", TIMEOUT, self.store.save(&self.key, tokens)).await;
        saved.map_err(|error| tokens.scrub(error))
    }

    pub(crate) async fn compare_and_save(&self, old: &Tokens, new: &Tokens) -> Result<bool> {
        let saving = self.store.compare_and_save(&self.key, old, new);
        self.attempt("save", TIMEOUT, saving).await.map_err(|error| old.scrub(new.scrub(error)))
    }

    pub(crate) async fn remove(&self) -> Result<()> {
        self.attempt("remove", TIMEOUT, self.store.remove(&self.key)).await
    }

    /// Runs `work` under the key's lock. Call it only in a task, since a caller's future can be parked with the lock held.
    pub(crate) async fn locked<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let lock = self.attempt("lock", LOCK_TIMEOUT, self.store.lock(&self.key)).await?;
        let outcome = work.await;
        lock.release().await;
        outcome
    }

    async fn attempt<T>(&self, verb: &str, limit: Duration, work: Pending<'_, T>) -> Result<T> {
        let late = |_| Err(format!("no answer within {limit:?}").into());
        timeout(limit, work).await.unwrap_or_else(late).map_err(|cause| {
            let message = format!("the token store cannot {verb} {}", self.key);
            Error::new(ErrorKind::Store, message).with_source(&*cause)
        })
    }
}
