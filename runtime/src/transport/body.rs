use std::{
    fmt,
    future::poll_fn,
    pin::Pin,
    sync::{Mutex, PoisonError},
    task::{Context, Poll, ready},
};

use bytes::Bytes;
use futures_core::Stream;

use super::{BoxError, Failure};

type NextChunk = Option<Result<Bytes, BoxError>>;
type PollChunk = Box<dyn FnMut(&mut Context<'_>) -> Poll<NextChunk> + Send>;

/// The body of a reply. Make one from [`Bytes`], or [from a stream](Self::from_stream).
// The mutex is never locked. It makes the body `Sync`, whatever the stream is.
pub struct Body(Mutex<PollChunk>);

impl From<Bytes> for Body {
    fn from(bytes: Bytes) -> Self {
        let mut whole = Some(bytes);
        Self::from_fn(move |_| Poll::Ready(whole.take().map(Ok)))
    }
}

impl Body {
    /// A body that arrives in pieces, so that a download need not fit in memory and a reply is cut off at the client's
    /// size limit. An error of the stream counts as a broken connection.
    pub fn from_stream<E: Into<Box<dyn std::error::Error + Send + Sync>>>(
        stream: impl Stream<Item = Result<Bytes, E>> + Send + 'static,
    ) -> Self {
        let mut stream = Box::pin(stream);
        Self::from_fn(move |context| stream.as_mut().poll_next(context).map_err(Into::into))
    }

    pub(super) fn from_http(
        mut body: impl hyper::body::Body<Data = Bytes, Error: Into<BoxError>> + Send + Unpin + 'static,
    ) -> Self {
        Self::from_fn(move |context| {
            let frame = ready!(Pin::new(&mut body).poll_frame(context));
            // Trailers hold nothing of the body.
            let data = |frame: hyper::body::Frame<Bytes>| frame.into_data().unwrap_or_default();
            Poll::Ready(frame.map(|frame| frame.map(data).map_err(Into::into)))
        })
    }

    fn from_fn(poll: impl FnMut(&mut Context<'_>) -> Poll<NextChunk> + Send + 'static) -> Self {
        Self(Mutex::new(Box::new(poll)))
    }

    pub(crate) async fn chunk(&mut self) -> Result<Option<Bytes>, Failure> {
        let poll = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        // Yields now and then, so that the timeout also ends a stream that is always ready.
        let chunk = tokio::task::coop::cooperative(poll_fn(poll)).await;
        if chunk.is_none() {
            // A stream may panic if it is polled after its end.
            *self = Self::from_fn(|_| Poll::Ready(None));
        }
        chunk.transpose().map_err(Failure::interrupted)
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").finish_non_exhaustive()
    }
}
