//! Holds back the calls of a method whose operating time runs out, and no others.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::{sync::OwnedMutexGuard, time::sleep};

use super::{
    MethodUsage,
    meter::{Meter, SLOW_FROM, Verdict, part},
};
use crate::{Error, ErrorKind, Result, Time, redact::printable, sync::lock};

pub(super) struct Operating {
    ceiling: Duration,
    /// By lower-case name, which both APIs share.
    methods: Mutex<BTreeMap<String, Method>>,
}

#[derive(Default)]
struct Method {
    meter: Meter,
    /// Calls that wait for the method line up here, so that only the first watches the meter.
    line: Arc<tokio::sync::Mutex<()>>,
}

/// How many times one request runs each method.
type Runs = BTreeMap<String, u32>;

/// One request on its way to admission.
pub(super) struct Waiter<'a> {
    operating: &'a Operating,
    runs: Runs,
    patience: Duration,
    place: Option<(String, OwnedMutexGuard<()>)>,
}

/// Counts a request's methods as running.
pub(super) struct Claim<'a> {
    operating: &'a Operating,
    runs: Runs,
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

    pub(super) fn note_blocked(&self, method: &str) {
        if let Some(wait) =
            self.with_method(method, |method| method.meter.note_blocked(self.ceiling))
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
            held: matches!(meter.verdict(1, self.ceiling), Verdict::Spent(_)),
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
                Some((name, Verdict::Spent(wait))) if wait > self.patience => {
                    return Err(spent(&name, wait));
                }
                Some((name, Verdict::Spent(wait) | Verdict::Slowed(wait))) => (name, wait),
                _ => return Ok(()),
            };
            if self.place.as_ref().is_some_and(|(held, _)| *held == name) {
                sleep(wait).await;
                continue;
            }
            self.place = None;
            let line = self.operating.with_method(&name, |method| method.line.clone());
            // The first in line may be more patient, so this one looks at the meter again now and then.
            let place = tokio::time::timeout(wait.max(self.patience), line.lock_owned()).await;
            self.place = place.ok().map(|place| (name, place));
        }
    }

    /// Starts every method, or none.
    pub(super) fn claim(&mut self) -> Option<Claim<'a>> {
        let mut methods = lock(&self.operating.methods);
        if self.obstacle(&methods).is_some() {
            return None;
        }
        for (name, runs) in &self.runs {
            methods.entry(name.clone()).or_default().meter.start(*runs, self.operating.ceiling);
        }
        self.place = None;
        Some(Claim { operating: self.operating, runs: std::mem::take(&mut self.runs) })
    }

    fn obstacle(&self, methods: &BTreeMap<String, Method>) -> Option<(String, Verdict)> {
        self.runs.iter().find_map(|(name, runs)| {
            let verdict = methods.get(name)?.meter.verdict(*runs, self.operating.ceiling);
            (!matches!(verdict, Verdict::Now)).then(|| (name.clone(), verdict))
        })
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        for (name, runs) in &self.runs {
            self.operating.with_method(name, |method| method.meter.running -= runs);
        }
    }
}

fn spent(method: &str, wait: Duration) -> Error {
    let message = format!(
        "the operating time of {method} is spent for {} s more; call later, or raise `Retry::patience`",
        wait.as_secs() + 1
    );
    Error::new(ErrorKind::OperatingLimit, message)
}
