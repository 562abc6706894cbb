use std::{
    collections::{HashMap, HashSet},
    future::ready,
    sync::{Arc, Mutex},
};

use tokio::sync::watch;

use super::{Lock, TokenKey, TokenStore, Tokens};
use crate::{Pending, sync::lock};

type LockedKeys = Arc<watch::Sender<HashSet<TokenKey>>>;

/// A [`TokenStore`] that lasts as long as the process. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct MemoryStore {
    tokens: Arc<Mutex<HashMap<TokenKey, Tokens>>>,
    /// Not async mutexes, which hand the lock to the next waiter even if that one is parked.
    locked: LockedKeys,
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
        Box::pin(async move {
            let mut changes = self.locked.subscribe();
            while !self.locked.send_if_modified(|locked| locked.insert(key.clone())) {
                changes.changed().await?;
            }
            Ok(Lock::new(Unlock(self.locked.clone(), key.clone())))
        })
    }
}

struct Unlock(LockedKeys, TokenKey);

impl Drop for Unlock {
    fn drop(&mut self) {
        self.0.send_if_modified(|locked| locked.remove(&self.1));
    }
}
