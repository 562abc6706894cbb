//! An app's work on its tokens, which must finish whatever becomes of the call that asked for it.

use std::sync::Arc;

use tokio::{runtime::Handle, sync::watch, task::JoinHandle};
use tracing::{Instrument, instrument::WithSubscriber};

use crate::{Error, ErrorKind, Result, sync::background};

#[derive(Clone)]
pub(crate) struct Tasks {
    state: Arc<watch::Sender<State>>,
    /// A user's transport may need its caller's runtime, as one on a paused clock does.
    may_leave_runtime: bool,
}

#[derive(Default)]
struct State {
    running: usize,
    is_shut_down: bool,
}

/// Counts as a running task until it is dropped.
pub(crate) struct Ticket(Tasks);

impl Tasks {
    pub(crate) fn new(may_leave_runtime: bool) -> Self {
        Self { state: Arc::default(), may_leave_runtime }
    }

    pub(crate) fn ticket(&self) -> Ticket {
        self.state.send_modify(|state| state.running += 1);
        Ticket(self.clone())
    }

    /// A ticket for work that may spend a refresh token. It is counted first, so that a shutdown cannot miss it.
    pub(crate) fn ticket_to_refresh(&self) -> Result<Ticket> {
        let ticket = self.ticket();
        if self.state.borrow().is_shut_down {
            let message = "the tokens need a refresh, and the app has been shut down";
            return Err(Error::new(ErrorKind::AuthUnavailable, message));
        }
        Ok(ticket)
    }

    /// Runs `work` in a task, and waits for it.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        work: impl Future<Output = Result<T>> + Send + 'static,
    ) -> Result<T> {
        self.ticket().spawn(work).await.unwrap_or_else(|_| Err(stopped()))
    }

    pub(crate) async fn shut_down(&self) {
        self.state.send_modify(|state| state.is_shut_down = true);
        let _ = self.state.subscribe().wait_for(|state| state.running == 0).await;
    }
}

impl Ticket {
    pub(crate) fn spawn<F>(self, work: F) -> JoinHandle<F::Output>
    where
        F: Future<Output: Send> + Send + 'static,
    {
        // Blocking calls can stop every task of the caller's runtime, and may themselves need this one to finish.
        let background = self.0.may_leave_runtime.then(background::runtime).and_then(Result::ok);
        let runtime = background.unwrap_or_else(Handle::current);
        let counted = async move {
            let _ticket = self;
            work.await
        };
        runtime.spawn(counted.in_current_span().with_current_subscriber())
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.state.send_modify(|state| state.running -= 1);
    }
}

pub(crate) fn stopped() -> Error {
    Error::new(ErrorKind::Store, "the task that works on the tokens panicked, or its runtime ended")
}
