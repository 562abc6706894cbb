//! How often and how long a call tries again.

use std::time::Duration;

const FIRST_BACKOFF: Duration = Duration::from_millis(500);
const LONGEST_BACKOFF: Duration = Duration::from_secs(8);

/// The bounds on a call's retries. No setting makes the client repeat a write that could then run twice.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Retry {
    faults: u32,
    fault_time: Duration,
    refusals: u32,
    pub(crate) patience: Duration,
}

impl Default for Retry {
    fn default() -> Self {
        Self {
            faults: 3,
            fault_time: Duration::from_secs(15),
            refusals: 10,
            patience: Duration::from_secs(15 * 60),
        }
    }
}

impl Retry {
    /// Returns the first failure, and does not wait for operating time. A token is still refreshed and a rename
    /// followed.
    pub fn never() -> Self {
        Self::default().faults(0).refusals(0).patience(Duration::ZERO)
    }

    /// How many times to retry after a broken connection, a timeout or a gateway's error page. The default is 3.
    pub fn faults(mut self, retries: u32) -> Self {
        self.faults = retries;
        self
    }

    /// Once such faults and their backoff have taken this long, only a first retry is still made. The default is 15 seconds.
    pub fn fault_time(mut self, time: Duration) -> Self {
        self.fault_time = time;
        self
    }

    /// How many times to retry when the portal's request bucket is full. The default is 10.
    pub fn refusals(mut self, retries: u32) -> Self {
        self.refusals = retries;
        self
    }

    /// The longest to wait for a method's operating time, for a `Retry-After`, or to resend a write of unknown fate.
    /// The default is 15 minutes.
    pub fn patience(mut self, time: Duration) -> Self {
        self.patience = time;
        self
    }
}

/// What one call has spent of its retries. Each method gives the wait before the next one, if there is to be one.
pub(crate) struct Budget<'a> {
    retry: &'a Retry,
    faults: u32,
    /// Time in the queue for the bucket is left out, or a busy client would get no retries.
    fault_time: Duration,
    refusals: u32,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(retry: &'a Retry) -> Self {
        Self { retry, faults: 0, fault_time: Duration::ZERO, refusals: 0 }
    }

    /// An attempt met a fault after `took`.
    pub(crate) fn after_fault(&mut self, took: Duration, at_least: Duration) -> Option<Duration> {
        self.fault_time = self.fault_time.saturating_add(took);
        let in_time = self.faults == 0 || self.fault_time < self.retry.fault_time;
        let wait = self.wait(self.faults, self.retry.faults, at_least).filter(|_| in_time)?;
        self.faults += 1;
        self.fault_time = self.fault_time.saturating_add(wait);
        Some(wait)
    }

    /// An attempt found the bucket full.
    pub(crate) fn after_refusal(&mut self, at_least: Duration) -> Option<Duration> {
        let wait = self.wait(self.refusals, self.retry.refusals, at_least)?;
        self.refusals += 1;
        Some(wait)
    }

    fn wait(&self, spent: u32, allowed: u32, at_least: Duration) -> Option<Duration> {
        (spent < allowed && at_least <= self.retry.patience)
            .then(|| backoff(FIRST_BACKOFF, LONGEST_BACKOFF, spent).max(at_least))
    }
}

/// `first`, doubled for each earlier try up to `longest`, less up to half so that workers do not return together.
pub(crate) fn backoff(first: Duration, longest: Duration, earlier: u32) -> Duration {
    let full = first.saturating_mul(2_u32.saturating_pow(earlier)).min(longest);
    full.mul_f64(1.0 - fastrand::f64() / 2.0)
}
