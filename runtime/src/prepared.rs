//! Calls that wait in the user's own job queue.

use std::{fmt, marker::PhantomData, sync::Arc, time::Duration};

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    Api, Call, Client, Effect, Error, ErrorKind, Request, Result,
    call::Query,
    catalog::MethodSpec,
    client::{self, address, exchange::Outgoing},
    json::invalid::Invalid,
    query::node::Node,
    random,
    version::Version,
    wire::{check, lower},
};

/// A portal keeps a key for 24 hours. The last is left for waits, and for clocks that differ.
const KEY_LIFE: SignedDuration = SignedDuration::from_hours(23);

/// A request of type `R` as bytes, with its `Idempotency-Key`. See [`Client::prepare`].
///
/// It serialises in a versioned format and holds no credential of the client's, so any client of the same portal and
/// user can send it.
#[derive(Deserialize, Serialize)]
#[serde(transparent, bound = "")]
#[must_use]
pub struct Prepared<R> {
    record: Record,
    #[serde(skip)]
    request: PhantomData<fn() -> R>,
}

#[derive(Clone, Deserialize, Serialize)]
struct Record {
    version: Version<1>,
    api: Api,
    method: String,
    effect: Effect,
    /// Text, since queues reorder the keys of JSON. Missing if the filter matches nothing, and nothing is to be sent.
    body: Option<String>,
    /// The keys from `result` to the caller's value.
    at: Vec<String>,
    key: Option<String>,
    prepared_at: Timestamp,
    /// The host that was then known to honour keys.
    honoured_by: Option<String>,
}

/// The prepared write that a clone of a client is sending.
pub(crate) struct Delivery {
    outgoing: Outgoing,
    is_repeat: bool,
}

impl<R> Prepared<R> {
    /// Uses your own `key`, such as an order's number, in place of the random one.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidRequest`] unless this is a single 3.0 write and `key` is 1 to 255 printable ASCII characters.
    pub fn with_key(mut self, key: impl Into<String>) -> Result<Self> {
        if self.record.key.is_none() {
            return Err(Error::refused("only a single REST 3.0 write takes an idempotency key"));
        }
        self.record.key = Some(key.into());
        self.record.check_key().map(|()| self)
    }

    /// The `Idempotency-Key`, if this is a single 3.0 write.
    #[must_use]
    pub fn key(&self) -> Option<&str> {
        self.record.key.as_deref()
    }

    /// The method's name.
    #[must_use]
    pub fn method(&self) -> &str {
        &self.record.method
    }
}

impl Client {
    /// Checks a request and fixes its bytes and its key, to be sent later or by another process. Nothing is sent.
    ///
    /// # Errors
    ///
    /// If the request is refused before sending.
    pub fn prepare<R: Request>(&self, request: R) -> Result<Prepared<R>> {
        let call = request.into_call();
        let record = self.record(&call).map_err(|error| call.blame(error))?;
        Ok(Prepared { record, request: PhantomData })
    }

    /// Sends a prepared call that has certainly not run: for the first time, or after an error without
    /// [`may_have_run`](Error::may_have_run).
    ///
    /// # Errors
    ///
    /// As for [`send`](Self::send).
    pub async fn send_prepared<R: Request>(&self, prepared: &Prepared<R>) -> Result<R::Output> {
        self.deliver(prepared, false).await
    }

    /// Sends a prepared call that may have run already, as when a queue delivers its job again, without running a write
    /// twice. If it did run, the portal answers from its records.
    ///
    /// `idle` is how long ago the earlier delivery ended or its worker died; give zero if you do not know. This waits
    /// for the rest of the portal's [`cut_off`](crate::Plan::cut_off), since two requests in flight may both run.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnknownFate`], with no write sent, unless the write is a 3.0 one, prepared within 23 hours, for a
    /// portal that is known to honour keys. Otherwise as for [`send`](Self::send).
    pub async fn resend_prepared<R: Request>(
        &self,
        prepared: &Prepared<R>,
        idle: Duration,
    ) -> Result<R::Output> {
        let record = &prepared.record;
        if record.effect == Effect::Read || record.body.is_none() {
            return self.send_prepared(prepared).await;
        }
        let resend = async {
            tokio::time::sleep(self.wait_to_resend(record)?.saturating_sub(idle)).await;
            self.deliver(prepared, true).await
        };
        resend
            .await
            .map_err(|error| error.in_method(record.api, &record.method).with_may_have_run(true))
    }

    fn record(&self, call: &Call) -> Result<Record> {
        check::values(call).and_then(|()| check::standalone(call))?;
        let body = (call.query.filter != Node::False).then(|| lower::body(call)).transpose()?;
        let takes_key = Outgoing::of(call, &Value::Null).takes_key();
        Ok(Record {
            version: Version,
            api: call.api,
            method: call.method.clone(),
            effect: call.effect,
            body: body.as_ref().map(Value::to_string),
            at: call.spec.at.clone(),
            key: takes_key.then(random::token).transpose()?,
            prepared_at: Timestamp::now(),
            honoured_by: self
                .shared
                .limits
                .honours_keys()
                .then(|| address::host(&self.root()).into()),
        })
    }

    fn wait_to_resend(&self, record: &Record) -> Result<Duration> {
        let was_seen = record.honoured_by.as_deref() == Some(address::host(&self.root()));
        if record.key.is_none() {
            Err(unknown_fate("classic writes and batches have no idempotency key"))
        } else if Timestamp::now().duration_since(record.prepared_at) > KEY_LIFE {
            Err(unknown_fate("the portal may have forgotten its key by now"))
        } else if !was_seen && !self.shared.limits.honours_keys() {
            Err(unknown_fate("the portal has not been seen to honour idempotency keys"))
        } else {
            self.settling_time().ok_or_else(|| {
                unknown_fate("the plan has no `cut_off`, so the first attempt may still be running")
            })
        }
    }

    async fn deliver<R: Request>(
        &self,
        prepared: &Prepared<R>,
        is_repeat: bool,
    ) -> Result<R::Output> {
        let record = &prepared.record;
        let mut call =
            record.call().map_err(|error| error.in_method(record.api, &record.method))?;
        if let Some(catalog) = R::catalog() {
            call = call.described_by(catalog).effect(record.effect);
        }
        let mut client = self.clone();
        client.options.delivery =
            Some(Arc::new(Delivery { outgoing: record.outgoing(&call), is_repeat }));
        let spec =
            MethodSpec::new(b24_meta::Method { at: record.at.clone(), ..Default::default() }, None);
        let envelope = client.run(&call).await?;
        let reply = client::read::<R>(&record.method, &spec, record.effect, envelope);
        reply.map(|reply| reply.value).map_err(|error| self.scrub(error))
    }
}

impl Record {
    fn check_key(&self) -> Result<()> {
        let is_usable = |key: &String| {
            // HTTP drops the spaces around a header's value.
            let is_printable = key.bytes().all(|byte| matches!(byte, b' '..=b'~'));
            (1..=255).contains(&key.len()) && is_printable && key.trim() == key
        };
        if self.key.as_ref().is_none_or(is_usable) {
            return Ok(());
        }
        Err(Error::refused(
            "an idempotency key is 1 to 255 printable ASCII characters, with no space at either end",
        ))
    }

    fn call(&self) -> Result<Call> {
        self.check_key()?;
        let call = Call::blank(self.api, self.method.clone()).effect(self.effect);
        Ok(match &self.body {
            Some(body) => call.with_params(
                serde_json::from_str(body)
                    .map_err(|error| Invalid::new(format!("parameters are not JSON: {error}"))),
            ),
            None => Call { query: Query { filter: Node::False, ..Query::default() }, ..call },
        })
    }

    fn outgoing(&self, call: &Call) -> Outgoing {
        let body = self.body.clone().unwrap_or_default().into();
        Outgoing { body, key: self.key.clone(), ..Outgoing::of(call, &Value::Null) }
    }
}

impl Delivery {
    /// What to send when routing has come to `routed`, which is another call if it went through the fallback.
    pub(crate) fn substitute<'a>(&'a self, routed: &'a Outgoing) -> Result<&'a Outgoing> {
        if routed.effect == Effect::Read {
            Ok(routed)
        } else if (routed.api, &routed.method) == (self.outgoing.api, &self.outgoing.method) {
            Ok(&self.outgoing)
        } else if self.is_repeat {
            Err(unknown_fate("it goes through the classic API, which has no idempotency key"))
        } else {
            Ok(routed)
        }
    }
}

fn unknown_fate(reason: &str) -> Error {
    Error::new(ErrorKind::UnknownFate, format!("the write is not sent again: {reason}"))
}

impl<R> Clone for Prepared<R> {
    fn clone(&self) -> Self {
        Self { record: self.record.clone(), request: PhantomData }
    }
}

impl<R> fmt::Debug for Prepared<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Without the body: a stored record no longer knows which of its parameters are secrets.
        let Record { api, method, key, .. } = &self.record;
        let mut out = f.debug_struct("Prepared");
        out.field("api", api).field("method", method).field("key", key).finish_non_exhaustive()
    }
}

impl fmt::Debug for Delivery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Delivery").field("is_repeat", &self.is_repeat).finish_non_exhaustive()
    }
}
