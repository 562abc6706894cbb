//! How often and how long a call tries again.

use std::time::Duration;

use tokio::time::Instant;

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

    /// Once such faults have gone on this long, only a first retry is still made. The default is 15 seconds.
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

/// What one call has spent of its retries.
pub(crate) struct Budget<'a> {
    retry: &'a Retry,
    faults: u32,
    failing_since: Option<Instant>,
    refusals: u32,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(retry: &'a Retry) -> Self {
        Self { retry, faults: 0, failing_since: None, refusals: 0 }
    }

    /// The wait before retrying an attempt that began at `began` and met a fault, if a retry is left.
    pub(crate) fn after_fault(&mut self, began: Instant) -> Option<Duration> {
        let failing_for = self.failing_since.get_or_insert(began).elapsed();
        let in_time = self.faults == 0 || failing_for < self.retry.fault_time;
        spend(&mut self.faults, self.retry.faults).filter(|_| in_time)
    }

    /// The wait before retrying an attempt that found the bucket full, if a retry is left.
    pub(crate) fn after_refusal(&mut self) -> Option<Duration> {
        // The portal is alive, and the time in its queue is not time spent failing.
        self.failing_since = None;
        spend(&mut self.refusals, self.retry.refusals)
    }
}

fn spend(spent: &mut u32, allowed: u32) -> Option<Duration> {
    let wait = (*spent < allowed).then(|| backoff(FIRST_BACKOFF, LONGEST_BACKOFF, *spent))?;
    *spent += 1;
    Some(wait)
}

/// `first`, doubled for each earlier try up to `longest`, less up to half so that workers do not return together.
pub(crate) fn backoff(first: Duration, longest: Duration, earlier: u32) -> Duration {
    let full = first.saturating_mul(2_u32.saturating_pow(earlier)).min(longest);
    full.mul_f64(1.0 - fastrand::f64() / 2.0)
}
