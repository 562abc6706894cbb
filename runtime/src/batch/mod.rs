//! Many calls in few requests.
//!
//! `run` drives a batch to its end, `chunk` picks the commands of each request, and `command` speaks the two wire formats.

mod chunk;
pub(crate) mod command;
mod handle;
pub(crate) mod php;
mod reference;
mod results;
mod run;

use std::{fmt, pin::Pin, sync::Arc};

pub use self::{handle::Handle, results::BatchResults};
use self::{handle::Ledger, run::Run};
use crate::{Call, Client, Request, Result, client, wire::envelope::Envelope};

/// Requests that are sent together, in as few HTTP requests as keep their meaning.
///
/// A batch takes any number of requests, of either API. It is not a transaction: what ran before a failure stays done.
///
/// ```no_run
/// use b24::{Api, Call, Effect, serde_json::json};
///
/// # async fn run(client: b24::Client) -> Result<(), b24::Error> {
/// let mut batch = client.batch();
/// let deals = [4, 8, 15].map(|id| {
///     batch.add(Call::new(Api::V2, "crm.deal.get", json!({ "id": id })).effect(Effect::Read))
/// });
/// let mut results = batch.send().await;
/// for deal in deals {
///     println!("{}", results.take(deal)?["TITLE"]);
/// }
/// # Ok(())
/// # }
/// ```
#[must_use = "a batch does nothing until it is sent"]
pub struct Batch {
    client: Client,
    ledger: Arc<Ledger>,
    calls: Vec<Call>,
    halt: bool,
}

type Outcomes<'a> = Pin<Box<dyn Future<Output = Vec<Result<Envelope>>> + Send + 'a>>;

impl Client {
    /// Starts an empty [`Batch`].
    pub fn batch(&self) -> Batch {
        Batch {
            client: self.clone(),
            ledger: Arc::new(Ledger::new()),
            calls: Vec::new(),
            halt: false,
        }
    }

    /// Answers independent calls in as few requests as possible. Boxed, so that a translation can call back into it.
    pub(crate) fn run_many(&self, calls: Vec<Call>) -> Outcomes<'_> {
        Box::pin(async move { Batch { calls, ..self.batch() }.send().await.outcomes })
    }
}

impl Batch {
    /// Stops at the first failure, so that no later command runs. By default only the commands that refer to a failed one
    /// are skipped.
    pub fn halt_on_error(mut self) -> Self {
        self.halt = true;
        self
    }

    /// Appends a command. Its handle gives references for later commands, and afterwards its outcome.
    pub fn add<R: Request>(&mut self, request: R) -> Handle<R::Output> {
        let call = request.into_call();
        let at: &[String] = if R::READS_WHOLE_RESULT { &[] } else { &call.spec.at };
        let index = self.calls.len();
        self.calls.push(call);
        Handle { ledger: Arc::clone(&self.ledger), index, at, read: client::read::<R> }
    }

    /// How many commands it holds.
    #[must_use]
    pub fn len(&self) -> usize {
        self.calls.len()
    }

    /// Whether it holds no command.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    /// Runs the commands. Every failure is the outcome of some command, so what did succeed is never lost.
    ///
    /// Dropping the future loses the outcomes, though some of the commands may have run.
    pub async fn send(self) -> BatchResults {
        let (id, sources) = (self.ledger.id, self.ledger.sources().clone());
        let mut run = Run::new(self.client, self.calls, sources, self.halt);
        let outcomes = run.finish(id).await;
        BatchResults { id, calls: run.calls, outcomes }
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("halt", &self.halt).field("commands", &self.calls).finish()
    }
}
