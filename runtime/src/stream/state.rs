//! The untyped inside of a stream: the rows that wait to be handed out, and the request in flight.

use std::{
    collections::VecDeque,
    pin::Pin,
    task::{Context, Poll, ready},
};

use super::{
    checkpoint::Checkpoint,
    fetcher::{Fetched, PageFetcher},
    pager::{Flow, RawRow},
};
use crate::{Call, Error, Result, pipeline::Pipeline};

pub(super) struct StreamState {
    pub pipeline: Pipeline,
    pub call: Call,
    pub checkpoint: Checkpoint,
    /// How many more rows the caller wants.
    pub wanted: u64,
    pub waiting: VecDeque<RawRow>,
    /// Their keys that the caller does not get.
    pub hidden: Vec<String>,
    /// About how many rows are yet to be fetched.
    pub remaining: Option<u64>,
    state: State,
}

enum State {
    Idle(Box<PageFetcher>),
    /// The request lives here and not in the caller's future, so dropping that loses nothing.
    Busy(Pin<Box<dyn Future<Output = (Box<PageFetcher>, Fetched)> + Send>>),
    Failed(Error),
    Ended,
}

impl StreamState {
    pub(super) fn new(pipeline: Pipeline, call: Call, checkpoint: Checkpoint, wanted: u64) -> Self {
        let fetcher = PageFetcher::new(pipeline.clone(), call.clone(), checkpoint.position.clone());
        let state = State::Idle(Box::new(fetcher));
        Self {
            pipeline,
            call,
            checkpoint,
            wanted,
            waiting: VecDeque::new(),
            hidden: Vec::new(),
            remaining: None,
            state,
        }
    }

    pub(super) fn resume(self, saved: &Checkpoint) -> Result<Self> {
        self.checkpoint.accepts(saved).map_err(|error| error.in_call(&self.call))?;
        Ok(Self::new(self.pipeline, self.call, saved.clone(), self.wanted))
    }

    /// Fetches until a row is waiting. `None` is the end.
    pub(super) fn poll_fill(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<()>>> {
        while self.wanted > 0 {
            if !self.waiting.is_empty() {
                return Poll::Ready(Some(Ok(())));
            }
            if let State::Busy(request) = &mut self.state {
                let (fetcher, Fetched { rows, hidden, flow, remaining }) =
                    ready!(request.as_mut().poll(context));
                (self.waiting, self.hidden) = (rows.into(), hidden);
                (self.state, self.remaining) = match flow {
                    Ok(Flow::More) => (State::Idle(fetcher), remaining),
                    Ok(Flow::End | Flow::Emptied(_)) => (State::Ended, Some(0)),
                    Err(error) => (State::Failed(error), None),
                };
                continue;
            }
            match std::mem::replace(&mut self.state, State::Ended) {
                State::Idle(mut fetcher) => {
                    let wanted = self.wanted;
                    self.state = State::Busy(Box::pin(async move {
                        let fetched = fetcher.fetch(wanted).await;
                        (fetcher, fetched)
                    }));
                }
                State::Failed(error) => return Poll::Ready(Some(Err(error))),
                State::Busy(_) | State::Ended => break,
            }
        }
        Poll::Ready(None)
    }

    /// Removes the first waiting row. One that could not be read does not move the checkpoint.
    pub(super) fn pop(&mut self, was_read: bool) {
        if let Some(row) = self.waiting.pop_front().filter(|_| was_read) {
            self.checkpoint.pass(&row.mark);
            self.wanted -= 1;
        }
    }
}
