//! One call's traffic with the portal: every attempt, and the waits between them.

use std::time::Duration;

use http::HeaderName;
use tokio::time::{Instant, sleep};
use tracing::{Instrument, Span, field::Empty};
use url::Url;

use super::{
    Connection,
    attempt::{self, Outcome, Recovery},
    credential::KEY_HEADER,
};
use crate::{
    Effect, Error, ErrorKind, Result,
    auth::{secret::Secret, session::Renewals},
    limit::Admission,
    portal::address,
    random, redact,
    retry::Budget,
    transport::headers,
    wire::{envelope::Envelope, outgoing::Outgoing},
};

/// Sends `outgoing` within the portal's limits, as often as is needed and safe.
pub(super) async fn run(connection: &Connection, outgoing: Outgoing) -> Result<Envelope> {
    let (api, method) = (outgoing.api, outgoing.method.clone());
    let finish = |error: Error| connection.mask(error.in_method(api, &method));
    let mut exchange = Exchange::new(connection, outgoing).map_err(finish)?;
    let outgoing = &exchange.outgoing;
    let span = tracing::info_span!(
        "b24.call",
        method = %redact::printable(&outgoing.method),
        api = %outgoing.api,
        portal = address::host(&connection.root()),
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
    let outcome = outcome.map_err(|error| finish(error.with_may_have_run(exchange.may_have_run)));
    exchange.log(&span, &outcome);
    outcome
}

struct Exchange<'a> {
    connection: &'a Connection,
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
struct FailedAttempt {
    error: Error,
    /// What the request was signed with.
    secret: Secret,
    took: Duration,
}

impl<'a> Exchange<'a> {
    fn new(connection: &'a Connection, mut outgoing: Outgoing) -> Result<Self> {
        outgoing.check_name()?;
        if outgoing.takes_key() && outgoing.key.is_none() {
            outgoing.key = Some(random::token()?);
        }
        Ok(Self {
            connection,
            outgoing,
            budget: Budget::new(&connection.retry),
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
        let Connection { portal, retry, .. } = self.connection;
        // Sources disagree on whether a batch's time counts against `batch` or against each command, so both are tracked.
        let methods =
            [&self.outgoing.commands[..], std::slice::from_ref(&self.outgoing.method)].concat();
        loop {
            let root = self.root();
            let admission =
                portal.limits.admit(address::host(&root), &methods, retry.patience).await?;
            if let Some(envelope) = self.attempt(admission).await? {
                return Ok(envelope);
            }
        }
    }

    fn root(&self) -> Url {
        self.moved_to.clone().unwrap_or_else(|| self.connection.root())
    }

    /// Sends the request once. `None` asks for another attempt, whose time has come.
    async fn attempt(&mut self, admission: Admission<'_>) -> Result<Option<Envelope>> {
        let credential = &self.connection.portal.credential;
        let (root, secret, began) = (self.root(), credential.secret(), Instant::now());
        let url = credential.url(&root, &self.outgoing);
        let request = credential.request(&url, &secret, &self.outgoing)?;
        let reply = admission
            .during(self.connection.portal.sender.round_trip(request, self.connection.timeout))
            .await;
        self.attempts += 1;
        let took = began.elapsed();
        self.in_requests += took;
        let outcome = match reply {
            Ok(reply) => {
                let outcome = Outcome::read(&reply, &self.outgoing, &secret);
                self.learn(&reply, &outcome, &secret);
                outcome
            }
            Err(error) => Outcome::Failure(error),
        };
        let error = match outcome {
            Outcome::Success(envelope) => return Ok(Some(envelope)),
            Outcome::Redirect(status, location) => {
                if self.outgoing.effect == Effect::Write
                    && attempt::may_have_run_before(status, &url, &location)
                {
                    self.may_have_run = true;
                    let message = "the portal is unavailable: it answers the call with a redirect; check its address and its licence";
                    return Err(Error::new(ErrorKind::Unavailable, message).with_status(status));
                }
                self.left.push(root);
                let next = self.connection.portal.address.follow(&url, &location, &self.left);
                self.moved_to = Some(next.map_err(|error| error.with_status(status))?);
                return Ok(None);
            }
            Outcome::Failure(error) => error,
        };
        let may_have_run = error.may_have_run() && self.outgoing.effect == Effect::Write;
        self.may_have_run |= may_have_run;
        let error = error.with_may_have_run(may_have_run).masking(secret.expose());
        let error = self.outgoing.secrets.iter().fold(error, |error, secret| error.masking(secret));
        if Recovery::for_error(&error) == Recovery::SlowDown {
            self.connection.portal.limits.note_full(address::host(&root), &admission).await;
        }
        drop(admission);
        self.recover(FailedAttempt { error, secret, took }).await.map(|()| None)
    }

    /// Notes what a reply shows of the portal.
    fn learn(&mut self, reply: &http::Response<Vec<u8>>, outcome: &Outcome, secret: &Secret) {
        let portal = &self.connection.portal;
        let is_from_portal = match outcome {
            Outcome::Success(_) => true,
            Outcome::Redirect(..) => false,
            Outcome::Failure(error) => error.code().is_some(),
        };
        if let Some(root) = self.moved_to.take_if(|_| is_from_portal)
            && portal.address.move_to(&root)
            && let Some(session) = portal.credential.session()
        {
            session.store_root(&root);
        }
        let Outcome::Success(envelope) = outcome else { return };
        if let Some(key) = self.outgoing.key.as_deref() {
            let echo = headers::text(reply.headers(), HeaderName::from_static(KEY_HEADER));
            portal.limits.note_honours_keys(echo == Some(key));
        }
        if let Some(session) = portal.credential.session() {
            session.note_accepted(secret);
        }
        portal.limits.note_time(&self.outgoing.method, &envelope.time.clone().unwrap_or_default());
    }

    /// Does what lets the next attempt succeed, or gives the error back.
    async fn recover(&mut self, failed: FailedAttempt) -> Result<()> {
        let FailedAttempt { error, secret, took } = failed;
        let retry_after = error.retry_after().unwrap_or_default();
        tracing::debug!(attempt = self.attempts, ?error, "the attempt failed");
        let wait = match (Recovery::for_error(&error), self.connection.portal.credential.session())
        {
            (Recovery::SlowDown, _) => self.budget.after_refusal(retry_after),
            (Recovery::Repeat, _) => self
                .safe_after(&error)
                .and_then(|safe| self.budget.after_fault(took, safe.max(retry_after))),
            (Recovery::WaitForMethod, _) => return self.wait_for_method(error).await,
            (Recovery::Renew, Some(session)) => {
                return session.renew(secret, error, &mut self.renewals).await;
            }
            (Recovery::Renew | Recovery::None, _) => None,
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
        let is_keyed = self.outgoing.key.is_some() && self.connection.portal.limits.honours_keys();
        self.connection.settling_time().filter(|_| is_keyed)
    }

    async fn wait_for_method(&mut self, error: Error) -> Result<()> {
        self.connection.portal.limits.note_blocked(&self.outgoing.method, error.retry_after());
        if error.may_have_run() {
            return Err(error);
        }
        let since = *self.blocked_since.get_or_insert_with(Instant::now);
        let waited = self.connection.wait_for_method(&self.outgoing.method, since).await;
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
