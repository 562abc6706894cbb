//! A 3.0 call as a classic one, with the way back from its reply.

use super::no_equivalent;
use crate::{Call, Client, Error, Result, wire::envelope::Envelope};

/// The classic form of one 3.0 call.
#[derive(Clone)]
pub(crate) struct Translation {
    classic: Call,
}

impl Translation {
    pub(super) async fn of(_client: &Client, _call: &Call) -> Result<Self> {
        Err(no_equivalent("this method"))
    }

    /// The classic call. That of a list has no `start`.
    pub(crate) fn call(&self) -> &Call {
        &self.classic
    }

    /// Whether [`command`](Self::command) and [`finish`](Self::finish) are all that it takes.
    pub(crate) fn is_one_command(&self) -> bool {
        true
    }

    /// The classic call, at the page that was asked for.
    pub(crate) fn command(&self) -> Call {
        self.classic.clone()
    }

    /// Answers the call, in as many requests as it takes.
    pub(crate) async fn run(&self, client: &Client) -> Result<Envelope> {
        self.finish(client, client.perform(&self.classic).await?).await
    }

    /// The reply to [`command`](Self::command) as 3.0 would have sent it.
    pub(crate) async fn finish(&self, _client: &Client, reply: Envelope) -> Result<Envelope> {
        Ok(reply)
    }

    /// Classic rows as 3.0 would have sent them, in the same order.
    pub(crate) async fn finish_rows(&self, _client: &Client, rows: &[&str]) -> Result<Vec<String>> {
        Ok(rows.iter().map(|row| (*row).to_owned()).collect())
    }

    /// The error of the classic call as 3.0 would have classified it.
    pub(crate) fn error(&self, error: Error) -> Error {
        error
    }

    /// The keys from the classic `result` to what `path` names in the caller's value, if it has the same form there.
    pub(crate) fn locate(&self, path: &[String]) -> Option<Vec<String>> {
        Some([&self.classic.spec.at, path].concat())
    }
}
