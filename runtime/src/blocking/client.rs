use std::fmt;

use serde::Serialize;
use serde_json::Value;

use super::Runtime;
use crate::{Api, ListRequest, Reply, Request, Result};

/// A [`Client`](crate::Client) whose calls block the thread. Clones share it, and may be used from many threads.
///
/// Whatever has no blocking version here, such as a batch or a download, goes through [`wait`](Self::wait).
#[derive(Clone)]
pub struct Client {
    inner: crate::Client,
    runtime: Runtime,
}

impl Client {
    /// Wraps a client that was set up with [`Client::builder`](crate::Client::builder).
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if the background thread cannot be started.
    pub fn new(inner: crate::Client) -> Result<Self> {
        Ok(Self { inner, runtime: Runtime::start()? })
    }

    /// A client for the webhook in `B24_WEBHOOK_URL`.
    ///
    /// # Errors
    ///
    /// As for [`crate::Client::from_env`].
    pub fn from_env() -> Result<Self> {
        Self::new(crate::Client::from_env()?)
    }

    /// A client for an incoming webhook.
    ///
    /// # Errors
    ///
    /// As for [`crate::Client::from_webhook`].
    pub fn from_webhook(url: impl AsRef<str>) -> Result<Self> {
        Self::new(crate::Client::from_webhook(url)?)
    }

    /// Sends a request and returns its value.
    ///
    /// # Errors
    ///
    /// As for [`crate::Client::send`].
    pub fn send<R: Request>(&self, request: R) -> Result<R::Output> {
        self.wait(self.inner.send(request))
    }

    /// Like [`send`](Self::send), with the portal's timings and the API that answered.
    ///
    /// # Errors
    ///
    /// As for `send`.
    pub fn send_detailed<R: Request>(&self, request: R) -> Result<Reply<R::Output>> {
        self.wait(self.inner.send_detailed(request))
    }

    /// Calls any method with JSON parameters.
    ///
    /// # Errors
    ///
    /// As for [`send`](Self::send).
    pub fn call(&self, api: Api, method: &str, params: impl Serialize) -> Result<Value> {
        self.wait(self.inner.call(api, method, params))
    }

    /// Every row of a list, as [`crate::Client::stream`] yields them.
    pub fn stream<R: ListRequest>(
        &self,
        request: R,
    ) -> impl Iterator<Item = Result<R::Row>> + use<R> {
        let (client, mut rows) = (self.clone(), self.inner.stream(request));
        std::iter::from_fn(move || client.wait(rows.next()))
    }

    /// The client inside, whose futures [`wait`](Self::wait) runs.
    #[must_use]
    pub fn as_async(&self) -> &crate::Client {
        &self.inner
    }

    /// Blocks until `future` is done, such as `client.wait(batch.send())`.
    ///
    /// Unlike tokio's `block_on`, this does not panic inside another runtime; it only holds up that thread.
    pub fn wait<F: Future>(&self, future: F) -> F::Output {
        self.runtime.wait(future)
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}
