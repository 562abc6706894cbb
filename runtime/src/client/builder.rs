use std::{fmt, sync::Arc, time::Duration};

use super::{
    Client, Options, Shared,
    http::{Reqwest, is_loopback},
    webhook::Webhook,
};
use crate::{Error, Result, transport::Transport};

const WEBHOOK_VARIABLE: &str = "B24_WEBHOOK_URL";

/// Sets up a [`Client`].
#[derive(Clone)]
#[must_use]
pub struct ClientBuilder {
    webhook: Option<Result<Webhook>>,
    options: Options,
    connect_timeout: Duration,
    max_reply_size: usize,
    allow_http: bool,
    root_certificates: Vec<Vec<u8>>,
    transport: Option<Arc<dyn Transport>>,
}

impl ClientBuilder {
    pub(super) fn new() -> Self {
        Self {
            webhook: None,
            options: Options { pinned: None, timeout: Duration::from_secs(75) },
            connect_timeout: Duration::from_secs(10),
            max_reply_size: 128 << 20,
            allow_http: false,
            root_certificates: Vec::new(),
            transport: None,
        }
    }

    /// Authenticates by an incoming webhook. `/api/`, a sample method and spaces around the URL are ignored.
    pub fn webhook(mut self, url: impl AsRef<str>) -> Self {
        self.webhook = Some(Webhook::parse(url.as_ref()));
        self
    }

    /// Authenticates by the webhook in `B24_WEBHOOK_URL`.
    pub fn webhook_from_env(mut self) -> Self {
        let unset = |_| {
            Error::config(format!(
                "{WEBHOOK_VARIABLE} is not set; set it to an incoming webhook's URL"
            ))
        };
        self.webhook = Some(
            std::env::var(WEBHOOK_VARIABLE).map_err(unset).and_then(|url| Webhook::parse(&url)),
        );
        self
    }

    /// How long one request may take. The default, 75 seconds, outlasts the cloud's own cut-off at 60.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.options.timeout = timeout;
        self
    }

    /// How long connecting may take. The default is 10 seconds.
    pub fn connect_timeout(mut self, timeout: Duration) -> Self {
        self.connect_timeout = timeout;
        self
    }

    /// The largest reply to accept, in bytes. The default is 128 MiB.
    pub fn max_reply_size(mut self, bytes: usize) -> Self {
        self.max_reply_size = bytes;
        self
    }

    /// Allows plain HTTP beyond loopback, which shows the credential to the network.
    pub fn allow_http(mut self, allow: bool) -> Self {
        self.allow_http = allow;
        self
    }

    /// Trusts the PEM certificates in `pem` beside the system's, as a self-hosted portal with its own CA needs.
    pub fn root_certificate(mut self, pem: impl Into<Vec<u8>>) -> Self {
        self.root_certificates.push(pem.into());
        self
    }

    /// Sends requests through `transport`, which then has the say over certificates and connecting.
    pub fn transport(mut self, transport: impl Transport) -> Self {
        self.transport = Some(Arc::new(transport));
        self
    }

    /// Uses `api` alone, where the default is 3.0 with a fallback to the classic API.
    ///
    /// Pinned to [`V2`](crate::Api::V2), 3.0 requests are translated at once. A call that the pinned API cannot answer
    /// fails with [`ErrorKind::NoEquivalent`](crate::ErrorKind::NoEquivalent).
    pub fn pin(mut self, api: crate::Api) -> Self {
        self.options.pinned = Some(api);
        self
    }

    /// Makes the client. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if there is no usable credential, or a certificate is unreadable.
    pub fn build(self) -> Result<Client> {
        let webhook = self
            .webhook
            .ok_or_else(|| Error::config("the client has no credential; call `webhook`"))??;
        let exposed =
            webhook.root.scheme() == "http" && !webhook.root.host_str().is_some_and(is_loopback);
        if exposed && !self.allow_http {
            return Err(Error::config(
                "plain HTTP would show the credential to the network; use https://, or opt in with `allow_http`",
            ));
        }
        let transport = match self.transport {
            Some(transport) => transport,
            None => Arc::new(Reqwest::new(&self.root_certificates, self.connect_timeout)?),
        };
        let shared = Shared {
            fallback: Default::default(),
            webhook,
            transport,
            max_reply_size: self.max_reply_size,
        };
        Ok(Client { shared: Arc::new(shared), options: self.options })
    }
}

impl fmt::Debug for ClientBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientBuilder").field("options", &self.options).finish_non_exhaustive()
    }
}
