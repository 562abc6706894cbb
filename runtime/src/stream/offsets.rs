//! Paging by offset, where no key orders the rows.
//!
//! Rows that are added or deleted shift the others between pages. So the latest rows are remembered: one that comes again
//! is dropped, and a page must show one of them wherever a shift is possible. On 3.0 that is always, and pages overlap by a
//! row. Classic pages cannot overlap, but their total betrays a shift. When the place is lost, it is searched for nearby.

use b24_meta::PagingStyle;

use super::{
    checkpoint::{Mark, Position, WINDOW},
    paged_call::{PAGE, PagedCall},
    pager::{
        FetchLimit, Flow, Pager, RowBuffer, foreign_position, incomplete, pages_if_length_unknown,
        stalled,
    },
    raw_page::{RawPage, is_round},
};
use crate::{Call, Result};

/// How far from a lost place the wider search looks, in rows.
const REACH: u64 = 2500;
/// The number of a page that no list reaches.
const FAR_PAGE: u64 = 1_000_000;
/// How many searches, and how many pages, may bring no new row before the stream gives up.
const MAX_SEARCHES: u32 = 6;
const MAX_BARREN_PAGES: u32 = 50;

pub(super) struct Offsets {
    paged: PagedCall,
    identity: Option<String>,
    /// The offset of the first row that no page has covered.
    covered: u64,
    /// `covered` is where the portal itself said that the next page starts.
    is_at_edge: bool,
    /// The last page with rows had an id in each, so that a lost place can be found again.
    has_ids: bool,
    /// The last page with rows had a `next`.
    is_numbered: bool,
    /// The rows in a full page.
    size: Option<u64>,
    total: Option<u64>,
    /// The offset and the limit of each page that was last asked for.
    asked: Vec<(u64, u64)>,
    /// The offset and the digests of the last page.
    previous: Option<(u64, Vec<u64>)>,
    /// Whether the last page said, one way or the other, that more rows follow.
    promise: Option<bool>,
    looks_ended: bool,
    full_pages: u64,
    search: Option<Search>,
    searches: u32,
    barren_pages: u32,
    /// The id of the last row, by which to ask whether the rows were deleted.
    last_id: Option<i64>,
    repeats: Repeats,
}

/// What two equal pages of rows without ids mean: that the portal ignores the offset, or that many rows are equal.
#[derive(PartialEq)]
enum Repeats {
    NotSeen,
    /// A page far past the end is asked for, to see whether it is this one again.
    OnTrial(Vec<u64>),
    AreRows,
}

#[derive(Clone, Copy)]
struct Search {
    lost_at: u64,
    reach: u64,
}

/// What a page means for the rest of its request.
enum NextStep {
    Continue,
    AskAgain,
    End,
    /// There are no rows where some were.
    Emptied,
}

impl Offsets {
    pub(super) fn new(paged: &mut PagedCall, from: &Position) -> Result<Self> {
        let identity = paged.identity();
        identity.iter().for_each(|key| paged.select(key));
        if let Some(key) = paged.paging.key.clone() {
            paged.break_ties_by(&key);
        }
        let covered = match from {
            Position::Start => paged.skip,
            Position::Offset { offset, .. } => (*offset).min(u64::MAX / 2),
            _ => return Err(foreign_position()),
        };
        Ok(Self {
            paged: paged.clone(),
            identity,
            covered,
            is_at_edge: *from == Position::Start && !paged.is_classic(),
            has_ids: true,
            is_numbered: false,
            size: None,
            total: None,
            asked: Vec::new(),
            previous: None,
            promise: None,
            looks_ended: false,
            full_pages: 0,
            search: None,
            searches: 0,
            barren_pages: 0,
            last_id: None,
            repeats: Repeats::NotSeen,
        })
    }

    fn size(&self) -> u64 {
        self.size.unwrap_or(self.paged.limit).max(1)
    }

    /// The page that follows on `covered` rows.
    fn window(&self, covered: u64, is_at_edge: bool, size: u64) -> (u64, u64) {
        let overlaps = !is_at_edge && self.size() > 1;
        let offset = covered.saturating_sub(overlaps.into());
        match self.paged.is_classic() {
            true if is_at_edge => (offset, size),
            true => (offset - offset % size, size),
            false => self.paged.page_covering(offset, size),
        }
    }

    fn call(&self, window @ (offset, limit): (u64, u64)) -> Call {
        let PagedCall { call, paging, .. } = &self.paged;
        let mut call = call.clone();
        match paging.style {
            Some(PagingStyle::Pages) => {
                call.set_param_at(&paging.limit, limit.into());
                call.set_param_at(&paging.number, (offset / limit + 1).into());
                call
            }
            Some(PagingStyle::Start) => call.with_start(offset),
            _ => call.with_window(window),
        }
    }

    fn judge(
        &mut self,
        (offset, limit): (u64, u64),
        mut page: RawPage,
        buffer: &mut RowBuffer,
    ) -> Result<NextStep> {
        let (mut rows, has_ids) = page.digests(self.identity.as_deref());
        if page.len() > 0 {
            self.has_ids = has_ids;
        }
        let has_ids = self.has_ids;
        if let Some(search) = self.search.take_if(|_| !has_ids) {
            (self.covered, self.is_at_edge) = (search.lost_at, false);
            return Ok(NextStep::AskAgain);
        }
        let has_shifted =
            self.total.zip(page.total).is_some_and(|(was, is)| is < was || is - was > PAGE);
        if page.len() == 0
            && self.promise == Some(true)
            && (page.is_missing || self.total.is_some())
            && page.total.is_none()
        {
            return Err(incomplete("the portal has promised another page, and sends none"));
        }
        // The portal says where the next page starts, so it has read where this one does.
        let is_counted =
            page.next.map_or(page.total == Some(offset + page.len()) && self.is_at_edge, |next| {
                next > offset
            });
        let has_equal_rows =
            !has_ids && (is_counted && self.is_numbered || self.repeats == Repeats::AreRows);
        if page.len() > 0 {
            self.is_numbered = page.next.is_some();
        }
        if !has_equal_rows && self.starts_over(offset, &page, &rows, has_ids, &buffer.position) {
            if !has_ids && page.next.is_none() {
                self.repeats = Repeats::OnTrial(rows);
                return Ok(NextStep::AskAgain);
            }
            let is_past_the_end = page.total.is_some_and(|total| total <= offset);
            let may_have_moved = has_shifted && (has_ids || is_past_the_end);
            if !may_have_moved && self.search.is_none() {
                return self.repeated(page.len());
            }
            page = RawPage { total: page.total, ..RawPage::default() };
            rows.clear();
        }
        self.total = page.total;
        let must_overlap = offset < self.covered || has_shifted || self.search.is_some();
        let fresh = match &buffer.position {
            Position::Offset { recent, .. } if has_ids => {
                // From the top of a list whose every row so far is remembered, nothing can be missed or repeated.
                let is_safe = offset == 0 && recent.len() < WINDOW && self.paged.skip == 0;
                let from = match rows.iter().position(|row| recent.contains(row)) {
                    _ if is_safe || !must_overlap => 0,
                    Some(known) => known,
                    None => return self.lose_place(offset, &page),
                };
                (from..rows.len()).filter(|&index| !recent.contains(&rows[index])).collect()
            }
            _ => (self.covered.saturating_sub(offset) as usize..rows.len()).collect::<Vec<_>>(),
        };
        let had_rows = self.last_id.is_some()
            || self.previous.as_ref().is_some_and(|(_, rows)| !rows.is_empty());
        if page.len() == 0
            && had_rows
            && (offset == 0 || offset < self.covered || page.total == Some(0))
        {
            return Ok(NextStep::Emptied);
        }
        self.last_id = page.last_id(self.identity.as_deref()).or(self.last_id);
        self.search = None;
        self.barren_pages += 1;
        for &index in &fresh {
            let mark = Mark::Offset { next: offset + index as u64 + 1, row: rows[index] };
            buffer.push(std::mem::take(&mut page.rows[index]), mark);
            (self.searches, self.barren_pages) = (0, 0);
        }
        let was_asked_before =
            self.previous.replace((offset, rows)).is_some_and(|(at, _)| at == offset);
        // A short page proves nothing. One that holds just the overlap does, as does the same page twice with no news.
        let is_overlap = page.len() == 1 && self.size > Some(1) || was_asked_before;
        self.pass((offset, limit), &page, fresh.is_empty() && is_overlap)
    }

    /// Whether the portal has answered with an earlier page.
    fn starts_over(
        &self,
        offset: u64,
        page: &RawPage,
        rows: &[u64],
        has_ids: bool,
        position: &Position,
    ) -> bool {
        let is_previous =
            self.previous.as_ref().is_some_and(|(at, same)| *at != offset && same == rows);
        let is_first = matches!(position, Position::Offset { first, .. }
            if has_ids && offset > self.paged.skip && rows.first() == Some(first));
        !rows.is_empty()
            && (is_previous || is_first || page.next.is_some_and(|next| next <= offset))
    }

    /// An earlier page is how some methods say that there is no more, and how others ignore paging.
    fn repeated(&self, rows: u64) -> Result<NextStep> {
        let is_guessed = self.paged.paging.size.is_none() && self.paged.paging.key.is_none();
        let ends = match self.promise {
            Some(more) => !more,
            None => {
                (is_guessed && !is_round(rows) && rows != self.paged.limit)
                    || self.paged.is_classic() && !is_guessed
            }
        };
        if ends {
            return Ok(NextStep::End);
        }
        Err(stalled(&format!("the portal ignores the offset and repeats a page of {rows} rows")))
    }

    /// Moves past a page that is known to continue the list.
    fn pass(
        &mut self,
        (offset, limit): (u64, u64),
        page: &RawPage,
        adds_nothing: bool,
    ) -> Result<NextStep> {
        let (rows, is_classic) = (page.len(), self.paged.is_classic());
        let end = offset + rows;
        let is_short = rows < limit.min(self.size());
        let by_total = page.total.filter(|_| !is_short || self.paged.paging.size.is_none());
        self.promise =
            page.next.map(|_| true).or(page.flag("hasMore")).or(by_total.map(|total| total > end));
        let is_promised = self.promise == Some(true);
        (self.covered, self.is_at_edge) = (page.next.unwrap_or(end), is_classic);
        self.looks_ended = !is_promised && (is_short || is_classic);
        self.full_pages += u64::from(!is_short);
        self.size = match page.next {
            Some(next) if self.paged.paging.style == Some(PagingStyle::Start) => {
                Some(next.saturating_sub(offset))
            }
            _ if is_classic || rows == 0 => self.size,
            _ => self.size.max(Some(rows)),
        };
        if self.barren_pages > MAX_BARREN_PAGES {
            // A total that is too high makes the portal promise page after empty page.
            return if rows == 0 {
                Ok(NextStep::End)
            } else {
                Err(stalled("page after page holds no new row"))
            };
        }
        let is_last = if is_classic { rows != self.size() } else { adds_nothing };
        let is_exhausted = rows == 0 && page.next.is_none();
        Ok(if is_exhausted || is_last && !is_promised { NextStep::End } else { NextStep::Continue })
    }

    /// The page at `offset` shows no known row: goes on with the search, or starts one.
    fn lose_place(&mut self, offset: u64, page: &RawPage) -> Result<NextStep> {
        let end = page.next.unwrap_or(offset + page.len());
        if !self.paged.is_classic() && page.len() > 1 {
            self.size = self.size.max(Some(page.len()));
        }
        let search = match self.search {
            Some(Search { lost_at, reach }) if end > self.covered && end < lost_at + reach => {
                (self.covered, self.is_at_edge) = (end, self.paged.is_classic());
                return Ok(NextStep::Continue);
            }
            Some(Search { lost_at, reach }) if reach < REACH => {
                Some(Search { lost_at, reach: REACH })
            }
            Some(_) => None,
            None => Some(Search { lost_at: self.covered, reach: self.size().min(REACH - 1) }),
        };
        self.searches += 1;
        let Some(search) = search.filter(|_| self.searches <= MAX_SEARCHES) else {
            return Err(incomplete(
                "the list has changed too much to find the place in it again; order it by id, or start again",
            ));
        };
        self.covered = search.lost_at.saturating_sub(search.reach - 1);
        (self.search, self.is_at_edge, self.looks_ended) = (Some(search), false, false);
        self.previous = None;
        Ok(NextStep::AskAgain)
    }
}

impl Pager for Offsets {
    fn ask(&mut self, allowed: FetchLimit) -> Vec<Call> {
        let (size, is_classic) = (self.size(), self.paged.is_classic());
        if matches!(self.repeats, Repeats::OnTrial(_)) {
            let offset = FAR_PAGE.saturating_mul(self.paged.limit).min(i64::MAX.unsigned_abs());
            return vec![self.call((offset, self.paged.limit))];
        }
        let wanted = match self.remaining() {
            _ if self.looks_ended || self.previous.is_none() && self.search.is_none() => 1,
            Some(rows) if rows > 0 => rows.div_ceil(size) + u64::from(!self.is_at_edge),
            _ => pages_if_length_unknown(self.full_pages),
        };
        // The first page asks for the full limit, in case the portal's cap is higher than it has seemed.
        let first = self.window(
            self.covered,
            self.is_at_edge,
            if is_classic { size } else { self.paged.limit },
        );
        let mut end = first.0 + first.1.min(size);
        self.asked = vec![first];
        for _ in 1..allowed.pages(wanted, size) {
            let window = self.window(end, is_classic, size);
            end = window.0 + window.1;
            self.asked.push(window);
        }
        self.asked.iter().map(|&window| self.call(window)).collect()
    }

    fn accept(
        &mut self,
        first: RawPage,
        others: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) -> Result<Flow> {
        if let Repeats::OnTrial(repeated) = &self.repeats {
            if first.digests(self.identity.as_deref()).0 == *repeated {
                return self.repeated(first.len()).map(|_| Flow::End);
            }
            self.repeats = Repeats::AreRows;
            return Ok(Flow::More);
        }
        let pages = [first].into_iter().chain(others.into_iter().map_while(|page| page));
        for (index, (page, window)) in pages.zip(std::mem::take(&mut self.asked)).enumerate() {
            let follows = if self.paged.is_classic() {
                window.0 == self.covered
            } else {
                window.0 < self.covered + u64::from(self.size() == 1)
            };
            if index > 0 && !follows {
                break;
            }
            match self.judge(window, page, buffer)? {
                NextStep::Continue => {}
                NextStep::AskAgain => break,
                NextStep::End => return Ok(Flow::End),
                NextStep::Emptied => return Ok(Flow::Emptied(self.last_id)),
            }
        }
        Ok(Flow::More)
    }

    fn remaining(&self) -> Option<u64> {
        Some(self.total?.saturating_sub(self.covered))
    }
}
