//! Walks in the order of a unique key. Each request starts past the last key seen, so rows that come and go shift nothing,
//! and the portal counts nothing.
//!
//! Within a request, a classic page refers to the last row of the page before it. On 3.0 such a reference would fail the
//! batch at the end of the list, so pages are offsets that overlap by a row, which proves that no row fell between them.
//!
//! The first request also reads the list from its far end. That key tells when the walk is over, however the portal cuts
//! its pages, and how many pages are worth asking for.

use b24_meta::Dialect;
use serde_json::{Map, Value};

use super::{
    checkpoint::{Mark, Position},
    listing::{Listing, PAGE},
    pager::{Budget, Flow, Harvest, Pager, blind_width, foreign_position, incomplete, stalled},
    sheet::Sheet,
};
use crate::{
    Call, Result,
    batch::command::Link,
    catalog::{filter_name, param_name},
    query::{
        node::{Node, Operator},
        order::Direction,
    },
    wire::{lower, v3_filter},
};

pub(super) struct Keyset {
    listing: Listing,
    key: String,
    descending: bool,
    /// The last key seen.
    anchor: Option<i64>,
    far: Far,
    /// The rows in a page, as the portal last cut it.
    size: Option<u64>,
    /// The limit of each page that was last asked for.
    asked: Vec<u64>,
    is_probing: bool,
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
enum Far {
    Unknown,
    At(i64),
    /// The pages ran out before this key, so its row may be gone.
    Doubted(i64),
    Unknowable,
}

impl Keyset {
    /// `None` if the order or the filter rules a keyset out.
    pub(super) fn new(listing: &mut Listing, from: &Position) -> Result<Option<Self>> {
        let Some(key) = listing.paging.key.clone() else { return Ok(None) };
        let Some(direction) = listing.direction_of(&key) else { return Ok(None) };
        let Some(call) = narrowable(listing)? else { return Ok(None) };
        listing.call = call;
        listing.select(&key);
        let anchor = match from {
            Position::Start => None,
            Position::After(key) => Some(*key),
            _ => return Err(foreign_position()),
        };
        Ok(Some(Self {
            listing: listing.clone(),
            key,
            descending: direction == Direction::Descending,
            anchor,
            far: Far::Unknown,
            size: None,
            asked: Vec::new(),
            is_probing: false,
            packs: true,
            looks_ended: false,
            full_pages: 0,
            density: 0.0,
            has_misjudged: false,
        }))
    }

    fn is_past(&self, key: i64, earlier: Option<i64>) -> bool {
        earlier.is_none_or(|earlier| if self.descending { key < earlier } else { key > earlier })
    }

    /// The call for the rows past `bound`, from the first row on.
    fn call(&self, descending: bool, bound: Option<Value>) -> Call {
        let mut call = self.listing.call.clone();
        let (roles, entity) = (&call.spec.roles, call.entity);
        let given = self.listing.key_param.as_deref();
        let direction = if descending { Direction::Descending } else { Direction::Ascending };
        let name = given.unwrap_or(param_name(entity, &self.key));
        call.query.order = Some(vec![(name.to_owned(), direction)]);
        let op = if descending { Operator::Lt } else { Operator::Gt };
        if self.listing.is_classic() {
            call.query.start = Some(-1);
        }
        match bound {
            // This replaces a bound of the caller's, which every row seen has already met.
            Some(bound) if self.listing.is_classic() => {
                let name = format!("{op}{}", given.unwrap_or(filter_name(entity, &self.key)));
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
        let skip = if self.anchor.is_none() { self.listing.skip } else { 0 };
        if self.listing.is_classic() {
            (skip - skip % PAGE, PAGE)
        } else {
            self.listing.page_covering(skip, self.listing.limit)
        }
    }

    fn first_page(&self) -> Call {
        let call = self.call(self.descending, self.anchor.map(Value::from));
        match self.first_window() {
            window if !self.listing.is_classic() => call.with_window(window),
            (0, _) => call,
            (start, _) => call.with_start(start),
        }
    }

    fn probe(&self) -> Call {
        let mut call = self.call(!self.descending, None);
        let select = &call.spec.roles.select;
        if call.spec.params.contains(select) {
            call.query.select = Some(vec![param_name(call.entity, &self.key).to_owned()]);
        }
        // Two rows show whether the order was honoured.
        if self.listing.is_classic() { call } else { call.with_window((0, 2)) }
    }

    fn keys_left(&self) -> Option<u64> {
        let (Far::At(far) | Far::Doubted(far)) = self.far else { return None };
        Some(far.abs_diff(self.anchor?))
    }

    /// Pages past the end are not free: a classic chain starts over from the first row.
    fn width(&mut self, budget: Budget, size: u64) -> u64 {
        let stride = if self.listing.is_classic() { size } else { size - 1 };
        if !self.packs || self.looks_ended || stride == 0 {
            return 1;
        }
        let Some(keys) = self.keys_left() else {
            return budget.pages(blind_width(self.full_pages), stride);
        };
        // An aligned page may bring as little as half its size.
        let stride = if self.listing.paging.aligned { stride.div_ceil(2) } else { stride };
        let at_most = budget.pages(keys.div_ceil(stride), stride);
        let likely = self.remaining().unwrap_or(keys).saturating_mul(5) / 4 / stride + 2;
        if self.has_misjudged || likely >= at_most {
            return at_most;
        }
        self.has_misjudged = true;
        likely
    }

    /// The keys of a sheet, and whether they run in the given direction.
    fn read_keys(&mut self, sheet: &Sheet, descending: bool) -> Result<(Vec<i64>, bool)> {
        let keys = sheet.keys(&self.key)?;
        let in_order = keys.is_sorted_by(|a, b| if descending { a >= b } else { a <= b });
        if let ([first, .., last], true) = (keys.as_slice(), keys.len() >= 10) {
            self.density =
                self.density.max(keys.len() as f64 / (first.abs_diff(*last) as f64 + 1.0));
        }
        Ok((keys, in_order))
    }

    /// Hands out the rows past the anchor, less the first `unwanted`.
    fn reap(&mut self, sheet: Sheet, keys: Vec<i64>, unwanted: u64, harvest: &mut Harvest) {
        for (index, (row, key)) in (0..).zip(sheet.rows.into_iter().zip(keys)) {
            if self.is_past(key, self.anchor) {
                self.anchor = Some(key);
                if index >= unwanted {
                    harvest.push(row, Mark::Key(key));
                }
            }
        }
    }

    fn absorb_first(&mut self, sheet: Sheet, harvest: &mut Harvest) -> Result<()> {
        let (keys, in_order) = self.read_keys(&sheet, self.descending)?;
        let key = &self.key;
        if !in_order {
            return Err(stalled(&format!("the portal does not sort the rows by `{key}`")));
        }
        if keys.first().is_some_and(|&first| !self.is_past(first, self.anchor)) {
            return Err(stalled(&format!(
                "the portal ignores the filter on `{key}` and repeats rows"
            )));
        }
        let ((start, limit), rows) = (self.first_window(), sheet.len());
        let is_whole = limit == self.listing.limit;
        self.looks_ended = match self.size {
            Some(size) => rows < size,
            None => rows < limit && !matches!(self.far, Far::At(_)),
        };
        self.packs &= !sheet.is_keyed;
        self.size = Some(rows).filter(|&rows| rows > 0 && is_whole).or(self.size);
        self.full_pages += u64::from(!self.looks_ended) + sheet.total.unwrap_or(0) / PAGE;
        let unwanted = if self.anchor.is_none() { self.listing.skip - start } else { 0 };
        self.reap(sheet, keys, unwanted, harvest);
        Ok(())
    }

    /// Takes further pages for as long as each is known to continue the one before. The rest is asked for again.
    fn absorb_others(
        &mut self,
        mut previous: u64,
        sheets: Vec<Option<Sheet>>,
        harvest: &mut Harvest,
    ) {
        let is_classic = self.listing.is_classic();
        for (sheet, limit) in sheets.into_iter().zip(std::mem::take(&mut self.asked)) {
            if is_classic && previous != limit {
                return;
            }
            let Some(sheet) = sheet else { return };
            let Ok((keys, true)) = self.read_keys(&sheet, self.descending) else { return };
            let (Some(&first), Some(&last)) = (keys.first(), keys.last()) else {
                self.looks_ended = true;
                return;
            };
            let (overlaps, is_full) = (!self.is_past(first, self.anchor), sheet.len() >= limit);
            if is_full && !self.is_past(last, self.anchor) || is_classic && overlaps {
                self.packs = false;
                return;
            }
            if !is_classic && !overlaps {
                return;
            }
            (previous, self.looks_ended) = (sheet.len(), !is_full);
            self.full_pages += u64::from(is_full);
            self.reap(sheet, keys, 0, harvest);
        }
    }

    /// The far key that `probe` shows, unless the portal may have ignored its order.
    fn far_end(&mut self, probe: Option<Sheet>, rows_in_first_page: u64) -> Far {
        match probe.map(|probe| self.read_keys(&probe, !self.descending)) {
            Some(Ok((keys, true))) => match keys.as_slice() {
                [far, .., near] if far != near => Far::At(*far),
                [far] if rows_in_first_page <= 1 => Far::At(*far),
                _ => Far::Unknowable,
            },
            _ => Far::Unknowable,
        }
    }
}

impl Pager for Keyset {
    fn ask(&mut self, mut budget: Budget) -> Vec<Call> {
        let wants_more_than_a_page = budget.commands > 1 && budget.rows > PAGE;
        self.is_probing =
            matches!(self.far, Far::Unknown | Far::Doubted(_)) && wants_more_than_a_page;
        budget.commands -= usize::from(self.is_probing);
        let mut calls = vec![self.first_page()];
        self.asked.clear();
        let size = self.size.unwrap_or(1);
        let width = if self.size.is_some() { self.width(budget, size) } else { 1 };
        let mut end = size;
        for command in 0..width as usize - 1 {
            if self.listing.is_classic() {
                let last_row = [(size - 1).to_string(), self.key.clone()];
                let keys = [&self.listing.at[..], &last_row].concat();
                let Some(link) = (Link { command, keys, column: false }).into_value() else {
                    break;
                };
                calls.push(self.call(self.descending, Some(link)));
                self.asked.push(size);
            } else {
                let window @ (offset, limit) = self.listing.page_covering(end - 1, size);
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
        calls.extend(self.is_probing.then(|| self.probe()));
        calls
    }

    fn absorb(
        &mut self,
        mut first: Sheet,
        mut others: Vec<Option<Sheet>>,
        harvest: &mut Harvest,
    ) -> Result<Flow> {
        // Asked for a page past the end, some classic methods start over.
        let (start, _) = self.first_window();
        if start > 0 && first.total.is_some_and(|total| total <= start) {
            first.rows.clear();
        }
        let (rows, before) = (first.len(), self.far);
        if self.is_probing {
            let probe = others.get_mut(self.asked.len()).and_then(Option::take);
            self.far = self.far_end(probe, rows);
        }
        self.absorb_first(first, harvest)?;
        if rows > 0 {
            self.absorb_others(rows, others, harvest);
        }
        match self.far {
            Far::At(far) if !self.is_past(far, self.anchor) => Ok(Flow::End),
            Far::At(far) if rows == 0 && before == Far::Doubted(far) => Err(incomplete(&format!(
                "the list goes on to `{}` {far}, but the portal returns no further page",
                self.key
            ))),
            Far::At(_) if rows == 0 && start > 0 => Ok(Flow::End),
            Far::At(far) if self.looks_ended || rows == 0 => {
                self.far = Far::Doubted(far);
                Ok(Flow::More)
            }
            _ => Ok(if rows == 0 { Flow::End } else { Flow::More }),
        }
    }

    fn remaining(&self) -> Option<u64> {
        let keys = self.keys_left().filter(|_| self.density > 0.0)?;
        Some((keys as f64 * self.density) as u64)
    }
}

/// The call in a form to which a condition on the key can be added without changing what the others mean.
fn narrowable(listing: &Listing) -> Result<Option<Call>> {
    let mut call = listing.call.clone();
    let (spec, role) = (call.spec, &call.spec.roles.filter);
    if !listing.is_classic() {
        let is_readable =
            call.params.get(role).is_none_or(|given| v3_filter::read(given).is_some());
        return Ok(is_readable.then_some(call));
    }
    let is_declared = |name: &String| spec.params.is_empty() || spec.params.contains(name);
    let conditions = match lower::body(&call)?.get(role) {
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
