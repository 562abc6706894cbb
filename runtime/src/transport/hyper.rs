//! The default transport: hyper over rustls.
//!
//! It is not reqwest, since turning on reqwest's TLS without a provider makes every other `reqwest::Client` in the
//! program panic, and turning on a provider makes rustls's choice of one ambiguous.

use std::time::Duration;

use bytes::Bytes;
use http::header::PROXY_AUTHORIZATION;
use http_body_util::Full;
use hyper_util::{
    client::legacy::Client,
    rt::{TokioExecutor, TokioTimer},
};

use super::{Body, Failure, Sending, Transport, connector::Connector, tls::Tls};
use crate::{Result, sync::PerRuntime};

/// Shorter than common servers' keep-alive: a write on a connection that the server is closing has an unknown fate.
const IDLE_TIMEOUT: Duration = Duration::from_secs(4);

/// The settings of the default transport.
#[derive(Clone)]
pub(crate) struct Settings {
    pub connect_timeout: Duration,
    pub root_certificates: Vec<Vec<u8>>,
    pub client_certificate: Option<Vec<u8>>,
    pub proxy: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            connect_timeout: Duration::from_secs(10),
            root_certificates: Vec::new(),
            client_certificate: None,
            proxy: None,
        }
    }
}

pub(crate) struct Hyper {
    connector: Connector,
    pools: PerRuntime<Client<Connector, Full<Bytes>>>,
}

impl Hyper {
    pub(crate) fn new(settings: &Settings) -> Result<Self> {
        let tls = Tls::new(&settings.root_certificates, settings.client_certificate.as_deref())?;
        let connector = Connector::new(tls, settings.proxy.as_deref(), settings.connect_timeout)?;
        Ok(Self { connector, pools: PerRuntime::default() })
    }
}

impl Transport for Hyper {
    fn send(&self, mut request: http::Request<Bytes>) -> Sending<'_> {
        Box::pin(async move {
            // The pool repeats a request only if no byte of it was written.
            let pool = self.pools.get_or(|| {
                Client::builder(TokioExecutor::new())
                    .pool_timer(TokioTimer::new())
                    .pool_idle_timeout(IDLE_TIMEOUT)
                    .build(self.connector.clone())
            });
            if let Some(credential) = self.connector.proxy_header(request.uri()) {
                request.headers_mut().insert(PROXY_AUTHORIZATION, credential);
            }
            match pool.request(request.map(Full::new)).await {
                Ok(reply) => Ok(reply.map(Body::from_http)),
                Err(error) if error.is_connect() => Err(Failure::not_sent(error)),
                Err(error) => Err(Failure::interrupted(error)),
            }
        })
    }
}
