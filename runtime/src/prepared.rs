//! Calls that wait in the user's own job queue.

use std::{borrow::Cow, fmt, marker::PhantomData, sync::Arc, time::Duration};

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    Api, Call, Effect, Error, Request, Result,
    catalog::Catalog,
    check,
    connection::Connection,
    fallback::filter,
    json::invalid::Invalid,
    pipeline::{
        Pipeline,
        delivery::{Delivery, unknown_fate},
    },
    portal::address,
    query::node::Node,
    random, request,
    route::{self, Route},
    stored::version::Version,
    wire::{encode, envelope::Envelope, outgoing::Outgoing, v3_filter},
};

/// A portal keeps a key for 24 hours. The last is left for waits, and for clocks that differ.
const KEY_LIFE: SignedDuration = SignedDuration::from_hours(23);

/// A request of type `R` as bytes, with its `Idempotency-Key`. See [`Client::prepare`](crate::Client::prepare).
///
/// It serialises in a versioned format and holds no credential of the client's, so any client of the same portal and
/// user can send it.
#[derive(Deserialize, Serialize)]
#[serde(transparent, bound = "")]
#[must_use]
pub struct Prepared<R> {
    stored: StoredCall,
    #[serde(skip)]
    request: PhantomData<fn() -> R>,
}

#[derive(Clone, Deserialize, Serialize)]
struct StoredCall {
    version: Version<1>,
    api: Api,
    method: String,
    effect: Effect,
    /// Text, since queues reorder the keys of JSON. Missing if the filter matches nothing, and nothing is to be sent.
    body: Option<String>,
    /// Without a body, the `result` that stands for the reply.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    result: Option<String>,
    /// For a read, its typed filter in the form of 3.0, by which the rows are checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    filter: Option<String>,
    /// The keys from `result` to the caller's value.
    at: Vec<String>,
    key: Option<String>,
    prepared_at: Timestamp,
    /// The portal that supported `Idempotency-Key` when this call was prepared.
    honoured_by: Option<String>,
}

impl<R> Prepared<R> {
    /// Uses your own `key`, such as an order's number, in place of the random one.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidRequest`](crate::ErrorKind::InvalidRequest) unless this is a single 3.0 write and `key` is 1 to
    /// 255 printable ASCII characters.
    pub fn with_key(mut self, key: impl Into<String>) -> Result<Self> {
        if self.stored.key.is_none() {
            return Err(Error::refused("only a single REST 3.0 write takes an idempotency key"));
        }
        self.stored.key = Some(key.into());
        self.stored.check_key().map(|()| self)
    }

    /// The `Idempotency-Key`, if this is a single 3.0 write.
    #[must_use]
    pub fn key(&self) -> Option<&str> {
        self.stored.key.as_deref()
    }

    /// The method's name.
    #[must_use]
    pub fn method(&self) -> &str {
        &self.stored.method
    }
}

impl<R: Request> Prepared<R> {
    pub(crate) fn new(connection: &Connection, call: &Call) -> Result<Self> {
        let stored = StoredCall::new(connection, call).map_err(|error| error.in_call(call))?;
        Ok(Self { stored, request: PhantomData })
    }

    pub(crate) async fn send(&self, pipeline: &Pipeline) -> Result<R::Output> {
        self.deliver(pipeline, false).await
    }

    pub(crate) async fn resend(&self, pipeline: &Pipeline, idle: Duration) -> Result<R::Output> {
        let stored = &self.stored;
        if stored.effect == Effect::Read || stored.body.is_none() {
            return self.send(pipeline).await;
        }
        let resend = async {
            let wait = stored.wait_to_resend(&pipeline.connection)?;
            tokio::time::sleep(wait.saturating_sub(idle)).await;
            self.deliver(pipeline, true).await
        };
        resend
            .await
            .map_err(|error| error.in_method(stored.api, &stored.method).with_may_have_run(true))
    }

    async fn deliver(&self, pipeline: &Pipeline, is_repeat: bool) -> Result<R::Output> {
        let StoredCall { api, method, at, effect, .. } = &self.stored;
        let envelope = self.stored.run(pipeline, R::catalog(), is_repeat).await;
        let envelope = envelope.map_err(|error| error.in_method(*api, method))?;
        let reply = request::decode::<R>(method, at, *effect, envelope);
        reply.map(|reply| reply.value).map_err(|error| pipeline.connection.mask(error))
    }
}

impl StoredCall {
    /// The call is routed when it is sent, by whichever client sends it.
    fn new(connection: &Connection, call: &Call) -> Result<Self> {
        check::standalone(call)?;
        if call.effect == Effect::Write && route::zones::is_shifted(call) {
            return Err(Error::refused(
                "this filter's times depend on the portal's zones when it is sent, and a prepared write keeps its bytes; send it directly",
            ));
        }
        let body = body(call)?;
        let takes_key = Outgoing::new(call, &Value::Null).takes_key();
        let honours_keys = connection.portal.limits.honours_keys();
        let is_typed_read = call.effect == Effect::Read
            && !matches!(call.query.filter, Node::True | Node::False)
            && call.given(&call.spec.roles.filter).is_none();
        Ok(Self {
            version: Version,
            api: call.api,
            method: call.method.clone(),
            effect: call.effect,
            result: body.is_none().then(|| Envelope::for_no_rows(call).result),
            body: body.as_ref().map(Value::to_string),
            filter: is_typed_read.then(|| v3_filter::write_stored(&call.query.filter).to_string()),
            at: call.spec.at.clone(),
            key: takes_key.then(random::token).transpose()?,
            prepared_at: Timestamp::now(),
            honoured_by: honours_keys.then(|| address::host(&connection.root()).into()),
        })
    }

    async fn run(
        &self,
        pipeline: &Pipeline,
        catalog: Option<&'static Catalog>,
        is_repeat: bool,
    ) -> Result<Envelope> {
        self.check_key()?;
        let mut call = self.call(catalog);
        if let (None, Some(result)) = (&self.body, &self.result) {
            let unreadable = |_| Error::refused("the prepared call's `result` is not JSON");
            let result = serde_json::from_str::<Value>(result).map_err(unreadable)?.to_string();
            return Ok(Envelope { result, ..Envelope::for_no_rows(&call) });
        }
        let body = self.body.clone().unwrap_or_default().into();
        let stored = Outgoing { body, key: self.key.clone(), ..Outgoing::new(&call, &Value::Null) };
        let delivery = Some(Arc::new(Delivery { stored, is_repeat }));
        Pipeline { delivery, ..pipeline.clone() }.run(&mut call).await
    }

    fn call(&self, catalog: Option<&'static Catalog>) -> Call {
        let mut call = Call::blank(self.api, self.method.clone());
        let not_json = |error| Invalid::new(format!("parameters are not JSON: {error}"));
        match &self.body {
            Some(body) => call = call.with_params(serde_json::from_str(body).map_err(not_json)),
            None => call.query.filter = Node::False,
        }
        if let Some(catalog) = catalog {
            call = Call { is_typed: true, ..call.described_by(catalog) };
        }
        call.effect = self.effect;
        if let Some(filter) = self.typed_filter(&call) {
            call.params.shift_remove(&call.spec.roles.filter);
            call.query.filter = filter;
        }
        call
    }

    /// The filter that `call` had before it was encoded, where its entity can encode that again.
    fn typed_filter(&self, call: &Call) -> Option<Node> {
        let stored = self.filter.as_deref().filter(|_| call.entity.is_some());
        if let Some(stored) = stored {
            return v3_filter::read_stored(&serde_json::from_str(stored).ok()?);
        }
        // A text search is not 3.0's syntax, so it must be typed again to be translated.
        let given =
            call.params.get(&call.spec.roles.filter).filter(|_| call.spec.fallback.is_some())?;
        v3_filter::read_stored(given).filter(|_| v3_filter::read(given).is_none())
    }

    fn wait_to_resend(&self, connection: &Connection) -> Result<Duration> {
        let was_seen = self.honoured_by.as_deref() == Some(address::host(&connection.root()));
        if self.key.is_none() {
            Err(unknown_fate("classic writes and batches have no idempotency key"))
        } else if Timestamp::now().duration_since(self.prepared_at) > KEY_LIFE {
            Err(unknown_fate("the portal may have forgotten its key by now"))
        } else if !was_seen && !connection.portal.limits.honours_keys() {
            Err(unknown_fate("the portal has not been seen to honour idempotency keys"))
        } else {
            connection.settling_time().ok_or_else(|| {
                unknown_fate("the plan has no `cut_off`, so the first attempt may still be running")
            })
        }
    }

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
}

/// What to store of `call`, or `None` if it needs no request.
fn body(call: &Call) -> Result<Option<Value>> {
    if call.query.filter == Node::False {
        return Ok(None);
    }
    // A write is sent with its stored bytes. A read is encoded anew, and gets what its route adds then.
    let routed = Route::Native.call(call).filter(|_| call.effect == Effect::Write);
    let sent = routed.unwrap_or(Cow::Borrowed(call));
    let searches_text = call.query.filter.conditions().iter().any(|is| !is.op.is_on_v3());
    if !searches_text || !route::is_beyond_v3(call) {
        return encode::body(&sent).map(Some);
    }
    let (mut rest, filter) = (sent.into_owned(), filter::combined(call)?);
    rest.query.filter = Node::True;
    rest.params.insert(call.spec.roles.filter.clone(), v3_filter::write_stored(&filter));
    encode::body(&rest).map(Some)
}

impl<R> Clone for Prepared<R> {
    fn clone(&self) -> Self {
        Self { stored: self.stored.clone(), request: PhantomData }
    }
}

impl<R> fmt::Debug for Prepared<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Without the body: a stored call no longer knows which of its parameters are secrets.
        let StoredCall { api, method, key, .. } = &self.stored;
        let mut out = f.debug_struct("Prepared");
        out.field("api", api).field("method", method).field("key", key).finish_non_exhaustive()
    }
}
