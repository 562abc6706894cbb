use std::{fmt, sync::Arc, time::Duration};

use super::Client;
use crate::{
    Api, Error, Plan, Result, Retry,
    connection::{Connection, Portal, credential::Credential},
    limit::{Limiter, Limits},
    pipeline::Pipeline,
    portal::{
        address::{PortalAddress, Rename, Trust},
        webhook::Webhook,
    },
    route::Router,
    transport::{
        Transport,
        hyper::{self, Hyper},
        sender::HttpSender,
    },
};

const WEBHOOK_VARIABLE: &str = "B24_WEBHOOK_URL";

/// Sets up a [`Client`].
#[derive(Clone)]
#[must_use]
pub struct ClientBuilder {
    webhook: Option<Result<Webhook>>,
    pub(crate) options: Options,
    http: hyper::Settings,
    max_reply_size: usize,
    pub(crate) trust: Trust,
    plan: Plan,
    limiter: Option<Arc<dyn Limiter>>,
    transport: Option<Arc<dyn Transport>>,
}

/// How a client treats each call.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pinned: Option<Api>,
    pub timeout: Duration,
    pub retry: Retry,
    checks_rows: bool,
    is_lenient: bool,
}

impl ClientBuilder {
    pub(super) fn new() -> Self {
        Self {
            webhook: None,
            options: Options {
                pinned: None,
                timeout: Duration::from_secs(75),
                retry: Retry::default(),
                checks_rows: true,
                is_lenient: false,
            },
            http: hyper::Settings::default(),
            max_reply_size: 128 << 20,
            trust: Trust::default(),
            plan: Plan::default(),
            limiter: None,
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

    /// The portal's limits. The default is [`Plan::standard`]; [`Plan::self_hosted`] turns pacing off.
    pub fn plan(mut self, plan: Plan) -> Self {
        self.plan = plan;
        self
    }

    /// Shares the request bucket with the other clients of `limiter`. By default only a client's clones share one.
    pub fn limiter(mut self, limiter: impl Limiter) -> Self {
        self.limiter = Some(Arc::new(limiter));
        self
    }

    /// The bounds on each call's retries.
    pub fn retry(mut self, retry: Retry) -> Self {
        self.options.retry = retry;
        self
    }

    /// Follows the portal if it moves to `host` over HTTPS. The vendor's cloud domains need no listing.
    pub fn trust_host(mut self, host: impl Into<String>) -> Self {
        self.trust.hosts.push(host.into());
        self
    }

    /// Asks `approve` before following the portal over HTTPS to any other host, which would get the credential.
    pub fn approve_rename(
        mut self,
        approve: impl Fn(&Rename) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.trust.approve = Some(Arc::new(approve));
        self
    }

    /// Calls `report` once the portal has answered at a new address, so that you can update your settings.
    pub fn on_rename(mut self, report: impl Fn(&Rename) + Send + Sync + 'static) -> Self {
        self.trust.report = Some(Arc::new(report));
        self
    }

    /// How long one request may take. The default, 75 seconds, outlasts the cloud's own cut-off at 60.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.options.timeout = timeout;
        self
    }

    /// How long connecting may take. The default is 10 seconds.
    pub fn connect_timeout(mut self, timeout: Duration) -> Self {
        self.http.connect_timeout = timeout;
        self
    }

    /// The largest reply to accept, in bytes once it is inflated. The default is 128 MiB.
    pub fn max_reply_size(mut self, bytes: usize) -> Self {
        self.max_reply_size = bytes;
        self
    }

    /// Allows plain HTTP beyond loopback, which shows the credential to the network.
    pub fn allow_http(mut self, allow: bool) -> Self {
        self.trust.allow_http = allow;
        self
    }

    /// Trusts the PEM certificates in `pem` beside the system's: a self-hosted portal's own CA, or its self-signed
    /// certificate.
    pub fn root_certificate(mut self, pem: impl Into<Vec<u8>>) -> Self {
        self.http.root_certificates.push(pem.into());
        self
    }

    /// Presents a certificate to servers that ask for one. `pem` holds the certificate, its chain and its unencrypted
    /// private key: RSA, P-256, P-384 or Ed25519.
    pub fn client_certificate(mut self, pem: impl Into<Vec<u8>>) -> Self {
        self.http.client_certificate = Some(pem.into());
        self
    }

    /// Sends every request through the proxy at `url`, such as `http://USER:PASSWORD@HOST:3128`. The schemes are `http`,
    /// `https`, `socks5` and `socks5h`.
    ///
    /// By default the client heeds `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`, except for loopback.
    pub fn proxy(mut self, url: impl AsRef<str>) -> Self {
        self.http.proxy = Some(url.as_ref().to_owned());
        self
    }

    /// Sends requests through `transport`, which then has the say over certificates, proxies and connecting.
    pub fn transport(mut self, transport: impl Transport) -> Self {
        self.transport = Some(Arc::new(transport));
        self
    }

    /// Uses `api` alone, where the default is 3.0 with a fallback to the classic API.
    ///
    /// Pinned to [`V2`](Api::V2), 3.0 requests are translated at once. A call that the pinned API cannot answer
    /// fails with [`ErrorKind::NoEquivalent`](crate::ErrorKind::NoEquivalent).
    pub fn pin(mut self, api: Api) -> Self {
        self.options.pinned = Some(api);
        self
    }

    /// Whether each row is held against the typed filter that asked for it, as it is by default.
    ///
    /// Portals drop and bend conditions without a word. A row that certainly fails its filter is dropped where the portal is
    /// known to return too many, and is otherwise an [`ErrorKind::FilterIgnored`](crate::ErrorKind::FilterIgnored).
    pub fn check_rows(mut self, check: bool) -> Self {
        self.options.checks_rows = check;
        self
    }

    /// Whether a field whose value is not of its type is `None`, where by default it fails the reply.
    ///
    /// A record keeps the value among its `unknown()` keys, and the client logs one warning for each such field.
    pub fn lenient_fields(mut self, lenient: bool) -> Self {
        self.options.is_lenient = lenient;
        self
    }

    /// Makes the client. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if there is no usable credential, or a certificate or the proxy's
    /// URL is unreadable.
    pub fn build(self) -> Result<Client> {
        let missing = || {
            Error::config("the client has no credential; call `webhook`, or use an `oauth::App`")
        };
        let Webhook { root, user_id, secret } = self.webhook.clone().ok_or_else(missing)??;
        let address = Arc::new(PortalAddress::new(root, self.trust.clone())?);
        let credential = Credential::Webhook { user_id, secret: secret.into() };
        Ok(self.assemble(self.sender()?, address, credential, self.limits()))
    }

    /// Checks the settings, and makes the connection pool.
    pub(crate) fn sender(&self) -> Result<HttpSender> {
        self.plan.check()?;
        let transport = match &self.transport {
            Some(transport) => transport.clone(),
            None => Arc::new(Hyper::new(&self.http)?),
        };
        Ok(HttpSender { transport, max_reply_size: self.max_reply_size })
    }

    pub(crate) fn has_default_transport(&self) -> bool {
        self.transport.is_none()
    }

    pub(crate) fn limits(&self) -> Arc<Limits> {
        Arc::new(Limits::new(self.plan.clone(), self.limiter.clone()))
    }

    pub(crate) fn assemble(
        &self,
        sender: HttpSender,
        address: Arc<PortalAddress>,
        credential: Credential,
        limits: Arc<Limits>,
    ) -> Client {
        let Options { pinned, timeout, retry, checks_rows, is_lenient } = self.options.clone();
        let portal = Arc::new(Portal { sender, address, credential, limits });
        let (connection, router) =
            (Connection { portal, timeout, retry, connector: None }, Router::new(pinned));
        let leniency = is_lenient.then(Arc::default);
        Client { pipeline: Pipeline { connection, router, delivery: None, checks_rows, leniency } }
    }
}

impl fmt::Debug for ClientBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientBuilder").field("options", &self.options).finish_non_exhaustive()
    }
}
