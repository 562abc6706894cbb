//! Walks by offset, where no key orders the rows.
//!
//! Rows that are added or deleted shift the others between pages. So the latest rows are remembered: one that comes again
//! is dropped, and a page must show one of them wherever a shift is possible. On 3.0 that is always, and pages overlap by a
//! row. Classic pages cannot overlap, but their total betrays a shift. When the place is lost, it is searched for nearby.

use super::{
    checkpoint::{Mark, Position, WINDOW},
    listing::{Listing, PAGE},
    pager::{Budget, Flow, Harvest, Pager, blind_width, foreign_position, incomplete, stalled},
    sheet::{Sheet, is_round},
};
use crate::{Call, Result};
use b24_meta::PagingStyle;

/// How far from a lost place the wider search looks, in rows.
const REACH: u64 = 2500;
/// How many searches, and how many pages, may bring no new row before the walk gives up.
const MAX_SEARCHES: u32 = 6;
const MAX_BARREN_PAGES: u32 = 50;

pub(super) struct Offsets {
    listing: Listing,
    identity: Option<String>,
    /// The offset of the first row that no page has covered.
    covered: u64,
    /// `covered` is where the portal itself said that the next page starts.
    is_at_edge: bool,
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
}

#[derive(Clone, Copy)]
struct Search {
    lost_at: u64,
    reach: u64,
}

/// What a page means for the rest of its request.
enum Verdict {
    Continue,
    AskAgain,
    End,
}

impl Offsets {
    pub(super) fn new(listing: &mut Listing, from: &Position) -> Result<Self> {
        let identity = listing.identity();
        identity.iter().for_each(|key| listing.select(key));
        listing.break_ties();
        let covered = match from {
            Position::Start => listing.skip,
            Position::Offset { offset, .. } => (*offset).min(u64::MAX / 2),
            _ => return Err(foreign_position()),
        };
        Ok(Self {
            listing: listing.clone(),
            identity,
            covered,
            is_at_edge: *from == Position::Start && !listing.is_classic(),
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
        })
    }

    fn size(&self) -> u64 {
        self.size.unwrap_or(self.listing.limit).max(1)
    }

    /// The page that follows on `covered` rows.
    fn window(&self, covered: u64, is_at_edge: bool, size: u64) -> (u64, u64) {
        let overlaps = !is_at_edge && self.size() > 1;
        let offset = covered.saturating_sub(overlaps.into());
        match self.listing.is_classic() {
            true if is_at_edge => (offset, size),
            true => (offset - offset % size, size),
            false => self.listing.page_covering(offset, size),
        }
    }

    fn call(&self, window @ (offset, limit): (u64, u64)) -> Call {
        let Listing { call, paging, .. } = &self.listing;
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
        mut sheet: Sheet,
        harvest: &mut Harvest,
    ) -> Result<Verdict> {
        let (mut rows, has_ids) = sheet.digests(self.identity.as_deref());
        let has_shifted =
            self.total.zip(sheet.total).is_some_and(|(was, is)| is < was || is - was > PAGE);
        if self.starts_over(offset, &sheet, &rows, has_ids, &harvest.position) {
            if !has_shifted && self.search.is_none() {
                return self.repeated(sheet.len());
            }
            sheet = Sheet { total: sheet.total, ..Sheet::default() };
            rows.clear();
        }
        self.total = sheet.total;
        let must_overlap = offset < self.covered || has_shifted || self.search.is_some();
        let fresh = match &harvest.position {
            Position::Offset { recent, .. } if has_ids => {
                // From the top of a list whose every row so far is remembered, nothing can be missed or repeated.
                let is_safe = offset == 0 && recent.len() < WINDOW && self.listing.skip == 0;
                let from = match rows.iter().position(|row| recent.contains(row)) {
                    _ if is_safe || !must_overlap => 0,
                    Some(known) => known,
                    None => return self.lose_place(offset, &sheet),
                };
                (from..rows.len()).filter(|&index| !recent.contains(&rows[index])).collect()
            }
            _ => (self.covered.saturating_sub(offset) as usize..rows.len()).collect::<Vec<_>>(),
        };
        self.search = None;
        self.barren_pages += 1;
        for &index in &fresh {
            let mark = Mark::Offset { next: offset + index as u64 + 1, row: rows[index] };
            harvest.push(std::mem::take(&mut sheet.rows[index]), mark);
            (self.searches, self.barren_pages) = (0, 0);
        }
        let was_asked_before =
            self.previous.replace((offset, rows)).is_some_and(|(at, _)| at == offset);
        // A short page proves nothing. One that holds just the overlap does, as does the same page twice with no news.
        let is_overlap = sheet.len() == 1 && self.size > Some(1) || was_asked_before;
        self.pass((offset, limit), &sheet, fresh.is_empty() && is_overlap)
    }

    /// Whether the portal has answered with an earlier page.
    fn starts_over(
        &self,
        offset: u64,
        sheet: &Sheet,
        rows: &[u64],
        has_ids: bool,
        position: &Position,
    ) -> bool {
        let is_previous =
            self.previous.as_ref().is_some_and(|(at, same)| *at != offset && same == rows);
        let is_first = matches!(position, Position::Offset { first, .. }
            if has_ids && offset > self.listing.skip && rows.first() == Some(first));
        !rows.is_empty()
            && (is_previous || is_first || sheet.next.is_some_and(|next| next <= offset))
    }

    /// An earlier page is how some methods say that there is no more, and how others ignore paging.
    fn repeated(&self, rows: u64) -> Result<Verdict> {
        let is_guessed = self.listing.paging.size.is_none() && self.listing.paging.key.is_none();
        let ends = match self.promise {
            Some(more) => !more,
            None => (is_guessed && !is_round(rows)) || self.listing.is_classic() && !is_guessed,
        };
        if ends {
            return Ok(Verdict::End);
        }
        Err(stalled(&format!("the portal ignores the offset and repeats a page of {rows} rows")))
    }

    /// Moves past a page that is known to continue the walk.
    fn pass(
        &mut self,
        (offset, limit): (u64, u64),
        sheet: &Sheet,
        adds_nothing: bool,
    ) -> Result<Verdict> {
        let (rows, is_classic) = (sheet.len(), self.listing.is_classic());
        let end = offset + rows;
        let is_short = rows < limit.min(self.size());
        let by_total = sheet.total.filter(|_| !is_short || self.listing.paging.size.is_none());
        self.promise = sheet
            .next
            .map(|_| true)
            .or(sheet.flag("hasMore"))
            .or(by_total.map(|total| total > end));
        let is_promised = self.promise == Some(true);
        (self.covered, self.is_at_edge) = (sheet.next.unwrap_or(end), is_classic);
        self.looks_ended = !is_promised && (is_short || is_classic);
        self.full_pages += u64::from(!is_short);
        self.size = match sheet.next {
            Some(next) if self.listing.paging.style == Some(PagingStyle::Start) => {
                Some(next.saturating_sub(offset))
            }
            _ if is_classic || rows == 0 => self.size,
            _ => self.size.max(Some(rows)),
        };
        if self.barren_pages > MAX_BARREN_PAGES {
            // A total that is too high makes the portal promise page after empty page.
            return if rows == 0 {
                Ok(Verdict::End)
            } else {
                Err(stalled("page after page holds no new row"))
            };
        }
        let is_last = if is_classic { rows != self.size() } else { adds_nothing };
        let is_exhausted = rows == 0 && sheet.next.is_none();
        Ok(if is_exhausted || is_last && !is_promised { Verdict::End } else { Verdict::Continue })
    }

    /// The page at `offset` shows no known row: goes on with the search, or starts one.
    fn lose_place(&mut self, offset: u64, sheet: &Sheet) -> Result<Verdict> {
        let end = sheet.next.unwrap_or(offset + sheet.len());
        if !self.listing.is_classic() && sheet.len() > 1 {
            self.size = self.size.max(Some(sheet.len()));
        }
        let search = match self.search {
            Some(Search { lost_at, reach }) if end > self.covered && end < lost_at + reach => {
                (self.covered, self.is_at_edge) = (end, self.listing.is_classic());
                return Ok(Verdict::Continue);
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
        Ok(Verdict::AskAgain)
    }
}

impl Pager for Offsets {
    fn ask(&mut self, budget: Budget) -> Vec<Call> {
        let (size, is_classic) = (self.size(), self.listing.is_classic());
        let wanted = match self.remaining() {
            _ if self.looks_ended || self.previous.is_none() && self.search.is_none() => 1,
            Some(rows) if rows > 0 => rows.div_ceil(size) + u64::from(!self.is_at_edge),
            _ => blind_width(self.full_pages),
        };
        // The first page asks for the full limit, in case the portal's cap is higher than it has seemed.
        let first = self.window(
            self.covered,
            self.is_at_edge,
            if is_classic { size } else { self.listing.limit },
        );
        let mut end = first.0 + first.1.min(size);
        self.asked = vec![first];
        for _ in 1..budget.pages(wanted, size) {
            let window = self.window(end, is_classic, size);
            end = window.0 + window.1;
            self.asked.push(window);
        }
        self.asked.iter().map(|&window| self.call(window)).collect()
    }

    fn absorb(
        &mut self,
        first: Sheet,
        others: Vec<Option<Sheet>>,
        harvest: &mut Harvest,
    ) -> Result<Flow> {
        let sheets = [first].into_iter().chain(others.into_iter().map_while(|sheet| sheet));
        for (index, (sheet, window)) in sheets.zip(std::mem::take(&mut self.asked)).enumerate() {
            let follows = if self.listing.is_classic() {
                window.0 == self.covered
            } else {
                window.0 < self.covered + u64::from(self.size() == 1)
            };
            if index > 0 && !follows {
                break;
            }
            match self.judge(window, sheet, harvest)? {
                Verdict::Continue => {}
                Verdict::AskAgain => break,
                Verdict::End => return Ok(Flow::End),
            }
        }
        Ok(Flow::More)
    }

    fn remaining(&self) -> Option<u64> {
        Some(self.total?.saturating_sub(self.covered))
    }
}
