//! Paging by a unique key. Each request starts past the last key seen, so rows that come and go shift nothing,
//! and the portal counts nothing.
//!
//! Within a request, a classic page refers to the last row of the page before it. On 3.0 such a reference would fail the
//! batch at the end of the list, so pages are offsets that overlap by a row, which proves that no row fell between them.
//!
//! The first request also reads the list from its other end. That key tells when the list is over, however the portal cuts
//! its pages, and how many pages are worth asking for.

use b24_meta::Dialect;
use serde_json::{Map, Value};

use super::{
    checkpoint::{Mark, Position},
    paged_call::{PAGE, PagedCall},
    pager::{
        FetchLimit, Flow, Pager, RowBuffer, foreign_position, incomplete, pages_if_length_unknown,
        stalled,
    },
    raw_page::{RawPage, is_round},
};
use crate::{
    Call, Result,
    catalog::{filter_name, param_name},
    query::{
        node::{Node, Operator},
        order::Direction,
    },
    wire::{batch::Link, encode, v3_filter},
};

pub(super) struct Keyset {
    paged: PagedCall,
    key: String,
    descending: bool,
    /// The last key seen.
    anchor: Option<i64>,
    last_key: LastKey,
    /// A key that the list has shown to this stream, so that it cannot be empty unless rows have gone.
    seen: Option<i64>,
    /// The rows in a page, as the portal last cut it.
    size: Option<u64>,
    /// The limit of each page that was last asked for.
    asked: Vec<u64>,
    probe: Probe,
    /// The last key is needed, and no batch has brought it.
    needs_lone_probe: bool,
    /// Further pages in a request have been of use.
    packs: bool,
    looks_ended: bool,
    full_pages: u64,
    /// The most rows per key in any page.
    density: f64,
    /// A request was kept small by that density, and it was not the last.
    has_misjudged: bool,
}

/// The last key of the list.
#[derive(Clone, Copy, PartialEq)]
enum LastKey {
    Unknown,
    At(i64),
    /// The pages ran out before this key, so its row may be gone.
    MaybeDeleted(i64),
    Unavailable,
}

/// How the request in flight reads the list from its other end.
#[derive(Clone, Copy, PartialEq)]
enum Probe {
    None,
    /// In its last command.
    Batched,
    /// It does nothing else.
    Alone,
}

impl Keyset {
    /// `None` if the order or the filter rules a keyset out.
    pub(super) fn new(paged: &mut PagedCall, from: &Position) -> Result<Option<Self>> {
        let Some(key) = paged.paging.key.clone() else { return Ok(None) };
        let Some(direction) = paged.direction_of(&key) else { return Ok(None) };
        let Some(call) = narrowable(paged)? else { return Ok(None) };
        paged.call = call;
        paged.select(&key);
        let anchor = match from {
            Position::Start => None,
            Position::After(key) => Some(*key),
            _ => return Err(foreign_position()),
        };
        Ok(Some(Self {
            paged: paged.clone(),
            key,
            descending: direction == Direction::Descending,
            anchor,
            last_key: LastKey::Unknown,
            seen: None,
            size: None,
            asked: Vec::new(),
            probe: Probe::None,
            needs_lone_probe: false,
            packs: true,
            looks_ended: false,
            full_pages: 0,
            density: 0.0,
            has_misjudged: false,
        }))
    }

    /// Learns from a page that was read in the method's own order. Its rows are asked for again, since that order may have
    /// left a row out from between them.
    pub(super) fn learn_from(&mut self, sample: &RawPage) {
        self.seen = sample.last_id(Some(&self.key));
        if self.anchor.is_none() && self.paged.skip == 0 {
            self.size = Some(sample.len()).filter(|&rows| rows > 0 && is_round(rows));
            self.full_pages = sample.total.unwrap_or(0) / PAGE;
        }
    }

    fn is_past(&self, key: i64, earlier: Option<i64>) -> bool {
        earlier.is_none_or(|earlier| if self.descending { key < earlier } else { key > earlier })
    }

    /// The call for the rows past `bound`, from the first row on.
    fn call(&self, descending: bool, bound: Option<Value>) -> Call {
        let mut call = self.paged.call.clone();
        let (roles, entity) = (&call.spec.roles, call.entity);
        let given = self.paged.key_param.as_deref();
        let direction = if descending { Direction::Descending } else { Direction::Ascending };
        let name = given.map_or_else(|| param_name(entity, &self.key), str::to_owned);
        call.query.order = Some(vec![(name, direction)]);
        let op = if descending { Operator::Lt } else { Operator::Gt };
        if self.paged.is_classic() {
            call.query.start = Some(-1);
        }
        match bound {
            // This replaces a bound of the caller's, which every row seen has already met.
            Some(bound) if self.paged.is_classic() => {
                let name = format!("{op}{}", given.unwrap_or(&filter_name(entity, &self.key)));
                call.object_param(&roles.filter)[name] = bound;
            }
            Some(bound) => {
                call.query.filter = call.query.filter.and(Node::is(&self.key, op, bound))
            }
            None => {}
        }
        call
    }

    /// The window of a page that starts at the caller's own offset, or at the anchor.
    fn first_window(&self) -> (u64, u64) {
        let skip = if self.anchor.is_none() { self.paged.skip } else { 0 };
        if self.paged.is_classic() {
            (skip - skip % PAGE, PAGE)
        } else {
            self.paged.page_covering(skip, self.paged.limit)
        }
    }

    fn first_page(&self) -> Call {
        let call = self.call(self.descending, self.anchor.map(Value::from));
        match self.first_window() {
            window if !self.paged.is_classic() => call.with_window(window),
            (0, _) => call,
            (start, _) => call.with_start(start),
        }
    }

    fn probe(&self) -> Call {
        let mut call = self.call(!self.descending, None);
        let select = &call.spec.roles.select;
        if call.spec.params.contains(select) {
            call.query.select = Some(vec![param_name(call.entity, &self.key)]);
        }
        // Two rows show whether the order was honoured.
        if self.paged.is_classic() { call } else { call.with_window((0, 2)) }
    }

    fn keys_left(&self) -> Option<u64> {
        let (LastKey::At(last_key) | LastKey::MaybeDeleted(last_key)) = self.last_key else {
            return None;
        };
        Some(last_key.abs_diff(self.anchor?))
    }

    /// Pages past the end are not free: a classic chain starts over from the first row.
    fn width(&mut self, allowed: FetchLimit, size: u64) -> u64 {
        let stride = if self.paged.is_classic() { size } else { size - 1 };
        if !self.packs || self.looks_ended || stride == 0 {
            return 1;
        }
        let Some(keys) = self.keys_left() else {
            return allowed.pages(pages_if_length_unknown(self.full_pages), stride);
        };
        // An aligned page may bring as little as half its size.
        let stride = if self.paged.paging.aligned { stride.div_ceil(2) } else { stride };
        let at_most = allowed.pages(keys.div_ceil(stride), stride);
        let likely = self.remaining().unwrap_or(keys).saturating_mul(5) / 4 / stride + 2;
        if self.has_misjudged || likely >= at_most {
            return at_most;
        }
        self.has_misjudged = true;
        likely
    }

    /// The keys of a page, and whether they run in the given direction.
    fn read_keys(&mut self, page: &RawPage, descending: bool) -> Result<(Vec<i64>, bool)> {
        let keys = page.keys(&self.key)?;
        let in_order = keys.is_sorted_by(|a, b| if descending { a >= b } else { a <= b });
        if let ([first, .., last], true) = (keys.as_slice(), keys.len() >= 10) {
            self.density =
                self.density.max(keys.len() as f64 / (first.abs_diff(*last) as f64 + 1.0));
        }
        Ok((keys, in_order))
    }

    /// Hands out the rows past the anchor, less the first `unwanted`.
    fn take_rows(&mut self, page: RawPage, keys: Vec<i64>, unwanted: u64, buffer: &mut RowBuffer) {
        for (index, (row, key)) in (0..).zip(page.rows.into_iter().zip(keys)) {
            if self.is_past(key, self.anchor) {
                (self.anchor, self.seen) = (Some(key), Some(key));
                if index >= unwanted {
                    buffer.push(row, Mark::Key(key));
                }
            }
        }
    }

    fn accept_first(&mut self, page: RawPage, buffer: &mut RowBuffer) -> Result<()> {
        let (keys, in_order) = self.read_keys(&page, self.descending)?;
        let key = &self.key;
        if !in_order {
            return Err(stalled(&format!("the portal does not sort the rows by `{key}`")));
        }
        if keys.first().is_some_and(|&first| !self.is_past(first, self.anchor)) {
            return Err(stalled(&format!(
                "the portal ignores the filter on `{key}` and repeats rows"
            )));
        }
        let ((start, limit), rows) = (self.first_window(), page.len());
        let is_whole = limit == self.paged.limit;
        self.looks_ended = match self.size {
            Some(size) => rows < size,
            None => rows < limit && !matches!(self.last_key, LastKey::At(_)),
        };
        self.packs &= !page.is_keyed;
        self.size = Some(rows).filter(|&rows| rows > 0 && is_whole).or(self.size);
        self.full_pages += u64::from(!self.looks_ended) + page.total.unwrap_or(0) / PAGE;
        let unwanted = if self.anchor.is_none() { self.paged.skip - start } else { 0 };
        self.take_rows(page, keys, unwanted, buffer);
        Ok(())
    }

    /// Takes further pages for as long as each is known to continue the one before. The rest is asked for again.
    fn accept_others(
        &mut self,
        mut previous: u64,
        pages: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) {
        let is_classic = self.paged.is_classic();
        for (page, limit) in pages.into_iter().zip(std::mem::take(&mut self.asked)) {
            if is_classic && previous != limit {
                return;
            }
            let Some(page) = page else { return };
            let Ok((keys, true)) = self.read_keys(&page, self.descending) else { return };
            let (Some(&first), Some(&last)) = (keys.first(), keys.last()) else {
                self.looks_ended = true;
                return;
            };
            let (overlaps, is_full) = (!self.is_past(first, self.anchor), page.len() >= limit);
            if is_full && !self.is_past(last, self.anchor) || is_classic && overlaps {
                self.packs = false;
                return;
            }
            if !is_classic && !overlaps {
                return;
            }
            (previous, self.looks_ended) = (page.len(), !is_full);
            self.full_pages += u64::from(is_full);
            self.take_rows(page, keys, 0, buffer);
        }
    }

    fn has_reached_last_key(&self) -> bool {
        matches!(self.last_key, LastKey::At(key) | LastKey::MaybeDeleted(key) if !self.is_past(key, self.anchor))
    }

    /// What follows a page without rows. `before` is the last key as it was known before that page.
    fn after_empty_page(&mut self, before: LastKey) -> Result<Flow> {
        match self.last_key {
            _ if self.has_reached_last_key() => Ok(Flow::End),
            LastKey::At(last_key) if before == LastKey::MaybeDeleted(last_key) => {
                Err(incomplete(&format!(
                    "the list goes on to `{}` {last_key}, but the portal returns no further page",
                    self.key
                )))
            }
            LastKey::At(last_key) => {
                self.last_key = LastKey::MaybeDeleted(last_key);
                Ok(Flow::More)
            }
            _ => Ok(Flow::End),
        }
    }

    /// The list has no rows where some were. If it is asked for again, its end is looked for anew.
    fn emptied(&mut self, key: Option<i64>) -> Flow {
        (self.last_key, self.looks_ended) = (LastKey::Unknown, true);
        Flow::Emptied(key)
    }

    /// The last key that `probe` shows, unless the portal may have ignored its order.
    fn read_last_key(&mut self, probe: Option<RawPage>, rows_in_first_page: u64) -> LastKey {
        match probe.map(|probe| self.read_keys(&probe, !self.descending)) {
            Some(Ok((keys, true))) => match keys.as_slice() {
                [last_key, .., near] if last_key != near => LastKey::At(*last_key),
                [last_key] if rows_in_first_page <= 1 => LastKey::At(*last_key),
                _ => LastKey::Unavailable,
            },
            _ => LastKey::Unavailable,
        }
    }
}

impl Pager for Keyset {
    fn ask(&mut self, mut allowed: FetchLimit) -> Vec<Call> {
        let is_in_doubt = matches!(self.last_key, LastKey::MaybeDeleted(_));
        let wants_more_than_a_page = allowed.rows > PAGE;
        if self.needs_lone_probe && (is_in_doubt || allowed.commands == 1 && wants_more_than_a_page)
        {
            (self.probe, self.needs_lone_probe) = (Probe::Alone, false);
            return vec![self.probe()];
        }
        let is_probing = (is_in_doubt || self.last_key == LastKey::Unknown)
            && allowed.commands > 1
            && wants_more_than_a_page;
        self.probe = if is_probing { Probe::Batched } else { Probe::None };
        allowed.commands -= usize::from(is_probing);
        let mut calls = vec![self.first_page()];
        self.asked.clear();
        let size = self.size.unwrap_or(1);
        let width = if self.size.is_some() { self.width(allowed, size) } else { 1 };
        let mut end = size;
        for command in 0..width as usize - 1 {
            if self.paged.is_classic() {
                let last_row = [(size - 1).to_string(), self.key.clone()];
                let keys = [&self.paged.at[..], &last_row].concat();
                let Some(link) = (Link { command, keys, column: false }).into_value() else {
                    break;
                };
                calls.push(self.call(self.descending, Some(link)));
                self.asked.push(size);
            } else {
                let window @ (offset, limit) = self.paged.page_covering(end - 1, size);
                if offset + limit == end {
                    break;
                }
                calls.push(
                    self.call(self.descending, self.anchor.map(Value::from)).with_window(window),
                );
                self.asked.push(limit);
                end = offset + limit;
            }
        }
        calls.extend(is_probing.then(|| self.probe()));
        calls
    }

    fn accept(
        &mut self,
        mut first: RawPage,
        mut others: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) -> Result<Flow> {
        let before = self.last_key;
        if self.probe == Probe::Alone {
            let is_empty = first.len() == 0;
            self.last_key = self.read_last_key(Some(first), 0);
            return match before {
                LastKey::MaybeDeleted(last_key) if is_empty => Ok(self.emptied(Some(last_key))),
                _ if is_empty => Ok(self.emptied(self.anchor)),
                LastKey::MaybeDeleted(_) => self.after_empty_page(before),
                _ => Ok(if self.has_reached_last_key() { Flow::End } else { Flow::More }),
            };
        }
        // Asked for a page past the end, some classic methods start over.
        let (start, _) = self.first_window();
        if start > 0 && first.total.is_some_and(|total| total <= start) {
            first.rows.clear();
        }
        let (rows, mut is_answered) = (first.len(), false);
        let mut has_lost_rows = first.is_missing && self.anchor.or(self.seen).is_some()
            || self.anchor.is_none() && self.seen.is_some() && self.paged.skip == 0;
        if self.probe == Probe::Batched {
            let probe = others.get_mut(self.asked.len()).map(Option::take);
            has_lost_rows |=
                self.seen.is_some() && matches!(&probe, Some(Some(page)) if page.len() == 0);
            // A filter that has no form in a batch leaves the probe unsent.
            self.needs_lone_probe = probe.is_none() && before == LastKey::Unknown;
            self.last_key = self.read_last_key(probe.flatten(), rows);
            is_answered = self.last_key != LastKey::Unavailable;
            if !is_answered && before != LastKey::Unknown {
                self.last_key = before;
            }
        }
        self.accept_first(first, buffer)?;
        self.needs_lone_probe &= !self.looks_ended;
        if rows > 0 {
            self.accept_others(rows, others, buffer);
        }
        match self.last_key {
            _ if self.has_reached_last_key() || rows == 0 && start > 0 => Ok(Flow::End),
            LastKey::MaybeDeleted(_) if rows == 0 && !is_answered => {
                self.needs_lone_probe = true;
                Ok(Flow::More)
            }
            LastKey::Unknown | LastKey::Unavailable if rows == 0 && has_lost_rows => {
                Ok(self.emptied(self.anchor.or(self.seen)))
            }
            _ if rows == 0 => self.after_empty_page(before),
            LastKey::At(last_key) if self.looks_ended => {
                self.last_key = LastKey::MaybeDeleted(last_key);
                Ok(Flow::More)
            }
            _ => Ok(Flow::More),
        }
    }

    fn remaining(&self) -> Option<u64> {
        let keys = self.keys_left().filter(|_| self.density > 0.0)?;
        Some((keys as f64 * self.density) as u64)
    }
}

/// The call in a form to which a condition on the key can be added without changing what the others mean.
fn narrowable(paged: &PagedCall) -> Result<Option<Call>> {
    let mut call = paged.call.clone();
    let (spec, role) = (call.spec, &call.spec.roles.filter);
    if !paged.is_classic() {
        let is_readable =
            call.params.get(role).is_none_or(|given| v3_filter::read(given).is_some());
        return Ok(is_readable.then_some(call));
    }
    let is_declared = |name: &String| spec.params.is_empty() || spec.params.contains(name);
    let conditions = match encode::body(&call)?.get(role) {
        Some(Value::Object(conditions)) => conditions.clone(),
        // Some methods read conditions from the top level, but only while there is no filter.
        None if !spec.positional && call.params_with_query().keys().all(is_declared) => {
            return Ok(Some(call));
        }
        _ => return Ok(None),
    };
    let has_logic =
        conditions.keys().any(|key| key.trim_start_matches(':').eq_ignore_ascii_case("logic"));
    let conditions = match (has_logic, spec.filter.dialect) {
        (false, _) => conditions,
        (true, Some(Dialect::Logic)) => Map::from_iter([("0".to_owned(), conditions.into())]),
        (true, _) => return Ok(None),
    };
    call.params.insert(role.clone(), conditions.into());
    call.query.filter = Node::True;
    Ok(Some(call))
}
