//! The client for programs without `async`.
//!
//! ```no_run
//! use b24::{Api, blocking::Client, serde_json::json};
//!
//! let client = Client::from_env()?;
//! println!("{}", client.call(Api::V2, "profile", json!({}))?["NAME"]);
//! # Ok::<(), b24::Error>(())
//! ```

use std::{
    fmt,
    pin::pin,
    sync::Arc,
    task::{Context, Poll, Wake, Waker},
    thread::{self, Thread},
};

use serde::Serialize;
use serde_json::Value;
use tokio::{runtime::Handle, sync::oneshot};

use crate::{Api, Error, ListRequest, Reply, Request, Result};

/// A [`Client`](crate::Client) whose calls block the thread. Clones share it, and may be used from many threads.
///
/// Whatever has no blocking twin here, such as a batch or a download, goes through [`wait`](Self::wait).
#[derive(Clone)]
pub struct Client {
    inner: crate::Client,
    runtime: Handle,
    /// Dropping the last one ends the thread that drives sockets and timers.
    _running: Arc<oneshot::Sender<()>>,
}

impl Client {
    /// Wraps a client that was set up with [`Client::builder`](crate::Client::builder).
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if its background thread cannot be started.
    pub fn new(inner: crate::Client) -> Result<Self> {
        let failed =
            |error| Error::config(format!("cannot start the blocking client's thread: {error}"));
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
        let (handle, (running, stopped)) = (runtime.handle().clone(), oneshot::channel());
        thread::Builder::new()
            .name("b24".to_owned())
            .spawn(move || runtime.block_on(stopped))
            .map_err(failed)?;
        Ok(Self { inner, runtime: handle, _running: Arc::new(running) })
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
        let _context = self.runtime.enter();
        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        let mut future = pin!(tokio::task::unconstrained(future));
        loop {
            match future.as_mut().poll(&mut Context::from_waker(&waker)) {
                Poll::Ready(output) => return output,
                Poll::Pending => thread::park(),
            }
        }
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}
