//! Every row of a list.
//!
//! `state` hands rows out, `fetcher` does the I/O, and a pager (`keyset`, `offsets`, `cursors` or `newest_first`) decides what
//! to ask for. `discover` and `trials` find out how to page a method that no spec describes.

mod checkpoint;
mod cursors;
mod deletion;
mod discover;
mod fetcher;
mod keyset;
mod newest_first;
mod offsets;
mod paged_call;
mod pager;
mod raw_page;
mod state;
mod trials;

use std::{
    fmt,
    future::poll_fn,
    pin::Pin,
    task::{Context, Poll, ready},
};

use futures_core::Stream;

pub use self::checkpoint::Checkpoint;
use self::state::StreamState;
use crate::{
    Call, Error, Result, error::mismatch::Mismatch, json::reader::Reader, pipeline::Pipeline,
    wire::payload::Read,
};

/// Every row of a list, fetched as it is needed. See [`Client::stream`](crate::Client::stream).
///
/// It ends only after the last row, or after an error. A row that cannot be read is an error of its own, and the rows
/// after it still come. Every method is cancel safe: dropping its future, as `select!` and `timeout` do, loses no row.
#[must_use = "a stream does nothing until it is read"]
pub struct Rows<T> {
    state: Box<StreamState>,
    read: Read<T>,
}

impl<T> Rows<T> {
    pub(crate) fn new(pipeline: Pipeline, call: Call, read: Read<T>) -> Self {
        let start = Checkpoint::start_of(&call);
        Self { state: Box::new(StreamState::new(pipeline, call, start, u64::MAX)), read }
    }

    /// Ends after at most this many more rows, and fetches few beyond them.
    pub fn take(mut self, rows: usize) -> Self {
        self.state.wanted = self.state.wanted.min(rows as u64);
        self
    }

    /// Goes on after the rows that came before `checkpoint`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidRequest`](crate::ErrorKind::InvalidRequest) if the checkpoint was taken from another request.
    pub fn resume(self, checkpoint: &Checkpoint) -> Result<Self> {
        Ok(Self { state: Box::new(self.state.resume(checkpoint)?), read: self.read })
    }

    /// Yields each row as its JSON text, undecoded.
    pub fn raw(self) -> Rows<String> {
        Rows { state: self.state, read: |json| Ok(json.visible_text().into_owned()) }
    }

    /// The place after the last row that was handed out. It is also good after an error, and at the end.
    #[must_use]
    pub fn checkpoint(&self) -> Checkpoint {
        self.state.checkpoint.clone()
    }

    /// A guess at how many rows are still to come, for a progress bar.
    #[must_use]
    pub fn estimate(&self) -> Option<u64> {
        let StreamState { remaining, waiting, wanted, .. } = &*self.state;
        Some(remaining.as_ref()?.saturating_add(waiting.len() as u64).min(*wanted))
    }

    /// The next row, or `None` at the end.
    pub async fn next(&mut self) -> Option<Result<T>> {
        poll_fn(|context| self.poll_row(context)).await
    }

    /// Like [`next`](Self::next), for use with `?`.
    ///
    /// # Errors
    ///
    /// If a request fails, a row cannot be read, or the stream cannot reach every row.
    pub async fn try_next(&mut self) -> Result<Option<T>> {
        self.next().await.transpose()
    }

    /// The next rows that have come together: at least one, and up to a few thousand. `None` at the end.
    ///
    /// # Errors
    ///
    /// As for [`try_next`](Self::try_next). The rows before one that cannot be read come first, as a page.
    pub async fn next_page(&mut self) -> Result<Option<Vec<T>>> {
        let Some(first) = self.try_next().await? else { return Ok(None) };
        let mut page = vec![first];
        while let Some(Ok(row)) = self.peek().filter(|_| self.state.wanted > 0) {
            self.state.pop(true);
            page.push(row);
        }
        Ok(Some(page))
    }

    /// All the rows, in a `Vec` or any other collection.
    ///
    /// # Errors
    ///
    /// As for [`try_next`](Self::try_next).
    pub async fn try_collect<C: Default + Extend<T>>(mut self) -> Result<C> {
        let mut all = C::default();
        while let Some(row) = self.try_next().await? {
            all.extend([row]);
        }
        Ok(all)
    }

    fn peek(&self) -> Option<Result<T>> {
        let StreamState { pipeline, waiting, hidden, call, checkpoint, .. } = &*self.state;
        let json = &waiting.front()?.json;
        let row =
            (self.read)(Reader::new(json).with_leniency(pipeline.leniency.as_deref()).hide(hidden));
        let number = usize::try_from(checkpoint.rows()).unwrap_or(usize::MAX);
        let unreadable =
            |mismatch: Mismatch| Error::decode(&mismatch.at(number)).with_raw_result(json);
        Some(row.map_err(|mismatch| pipeline.connection.mask(unreadable(mismatch).in_call(call))))
    }

    fn poll_row(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<T>>> {
        Poll::Ready(match ready!(self.state.poll_fill(context)) {
            Some(Ok(())) => self.peek().inspect(|row| self.state.pop(row.is_ok())),
            Some(Err(error)) => Some(Err(error)),
            None => None,
        })
    }
}

impl<T> Stream for Rows<T> {
    type Item = Result<T>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Result<T>>> {
        self.get_mut().poll_row(context)
    }
}

impl<T> fmt::Debug for Rows<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows")
            .field("request", &self.state.call)
            .field("handed_out", &self.state.checkpoint.rows())
            .finish_non_exhaustive()
    }
}
