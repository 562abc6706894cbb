use std::time::Duration;

use crate::state::State;
use crate::{Api, Refusal, Request, Sandbox};

/// Something that goes wrong with one HTTP request.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The connection closes, and nothing ran.
    DropBefore,
    /// The request runs, then the connection closes without a reply.
    DropAfter,
    /// A proxy answers with an HTML page of this status, and nothing ran.
    HtmlBefore(u16),
    /// The request runs, then a proxy answers with an HTML page of this status.
    HtmlAfter(u16),
    /// 503 `QUERY_LIMIT_EXCEEDED`; nothing ran.
    RateLimit,
    /// 429, the operating-time refusal of the API that was called; nothing ran.
    OperatingLimit,
    /// The request waits, then runs, even if the client has given up.
    DelayBefore(Duration),
    /// The request runs, then its reply waits. Its `Idempotency-Key` is not known until the wait ends.
    DelayAfter(Duration),
    /// 302 to this location; nothing ran.
    Redirect(String),
    /// Every access token expires just before the request is read.
    ExpireTokens,
    /// This status and body are the reply, and nothing ran.
    Reply(u16, String),
}

#[derive(Default)]
pub(crate) struct Faults {
    planned: Vec<ScheduledFault>,
    random: Vec<(f64, Fault)>,
    refusals: Vec<(String, Refusal)>,
}

struct ScheduledFault {
    method: Option<String>,
    spared: u64,
    fault: Fault,
}

impl State {
    pub(crate) fn take_fault(&mut self, request: &Request) -> Option<Fault> {
        let mut due = None;
        for (position, plan) in self.faults.planned.iter_mut().enumerate() {
            if plan.method.as_ref().is_none_or(|method| *method == request.method) {
                due = due.or((plan.spared == 0).then_some(position));
                plan.spared = plan.spared.saturating_sub(1);
            }
        }
        let fault = match (due, request.api) {
            (Some(position), _) => self.faults.planned.remove(position).fault,
            (None, Some(Api::V3 | Api::Classic)) => {
                self.faults.random.iter().find(|(chance, _)| self.rng.f64() < *chance)?.1.clone()
            }
            (None, _) => return None,
        };
        self.log.counts.faults += 1;
        Some(fault)
    }

    pub(crate) fn take_refusal(&mut self, method: &str) -> Option<Refusal> {
        let position = self.faults.refusals.iter().position(|(name, _)| name == method)?;
        self.log.counts.faults += 1;
        Some(self.faults.refusals.remove(position).1)
    }
}

/// Faults. Each planned one strikes once; several that are due strike successive requests.
impl Sandbox {
    /// Makes the next HTTP request fail.
    pub fn fail_next(&self, fault: Fault) {
        self.fail_after(0, fault);
    }

    /// Lets this many HTTP requests through, then makes one fail.
    pub fn fail_after(&self, requests: u64, fault: Fault) {
        self.state().faults.planned.push(ScheduledFault { method: None, spared: requests, fault });
    }

    /// Makes the next HTTP request to a method fail, such as `crm.deal.add`, `batch` or `oauth/token`.
    pub fn fail_next_to(&self, method: &str, fault: Fault) {
        self.state().faults.planned.push(ScheduledFault {
            method: Some(method.to_owned()),
            spared: 0,
            fault,
        });
    }

    /// Gives every REST request a chance, from 0 to 1, of this fault. The builder's seed decides which fail.
    pub fn fail_randomly(&self, chance: f64, fault: Fault) {
        self.state().faults.random.push((chance, fault));
    }

    /// Answers the next command of this name, alone or inside a batch, with an error in place of running it.
    pub fn refuse_next(&self, method: &str, refusal: Refusal) {
        self.state().faults.refusals.push((method.to_owned(), refusal));
    }

    /// Cancels every planned and random fault.
    pub fn clear_faults(&self) {
        self.state().faults = Faults::default();
    }

    /// Moves the portal to `origin`, such as `http://localhost:8024`. Any other host then answers 302.
    pub fn rename(&self, origin: &str) {
        let mut state = self.state();
        state.origin = origin.trim_end_matches('/').to_owned();
        state.renamed = true;
    }
}
