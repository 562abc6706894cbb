//! Inflates a body a little at a time, so that a size limit can apply to what comes out.

use std::io::{self, Write};

use bytes::Bytes;
use flate2::write::MultiGzDecoder;

use crate::{Error, ErrorKind, Result};

pub(crate) const MAGIC: [u8; 3] = [0x1f, 0x8b, 0x08];
/// Deflate expands at most about a thousandfold, so one step yields a few megabytes at worst.
pub(crate) const STEP: usize = 4096;

pub(crate) struct Inflater(MultiGzDecoder<Vec<u8>>);

impl Inflater {
    pub(crate) fn new() -> Self {
        Self(MultiGzDecoder::new(Vec::new()))
    }

    /// Takes the next compressed bytes, at most [`STEP`] of them, and returns what is ready.
    pub(crate) fn push(&mut self, compressed: &[u8]) -> Result<Vec<u8>> {
        self.0.write_all(compressed).map_err(damaged)?;
        Ok(std::mem::take(self.0.get_mut()))
    }

    /// Checks that the stream was whole, and returns the rest.
    pub(crate) fn finish(self) -> Result<Vec<u8>> {
        self.0.finish().map_err(damaged)
    }
}

fn damaged(cause: io::Error) -> Error {
    Error::new(ErrorKind::UnexpectedReply, "the reply's gzip data is cut off or damaged")
        .with_source(&cause)
}

/// Inflates a download whose headers say that it is compressed, if its first byte agrees.
#[derive(Default)]
pub(crate) struct Pieces {
    inflater: Option<Inflater>,
    has_begun: bool,
    /// Received, and not yet handed on.
    waiting: Bytes,
}

impl Pieces {
    /// Takes the next piece as it was received, once [`next`](Self::next) has run out.
    pub(crate) fn receive(&mut self, piece: Bytes) {
        if let Some(first) = piece.first().filter(|_| !self.has_begun) {
            (self.inflater, self.has_begun) = ((*first == MAGIC[0]).then(Inflater::new), true);
        }
        self.waiting = piece;
    }

    /// The next plain bytes, unless more must be received first.
    pub(crate) fn next(&mut self) -> Result<Option<Bytes>> {
        while !self.waiting.is_empty() {
            let Some(inflater) = &mut self.inflater else {
                return Ok(Some(std::mem::take(&mut self.waiting)));
            };
            let plain = inflater.push(&self.waiting.split_to(self.waiting.len().min(STEP)))?;
            if !plain.is_empty() {
                return Ok(Some(plain.into()));
            }
        }
        Ok(None)
    }

    /// Checks that the stream was whole, and returns what was left in the inflater.
    pub(crate) fn finish(&mut self) -> Result<Option<Bytes>> {
        let rest = self.inflater.take().map(Inflater::finish).transpose()?;
        Ok(rest.filter(|rest| !rest.is_empty()).map(Bytes::from))
    }
}
