//! What the ways of paging have in common. A pager does no I/O: it says what to ask for, and checks the replies.

use super::{
    checkpoint::{Mark, Position},
    raw_page::RawPage,
};
use crate::{Call, Error, ErrorKind, Result, wire::batch::MAX_COMMANDS};

pub(super) trait Pager: Send + Sync {
    /// The calls of the next request, at least one. The first must be able to travel alone.
    fn ask(&mut self, budget: FetchLimit) -> Vec<Call>;

    /// Takes the answers to those calls. `others` may stop short of them, and one that failed is `None`.
    fn accept(
        &mut self,
        first: RawPage,
        others: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) -> Result<Flow>;

    /// About how many rows are yet to be fetched.
    fn remaining(&self) -> Option<u64> {
        None
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    More,
    End,
    /// The list has turned empty before its end, so its rows are deleted or the portal is at fault. This was an id in it.
    Emptied(Option<i64>),
}

/// How much one request may ask for.
#[derive(Clone, Copy)]
pub(super) struct FetchLimit {
    pub commands: usize,
    pub rows: u64,
}

impl FetchLimit {
    pub(super) const ONE_PAGE: Self = Self { commands: 1, rows: 1 };

    /// As many of `wanted` pages as it allows, when each brings `stride` rows.
    pub(super) fn pages(self, wanted: u64, stride: u64) -> u64 {
        let allowed = self.rows.div_ceil(stride.max(1)).min(self.commands.min(MAX_COMMANDS) as u64);
        wanted.min(allowed).max(1)
    }
}

/// How many pages to ask for when nothing says how long the list is: a few, and then all that fit.
pub(super) fn pages_if_length_unknown(full_pages: u64) -> u64 {
    if full_pages < 4 { 4 } else { u64::MAX }
}

pub(super) struct RawRow {
    /// Valid JSON.
    pub json: String,
    pub mark: Mark,
}

/// The rows of one request, and the place after them.
#[derive(Default)]
pub(super) struct RowBuffer {
    pub rows: Vec<RawRow>,
    pub position: Position,
}

impl RowBuffer {
    pub(super) fn push(&mut self, json: String, mark: Mark) {
        self.position.pass(&mark);
        self.rows.push(RawRow { json, mark });
    }
}

pub(super) fn stalled(why: &str) -> Error {
    Error::new(ErrorKind::Stalled, format!("pagination is stuck: {why}"))
}

pub(super) fn incomplete(why: &str) -> Error {
    Error::new(ErrorKind::Incomplete, format!("the remaining rows cannot be reached: {why}"))
}

/// The error for a position that another way of paging has left.
pub(super) fn foreign_position() -> Error {
    Error::refused("the method is no longer paged as it was at the checkpoint; start again")
}
