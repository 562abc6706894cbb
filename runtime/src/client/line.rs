//! One HTTP request and its whole reply.

use std::{sync::Arc, time::Duration};

use bytes::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE, USER_AGENT};
use url::Url;

use crate::{
    Error, ErrorKind, Result,
    transport::{Failure, Transport},
};

pub(crate) const AGENT: &str = concat!("b24-rust/", env!("CARGO_PKG_VERSION"));

/// The way out, to portals and to auth servers.
#[derive(Clone)]
pub(crate) struct Line {
    pub transport: Arc<dyn Transport>,
    pub max_reply_size: usize,
}

/// The start of a request that expects JSON.
pub(crate) fn post(url: &Url, content_type: &'static str) -> http::request::Builder {
    http::Request::post(url.as_str())
        .header(CONTENT_TYPE, content_type)
        .header(ACCEPT, "application/json")
        .header(USER_AGENT, AGENT)
}

impl Line {
    /// Sends one request and reads its whole reply, within `timeout` and the cap on size.
    pub(crate) async fn round_trip(
        &self,
        request: http::Request<Bytes>,
        timeout: Duration,
    ) -> Result<http::Response<Vec<u8>>> {
        let cap = self.max_reply_size;
        let whole = async {
            let (head, mut body) = self.transport.send(request).await?.into_parts();
            let mut bytes = Vec::new();
            while let Some(chunk) = body.chunk().await? {
                if bytes.len() + chunk.len() > cap {
                    let message = format!(
                        "the reply is larger than {cap} bytes; ask for less, or raise `max_reply_size`"
                    );
                    return Err(Error::new(ErrorKind::TooLarge, message).with_may_have_run(true));
                }
                bytes.extend_from_slice(&chunk);
            }
            Ok(http::Response::from_parts(head, bytes))
        };
        let late = |_| {
            Error::new(ErrorKind::Timeout, format!("no reply within {timeout:?}"))
                .with_may_have_run(true)
        };
        tokio::time::timeout(timeout, whole).await.map_err(late)?
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let message = if failure.may_have_arrived {
            "the connection broke"
        } else {
            "cannot connect to the portal"
        };
        Self::new(ErrorKind::Transport, message)
            .with_source(&*failure.cause)
            .with_may_have_run(failure.may_have_arrived)
    }
}

impl From<http::Error> for Error {
    fn from(error: http::Error) -> Self {
        Self::refused(format!("the request cannot be written: {error}"))
    }
}
