use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks state that is valid between any two statements, so that another thread's panic does not spread.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
