//! A list call, taken apart so that pages of it can be asked for.

use b24_meta::{Paging, PagingStyle};
use serde_json::{Value, json};

use crate::{Api, Call, Result, call::PageKey, catalog::param_name, query::order::Direction};

/// The size of every classic page, and the default of REST 3.0.
pub(super) const PAGE: u64 = 50;

#[derive(Clone)]
pub(super) struct PagedCall {
    pub call: Call,
    pub paging: Paging,
    /// The key's name in requests, where no entity says so.
    pub key_param: Option<String>,
    /// The keys from `result` to the rows.
    pub at: Vec<String>,
    /// The rows that the caller asked to leave out.
    pub skip: u64,
    /// The rows to ask for in a page.
    pub limit: u64,
    /// Fields that were selected for the pager's own use.
    pub added: Vec<String>,
}

impl PagedCall {
    /// `sent` is the call that goes out for the caller's `asked`.
    pub(super) fn new(asked: &Call, sent: Call) -> Result<Self> {
        let paging = sent.spec.paging.clone();
        let at = sent.spec.at.clone();
        let limit = paging.size.unwrap_or(PAGE);
        let mut paged =
            Self { call: sent, paging, key_param: None, at, skip: 0, limit, added: Vec::new() };
        if paged.is_classic() && paged.paging.style == Some(PagingStyle::Start) {
            paged.normalize_roles();
        }
        paged.read_window(asked)?;
        Ok(paged)
    }

    pub(super) fn is_classic(&self) -> bool {
        self.call.api == Api::V2
    }

    /// Classic methods take `FILTER` for `filter`, and would ignore one of the two if both were sent.
    fn normalize_roles(&mut self) {
        let roles = &self.call.spec.roles;
        let scalars = self.paging.sort.clone().filter(|_| {
            self.call.query.order.is_none()
                && !self.call.given(&roles.order).is_some_and(Value::is_object)
        });
        if let Some([field, direction]) = scalars.map(|names| names.map(|name| self.remove(&name)))
        {
            let field = field.as_ref().and_then(Value::as_str).or(self.paging.key.as_deref());
            let order = field.map(|field| json!({ field: direction.unwrap_or("ASC".into()) }));
            self.call.params.extend(order.map(|order| (roles.order.clone(), order)));
        }
        for role in [&roles.select, &roles.filter, &roles.order] {
            let is_empty = |value: &Value| [Value::Null, json!([]), json!({})].contains(value);
            let given = self.remove(role).filter(|value| !is_empty(value));
            self.call.params.extend(given.map(|value| (role.clone(), value)));
        }
    }

    /// Takes out the parameter `name`, in any case.
    pub(super) fn remove(&mut self, name: &str) -> Option<Value> {
        let key = self.call.params.keys().find(|key| key.eq_ignore_ascii_case(name))?.clone();
        self.call.params.shift_remove(&key)
    }

    /// The caller's own `limit` is the size of a page, and an offset is where the rows start.
    fn read_window(&mut self, asked: &Call) -> Result<()> {
        let (limit, page, offset) = match (asked.api, self.paging.style) {
            (Api::V2, Some(PagingStyle::Pages)) => {
                (asked.number_at(&self.paging.limit)?, asked.number_at(&self.paging.number)?, None)
            }
            (Api::V2, _) => (None, None, asked.start()?),
            _ => (
                asked.page_key(PageKey::Limit)?.or(asked.cursor_limit()?),
                asked.page_key(PageKey::Page)?,
                asked.page_key(PageKey::Offset)?.or(asked.start()?.filter(|_| self.is_classic())),
            ),
        };
        let [limit, page, offset] =
            [limit, page, offset].map(|number| number.map(|number| number.max(0).unsigned_abs()));
        let before = |page: u64| page.saturating_sub(1).saturating_mul(limit.unwrap_or(PAGE));
        self.skip = page.map(before).or(offset).unwrap_or(0).min(i64::MAX.unsigned_abs());
        if let Some(limit) = limit.filter(|_| !self.is_classic()) {
            self.limit = limit.min(self.paging.size.unwrap_or(limit)).max(2);
        }
        Ok(())
    }

    /// The field that tells rows apart, if the entity is known to have one.
    pub(super) fn identity(&self) -> Option<String> {
        let id = || ["id", "ID"].into_iter().find_map(|key| self.call.entity?.field(key));
        let id = id().filter(|field| !field.unselectable).map(|field| field.key.clone());
        self.paging.key.clone().or(id)
    }

    /// Makes sure that rows come with the field `key`.
    pub(super) fn select(&mut self, key: &str) {
        let name = param_name(self.call.entity, key);
        let mut names: Vec<String> = match (self.call.selection(), &self.call.spec.default_select) {
            (Ok(Some(names)), _) => names.into_iter().map(str::to_owned).collect(),
            (Ok(None), Some(names)) => names.clone(),
            _ => return,
        };
        if !names.iter().any(|each| each == "*" || each.eq_ignore_ascii_case(&name)) {
            names.push(name);
            self.call.query.select = Some(names);
            self.added.push(key.to_owned());
        }
    }

    /// The direction of the field `key` if the rows are in its order, which is also the default.
    pub(super) fn direction_of(&self, key: &str) -> Option<Direction> {
        let Some((name, direction)) = self.call.order().ok()?.into_iter().next() else {
            return Some(Direction::Ascending);
        };
        name.eq_ignore_ascii_case(&param_name(self.call.entity, key)).then_some(direction)
    }

    /// Sorts ties by the field `key`, and tells whether that changes the order.
    pub(super) fn break_ties_by(&mut self, key: &str) -> bool {
        let name = param_name(self.call.entity, key);
        let is_key = |each: &String| each.eq_ignore_ascii_case(&name);
        match (self.call.order(), self.call.params.get_mut(&self.call.spec.roles.order)) {
            _ if self.paging.sort.is_some() => return false,
            (Ok(keys), _) if !keys.is_empty() && !keys.iter().any(|(each, _)| is_key(each)) => {
                self.call.then_order_by(&name, Direction::Ascending);
            }
            // Some classic methods have directions of their own, such as `asc,nulls`.
            (Err(_), Some(Value::Object(given))) if !given.keys().any(is_key) => {
                given.insert(name, Direction::Ascending.keyword().into());
            }
            _ => return false,
        }
        true
    }

    /// The offset and the limit of the page that holds the row at `offset`, and reaches furthest past it.
    pub(super) fn page_covering(&self, offset: u64, size: u64) -> (u64, u64) {
        if !self.paging.aligned {
            return (offset, size);
        }
        // The offset must be a multiple of the limit, but the limit is ours to choose.
        let candidates = (1..=size).map(|limit| (offset - offset % limit, limit));
        candidates.max_by_key(|(start, limit)| start + limit).unwrap_or((offset, size))
    }
}
