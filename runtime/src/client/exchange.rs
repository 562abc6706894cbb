//! One call's traffic with the portal: every attempt, and the waits between them.

use std::time::Duration;

use bytes::Bytes;
use http::HeaderName;
use serde_json::Value;
use tokio::time::{Instant, sleep};
use tracing::{Instrument, Span, field::Empty};
use url::Url;

use super::{
    Client, address,
    attempt::{self, Cure, Outcome},
    credential::KEY_HEADER,
};
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    limit::Admission,
    oauth::{Secret, session::Renewals},
    random, redact,
    retry::Budget,
    transport::headers,
    wire::envelope::Envelope,
};

/// Added to the portal's cut-off, for a request that was still on its way or in a queue.
const SETTLING_MARGIN: Duration = Duration::from_secs(5);

/// A call as bytes.
#[derive(Clone)]
pub(crate) struct Outgoing {
    pub api: Api,
    pub method: String,
    pub effect: Effect,
    pub body: Bytes,
    /// The reply has no envelope.
    pub bare: bool,
    /// For a batch, the method of each command.
    pub commands: Vec<String>,
    /// The `Idempotency-Key`. `exchange` makes one for a write that can have one and has none.
    pub key: Option<String>,
    /// Values in `body` that no error may show.
    pub secrets: Vec<String>,
}

impl Outgoing {
    pub(crate) fn of(call: &Call, body: &Value) -> Self {
        let blank = Self::batch(call.api, call.effect, body, Vec::new());
        Self { method: call.method.clone(), bare: call.spec.bare, secrets: call.secrets(), ..blank }
    }

    /// A batch of `commands`, whose `effect` is a write if any of theirs is.
    pub(crate) fn batch(api: Api, effect: Effect, body: &Value, commands: Vec<String>) -> Self {
        let (method, body) = ("batch".to_owned(), body.to_string().into());
        Self { api, method, effect, body, bare: false, commands, key: None, secrets: Vec::new() }
    }

    pub(super) fn is_v3_batch(&self) -> bool {
        self.api == Api::V3 && self.method == "batch"
    }

    /// The classic API ignores the header, and nobody knows whether a batch honours it.
    pub(crate) fn takes_key(&self) -> bool {
        self.api == Api::V3 && self.effect == Effect::Write && !self.is_v3_batch()
    }

    fn check(&self) -> Result<()> {
        let is_foreign = |c: char| c.is_control() || "/\\?#% ".contains(c);
        if self.method.trim_matches('.').is_empty() || self.method.contains(is_foreign) {
            return Err(Error::refused(
                "this is not a method's name; give one such as `tasks.task.get`",
            ));
        }
        Ok(())
    }
}

impl Client {
    /// Sends `outgoing` within the portal's limits, as often as is needed and safe.
    pub(crate) async fn exchange(&self, outgoing: &Outgoing) -> Result<Envelope> {
        let blame = |error: Error| self.scrub(error.in_method(outgoing.api, &outgoing.method));
        let mut exchange = Exchange::new(self, outgoing).map_err(blame)?;
        let span = tracing::info_span!(
            "b24.call",
            method = %redact::printable(&outgoing.method),
            api = %outgoing.api,
            portal = address::host(&self.root()),
            commands = (!outgoing.commands.is_empty()).then_some(outgoing.commands.len()),
            attempts = Empty,
            wait_ms = Empty,
            request_ms = Empty,
            processing_ms = Empty,
            operating_ms = Empty,
            otel.kind = "client",
            otel.status_code = Empty,
            "error.type" = Empty,
            http.response.status_code = Empty,
        );
        let outcome = exchange.run().instrument(span.clone()).await;
        let outcome =
            outcome.map_err(|error| blame(error.with_may_have_run(exchange.may_have_run)));
        exchange.log(&span, &outcome);
        outcome
    }

    /// How long after an attempt was given up it must have ended on the portal, if that is known.
    pub(crate) fn settling_time(&self) -> Option<Duration> {
        self.shared.limits.plan.cut_off.map(|cut_off| cut_off.saturating_add(SETTLING_MARGIN))
    }
}

struct Exchange<'a> {
    client: &'a Client,
    outgoing: Outgoing,
    budget: Budget<'a>,
    renewals: Renewals,
    /// The roots that have redirected this call, and the one that they lead to.
    left: Vec<Url>,
    moved_to: Option<Url>,
    blocked_since: Option<Instant>,
    /// Whether any attempt may have written, whatever the later ones say.
    may_have_run: bool,
    started: Instant,
    attempts: u32,
    in_requests: Duration,
}

/// An attempt that failed.
struct Setback {
    error: Error,
    /// What the request was signed with.
    secret: Secret,
    took: Duration,
}

impl<'a> Exchange<'a> {
    fn new(client: &'a Client, outgoing: &Outgoing) -> Result<Self> {
        outgoing.check()?;
        let mut outgoing = match &client.options.delivery {
            Some(delivery) => delivery.substitute(outgoing)?.clone(),
            None => outgoing.clone(),
        };
        if outgoing.takes_key() && outgoing.key.is_none() {
            outgoing.key = Some(random::token()?);
        }
        Ok(Self {
            client,
            outgoing,
            budget: Budget::new(&client.options.retry),
            renewals: Renewals::default(),
            left: Vec::new(),
            moved_to: None,
            blocked_since: None,
            may_have_run: false,
            started: Instant::now(),
            attempts: 0,
            in_requests: Duration::ZERO,
        })
    }

    async fn run(&mut self) -> Result<Envelope> {
        let Client { shared, options } = self.client;
        // Accounts differ on whether a 3.0 batch is charged under its own name or its commands', so both are followed.
        let methods =
            [&self.outgoing.commands[..], std::slice::from_ref(&self.outgoing.method)].concat();
        loop {
            let (portal, patience) = (self.root(), options.retry.patience);
            let admission = shared.limits.admit(address::host(&portal), &methods, patience).await?;
            if let Some(envelope) = self.attempt(admission).await? {
                return Ok(envelope);
            }
        }
    }

    fn root(&self) -> Url {
        self.moved_to.clone().unwrap_or_else(|| self.client.root())
    }

    /// Sends the request once. `None` asks for another attempt, whose time has come.
    async fn attempt(&mut self, admission: Admission<'_>) -> Result<Option<Envelope>> {
        let credential = &self.client.shared.credential;
        let (root, secret, began) = (self.root(), credential.secret(), Instant::now());
        let url = credential.url(&root, &self.outgoing);
        let request = credential.request(&url, &secret, &self.outgoing)?;
        let reply = admission.during(self.client.round_trip(request)).await;
        self.attempts += 1;
        let took = began.elapsed();
        self.in_requests += took;
        let outcome = match reply {
            Ok(reply) => {
                let outcome = Outcome::of(&reply, &self.outgoing, &secret);
                self.learn(&reply, &outcome, &secret);
                outcome
            }
            Err(error) => Outcome::Failure(error),
        };
        let error = match outcome {
            Outcome::Answer(envelope) => return Ok(Some(envelope)),
            Outcome::Redirect(status, location) => {
                if self.outgoing.effect == Effect::Write
                    && attempt::may_have_run_before(status, &url, &location)
                {
                    self.may_have_run = true;
                    let message = "the portal is unavailable: it answers the call with a redirect; check its address and its licence";
                    return Err(Error::new(ErrorKind::Unavailable, message).with_status(status));
                }
                self.left.push(root);
                let next = self.client.shared.address.follow(&url, &location, &self.left);
                self.moved_to = Some(next.map_err(|error| error.with_status(status))?);
                return Ok(None);
            }
            Outcome::Failure(error) => error,
        };
        let may_have_run = error.may_have_run() && self.outgoing.effect == Effect::Write;
        self.may_have_run |= may_have_run;
        let error = error.with_may_have_run(may_have_run).without(secret.expose());
        let error = self.outgoing.secrets.iter().fold(error, |error, secret| error.without(secret));
        if Cure::of(&error) == Cure::SlowDown {
            self.client.shared.limits.note_full(address::host(&root), &admission).await;
        }
        drop(admission);
        self.recover(Setback { error, secret, took }).await.map(|()| None)
    }

    /// Notes what a reply shows of the portal.
    fn learn(&mut self, reply: &http::Response<Vec<u8>>, outcome: &Outcome, secret: &Secret) {
        let shared = &self.client.shared;
        let is_portals = match outcome {
            Outcome::Answer(_) => true,
            Outcome::Redirect(..) => false,
            Outcome::Failure(error) => error.code().is_some(),
        };
        if let Some(root) = self.moved_to.take_if(|_| is_portals)
            && shared.address.settle(&root)
            && let Some(session) = shared.credential.session()
        {
            session.store_root(&root);
        }
        let Outcome::Answer(envelope) = outcome else { return };
        if let Some(key) = self.outgoing.key.as_deref() {
            let echo = headers::text(reply.headers(), HeaderName::from_static(KEY_HEADER));
            shared.limits.note_honours_keys(echo == Some(key));
        }
        if let Some(session) = shared.credential.session() {
            session.note_accepted(secret);
        }
        self.client.note_time(&self.outgoing.method, &envelope.time.clone().unwrap_or_default());
    }

    /// Does what lets the next attempt succeed, or gives the error back.
    async fn recover(&mut self, setback: Setback) -> Result<()> {
        let Setback { error, secret, took } = setback;
        let retry_after = error.retry_after().unwrap_or_default();
        tracing::debug!(attempt = self.attempts, ?error, "the attempt failed");
        let wait = match (Cure::of(&error), self.client.shared.credential.session()) {
            (Cure::SlowDown, _) => self.budget.after_refusal(retry_after),
            (Cure::Repeat, _) => self
                .safe_after(&error)
                .and_then(|safe| self.budget.after_fault(took, safe.max(retry_after))),
            (Cure::WaitForMethod, _) => return self.wait_for_method(error).await,
            (Cure::Renew, Some(session)) => {
                return session.renew(secret, error, &mut self.renewals).await;
            }
            (Cure::Renew | Cure::None, _) => None,
        };
        let Some(wait) = wait else { return Err(error) };
        tracing::info!(attempt = self.attempts, wait_ms = millis(wait), kind = ?error.kind(), "retrying");
        sleep(wait).await;
        Ok(())
    }

    /// When repeating the request becomes safe, if ever. A write that may have run needs a key that the portal is known
    /// to honour, and must have ended, since two requests in flight with one key may both run.
    fn safe_after(&self, error: &Error) -> Option<Duration> {
        if !error.may_have_run() {
            return Some(Duration::ZERO);
        }
        let is_keyed = self.outgoing.key.is_some() && self.client.shared.limits.honours_keys();
        self.client.settling_time().filter(|_| is_keyed)
    }

    async fn wait_for_method(&mut self, error: Error) -> Result<()> {
        self.client.note_blocked(&self.outgoing.method, error.retry_after());
        if error.may_have_run() {
            return Err(error);
        }
        let since = *self.blocked_since.get_or_insert_with(Instant::now);
        let waited = self.client.wait_for_method(&self.outgoing.method, since).await;
        waited.map_err(|spent| error.with_retry_after(spent.retry_after()))
    }

    fn log(&self, span: &Span, outcome: &Result<Envelope>) {
        let time = outcome.as_ref().ok().and_then(|envelope| envelope.time.as_ref());
        span.record("attempts", self.attempts)
            .record("wait_ms", millis(self.started.elapsed().saturating_sub(self.in_requests)))
            .record("request_ms", millis(self.in_requests))
            .record("processing_ms", time.and_then(|time| time.processing).map(millis))
            .record("operating_ms", time.and_then(|time| time.operating).map(millis));
        match outcome {
            Ok(_) => tracing::debug!(parent: span, "the call succeeded"),
            Err(error) => {
                span.record("otel.status_code", "ERROR")
                    .record("error.type", tracing::field::debug(error.kind()))
                    .record("http.response.status_code", error.status());
                tracing::debug!(parent: span, ?error, "the call failed");
            }
        }
    }
}

fn millis(time: Duration) -> u64 {
    time.as_millis().try_into().unwrap_or(u64::MAX)
}
