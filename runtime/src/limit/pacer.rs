//! Paces requests to the leaky bucket, first come first served.
//!
//! Only the head of the queue takes from the bucket, at the moment it may go. Nothing is reserved ahead, so a call that
//! is dropped or parked while it waits costs the others nothing.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::time::{Instant, sleep};

use super::{Bucket, Limiter, MemoryLimiter, plan::Size};
use crate::{
    Pending, redact,
    sync::{Place, Queue, lock, timeout},
};

/// Seconds of the bucket left unused, because requests do not arrive as evenly as they leave.
const HEADROOM: f64 = 0.5;
/// A refusal halves the share of the rate, down to this.
const LEAST_SHARE: f64 = 1.0 / 16.0;
/// The share regained in a second.
const RECOVERY: f64 = 0.01;
const LIMITER_TIMEOUT: Duration = Duration::from_secs(2);
/// How long a limiter that has failed is left alone.
const LIMITER_REST: Duration = Duration::from_secs(10);

pub(super) struct Pacer {
    size: Option<Size>,
    shared: Option<Arc<dyn Limiter>>,
    own: MemoryLimiter,
    queue: Queue,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// When the share was last cut, and to what.
    cut: Option<(Instant, f64)>,
    epoch: Epoch,
    limiter_failed_at: Option<Instant>,
}

/// Counts the cuts, so that the refusals of requests that left together cause only one.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Epoch(u64);

impl State {
    fn share(&self) -> f64 {
        self.cut.map_or(1.0, |(at, share)| (share + RECOVERY * at.elapsed().as_secs_f64()).min(1.0))
    }
}

impl Pacer {
    pub(super) fn new(size: Option<Size>, shared: Option<Arc<dyn Limiter>>) -> Self {
        let (own, queue, state) = Default::default();
        Self { size, shared, own, queue, state }
    }

    /// Waits for room in the bucket and takes it, unless `is_wanted` says no by then. The next call waits until the place
    /// is dropped.
    pub(super) async fn take(
        &self,
        portal: &str,
        is_wanted: impl Fn() -> bool,
    ) -> Option<(Epoch, Option<Place>)> {
        let place = self.size.map(|_| self.queue.join());
        while let Some(place) = &place {
            place.turn().await;
            let bucket = self.bucket(portal).filter(|_| is_wanted())?;
            let wait = place.hold(self.try_take(&bucket)).await;
            if wait.is_zero() {
                break;
            }
            place.hold(sleep(wait)).await;
        }
        Some((lock(&self.state).epoch, place))
    }

    /// Requests a second, as slowed by refusals.
    pub(super) fn rate(&self) -> Option<f64> {
        self.size.map(|size| size.rate * lock(&self.state).share())
    }

    /// A paced request was refused, so someone else fills the bucket too, or it is smaller than the plan says.
    pub(super) async fn slow_down(&self, portal: &str, sent_in: Epoch) {
        {
            let mut state = lock(&self.state);
            if state.epoch != sent_in {
                return;
            }
            state.cut = Some((Instant::now(), (state.share() / 2.0).max(LEAST_SHARE)));
            state.epoch.0 += 1;
        }
        let Some(bucket) = self.bucket(portal) else { return };
        tracing::warn!(rate = self.rate(), "the portal's request bucket is full; slowing down");
        self.own.fill_now(&bucket);
        if let Some(limiter) = self.working_limiter() {
            self.ask(limiter.fill(&bucket)).await;
        }
    }

    fn bucket(&self, portal: &str) -> Option<Bucket> {
        let Size { capacity, rate } = self.size?;
        let depth = f64::from(capacity - 1) / rate;
        let room = Duration::from_secs_f64(depth - HEADROOM.min(depth / 10.0));
        Some(Bucket::new(portal, Duration::from_secs_f64(1.0 / self.rate()?), room))
    }

    /// Takes room in the bucket, or says how long to wait for it.
    async fn try_take(&self, bucket: &Bucket) -> Duration {
        if let Some(limiter) = self.working_limiter()
            && let Some(wait) = self.ask(limiter.take(bucket)).await
        {
            if wait.is_zero() {
                // Keeps the stand-in level, so that an outage does not begin with a second burst.
                self.own.take_now(bucket);
            }
            return wait;
        }
        self.own.take_now(bucket)
    }

    fn working_limiter(&self) -> Option<&dyn Limiter> {
        let failed_at = lock(&self.state).limiter_failed_at;
        self.shared.as_deref().filter(|_| failed_at.is_none_or(|at| at.elapsed() >= LIMITER_REST))
    }

    async fn ask<T>(&self, question: Pending<'_, T>) -> Option<T> {
        let answer =
            timeout(LIMITER_TIMEOUT, question).await.unwrap_or_else(|late| Err(late.into()));
        let failed_at = answer.is_err().then(Instant::now);
        let had_failed = std::mem::replace(&mut lock(&self.state).limiter_failed_at, failed_at);
        match (&answer, had_failed) {
            (Err(error), None) => {
                let error = redact::excerpt(&error.to_string(), 200);
                tracing::warn!(error, "the shared limiter fails; this client paces itself alone");
            }
            (Ok(_), Some(_)) => tracing::info!("the shared limiter works again"),
            _ => {}
        }
        answer.ok()
    }
}
