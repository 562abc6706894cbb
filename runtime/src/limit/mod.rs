//! Keeps a client within a portal's limits: the leaky bucket of requests, and each method's operating time.
//!
//! Every client does this by itself. This module is for sharing one bucket between clients or processes, and for
//! reading what has been used.

mod limiter;
mod meter;
mod operating;
mod pacer;
mod plan;
mod usage;

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

pub use self::{
    limiter::{Bucket, Limiter, MemoryLimiter},
    plan::Plan,
    usage::{MethodUsage, Usage},
};
use self::{
    operating::{Claim, Operating},
    pacer::{Epoch, Pacer},
};
use crate::{Result, Time};

/// What is known of one portal's limits. The clients of an app's users on that portal share it.
pub(crate) struct Limits {
    pub plan: Plan,
    pacer: Pacer,
    operating: Operating,
    requests: AtomicU64,
    refusals: AtomicU64,
    honours_keys: AtomicBool,
}

/// Permission to send one request. Its methods count as running until it is dropped.
pub(crate) struct Admission<'a> {
    epoch: Epoch,
    claim: Claim<'a>,
}

impl Admission<'_> {
    /// Runs the request. Its methods stop counting as running if it is parked.
    pub(crate) async fn during<F: Future>(&self, request: F) -> F::Output {
        self.claim.lease.keep(request).await
    }
}

impl Limits {
    pub(crate) fn new(plan: Plan, limiter: Option<Arc<dyn Limiter>>) -> Self {
        Self {
            pacer: Pacer::new(plan.bucket, limiter),
            operating: Operating::new(plan.operating_ceiling),
            requests: AtomicU64::new(0),
            refusals: AtomicU64::new(0),
            honours_keys: AtomicBool::new(plan.honours_keys),
            plan,
        }
    }

    /// Waits until a request that runs `methods` fits both limits.
    ///
    /// Operating time is checked at the head of the queue, so that what was learnt while queueing counts. A call that
    /// has to wait for it leaves the queue to other methods.
    pub(crate) async fn admit(
        &self,
        portal: &str,
        methods: &[String],
        patience: Duration,
    ) -> Result<Admission<'_>> {
        let mut waiter = self.operating.waiter(methods, patience);
        loop {
            waiter.ready().await?;
            let paced = waiter.hold(self.pacer.take(portal, || waiter.may_run())).await;
            if let Some((epoch, _place)) = paced
                && let Some(claim) = waiter.claim()
            {
                self.requests.fetch_add(1, Relaxed);
                return Ok(Admission { epoch, claim });
            }
        }
    }

    /// The portal refused an admitted request for its rate.
    pub(crate) async fn note_full(&self, portal: &str, admission: &Admission<'_>) {
        self.refusals.fetch_add(1, Relaxed);
        self.pacer.slow_down(portal, admission.epoch).await;
    }

    /// Whether the portal is known to answer a repeated `Idempotency-Key` from its records.
    pub(crate) fn honours_keys(&self) -> bool {
        self.honours_keys.load(Relaxed)
    }

    pub(crate) fn note_honours_keys(&self, honours: bool) {
        self.honours_keys.store(honours, Relaxed);
    }

    pub(crate) fn usage(&self) -> Usage {
        Usage {
            requests: self.requests.load(Relaxed),
            refusals: self.refusals.load(Relaxed),
            rate: self.pacer.rate(),
            methods: self.operating.usage(),
        }
    }

    /// Records the timing of one run of `method`, alone or in a batch.
    pub(crate) fn note_time(&self, method: &str, time: &Time) {
        self.operating.note_time(method, time);
    }

    /// Records that the portal refused `method` for its operating time.
    pub(crate) fn note_blocked(&self, method: &str, retry_after: Option<Duration>) {
        self.refusals.fetch_add(1, Relaxed);
        self.operating.note_blocked(method, retry_after);
    }

    /// Waits out the block on `method`, unless that outlasts `patience`.
    pub(crate) async fn wait_for_method(&self, method: &str, patience: Duration) -> Result<()> {
        self.operating.waiter(&[method.to_owned()], patience).ready().await
    }
}
