//! One call's traffic with the portal.

use bytes::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE, USER_AGENT};
use serde_json::Value;

use super::Client;
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result, transport::Failure, wire::envelope::Envelope,
};

pub(crate) const AGENT: &str = concat!("b24-rust/", env!("CARGO_PKG_VERSION"));

/// A call as bytes.
#[derive(Clone)]
pub(crate) struct Outgoing {
    pub api: Api,
    pub method: String,
    pub effect: Effect,
    pub body: Bytes,
    /// The reply has no envelope.
    pub bare: bool,
}

impl Outgoing {
    pub(crate) fn of(call: &Call, body: &Value) -> Self {
        let Call { api, effect, .. } = *call;
        Self {
            api,
            method: call.method.clone(),
            effect,
            body: body.to_string().into(),
            bare: call.spec.bare,
        }
    }
}

impl Client {
    pub(crate) async fn exchange(&self, outgoing: &Outgoing) -> Result<Envelope> {
        self.attempt(outgoing).await.map_err(|error| {
            let may_have_run = error.may_have_run() && outgoing.effect == Effect::Write;
            error
                .with_may_have_run(may_have_run)
                .in_method(outgoing.api, &outgoing.method)
                .without(&self.shared.webhook.secret)
        })
    }

    async fn attempt(&self, outgoing: &Outgoing) -> Result<Envelope> {
        let reply = self.round_trip(self.request(outgoing)?).await?;
        let status = reply.status();
        if status.is_redirection() {
            let message =
                "the portal redirects the call elsewhere; check its address and its licence";
            return Err(Error::new(ErrorKind::Unavailable, message).with_status(status.as_u16()));
        }
        Envelope::open(outgoing.api, status.as_u16(), reply.body(), outgoing.bare).map_err(
            |error| {
                let unknown_fate =
                    matches!(error.kind(), ErrorKind::Server | ErrorKind::UnexpectedReply);
                error.with_may_have_run(unknown_fate)
            },
        )
    }

    fn request(&self, outgoing: &Outgoing) -> Result<http::Request<Bytes>> {
        let method = outgoing.method.as_str();
        if method.trim_matches('.').is_empty()
            || method.contains(|c: char| c.is_control() || "/\\?#% ".contains(c))
        {
            return Err(Error::refused(
                "this is not a method's name; give one such as `tasks.task.get`",
            ));
        }
        let webhook = &self.shared.webhook;
        let mut url = webhook.root.clone();
        if let Ok(mut path) = url.path_segments_mut() {
            path.pop_if_empty().push("rest").extend((outgoing.api == Api::V3).then_some("api"));
            path.extend([&webhook.user_id, &webhook.secret, method]);
        }
        http::Request::post(url.as_str())
            .header(CONTENT_TYPE, "application/json")
            .header(ACCEPT, "application/json")
            .header(USER_AGENT, AGENT)
            .body(outgoing.body.clone())
            .map_err(|error| Error::refused(format!("the request cannot be written: {error}")))
    }

    /// Sends one request and reads its whole reply, within the timeout and the cap on size.
    pub(crate) async fn round_trip(
        &self,
        request: http::Request<Bytes>,
    ) -> Result<http::Response<Vec<u8>>> {
        let (timeout, cap) = (self.options.timeout, self.shared.max_reply_size);
        let whole = async {
            let (head, mut body) = self.shared.transport.send(request).await?.into_parts();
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
