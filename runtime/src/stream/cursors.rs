//! Paging in which each reply says where the next page starts, so that pages cannot share a request.

use std::{
    cmp::Ordering,
    collections::{HashSet, VecDeque},
    sync::Arc,
};

use b24_meta::PagingStyle;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::{
    checkpoint::{Mark, Position, WINDOW},
    paged_call::PagedCall,
    pager::{FetchLimit, Flow, Pager, RowBuffer, foreign_position, incomplete, stalled},
    raw_page::{RawPage, is_round},
};
use crate::{
    Call, Error, Result,
    call::{PageKey, TailCursor},
    json::reader::Reader,
    query::order::Direction,
};

/// The cursor to start with, and the rows of its page that were handed out already.
fn start(from: &Position, given: Option<&Value>) -> Result<(Value, HashSet<u64>)> {
    match from {
        Position::Start => Ok((given.cloned().unwrap_or_default(), HashSet::new())),
        Position::Page { cursor, seen } => Ok((cursor.clone(), seen.iter().copied().collect())),
        _ => Err(foreign_position()),
    }
}

/// Follows `pagination.afterCursor`. A method with one page only is the case where no cursor ever comes.
pub(super) struct Cursors {
    paged: PagedCall,
    cursor: Value,
    /// The rows that must not come again.
    seen: HashSet<u64>,
    /// The latest cursors, to notice a circle.
    followed: VecDeque<Value>,
    /// The last page said that more rows follow.
    was_promised: bool,
}

impl Cursors {
    pub(super) fn new(paged: &PagedCall, from: &Position) -> Result<Self> {
        let given = paged.call.param_at(&Self::cursor_path(paged));
        let (cursor, seen) = start(from, given)?;
        Ok(Self {
            paged: paged.clone(),
            cursor,
            seen,
            followed: VecDeque::new(),
            was_promised: false,
        })
    }

    fn cursor_path(paged: &PagedCall) -> String {
        format!("{}.afterCursor", paged.call.spec.roles.pagination)
    }

    /// The end of a list whose last reply names no further page.
    fn end(&self, page: &RawPage, more: Option<bool>) -> Result<Flow> {
        let PagedCall { paging, limit, .. } = &self.paged;
        let rows = page.len();
        let is_truncated = paging.truncated.as_ref().and_then(|key| page.flag(key)) == Some(true);
        let is_cut = match more {
            None => paging.style == Some(PagingStyle::First) && rows >= *limit,
            Some(more) => more,
        };
        // A classic method that was thought to send everything at once may be paged after all.
        let is_first = self.followed.is_empty() && self.cursor.is_null();
        let goes_on = match page.total {
            Some(total) => {
                total > rows && (page.next.is_some() || is_first && rows > 0 && is_round(rows))
            }
            None => page.next.is_some(),
        };
        if is_cut || is_truncated || goes_on {
            return Err(incomplete(&format!(
                "the method stops at {rows} rows and no further page can be asked for; narrow the request"
            )));
        }
        Ok(Flow::End)
    }
}

impl Pager for Cursors {
    fn ask(&mut self, _: FetchLimit) -> Vec<Call> {
        let paged = &self.paged;
        let mut call = paged.call.clone();
        let takes_limit = call.spec.params.contains(&call.spec.roles.pagination);
        if takes_limit && paged.paging.size.is_some() {
            call.query.set_page_key(PageKey::Limit, paged.limit);
        }
        if !self.cursor.is_null() {
            call.set_param_at(&Self::cursor_path(paged), self.cursor.clone());
        }
        vec![call]
    }

    fn accept(
        &mut self,
        mut page: RawPage,
        _: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) -> Result<Flow> {
        let paging = &self.paged.paging;
        let (rows, has_ids) = page.digests(self.paged.identity().as_deref());
        let is_later_page = !self.followed.is_empty();
        if is_later_page && !has_ids {
            self.seen.clear();
        }
        if is_later_page && !rows.is_empty() && rows.iter().all(|row| self.seen.contains(row)) {
            return Err(stalled("the portal ignores the cursor and repeats a page"));
        }
        let more = page.flag(paging.more.as_deref().unwrap_or("hasMore"));
        if is_later_page
            && (page.is_missing || rows.is_empty() && self.was_promised && more.is_none())
        {
            return Err(incomplete("the portal has promised another page, and sends none"));
        }
        self.was_promised = more == Some(true);
        let next = paging.next.as_ref().and_then(|key| page.beside.get(key)).cloned();
        let next =
            next.filter(|next| ![Value::Null, json!(""), json!([]), json!(false)].contains(next));
        if is_later_page && more != Some(false) && next.as_ref() == Some(&self.cursor) {
            return Err(stalled("the portal sends the same cursor again"));
        }
        let cursor = Arc::new(self.cursor.clone());
        for (json, &row) in
            page.rows.iter_mut().zip(&rows).filter(|(_, row)| !self.seen.contains(row))
        {
            buffer.push(std::mem::take(json), Mark::InPage { cursor: Arc::clone(&cursor), row });
        }
        let Some(next) = next.filter(|_| more != Some(false)) else {
            return self.end(&page, more);
        };
        if self.followed.contains(&next) {
            return Err(stalled("the portal returned a cursor that it had already sent"));
        }
        self.followed.truncate(WINDOW);
        self.followed.push_front(std::mem::replace(&mut self.cursor, next));
        self.seen = rows.into_iter().collect();
        Ok(Flow::More)
    }
}

/// Follows the `cursor` of a `tail` method, which returns the rows strictly past a value of some field.
pub(super) struct Tail {
    paged: PagedCall,
    field: String,
    direction: Direction,
    value: Value,
    seen: HashSet<u64>,
    largest_page: u64,
}

impl Tail {
    pub(super) fn new(paged: &mut PagedCall, from: &Position) -> Result<Self> {
        let key = paged.identity().unwrap_or_else(|| "id".to_owned());
        let TailCursor { field, value, direction } = paged.call.cursor(&key)?;
        let (value, seen) = start(from, Some(&value))?;
        paged.select(&field);
        paged.select(&key);
        paged.paging.key = Some(key);
        Ok(Self { paged: paged.clone(), field, direction, value, seen, largest_page: 0 })
    }

    fn values(&self, page: &RawPage) -> Result<Vec<Value>> {
        let value = |row: &String| Reader::new(row).member(&self.field)?.deserialize().ok();
        let values: Option<Vec<Value>> = page.rows.iter().map(value).collect();
        values.filter(|values| !values.contains(&Value::Null)).ok_or_else(|| {
            Error::refused(format!(
                "a row has no `{}`, so the next page cannot be asked for",
                self.field
            ))
        })
    }

    fn is_past_cursor(&self, value: &Value) -> bool {
        let instant = |value: &Value| value.as_str()?.parse::<Timestamp>().ok();
        let numbers = || value.as_f64()?.partial_cmp(&self.value.as_f64()?);
        let order = numbers().or_else(|| Some(instant(value)?.cmp(&instant(&self.value)?)));
        let descends = self.direction == Direction::Descending;
        let onward = if descends { Ordering::Less } else { Ordering::Greater };
        order.map_or(*value != self.value, |order| order == onward)
    }

    /// How many rows to take. The next page starts strictly past a value, so rows that share one must come together.
    fn whole_groups(&self, values: &[Value]) -> Result<usize> {
        let rows = values.len();
        if self.paged.paging.key.as_ref() == Some(&self.field) {
            return Ok(rows);
        }
        let is_cut = |rows| rows >= self.paged.limit || rows >= self.largest_page && is_round(rows);
        match values.iter().rposition(|value| Some(value) != values.last()) {
            Some(last_of_whole_group) => Ok(last_of_whole_group + 1),
            None if !is_cut(rows as u64) => Ok(rows),
            None => Err(incomplete(&format!(
                "a whole page of rows shares one value of `{}`; use the id as the cursor",
                self.field
            ))),
        }
    }
}

impl Pager for Tail {
    fn ask(&mut self, _: FetchLimit) -> Vec<Call> {
        let (mut call, direction) = (self.paged.call.clone(), self.direction);
        let (field, value) = (self.field.clone(), self.value.clone());
        call.query.cursor = Some(TailCursor { field, value, direction });
        call.query.cursor_limit = Some(self.paged.limit);
        vec![call]
    }

    fn accept(
        &mut self,
        page: RawPage,
        _: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) -> Result<Flow> {
        if page.is_missing && self.largest_page > 0 {
            return Err(incomplete("the portal has answered with no list"));
        }
        let values = self.values(&page)?;
        if values.is_empty() {
            return Ok(Flow::End);
        }
        if !values.iter().all(|value| self.is_past_cursor(value)) {
            return Err(stalled("the portal ignores the cursor and repeats rows"));
        }
        let is_last = page.flag("hasMore") == Some(false);
        let count = if is_last { values.len() } else { self.whole_groups(&values)? };
        self.largest_page = self.largest_page.max(page.len());
        let (rows, _) = page.digests(self.paged.paging.key.as_deref());
        let seen = std::mem::take(&mut self.seen);
        let mut cursor = Arc::new(self.value.clone());
        for ((json, row), value) in page.rows.into_iter().zip(rows).zip(values).take(count) {
            if value != self.value {
                cursor = Arc::new(std::mem::replace(&mut self.value, value));
            }
            if !seen.contains(&row) {
                buffer.push(json, Mark::InPage { cursor: Arc::clone(&cursor), row });
            }
        }
        Ok(if is_last { Flow::End } else { Flow::More })
    }
}
