//! Waiting and sharing.
//!
//! A caller's future can be *parked*: kept alive and not polled, as `buffer_unordered` keeps its futures while the body
//! of its loop runs. A whole runtime can be stopped in the same way, by a blocking call. So no caller's future holds an
//! async mutex or a permit here. It holds a [`Lease`], which lapses, and work that must finish runs in a task.

pub(crate) mod background;
mod lease;
mod per_runtime;
mod queue;

use std::{
    pin::pin,
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use tokio::time::{Instant, error::Elapsed};

pub(crate) use self::{
    lease::Lease,
    per_runtime::PerRuntime,
    queue::{Place, Queue},
};

/// A future that notices its deadline this late was parked.
const LATE: Duration = Duration::from_secs(1);
/// How long it then gets to collect what arrived meanwhile.
const EXTRA_TIME: Duration = Duration::from_secs(5);

pub(crate) type BoxFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// Locks state that is valid between any two statements, so that another thread's panic does not spread.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Like tokio's `timeout`, except that work which was parked past its deadline may still finish.
pub(crate) async fn timeout<F: Future>(limit: Duration, work: F) -> Result<F::Output, Elapsed> {
    let (mut work, started) = (pin!(work), Instant::now());
    match tokio::time::timeout(limit, &mut work).await {
        Err(_) if started.elapsed() > limit.saturating_add(LATE) => {
            tokio::time::timeout(limit.min(EXTRA_TIME), work).await
        }
        outcome => outcome,
    }
}
