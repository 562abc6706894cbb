use std::{
    collections::HashMap,
    future::ready,
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::time::Instant;

use crate::{Pending, sync::lock};

/// Keeps the level of portals' buckets for all the clients that share it.
///
/// A level is a backlog: the time that the bucket needs to drain. It starts at zero and falls as time passes. While a
/// limiter fails or is slow to answer, each client paces itself alone. Methods added later will have defaults.
pub trait Limiter: Send + Sync + 'static {
    /// In one atomic step: if the backlog is at most [`room`](Bucket::room), adds [`cost`](Bucket::cost) to it and
    /// returns zero. Otherwise changes nothing, and returns by how much it is over.
    fn take<'a>(&'a self, bucket: &'a Bucket) -> Pending<'a, Duration>;

    /// The portal says that the bucket is full: raises the backlog to at least `room` plus `cost`.
    fn fill<'a>(&'a self, bucket: &'a Bucket) -> Pending<'a, ()>;
}

/// A portal's bucket, as one request sees it.
#[derive(Clone, Debug)]
pub struct Bucket {
    portal: String,
    cost: Duration,
    room: Duration,
}

impl Bucket {
    /// Clients make these. It is public for testing a [`Limiter`].
    pub fn new(portal: impl Into<String>, cost: Duration, room: Duration) -> Self {
        Self { portal: portal.into(), cost, room }
    }

    /// The portal's host, with its port if that is unusual.
    #[must_use]
    pub fn portal(&self) -> &str {
        &self.portal
    }

    /// What the request adds to the backlog.
    #[must_use]
    pub fn cost(&self) -> Duration {
        self.cost
    }

    /// The largest backlog at which the request may go.
    #[must_use]
    pub fn room(&self) -> Duration {
        self.room
    }
}

/// A [`Limiter`] for the clients of one process. Clones share their buckets.
#[derive(Clone, Debug, Default)]
pub struct MemoryLimiter {
    empty_at: Arc<Mutex<HashMap<String, Instant>>>,
}

impl MemoryLimiter {
    /// A limiter whose buckets are all empty.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn take_now(&self, bucket: &Bucket) -> Duration {
        self.with_backlog(bucket, |backlog| {
            let over = backlog.saturating_sub(bucket.room);
            if over.is_zero() {
                *backlog += bucket.cost;
            }
            over
        })
    }

    pub(super) fn fill_now(&self, bucket: &Bucket) {
        self.with_backlog(bucket, |backlog| *backlog = (*backlog).max(bucket.room + bucket.cost));
    }

    fn with_backlog<T>(&self, bucket: &Bucket, change: impl FnOnce(&mut Duration) -> T) -> T {
        let mut buckets = lock(&self.empty_at);
        let now = Instant::now();
        let empty_at = buckets.entry(bucket.portal.clone()).or_insert(now);
        let mut backlog = empty_at.saturating_duration_since(now);
        let outcome = change(&mut backlog);
        *empty_at = now + backlog;
        outcome
    }
}

impl Limiter for MemoryLimiter {
    fn take<'a>(&'a self, bucket: &'a Bucket) -> Pending<'a, Duration> {
        Box::pin(ready(Ok(self.take_now(bucket))))
    }

    fn fill<'a>(&'a self, bucket: &'a Bucket) -> Pending<'a, ()> {
        self.fill_now(bucket);
        Box::pin(ready(Ok(())))
    }
}
