//! Many typed requests that are sent together. `pipeline::batch` sends them.

mod handle;
mod results;

use std::{fmt, sync::Arc};

use self::handle::Sources;
pub use self::{handle::Handle, results::BatchResults};
use crate::{
    Call, Request,
    pipeline::{Pipeline, batch::Run},
    request,
};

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
    pipeline: Pipeline,
    sources: Arc<Sources>,
    calls: Vec<Call>,
    halt: bool,
}

impl Batch {
    pub(crate) fn new(pipeline: Pipeline) -> Self {
        Self { pipeline, sources: Arc::new(Sources::new()), calls: Vec::new(), halt: false }
    }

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
        Handle { sources: Arc::clone(&self.sources), index, at, decode: request::decode::<R> }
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
        let (id, sources) = (self.sources.batch, self.sources.list().clone());
        let mut run = Run::new(&self.pipeline, self.calls, sources, self.halt);
        run.check(id);
        let connection = &self.pipeline.connection;
        let outcomes = run.finish().await.into_iter();
        let outcomes = outcomes.map(|it| it.map_err(|error| connection.mask(error))).collect();
        BatchResults { id, calls: run.calls, outcomes, secret: connection.secret() }
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("halt", &self.halt).field("commands", &self.calls).finish()
    }
}
