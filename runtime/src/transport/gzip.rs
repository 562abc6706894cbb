//! Inflates a body a little at a time, so that a size limit can apply to what comes out.

use std::io::{self, Write};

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
