//! Opens a connection: TCP, then a proxy's handshake if there is a proxy, then TLS.

use std::{
    io,
    pin::Pin,
    sync::Arc,
    task::{Context, Poll},
    time::Duration,
};

use http::{HeaderValue, Uri};
use hyper_util::{
    client::{
        legacy::connect::{
            Connected, Connection, HttpConnector,
            proxy::{SocksV5, Tunnel},
        },
        proxy::matcher::{Intercept, Matcher},
    },
    rt::TokioIo,
};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tower_service::Service;

use super::{
    BoxError, PROXY_REFUSAL, is_loopback,
    tls::{SetupProblem, Tls},
};
use crate::{Error, Result, sync::timeout};

/// With three probes, a peer that has vanished is noticed within a minute.
const KEEPALIVE: Duration = Duration::from_secs(15);
const PROXY_SCHEMES: [&str; 4] = ["http", "https", "socks5", "socks5h"];

type Connecting = Pin<Box<dyn Future<Output = Result<TokioIo<Stream>, BoxError>> + Send>>;

#[derive(Clone)]
pub(super) struct Connector {
    direct: Direct,
    proxies: Arc<Matcher>,
    /// A proxy from the environment would see the credential of a plain loopback call, so only a named one gets those.
    proxies_loopback: bool,
    timeout: Duration,
}

impl Connector {
    pub(super) fn new(tls: Tls, proxy: Option<&str>, timeout: Duration) -> Result<Self> {
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        tcp.set_connect_timeout(Some(timeout));
        tcp.set_keepalive(Some(KEEPALIVE));
        tcp.set_keepalive_interval(Some(KEEPALIVE));
        tcp.set_keepalive_retries(Some(3));
        #[cfg(any(target_os = "android", target_os = "linux"))]
        tcp.set_tcp_user_timeout(Some(2 * KEEPALIVE));
        Ok(Self {
            direct: Direct { tcp, tls: Arc::new(tls) },
            proxies: Arc::new(proxy.map_or_else(|| Ok(Matcher::from_system()), named_proxy)?),
            proxies_loopback: proxy.is_some(),
            timeout,
        })
    }

    fn proxy_for(&self, uri: &Uri) -> Option<Intercept> {
        let is_exempt = !self.proxies_loopback && uri.host().is_some_and(is_loopback);
        self.proxies.intercept(uri).filter(|_| !is_exempt)
    }

    /// The proxy's credential, for a plain request, which the proxy reads and forwards itself.
    pub(super) fn proxy_header(&self, uri: &Uri) -> Option<HeaderValue> {
        self.proxy_for(uri).filter(|_| !is_https(uri))?.basic_auth().cloned()
    }

    async fn connect(mut self, uri: Uri) -> Result<TokioIo<Stream>, BoxError> {
        let Some(proxy) = self.proxy_for(&uri) else { return self.direct.call(uri).await };
        let (address, mut direct) = (proxy.uri().clone(), self.direct.clone());
        let tunnel = match address.scheme_str().unwrap_or_default() {
            "http" | "https" if !is_https(&uri) => {
                let stream = direct.call(address).await?.into_inner();
                return Ok(TokioIo::new(Stream { is_proxy: true, ..stream }));
            }
            "http" | "https" => {
                let mut tunnel = Tunnel::new(address, direct);
                if let Some(credential) = proxy.basic_auth() {
                    tunnel = tunnel.with_auth(credential.clone());
                }
                tunnel.call(uri.clone()).await.map_err(explain_refusal)?
            }
            scheme @ ("socks5" | "socks5h") => {
                let mut socks = SocksV5::new(address.clone(), direct).local_dns(scheme == "socks5");
                if let Some((user, password)) = proxy.raw_auth() {
                    socks = socks.with_auth(user.to_owned(), password.to_owned());
                }
                socks.call(uri.clone()).await.map_err(explain_refusal)?
            }
            _ => return Err(SetupProblem(unusable_proxy()).into()),
        };
        self.direct.secure(tunnel.into_inner(), &uri).await
    }
}

impl Service<Uri> for Connector {
    type Response = TokioIo<Stream>;
    type Error = BoxError;
    type Future = Connecting;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), BoxError>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, uri: Uri) -> Connecting {
        let (limit, connecting) = (self.timeout, self.clone().connect(uri));
        let late = move |_| format!("no connection within {limit:?}");
        Box::pin(async move { timeout(limit, connecting).await.map_err(late)? })
    }
}

fn is_https(uri: &Uri) -> bool {
    uri.scheme_str() == Some("https")
}

/// The matcher ignores an address that it cannot use, which would send requests past the proxy in silence.
fn named_proxy(url: &str) -> Result<Matcher> {
    let matcher = Matcher::builder().all(url.trim().to_owned()).build();
    let proxy = matcher.intercept(&Uri::from_static("https://portal.example"));
    let is_usable = |address: &Uri| {
        PROXY_SCHEMES.contains(&address.scheme_str().unwrap_or_default())
            && url::Url::parse(&address.to_string()).is_ok_and(|url| url.username().is_empty())
    };
    if proxy.is_some_and(|proxy| is_usable(proxy.uri())) {
        return Ok(matcher);
    }
    Err(Error::config(unusable_proxy()))
}

/// It does not repeat the address, which may hold a password.
fn unusable_proxy() -> String {
    let schemes = PROXY_SCHEMES.join(", ");
    format!(
        "a proxy's URL should look like http://USER:PASSWORD@HOST:PORT, with one of the schemes {schemes}"
    )
}

/// hyper exports neither handshake's error type, so the message is all there is to go by.
fn explain_refusal(error: impl Into<BoxError>) -> BoxError {
    let error = error.into();
    let message = error.to_string();
    let is_refusal = ["authorization", "authentication", "credentials"]
        .iter()
        .any(|word| message.contains(word));
    if is_refusal { SetupProblem(PROXY_REFUSAL.into()).into() } else { error }
}

/// Connects to the address itself.
#[derive(Clone)]
struct Direct {
    tcp: HttpConnector,
    tls: Arc<Tls>,
}

impl Direct {
    async fn secure(&self, plain: Stream, uri: &Uri) -> Result<TokioIo<Stream>, BoxError> {
        if !is_https(uri) {
            return Ok(TokioIo::new(plain));
        }
        let secured = self.tls.connect(uri.host().unwrap_or_default(), plain).await?;
        Ok(TokioIo::new(Stream::new(secured)))
    }
}

impl Service<Uri> for Direct {
    type Response = TokioIo<Stream>;
    type Error = BoxError;
    type Future = Connecting;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), BoxError>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, uri: Uri) -> Connecting {
        let mut direct = self.clone();
        Box::pin(async move {
            let socket = direct.tcp.call(uri.clone()).await?.into_inner();
            direct.secure(Stream::new(socket), &uri).await
        })
    }
}

trait Io: AsyncRead + AsyncWrite + Send + 'static {}

impl<T: AsyncRead + AsyncWrite + Send + 'static> Io for T {}

/// A connection with any number of layers.
pub(super) struct Stream {
    io: Pin<Box<dyn Io>>,
    /// Requests on it name their whole URL.
    is_proxy: bool,
}

impl Stream {
    fn new(io: impl Io) -> Self {
        Self { io: Box::pin(io), is_proxy: false }
    }
}

impl Connection for Stream {
    fn connected(&self) -> Connected {
        Connected::new().proxy(self.is_proxy)
    }
}

impl AsyncRead for Stream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.io.as_mut().poll_read(context, buffer)
    }
}

impl AsyncWrite for Stream {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.io.as_mut().poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.io.as_mut().poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.io.as_mut().poll_shutdown(context)
    }
}
