//! One HTTP request and its whole reply.

use std::{sync::Arc, time::Duration};

use bytes::Bytes;
use http::header::{ACCEPT, ACCEPT_ENCODING, CONTENT_TYPE, HeaderValue, USER_AGENT};
use url::Url;

use super::{
    Transport,
    gzip::{self, Inflater},
};
use crate::{Error, ErrorKind, Result, sync::timeout};

pub(crate) const AGENT: &str = concat!("b24-rust/", env!("CARGO_PKG_VERSION"));
/// How much PHP may print before a compressed body, for the body still to be found.
const MAX_PREAMBLE: usize = 16 << 10;

/// A transport with a limit on the size of replies. It serves portals, sites and auth servers.
#[derive(Clone)]
pub(crate) struct HttpSender {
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

impl HttpSender {
    /// Sends one request and reads its whole reply, inflated, within `limit` and the cap on size.
    pub(crate) async fn round_trip(
        &self,
        mut request: http::Request<Bytes>,
        limit: Duration,
    ) -> Result<http::Response<Vec<u8>>> {
        request.headers_mut().insert(ACCEPT_ENCODING, HeaderValue::from_static("gzip"));
        let whole = async {
            let (head, mut body) = self.transport.send(request).await?.into_parts();
            let mut bytes = Vec::new();
            while let Some(chunk) = body.chunk().await? {
                self.append(&mut bytes, &chunk)?;
            }
            let status = head.status.as_u16();
            let unreadable = |error: Error| error.with_status(status).with_may_have_run(true);
            Ok(http::Response::from_parts(head, self.inflate(bytes).map_err(unreadable)?))
        };
        let late = |_| {
            Error::new(ErrorKind::Timeout, format!("no reply within {limit:?}"))
                .with_may_have_run(true)
        };
        timeout(limit, whole).await.map_err(late)?
    }

    /// The bytes decide, not `Content-Encoding`: a transport may inflate and keep the header, and PHP cannot send it once
    /// it has printed anything. No JSON holds gzip's first byte.
    fn inflate(&self, body: Vec<u8>) -> Result<Vec<u8>> {
        let mut starts = memchr::memchr_iter(gzip::MAGIC[0], &body[..body.len().min(MAX_PREAMBLE)]);
        let start = starts.find(|start| body[*start..].starts_with(&gzip::MAGIC));
        let Some(start) = start else { return Ok(body) };
        let (mut plain, mut inflater) = (body[..start].to_vec(), Inflater::new());
        for step in body[start..].chunks(gzip::STEP) {
            self.append(&mut plain, &inflater.push(step)?)?;
        }
        self.append(&mut plain, &inflater.finish()?)?;
        Ok(plain)
    }

    fn append(&self, body: &mut Vec<u8>, more: &[u8]) -> Result<()> {
        let cap = self.max_reply_size;
        if body.len() + more.len() > cap {
            let message = format!(
                "the reply is larger than {cap} bytes; ask for less, or raise `max_reply_size`"
            );
            return Err(Error::new(ErrorKind::TooLarge, message).with_may_have_run(true));
        }
        body.extend_from_slice(more);
        Ok(())
    }
}
