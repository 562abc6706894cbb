use std::fmt;

use tokio::task::JoinHandle;

use super::tokens::{TokenKey, Tokens};
use crate::Pending;

/// Keeps one app's tokens.
///
/// A refresh token works once, so all who use a pair must share the store that holds it. [`Tokens`] serialises, and a
/// [`TokenKey`] prints as a name to keep it under. Keep the whole serialised record, which says how old its pair is.
/// Methods added later will have defaults.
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

    /// Saves `new` only if `key` still holds `old`, and tells whether it did. Every refresh is saved through this.
    ///
    /// The default loads, compares and saves, which is enough while the lock holds. Make it one atomic step if your lock can
    /// lapse, as one with a lease does.
    fn compare_and_save<'a>(
        &'a self,
        key: &'a TokenKey,
        old: &'a Tokens,
        new: &'a Tokens,
    ) -> Pending<'a, bool> {
        Box::pin(async move {
            if !self.load(key).await?.is_some_and(|stored| stored.is_same_record(old)) {
                return Ok(false);
            }
            self.save(key, new).await.map(|()| true)
        })
    }
}

/// The lock on one key of a [`TokenStore`].
#[must_use]
pub struct Lock {
    guard: Box<dyn Send>,
    /// The task that releases the lock once the guard is dropped.
    releasing: Option<JoinHandle<()>>,
}

impl Lock {
    /// A lock that is released by dropping `guard`.
    pub fn new(guard: impl Send + 'static) -> Self {
        Self { guard: Box::new(guard), releasing: None }
    }

    #[cfg(feature = "redis")]
    pub(crate) fn released_by(self, task: JoinHandle<()>) -> Self {
        Self { releasing: Some(task), ..self }
    }

    /// Returns once the lock is free, so that a process which ends next leaves none behind.
    pub(crate) async fn release(self) {
        drop(self.guard);
        if let Some(task) = self.releasing {
            let _ = task.await;
        }
    }
}

impl fmt::Debug for Lock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lock").finish_non_exhaustive()
    }
}
