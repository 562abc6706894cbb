//! A first-come, first-served queue that passes over parked futures.
//!
//! A future that is first, or has been woken, must keep its lease. While others wait, a task removes a first one that does
//! not. A removed future keeps its number, so it gets its place back when it is polled again.

use std::{
    collections::BTreeMap,
    future::poll_fn,
    sync::{Arc, Mutex},
    task::{Poll, Waker},
    time::Duration,
};

use tokio::runtime::{Handle, Id};

use super::{Lease, lock};

/// Short, since each parked future that is first costs the others a few periods. Passing over a future that was only slow
/// changes nothing but the order.
const PERIOD: Duration = Duration::from_millis(50);

/// Clones share the queue.
#[derive(Clone, Default)]
pub(crate) struct Queue(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    next_number: u64,
    entries: BTreeMap<u64, Entry>,
    /// Each runtime with a waiting future has a task of its own, since any other runtime may be blocked.
    watched_by: Vec<Id>,
}

struct Entry {
    lease: Lease,
    /// Set while the future waits for its turn, and so is not expected to keep its lease.
    waker: Option<Waker>,
}

/// One future's place in a [`Queue`]. Dropping it leaves the queue.
pub(crate) struct Place {
    queue: Queue,
    number: u64,
    lease: Lease,
}

impl Entry {
    fn take_waker(&mut self) -> Option<Waker> {
        self.waker.take().inspect(|_| self.lease.renew())
    }

    fn is_parked(&self) -> bool {
        self.waker.is_none() && self.lease.has_lapsed()
    }
}

impl Queue {
    pub(crate) fn join(&self) -> Place {
        let (mut state, lease) = (lock(&self.0), Lease::new(PERIOD));
        let number = state.next_number;
        state.next_number += 1;
        state.entries.insert(number, Entry { lease: lease.clone(), waker: None });
        Place { queue: self.clone(), number, lease }
    }
}

impl Place {
    pub(crate) fn is_first(&self) -> bool {
        lock(&self.queue.0).entries.range(..self.number).next().is_none()
    }

    /// Waits until every earlier future has left or is parked.
    pub(crate) async fn turn(&self) {
        poll_fn(|context| {
            let mut state = lock(&self.queue.0);
            let must_wait = state.entries.range(..self.number).next().is_some();
            let waker = must_wait.then(|| context.waker().clone());
            self.lease.renew();
            let replaced =
                state.entries.insert(self.number, Entry { lease: self.lease.clone(), waker });
            let unwatched = must_wait.then(Handle::current);
            let unwatched = unwatched.filter(|runtime| !state.watched_by.contains(&runtime.id()));
            state.watched_by.extend(unwatched.as_ref().map(Handle::id));
            // Dropping a waker or spawning a task can run other code, which must not find the lock held.
            drop((state, replaced));
            if let Some(runtime) = unwatched {
                runtime
                    .spawn(Watch { queue: self.queue.clone(), runtime: Some(runtime.id()) }.run());
            }
            if must_wait { Poll::Pending } else { Poll::Ready(()) }
        })
        .await;
    }

    /// Runs `work` without giving up the turn.
    pub(crate) async fn hold<F: Future>(&self, work: F) -> F::Output {
        self.lease.keep(work).await
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let mut state = lock(&self.queue.0);
        let removed = state.entries.remove(&self.number);
        let next = state.entries.values_mut().next().and_then(Entry::take_waker);
        drop((state, removed));
        next.into_iter().for_each(Waker::wake);
    }
}

/// The task that removes parked futures.
struct Watch {
    queue: Queue,
    runtime: Option<Id>,
}

impl Watch {
    async fn run(mut self) {
        while self.runtime.is_some() {
            tokio::time::sleep(PERIOD).await;
            self.remove_parked().into_iter().for_each(Waker::wake);
        }
    }

    /// Futures are mostly parked together, so after one removal all the others are woken to show that they are not.
    fn remove_parked(&mut self) -> Vec<Waker> {
        let mut state = lock(&self.queue.0);
        let before = state.entries.len();
        while let Some(first) = state.entries.first_entry().filter(|first| first.get().is_parked())
        {
            first.remove();
        }
        if state.entries.len() <= 1 {
            let runtime = self.runtime.take();
            state.watched_by.retain(|id| Some(*id) != runtime);
        }
        if state.entries.len() == before {
            return Vec::new();
        }
        state.entries.values_mut().filter_map(Entry::take_waker).collect()
    }
}

impl Drop for Watch {
    /// The runtime may shut down while futures of others wait.
    fn drop(&mut self) {
        lock(&self.queue.0).watched_by.retain(|id| Some(*id) != self.runtime);
    }
}
