use std::collections::{HashMap, VecDeque};

use bytes::Bytes;
use serde_json::Value;

use crate::{Api, Sandbox};

/// An HTTP request as the sandbox received it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// `GET`, `POST` and so on.
    pub verb: http::Method,
    /// The target, with its query.
    pub uri: http::Uri,
    /// Every header.
    pub headers: http::HeaderMap,
    /// The raw body.
    pub body: Bytes,
    /// The API that was addressed, or `None` for the OAuth server.
    pub api: Option<Api>,
    /// The REST method, such as `batch`; outside REST, the path without its outer slashes.
    pub method: String,
    /// The reply's status, or `None` if the reply was dropped or is yet to be sent.
    pub status: Option<u16>,
}

impl Request {
    /// A header's value, if it is present and is text.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// The body as JSON, or null if it is something else.
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_default()
    }
}

/// What the sandbox has counted since it started, or since [`Sandbox::clear_log`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// HTTP requests of any kind. A batch is one.
    pub requests: u64,
    /// Commands that ran, alone or in a batch, whether or not they succeeded.
    pub commands: u64,
    /// Commands that made the portal count rows: classic lists without `start=-1`, and aggregates.
    pub counting_queries: u64,
    /// Requests and commands turned away by the rate limit or the operating-time limit.
    pub refusals: u64,
    /// Faults that were injected.
    pub faults: u64,
    /// Replies repeated for a known `Idempotency-Key`.
    pub replays: u64,
    /// Authorisation codes exchanged for tokens.
    pub code_exchanges: u64,
    /// Token pairs renewed.
    pub refreshes: u64,
    /// Requests that the token server turned down.
    pub failed_grants: u64,
}

#[derive(Default)]
pub(crate) struct Log {
    pub counts: Counts,
    pub runs: HashMap<String, u64>,
    recent: VecDeque<(u64, Request)>,
    capacity: usize,
    serial: u64,
}

impl Log {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { capacity, ..Self::default() }
    }

    /// Returns the ticket that [`Log::answered`] takes.
    pub(crate) fn arrived(&mut self, request: &Request) -> u64 {
        self.counts.requests += 1;
        self.serial += 1;
        self.recent.push_back((self.serial, request.clone()));
        if self.recent.len() > self.capacity {
            self.recent.pop_front();
        }
        self.serial
    }

    pub(crate) fn answered(&mut self, ticket: u64, status: u16) {
        if let Ok(position) = self.recent.binary_search_by_key(&ticket, |(serial, _)| *serial) {
            self.recent[position].1.status = Some(status);
        }
    }
}

/// The request log.
impl Sandbox {
    /// The latest requests, oldest first. [`Builder::log_capacity`](crate::Builder::log_capacity) bounds them.
    pub fn requests(&self) -> Vec<Request> {
        self.state().log.recent.iter().map(|(_, request)| request.clone()).collect()
    }

    /// The counters, which cover every request however few are kept.
    pub fn counts(&self) -> Counts {
        self.state().log.counts
    }

    /// How many commands of this name ran, on either API, alone or in a batch.
    pub fn runs(&self, method: &str) -> u64 {
        self.state().log.runs.get(method).copied().unwrap_or_default()
    }

    /// Forgets the logged requests and zeroes the counters.
    pub fn clear_log(&self) {
        let log = &mut self.state().log;
        *log = Log { capacity: log.capacity, serial: log.serial, ..Log::default() };
    }
}
