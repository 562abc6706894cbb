use std::{
    pin::pin,
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::time::{Instant, timeout};

use super::lock;

/// Shows that a future is still being polled. It lapses two periods after it was last renewed. Clones share it.
#[derive(Clone)]
pub(crate) struct Lease {
    period: Duration,
    renewed_at: Arc<Mutex<Instant>>,
}

impl PartialEq for Lease {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.renewed_at, &other.renewed_at)
    }
}

impl Lease {
    pub(crate) fn new(period: Duration) -> Self {
        Self { period, renewed_at: Arc::new(Mutex::new(Instant::now())) }
    }

    pub(crate) fn renew(&self) {
        *lock(&self.renewed_at) = Instant::now();
    }

    pub(crate) fn has_lapsed(&self) -> bool {
        lock(&self.renewed_at).elapsed() >= 2 * self.period
    }

    /// Runs `work`, and renews the lease for as long as this future is polled.
    pub(crate) async fn keep<F: Future>(&self, work: F) -> F::Output {
        let mut work = pin!(work);
        loop {
            self.renew();
            if let Ok(output) = timeout(self.period, &mut work).await {
                return output;
            }
        }
    }
}
