use std::fmt;

use super::Handle;
use crate::{Call, Error, Reply, Result, auth::secret::Secret, wire::envelope::Envelope};

/// The outcome of every command of a [`Batch`](crate::Batch).
#[must_use = "a command may have failed; take each outcome, or call `check`"]
pub struct BatchResults {
    pub(super) id: u64,
    pub(super) calls: Vec<Call>,
    pub(super) outcomes: Vec<Result<Envelope>>,
    /// The credential, which is masked in a reply that cannot be read.
    pub(super) secret: Secret,
}

impl BatchResults {
    /// The command's value.
    ///
    /// # Errors
    ///
    /// The command's own error, [`ErrorKind::Skipped`](crate::ErrorKind::Skipped) if it did not run, or the error of the
    /// request that it travelled in. A handle of another batch is refused.
    pub fn take<T>(&mut self, handle: Handle<T>) -> Result<T> {
        self.take_detailed(handle).map(|reply| reply.value)
    }

    /// Like [`take`](Self::take), with the portal's timings and the API that answered. The commands of a 3.0 request
    /// share one timing.
    ///
    /// # Errors
    ///
    /// As for `take`.
    pub fn take_detailed<T>(&mut self, handle: Handle<T>) -> Result<Reply<T>> {
        if handle.sources.batch != self.id {
            return Err(Error::refused("this handle belongs to another batch"));
        }
        let reply = self.outcomes[handle.index].as_mut().map_err(|error| error.clone())?;
        let reply = Envelope { result: std::mem::take(&mut reply.result), ..reply.clone() };
        let Call { method, spec, effect, .. } = &self.calls[handle.index];
        (handle.decode)(method, &spec.at, *effect, reply)
            .map_err(|error| error.masking(self.secret.expose()))
    }

    /// The position and the error of each command that failed or did not run.
    pub fn errors(&self) -> impl Iterator<Item = (usize, &Error)> {
        let outcomes = self.outcomes.iter().enumerate();
        outcomes.filter_map(|(index, outcome)| Some((index, outcome.as_ref().err()?)))
    }

    /// The positions of the writes that have an error, and yet may have taken effect.
    pub fn may_have_run(&self) -> impl Iterator<Item = usize> {
        self.errors().filter(|(_, error)| error.may_have_run()).map(|(index, _)| index)
    }

    /// Succeeds if every command did.
    ///
    /// # Errors
    ///
    /// The first error that is more than the consequence of another.
    pub fn check(&self) -> Result<()> {
        let errors = self.errors().map(|(_, error)| error);
        let first = errors.min_by_key(|error| error.kind() == crate::ErrorKind::Skipped);
        first.cloned().map_or(Ok(()), Err)
    }
}

impl fmt::Debug for BatchResults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchResults")
            .field("commands", &self.calls.len())
            .field("errors", &self.errors().collect::<Vec<_>>())
            .finish()
    }
}
