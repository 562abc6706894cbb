//! Reads what came of one request, and what may be done about it.

use url::Url;

use crate::{
    Error, ErrorKind,
    auth::secret::Secret,
    redact,
    transport::{PROXY_REFUSAL, headers},
    wire::{envelope::Envelope, outgoing::Outgoing},
};

/// A self-hosted portal whose licence has lapsed redirects here before it reads the call.
const LICENCE_PAGE: &str = "/bitrix/coupon_activation.php";

/// What came of one request.
pub(super) enum Outcome {
    Success(Envelope),
    /// The status and the `Location`.
    Redirect(u16, String),
    Failure(Error),
}

/// How a failure may be overcome.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Recovery {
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

impl Outcome {
    pub(super) fn read(
        reply: &http::Response<Vec<u8>>,
        outgoing: &Outgoing,
        secret: &Secret,
    ) -> Self {
        let status = reply.status().as_u16();
        if reply.status().is_redirection() {
            return Self::Redirect(status, headers::location(reply.headers()).unwrap_or_default());
        }
        if reply.status() == http::StatusCode::PROXY_AUTHENTICATION_REQUIRED {
            return Self::Failure(Error::config(PROXY_REFUSAL).with_status(status));
        }
        let open = |body| Envelope::open(outgoing.api, status, body, outgoing.bare);
        let mut error = match open(reply.body()) {
            Ok(envelope) => return Self::Success(envelope),
            Err(error) => error,
        };
        // The error quotes the start of a foreign page, and the cut could leave half of an echoed secret.
        let secrets = outgoing.secrets.iter().map(String::as_str).chain([secret.expose()]);
        let masked = secrets
            .fold(reply.body().clone(), |body, secret| redact::known_in_bytes(&body, secret));
        let again = open(&masked).err();
        error = again.filter(|again| again.kind() == error.kind()).unwrap_or(error);
        let may_have_run = may_have_run(&error, outgoing);
        let retry_after = headers::retry_after(reply.headers());
        Self::Failure(error.with_may_have_run(may_have_run).with_retry_after(retry_after))
    }
}

/// Whether a write may have run before the request for `asked` was redirected.
///
/// A 303 says that it did, and a 307 or a 308 that it did not. PHP code ends with a 301 or a 302 after doing its work, so
/// those clear a write only if they send the same call to another address, or lead to the licence page.
pub(super) fn may_have_run_before(status: u16, asked: &Url, location: &str) -> bool {
    let is_same_call = || {
        let to = asked.join(location).ok().filter(|to| to != asked);
        to.is_some_and(|to| to.path().trim_end_matches('/').ends_with(asked.path()))
    };
    match status {
        307 | 308 => false,
        301 | 302 => !is_same_call() && !location.contains(LICENCE_PAGE),
        _ => true,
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

impl Recovery {
    pub(super) fn for_error(error: &Error) -> Self {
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
