//! One method's operating time, and what follows from it. Nothing here waits.
//!
//! A portal sums the time in ten one-minute buckets and refuses a call when the sum is over its ceiling. Each reply
//! gives the sum, which includes other processes' calls, and when the oldest bucket expires.

use std::time::Duration;

use jiff::Timestamp;
use tokio::time::Instant;

use crate::{Time, retry::backoff, sync::Lease};

const WINDOW: Duration = Duration::from_secs(600);
/// The length of a bucket, and the most that one request can cost in the cloud.
const MINUTE: Duration = Duration::from_secs(60);
/// Bounds a `Retry-After`, so that one absurd reply cannot stop a method for good.
const LONGEST_BLOCK: Duration = Duration::from_secs(3600);
/// Portals cut their instants to whole seconds.
const SECOND: Duration = Duration::from_secs(1);
/// From this part of the ceiling, calls are spaced to the rate that could go on for ever.
pub(super) const SLOW_FROM: f64 = 0.8;
/// From this part, calls wait for a bucket to expire.
const STOP_FROM: f64 = 0.95;

#[derive(Default)]
pub(super) struct Meter {
    sample: Option<Sample>,
    /// A running average of what one run adds to the sum.
    cost: Duration,
    /// The requests that are admitted and not yet answered, each with how many times it runs the method.
    requests: Vec<(Lease, u32)>,
    next_at: Option<Instant>,
    blocked_until: Option<Instant>,
    /// Blocks since the last success.
    blocks: u32,
}

#[derive(Clone, Copy)]
struct Sample {
    used: Duration,
    received: Instant,
    reset: Instant,
    finish: Option<Timestamp>,
}

/// When a method may run.
#[derive(Clone, Copy)]
pub(super) enum Readiness {
    Now,
    /// Ask again after this short time.
    Slowed(Duration),
    /// Its time is spent until then.
    Spent(Duration),
}

impl Meter {
    fn sample(&self) -> Option<Sample> {
        self.sample.filter(|sample| sample.received.elapsed() < WINDOW + MINUTE)
    }

    pub(super) fn used(&self) -> Duration {
        self.sample().map_or(Duration::ZERO, |sample| sample.used)
    }

    pub(super) fn resets_in(&self) -> Option<Duration> {
        self.sample().and_then(|sample| until(sample.reset))
    }

    pub(super) fn readiness(&self, runs: u32, ceiling: Duration) -> Readiness {
        if let Some(wait) = self.blocked_until.and_then(until) {
            return Readiness::Spent(wait);
        }
        let is_spent = |sum| part(sum, ceiling) >= STOP_FROM;
        let sum = self.used() + self.cost_of(runs.saturating_sub(1));
        if let Some(wait) = self.resets_in().filter(|_| is_spent(sum)) {
            return Readiness::Spent(wait);
        }
        // Only a reply tells what a reset has freed or a run has cost, so near the ceiling calls go one at a time.
        let running = self.running();
        let is_uncertain = self.blocks > 0 || is_spent(sum + self.cost * running);
        if is_uncertain && running > 0 {
            return Readiness::Slowed(SECOND / 4);
        }
        self.next_at.and_then(until).map_or(Readiness::Now, Readiness::Slowed)
    }

    /// A parked request does not count, since its reply may never be read.
    fn running(&self) -> u32 {
        self.requests.iter().filter(|(lease, _)| !lease.has_lapsed()).map(|(_, runs)| runs).sum()
    }

    pub(super) fn finish(&mut self, request: &Lease) {
        self.requests.retain(|(lease, _)| lease != request);
    }

    pub(super) fn start(&mut self, request: Lease, runs: u32, ceiling: Duration) {
        self.requests.push((request, runs));
        let gap = self.cost_of(runs).as_secs_f64() / part(ceiling, WINDOW);
        let gap = Duration::from_secs_f64(gap.min(WINDOW.as_secs_f64()));
        self.next_at = (part(self.used(), ceiling) >= SLOW_FROM).then(|| Instant::now() + gap);
    }

    fn cost_of(&self, runs: u32) -> Duration {
        (self.cost * runs).min(MINUTE)
    }

    pub(super) fn note_time(&mut self, time: &Time) {
        if self.blocked_until.and_then(until).is_none() {
            self.blocks = 0;
        }
        let Some(used) = time.operating.map(|used| used.min(WINDOW * 1000)) else { return };
        let (now, finish, last) = (Instant::now(), time.finish.or(time.start), self.sample());
        // Replies to concurrent calls overtake each other.
        if last.is_some_and(|last| finish.is_some() && (finish, used) < (last.finish, last.used)) {
            return;
        }
        let added = last.map_or(time.processing, |last| used.checked_sub(last.used));
        if let Some(added) = added.map(|added| added.min(MINUTE)) {
            self.cost = if self.cost.is_zero() { added } else { (self.cost * 3 + added) / 4 };
        }
        // The portal's clock is compared with itself, so it need not agree with ours.
        let resets_in = time.operating_reset_at.zip(finish).map_or(MINUTE, |(reset, finish)| {
            reset.duration_since(finish).try_into().unwrap_or_default()
        });
        let reset = now + resets_in.min(WINDOW) + SECOND;
        self.sample = Some(Sample { used, received: now, reset, finish });
    }

    /// Returns how long the block is taken to last, unless it was known already.
    pub(super) fn note_blocked(
        &mut self,
        ceiling: Duration,
        retry_after: Option<Duration>,
    ) -> Option<Duration> {
        if self.blocked_until.and_then(until).is_some() {
            return None;
        }
        // A refusal carries no timing. A distant reset is waited for only if the last sample explains the block.
        let is_explained = part(self.used(), ceiling) >= 0.5;
        let known = self.resets_in().filter(|reset| is_explained || *reset <= MINUTE);
        let wait = known.unwrap_or_else(|| backoff(4 * SECOND, MINUTE, self.blocks));
        let wait = wait.max(retry_after.unwrap_or_default().min(LONGEST_BLOCK));
        self.blocks += 1;
        self.blocked_until = Some(Instant::now() + wait);
        Some(wait)
    }
}

pub(super) fn part(time: Duration, whole: Duration) -> f64 {
    time.div_duration_f64(whole)
}

fn until(instant: Instant) -> Option<Duration> {
    instant.checked_duration_since(Instant::now()).filter(|wait| !wait.is_zero())
}
