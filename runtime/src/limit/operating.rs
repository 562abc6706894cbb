//! Holds back the calls of a method whose operating time runs out, and no others.

use std::{collections::BTreeMap, sync::Mutex, time::Duration};

use tokio::time::{sleep, timeout};

use super::{
    MethodUsage,
    meter::{Meter, Readiness, SLOW_FROM, part},
};
use crate::{
    Error, ErrorKind, Result, Time,
    redact::printable,
    sync::{Lease, Place, Queue, lock},
};

/// How often a request in flight shows that it is not parked.
const HEARTBEAT: Duration = Duration::from_millis(500);

pub(super) struct Operating {
    ceiling: Duration,
    /// By lower-case name, which both APIs share.
    methods: Mutex<BTreeMap<String, Method>>,
}

#[derive(Default)]
struct Method {
    meter: Meter,
    /// Calls that wait for the method queue here, so that only the first watches the meter.
    queue: Queue,
}

/// How many times one request runs each method.
type Runs = BTreeMap<String, u32>;

/// One request on its way to admission.
pub(super) struct Waiter<'a> {
    operating: &'a Operating,
    runs: Runs,
    patience: Duration,
    place: Option<(String, Place)>,
}

/// Counts a request's methods as running.
pub(super) struct Claim<'a> {
    operating: &'a Operating,
    runs: Runs,
    pub lease: Lease,
}

impl Operating {
    pub(super) fn new(ceiling: Duration) -> Self {
        Self { ceiling, methods: Mutex::default() }
    }

    pub(super) fn waiter(&self, methods: &[String], patience: Duration) -> Waiter<'_> {
        let mut runs = Runs::new();
        for method in methods {
            *runs.entry(method.to_ascii_lowercase()).or_default() += 1;
        }
        Waiter { operating: self, runs, patience, place: None }
    }

    fn with_method<T>(&self, name: &str, act: impl FnOnce(&mut Method) -> T) -> T {
        act(lock(&self.methods).entry(name.to_ascii_lowercase()).or_default())
    }

    pub(super) fn note_time(&self, method: &str, time: &Time) {
        let (before, after) = self.with_method(method, |Method { meter, .. }| {
            let before = meter.used();
            meter.note_time(time);
            (before, meter.used())
        });
        let is_near = |used| part(used, self.ceiling) >= SLOW_FROM;
        if is_near(after) && !is_near(before) {
            tracing::warn!(
                method = %printable(method),
                operating_s = after.as_secs(),
                ceiling_s = self.ceiling.as_secs(),
                "the method nears its operating-time ceiling; slowing it down"
            );
        }
    }

    pub(super) fn note_blocked(&self, method: &str, retry_after: Option<Duration>) {
        if let Some(wait) =
            self.with_method(method, |method| method.meter.note_blocked(self.ceiling, retry_after))
        {
            tracing::warn!(
                method = %printable(method),
                wait_s = wait.as_secs(),
                "the portal blocks the method for its operating time"
            );
        }
    }

    pub(super) fn usage(&self) -> Vec<MethodUsage> {
        let usage = |(name, Method { meter, .. }): (&String, &Method)| MethodUsage {
            method: name.clone(),
            operating: meter.used(),
            ceiling: self.ceiling,
            resets_in: meter.resets_in(),
            held: matches!(meter.readiness(1, self.ceiling), Readiness::Spent(_)),
        };
        let methods = lock(&self.methods);
        methods.iter().map(usage).filter(|usage| usage.held || !usage.operating.is_zero()).collect()
    }
}

impl<'a> Waiter<'a> {
    /// Waits until every method may run.
    pub(super) async fn ready(&mut self) -> Result<()> {
        loop {
            let obstacle = self.obstacle(&lock(&self.operating.methods));
            let (name, wait) = match obstacle {
                Some((name, Readiness::Spent(wait))) if wait > self.patience => {
                    return Err(spent(&name, wait));
                }
                Some((name, Readiness::Spent(wait) | Readiness::Slowed(wait))) => (name, wait),
                _ => return Ok(()),
            };
            self.place.take_if(|(queued_for, _)| *queued_for != name);
            let join = || self.operating.with_method(&name, |method| method.queue.join());
            let (_, place) = self.place.get_or_insert_with(|| (name.clone(), join()));
            if place.is_first() {
                place.turn().await;
                place.hold(sleep(wait)).await;
            } else {
                // The first in the queue may be more patient, so this one looks at the meter again now and then.
                let _ = timeout(wait.max(self.patience), place.turn()).await;
            }
        }
    }

    /// Runs `work` without giving up the turn at a method.
    pub(super) async fn hold<F: Future>(&self, work: F) -> F::Output {
        match &self.place {
            Some((_, place)) => place.hold(work).await,
            None => work.await,
        }
    }

    pub(super) fn may_run(&self) -> bool {
        self.obstacle(&lock(&self.operating.methods)).is_none()
    }

    /// Starts every method, or none.
    pub(super) fn claim(&mut self) -> Option<Claim<'a>> {
        let mut methods = lock(&self.operating.methods);
        if self.obstacle(&methods).is_some() {
            return None;
        }
        let lease = Lease::new(HEARTBEAT);
        for (name, runs) in &self.runs {
            let meter = &mut methods.entry(name.clone()).or_default().meter;
            meter.start(lease.clone(), *runs, self.operating.ceiling);
        }
        drop(methods);
        self.place = None;
        Some(Claim { operating: self.operating, runs: std::mem::take(&mut self.runs), lease })
    }

    fn obstacle(&self, methods: &BTreeMap<String, Method>) -> Option<(String, Readiness)> {
        self.runs.iter().find_map(|(name, runs)| {
            let readiness = methods.get(name)?.meter.readiness(*runs, self.operating.ceiling);
            (!matches!(readiness, Readiness::Now)).then(|| (name.clone(), readiness))
        })
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        for name in self.runs.keys() {
            self.operating.with_method(name, |method| method.meter.finish(&self.lease));
        }
    }
}

fn spent(method: &str, wait: Duration) -> Error {
    let message = format!(
        "the operating time of {method} is spent for {} s more; call later, or raise `Retry::patience`",
        wait.as_secs() + 1
    );
    Error::new(ErrorKind::OperatingLimit, message).with_retry_after(Some(wait))
}
