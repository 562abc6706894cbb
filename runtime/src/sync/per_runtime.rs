use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use tokio::runtime::{Handle, Id};

use super::lock;

/// Connections are made again after this long, so that they follow a name that has moved, and those of a runtime that has
/// ended are forgotten.
const LIFETIME: Duration = Duration::from_secs(60);

/// Connections, kept apart for each tokio runtime.
///
/// A connection is driven by a task of the runtime that opened it, and that runtime may be blocked or gone.
pub(crate) struct PerRuntime<T>(Mutex<HashMap<Id, (Arc<T>, Instant)>>);

impl<T> Default for PerRuntime<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> PerRuntime<T> {
    /// The current runtime's value, which `make` supplies if there is none.
    pub(crate) fn get_or(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let mut values = lock(&self.0);
        values.retain(|_, (_, made_at)| made_at.elapsed() < LIFETIME);
        let entry = values.entry(Handle::current().id());
        entry.or_insert_with(|| (Arc::new(make()), Instant::now())).0.clone()
    }

    /// Forgets `value`, unless it has been replaced already.
    #[cfg(feature = "redis")]
    pub(crate) fn discard(&self, value: &Arc<T>) {
        lock(&self.0).retain(|_, (kept, _)| !Arc::ptr_eq(kept, value));
    }
}
