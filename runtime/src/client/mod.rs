//! The client. A call goes down through `run` (checks), `route` (which API), `perform` (bytes) and `exchange` (I/O).

pub(crate) mod address;
mod attempt;
mod builder;
pub(crate) mod credential;
pub(crate) mod exchange;
mod webhook;

use std::{fmt, pin::Pin, sync::Arc, time::Duration};

use serde::Serialize;
use serde_json::Value;

pub use builder::ClientBuilder;

use self::{address::Address, credential::Credential, exchange::Outgoing};
use crate::{
    Api, Call, Effect, Error, Reply, Request, Result, Retry,
    catalog::MethodSpec,
    limit::Limits,
    prepared::Delivery,
    query::node::Node,
    transport::sender::HttpSender,
    wire::{check, envelope::Envelope, lower, payload::Payload},
};

/// A connection to one portal. Clones are cheap and share it.
#[derive(Clone)]
pub struct Client {
    pub(crate) shared: Arc<Shared>,
    pub(crate) options: Options,
}

/// What every clone of a client has in common.
pub(crate) struct Shared {
    pub fallback: crate::fallback::Memory,
    pub sender: HttpSender,
    address: Arc<Address>,
    credential: Credential,
    pub limits: Arc<Limits>,
}

/// What a clone may change for itself.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub pinned: Option<Api>,
    pub timeout: Duration,
    pub retry: Retry,
    pub delivery: Option<Arc<Delivery>>,
}

pub(crate) type Answer<'a> = Pin<Box<dyn Future<Output = Result<Envelope>> + Send + 'a>>;

impl Client {
    /// Starts setting up a client.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::new()
    }

    /// A client for the webhook in `B24_WEBHOOK_URL`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if the variable is unset or is not a webhook's URL.
    pub fn from_env() -> Result<Self> {
        Self::builder().webhook_from_env().build()
    }

    /// A client for an incoming webhook, `https://HOST/rest/USER_ID/SECRET/`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if `url` is not a webhook's URL.
    pub fn from_webhook(url: impl AsRef<str>) -> Result<Self> {
        Self::builder().webhook(url).build()
    }

    /// A clone whose requests may each take `timeout`.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        let mut client = self.clone();
        client.options.timeout = timeout;
        client
    }

    /// A clone whose calls retry within these bounds.
    #[must_use]
    pub fn with_retry(&self, retry: Retry) -> Self {
        let mut client = self.clone();
        client.options.retry = retry;
        client
    }

    /// The portal's address, such as `https://acme.bitrix24.com/`. It follows a rename, and holds no credential.
    #[must_use]
    pub fn portal(&self) -> String {
        self.root().into()
    }

    /// Sends a request and returns its value.
    ///
    /// # Errors
    ///
    /// If the request is refused here or by the portal, gets no reply, or the reply cannot be read.
    pub async fn send<R: Request>(&self, request: R) -> Result<R::Output> {
        self.send_detailed(request).await.map(|reply| reply.value)
    }

    /// Like [`send`](Self::send), with the portal's timings and the API that answered.
    ///
    /// # Errors
    ///
    /// As for `send`.
    pub async fn send_detailed<R: Request>(&self, request: R) -> Result<Reply<R::Output>> {
        let call = request.into_call();
        let envelope = self.run(&call).await?;
        read::<R>(&call.method, call.spec, call.effect, envelope).map_err(|error| self.scrub(error))
    }

    /// Calls any method with JSON parameters, and returns the reply's `result`. It is short for sending a [`Call`].
    ///
    /// # Errors
    ///
    /// As for [`send`](Self::send).
    pub async fn call(&self, api: Api, method: &str, params: impl Serialize) -> Result<Value> {
        self.send(Call::new(api, method, params)).await
    }

    /// Checks a call and answers it. Boxed, so that callers do not compile it again and layers can call back into it.
    pub(crate) fn run<'a>(&'a self, call: &'a Call) -> Answer<'a> {
        Box::pin(async move {
            check::values(call)
                .and_then(|()| check::standalone(call))
                .map_err(|error| call.blame(error))?;
            self.mention_successor(call);
            if call.query.filter == Node::False {
                return Ok(Envelope::for_no_rows(call));
            }
            self.route(call).await.map_err(|error| call.blame(error))
        })
    }

    /// Says, once in a process, that a classic method has a 3.0 successor.
    pub(crate) fn mention_successor(&self, call: &Call) {
        let successor = call.spec.successor.as_deref();
        if let Some(successor) = successor.filter(|_| self.options.pinned != Some(Api::V2)) {
            call.spec.successor_notice.get_or_init(|| {
                tracing::info!(
                    method = call.method,
                    successor,
                    "REST 3.0 has a successor to this classic method"
                );
            });
        }
    }

    /// Everything before `/rest/`.
    pub(crate) fn root(&self) -> url::Url {
        self.shared.address.root()
    }

    /// Masks this client's credential wherever `error` echoes it.
    pub(crate) fn scrub(&self, error: Error) -> Error {
        error.without(self.shared.credential.secret().expose())
    }

    /// Sends one request and reads its whole reply, with no pacing and no retry.
    pub(crate) async fn round_trip(
        &self,
        request: http::Request<bytes::Bytes>,
    ) -> Result<http::Response<Vec<u8>>> {
        self.shared.sender.round_trip(request, self.options.timeout).await
    }

    /// Sends a checked call as it is, on its own API.
    pub(crate) async fn perform(&self, call: &Call) -> Result<Envelope> {
        let body = lower::body(call).map_err(|error| call.blame(error))?;
        self.exchange(&Outgoing::of(call, &body)).await
    }
}

/// Decodes the answer to a call of `method`.
pub(crate) fn read<R: Request>(
    method: &str,
    spec: &MethodSpec,
    effect: Effect,
    envelope: Envelope,
) -> Result<Reply<R::Output>> {
    let value = R::read(Payload { envelope: &envelope, at: &spec.at }).map_err(|mismatch| {
        Error::decode(&mismatch)
            .in_method(envelope.api, method)
            .with_may_have_run(effect == Effect::Write)
    })?;
    let Envelope { api, time, total, next, .. } = envelope;
    Ok(Reply { value, api, time, total, next })
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("portal", &self.portal()).finish_non_exhaustive()
    }
}
