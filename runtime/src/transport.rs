//! How requests reach a portal. Replace the default, reqwest over rustls, to use your own HTTP stack or none at all.
//!
//! Limits, retries, timeouts and redirects are the client's job. A transport sends one request once, and follows no
//! redirect. A request's URL and headers hold the credential, so do not log them.

use std::{error::Error, fmt, pin::Pin};

pub use {bytes::Bytes, http};

/// What [`Transport::send`] returns.
pub type Sending<'a> =
    Pin<Box<dyn Future<Output = Result<http::Response<Body>, Failure>> + Send + 'a>>;

/// Carries one HTTP request.
pub trait Transport: Send + Sync + 'static {
    /// Sends `request` and returns the reply, whatever its status.
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_>;
}

/// The body of a reply. Make one from [`Bytes`].
pub struct Body(Source);

enum Source {
    Whole(Option<Bytes>),
    Streamed(reqwest::Response),
}

impl From<Bytes> for Body {
    fn from(bytes: Bytes) -> Self {
        Self(Source::Whole(Some(bytes)))
    }
}

impl Body {
    pub(crate) fn streamed(response: reqwest::Response) -> Self {
        Self(Source::Streamed(response))
    }

    pub(crate) async fn chunk(&mut self) -> Result<Option<Bytes>, Failure> {
        match &mut self.0 {
            Source::Whole(bytes) => Ok(bytes.take()),
            Source::Streamed(response) => {
                response.chunk().await.map_err(|error| Failure::interrupted(error.without_url()))
            }
        }
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").finish_non_exhaustive()
    }
}

/// Why no reply came.
pub struct Failure {
    pub(crate) may_have_arrived: bool,
    pub(crate) cause: Box<dyn Error + Send + Sync>,
}

impl Failure {
    /// The request certainly never reached the portal, so even a write is safe to repeat.
    pub fn not_sent(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self { may_have_arrived: false, cause: cause.into() }
    }

    /// The request may have reached the portal.
    pub fn interrupted(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self { may_have_arrived: true, cause: cause.into() }
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Failure({})", crate::redact::text(&self.cause.to_string()))
    }
}
