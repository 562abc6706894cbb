//! The leaky bucket and the operating-time budget.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use serde_json::Value;

use crate::state::State;
use crate::{Call, Sandbox};

/// A request that spends no more than this in a method adds nothing to its operating time.
const FREE: Duration = Duration::from_millis(100);
const WINDOW_MINUTES: i64 = 10;

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub bucket: Option<Bucket>,
    pub operating: Option<Duration>,
    pub costs: HashMap<String, Duration>,
    /// Time spent in each minute, by credential kind and method.
    spent: HashMap<(bool, String), BTreeMap<i64, Duration>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Bucket {
    capacity: f64,
    per_second: f64,
    level: f64,
    updated: Duration,
}

impl Bucket {
    pub(crate) fn new(capacity: u32, per_second: f64) -> Self {
        Self { capacity: capacity.into(), per_second, level: 0.0, updated: Duration::ZERO }
    }

    /// Adds a request if it fits. A refused one takes no room.
    fn admit(&mut self, now: Duration) -> bool {
        self.level = (self.level
            - now.saturating_sub(self.updated).as_secs_f64() * self.per_second)
            .max(0.0);
        self.updated = now;
        // The margin forgives rounding, for a client that paces itself exactly.
        let fits = self.level + 1.0 <= self.capacity + 1e-6;
        self.level += f64::from(fits);
        fits
    }
}

impl State {
    pub(crate) fn admit_request(&mut self) -> bool {
        let now = self.clock.elapsed();
        self.limits.bucket.as_mut().is_none_or(|bucket| bucket.admit(now))
    }

    pub(crate) fn cost(&self, method: &str) -> Duration {
        self.limits.costs.get(method).or(self.limits.costs.get("*")).copied().unwrap_or_default()
    }

    /// The check precedes a call, so the one that crosses the line completes.
    pub(crate) fn has_operating_time(&mut self, call: &Call) -> bool {
        let Some(limit) = self.limits.operating else { return true };
        let allowed = self.window(call).values().sum::<Duration>() < limit;
        self.log.counts.refusals += u64::from(!allowed);
        allowed
    }

    pub(crate) fn charge(&mut self, call: &Call, cost: Duration) {
        if self.limits.operating.is_some() && cost > FREE {
            let minute = self.minute();
            *self.window(call).entry(minute).or_default() += cost;
        }
    }

    /// The reply's `time`. Without the limiter it has no `operating` keys.
    pub(crate) fn time_of(&mut self, call: &Call) -> Value {
        let mut time = self.clock.report();
        if self.limits.operating.is_some() {
            let minute = self.minute();
            let window = self.window(call);
            let oldest = window.keys().next().copied().unwrap_or(minute);
            time["operating_reset_at"] = ((oldest + WINDOW_MINUTES) * 60).into();
            time["operating"] = window.values().sum::<Duration>().as_secs_f64().into();
        }
        time
    }

    fn minute(&self) -> i64 {
        self.clock.now().as_second() / 60
    }

    fn window(&mut self, call: &Call) -> &mut BTreeMap<i64, Duration> {
        let expired = self.minute() - WINDOW_MINUTES;
        let window =
            self.limits.spent.entry((call.caller.is_app, call.method.clone())).or_default();
        window.retain(|minute, _| *minute > expired);
        window
    }
}

/// Limits.
impl Sandbox {
    /// Puts requests into the leaky bucket, as another program on the same address would.
    pub fn fill_bucket(&self, requests: u32) {
        let mut state = self.state();
        for _ in 0..requests {
            state.admit_request();
        }
    }
}
