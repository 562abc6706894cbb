//! How requests reach a portal. Replace the default, hyper over rustls, to use your own HTTP stack or none at all.
//!
//! Limits, retries, timeouts, redirects and gzip are the client's job. A transport sends one request once, and follows no
//! redirect. A request's URL and headers hold the credential, so do not log them.

mod body;
mod connector;
pub(crate) mod gzip;
pub(crate) mod headers;
pub(crate) mod hyper;
#[cfg(feature = "reqwest")]
mod reqwest;
pub(crate) mod sender;
pub(crate) mod tls;

use std::{fmt, net::IpAddr, pin::Pin};

pub use bytes::Bytes;
pub use http;

pub use self::body::Body;
#[cfg(feature = "reqwest")]
pub use self::reqwest::Reqwest;
use crate::{Error, ErrorKind};

pub(crate) const PROXY_REFUSAL: &str =
    "the proxy refuses the credential; put the user and the password in its URL";

type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// What [`Transport::send`] returns.
pub type Sending<'a> =
    Pin<Box<dyn Future<Output = Result<http::Response<Body>, Failure>> + Send + 'a>>;

/// Carries one HTTP request.
pub trait Transport: Send + Sync + 'static {
    /// Sends `request` and returns the reply, whatever its status.
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_>;
}

/// Why no reply came.
pub struct Failure {
    may_have_arrived: bool,
    cause: BoxError,
}

impl Failure {
    /// The request certainly never reached the portal, so even a write is safe to repeat.
    pub fn not_sent(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self { may_have_arrived: false, cause: cause.into() }
    }

    /// The request may have reached the portal.
    pub fn interrupted(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self { may_have_arrived: true, cause: cause.into() }
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Failure({})", crate::redact::text(&self.cause.to_string()))
    }
}

impl From<Failure> for Error {
    fn from(Failure { may_have_arrived, cause }: Failure) -> Self {
        if let Some(problem) = tls::setup_problem(&*cause, !may_have_arrived) {
            return Self::config(problem).with_source(&*cause);
        }
        let message =
            if may_have_arrived { "the connection broke" } else { "cannot connect to the portal" };
        Self::new(ErrorKind::Transport, message)
            .with_source(&*cause)
            .with_may_have_run(may_have_arrived)
    }
}

impl From<http::Error> for Error {
    fn from(error: http::Error) -> Self {
        Self::refused(format!("the request cannot be written: {error}"))
    }
}

pub(crate) fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback())
}
