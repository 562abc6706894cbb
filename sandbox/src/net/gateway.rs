use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;

use super::{Response, Target, html, json, redirect, reply};
use crate::v3::PendingCacheEntry;
use crate::{Api, Fault, Refusal, Request, Sandbox, classic, oauth, site, v3};

/// The connection closed without a reply. The request may have run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped;

impl fmt::Display for Dropped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the sandbox closed the connection without a reply")
    }
}

impl std::error::Error for Dropped {}

/// Without a socket.
impl Sandbox {
    /// Answers one HTTP request in process. All waiting is on Tokio's clock, so it works when that is paused.
    ///
    /// # Errors
    ///
    /// When a [`Fault`] drops the connection.
    pub async fn handle(
        &self,
        request: http::Request<Bytes>,
    ) -> Result<http::Response<Bytes>, Dropped> {
        let (head, body) = request.into_parts();
        let Target { api, method, .. } = Target::parse(head.uri.path());
        let request = Request {
            verb: head.method,
            uri: head.uri,
            headers: head.headers,
            body,
            api,
            method,
            status: None,
        };
        let (ticket, fault, latency) = {
            let mut state = self.state();
            (state.log.arrived(&request), state.take_fault(&request), state.settings.latency)
        };
        let delayed = matches!(fault, Some(Fault::DelayBefore(_) | Fault::DelayAfter(_)));
        let work = self.detached().serve(Arc::new(request), fault);
        // A portal finishes a slow request even when its client has gone.
        let response =
            if delayed { tokio::spawn(work).await.map_err(|_| Dropped)? } else { work.await }?;
        pause(latency).await;
        self.state().log.answered(ticket, response.status().as_u16());
        Ok(response)
    }

    async fn serve(self, request: Arc<Request>, fault: Option<Fault>) -> Result<Response, Dropped> {
        match &fault {
            Some(Fault::DropBefore) => return Err(Dropped),
            Some(Fault::HtmlBefore(status)) => return Ok(html(*status)),
            Some(Fault::Redirect(location)) => return Ok(redirect(location)),
            Some(Fault::Reply(status, body)) => {
                return Ok(reply(*status, "application/json", body.clone()));
            }
            Some(Fault::RateLimit) => return Ok(self.too_many_requests()),
            Some(Fault::OperatingLimit) => return Ok(self.out_of_time(&request)),
            Some(Fault::ExpireTokens) => self.expire_access_tokens(),
            Some(Fault::DelayBefore(delay)) => pause(*delay).await,
            _ => {}
        }
        let mut response = self.dispatch(&request);
        if let Some(Fault::DelayAfter(delay)) = fault {
            pause(delay).await;
        }
        if let Some(receipt) = response.extensions_mut().remove::<PendingCacheEntry>() {
            self.state().remember_reply(receipt, response.body().clone());
        }
        match fault {
            Some(Fault::DropAfter) => Err(Dropped),
            Some(Fault::HtmlAfter(status)) => Ok(html(status)),
            _ => Ok(response),
        }
    }

    fn dispatch(&self, request: &Arc<Request>) -> Response {
        let Some(api) = request.api else { return oauth::answer(&mut self.state(), request) };
        if let Some(location) = self.new_location(request) {
            return redirect(&location);
        }
        if api != Api::Site && !self.state().admit_request() {
            return self.too_many_requests();
        }
        match api {
            Api::V3 => v3::answer(self, request),
            Api::Classic => classic::answer(self, request),
            Api::Site => site::answer(self, request),
        }
    }

    fn new_location(&self, request: &Request) -> Option<String> {
        let state = self.state();
        let host =
            request.header("host").or(request.uri.authority().map(http::uri::Authority::as_str))?;
        let moved = state.renamed && state.host() != host;
        moved.then(|| {
            format!(
                "{}{}",
                state.origin,
                request.uri.path_and_query().map_or("/", |path| path.as_str())
            )
        })
    }

    /// The rate limiter stands in front of both APIs, so it speaks the classic format to either.
    fn too_many_requests(&self) -> Response {
        self.state().log.counts.refusals += 1;
        json(503, Refusal::new(503, "QUERY_LIMIT_EXCEEDED", "Too many requests").flat())
    }

    fn out_of_time(&self, request: &Request) -> Response {
        self.state().log.counts.refusals += 1;
        let is_v3 = request.api == Some(Api::V3);
        json(
            429,
            if is_v3 {
                v3::errors::out_of_time().nested()
            } else {
                classic::errors::out_of_time().flat()
            },
        )
    }
}

async fn pause(duration: Duration) {
    if !duration.is_zero() {
        tokio::time::sleep(duration).await;
    }
}
