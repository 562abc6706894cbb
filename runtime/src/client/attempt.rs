//! Reads what came of one request, and what may be done about it.

use std::time::Duration;

use http::header::{HeaderName, LOCATION, RETRY_AFTER};

use super::exchange::Outgoing;
use crate::{Error, ErrorKind, oauth::Secret, redact, wire::envelope::Envelope};

/// What came of one request.
pub(super) enum Outcome {
    Answer(Envelope),
    /// The status and the `Location`.
    Redirect(u16, String),
    Failure(Error),
}

/// How a failure may be overcome.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Cure {
    /// The request bucket is full.
    SlowDown,
    /// The method's operating time is spent.
    WaitForMethod,
    /// The credential was refused.
    Renew,
    /// Something on the way failed, and may not fail again.
    Repeat,
    None,
}

pub(super) fn header(reply: &http::Response<Vec<u8>>, name: HeaderName) -> Option<&str> {
    reply.headers().get(name)?.to_str().ok()
}

pub(super) fn retry_after(reply: &http::Response<Vec<u8>>) -> Option<Duration> {
    header(reply, RETRY_AFTER)?.trim().parse().ok().map(Duration::from_secs)
}

impl Outcome {
    pub(super) fn of(
        reply: &http::Response<Vec<u8>>,
        outgoing: &Outgoing,
        secret: &Secret,
    ) -> Self {
        let status = reply.status().as_u16();
        if reply.status().is_redirection() {
            return Self::Redirect(status, header(reply, LOCATION).unwrap_or_default().to_owned());
        }
        let open = |body| Envelope::open(outgoing.api, status, body, outgoing.bare);
        let mut error = match open(reply.body()) {
            Ok(envelope) => return Self::Answer(envelope),
            Err(error) => error,
        };
        // The error quotes the start of a foreign page, and the cut could leave half of an echoed secret.
        let masked = redact::known(&String::from_utf8_lossy(reply.body()), secret.expose());
        if error.kind() == ErrorKind::UnexpectedReply {
            let again = open(masked.as_bytes()).err();
            error = again.filter(|again| again.kind() == error.kind()).unwrap_or(error);
        }
        let may_have_run = may_have_run(&error, outgoing);
        Self::Failure(error.with_may_have_run(may_have_run))
    }
}

fn may_have_run(error: &Error, outgoing: &Outgoing) -> bool {
    match error.kind() {
        ErrorKind::Server => true,
        // A web server or a proxy gives these instead of passing the request on.
        ErrorKind::UnexpectedReply => !matches!(error.status(), Some(404 | 413 | 429)),
        ErrorKind::RateLimited | ErrorKind::Unauthorized | ErrorKind::MethodNotFound => false,
        // One command's failure is the whole reply of a 3.0 batch, and the commands before it stay done. `Batch` works
        // out which those can be, except for this refusal, which would otherwise be retried.
        ErrorKind::OperatingLimit => outgoing.is_v3_batch(),
        _ => outgoing.is_v3_batch() && outgoing.commands.is_empty(),
    }
}

impl Cure {
    pub(super) fn of(error: &Error) -> Self {
        let is_code = |code| error.code().is_some_and(|sent| sent.eq_ignore_ascii_case(code));
        match (error.kind(), error.status()) {
            (ErrorKind::RateLimited, _) | (ErrorKind::UnexpectedReply, Some(429)) => Self::SlowDown,
            (ErrorKind::OperatingLimit, _) => Self::WaitForMethod,
            (ErrorKind::Unauthorized, _) => Self::Renew,
            (ErrorKind::Transport | ErrorKind::Timeout, _)
            | (ErrorKind::UnexpectedReply, Some(200..300 | 408 | 500..))
            // A 500 with the portal's own code is mostly caused by the input.
            | (ErrorKind::Server, Some(502..=504)) => Self::Repeat,
            // The portal could not reach its auth server to check the token.
            (ErrorKind::Unavailable, _) if is_code("CONNECTION_ERROR") => Self::Repeat,
            _ => Self::None,
        }
    }
}
