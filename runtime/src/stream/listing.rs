//! A list call, taken apart so that pages of it can be asked for.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::{
    Api, Call, Error, Result, catalog::param_name, json::decode::from_value,
    query::order::Direction,
};

/// The size of every classic page, and the default of REST 3.0.
pub(super) const PAGE: u64 = 50;

/// A method's `paging`, as `docs/specs.md` describes it.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Paging {
    pub style: Style,
    pub size: Option<u64>,
    pub key: Option<String>,
    pub aligned: bool,
    pub next: Option<String>,
    pub more: Option<String>,
    pub truncated: Option<String>,
    pub sort: Option<[String; 2]>,
    pub number: String,
    pub limit: String,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Style {
    None,
    First,
    Offset,
    Cursor,
    Tail,
    Start,
    Pages,
    /// To be told from the first reply.
    #[default]
    #[serde(other)]
    Unknown,
}

#[derive(Clone)]
pub(super) struct Listing {
    pub call: Call,
    pub paging: Paging,
    /// How requests spell the key, where no entity says so.
    pub key_param: Option<String>,
    /// The keys from `result` to the rows.
    pub at: Vec<String>,
    /// The rows that the caller asked to leave out.
    pub skip: u64,
    /// The rows to ask for in a page.
    pub limit: u64,
    /// Fields that were selected for the walk's own use.
    pub added: Vec<String>,
}

impl Listing {
    /// `sent` is the call that goes out for the caller's `asked`.
    pub(super) fn new(asked: &Call, sent: Call) -> Result<Self> {
        let paging =
            Paging::deserialize(Value::Object(sent.spec.paging.clone())).unwrap_or_default();
        let at = sent.spec.at.clone();
        let limit = paging.size.unwrap_or(PAGE);
        let mut listing =
            Self { call: sent, paging, key_param: None, at, skip: 0, limit, added: Vec::new() };
        if listing.is_classic() && listing.paging.style == Style::Start {
            listing.respell_roles();
        }
        listing.read_window(asked)?;
        Ok(listing)
    }

    pub(super) fn is_classic(&self) -> bool {
        self.call.api == Api::V2
    }

    /// Classic methods take `FILTER` for `filter`, and would ignore one of the two if both were sent.
    fn respell_roles(&mut self) {
        let roles = &self.call.spec.roles;
        let scalars = self
            .paging
            .sort
            .clone()
            .filter(|_| !self.call.params.get(&roles.order).is_some_and(Value::is_object));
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

    fn remove(&mut self, name: &str) -> Option<Value> {
        let key = self.call.params.keys().find(|key| key.eq_ignore_ascii_case(name))?.clone();
        self.call.params.shift_remove(&key)
    }

    /// The caller's own `limit` is the size of a page, and an offset is where the walk starts.
    fn read_window(&mut self, asked: &Call) -> Result<()> {
        let roles = &asked.spec.roles;
        let number = |path: &str| match lookup(&asked.params, path).map(from_value::<i64>) {
            Some(Err(_)) => Err(Error::refused(format!("`{path}` must be a whole number"))),
            Some(Ok(number)) => Ok(number.map(|number| number.max(0).unsigned_abs())),
            None => Ok(None),
        };
        let inside = |key: &str| format!("{}.{key}", roles.pagination);
        let (limit, page, offset) = match (asked.api, self.paging.style) {
            (Api::V2, Style::Pages) => {
                (number(&self.paging.limit)?, number(&self.paging.number)?, None)
            }
            (Api::V2, _) => (None, None, number(&roles.start)?),
            (Api::V3, _) => (
                number(&inside("limit"))?.or(number(&format!("{}.limit", roles.cursor))?),
                number(&inside("page"))?,
                number(&inside("offset"))?.or(number(&roles.start)?.filter(|_| self.is_classic())),
            ),
        };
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
        let Call { spec, entity, params, .. } = &mut self.call;
        let name = param_name(*entity, key);
        let covers = |each: &str| each == "*" || each.eq_ignore_ascii_case(name);
        let mut names = match (params.get(&spec.roles.select), &spec.default_select) {
            (Some(Value::Array(names)), _) => names.clone(),
            (None, Some(names)) => names.iter().map(|name| name.as_str().into()).collect(),
            _ => return,
        };
        if !names.iter().filter_map(Value::as_str).any(covers) {
            names.push(name.into());
            params.insert(spec.roles.select.clone(), names.into());
            self.added.push(key.to_owned());
        }
    }

    /// The direction of the field `key` if the rows are in its order, which is also the default.
    pub(super) fn direction_of(&self, key: &str) -> Option<Direction> {
        let first = match self.call.params.get(&self.call.spec.roles.order) {
            None | Some(Value::Null) => None,
            Some(Value::Array(list)) if list.is_empty() => None,
            Some(order) => order.as_object()?.iter().next(),
        };
        let Some((name, direction)) = first else { return Some(Direction::Ascending) };
        let is_key = name.eq_ignore_ascii_case(param_name(self.call.entity, key));
        Direction::of(direction).filter(|_| is_key)
    }

    /// Sorts ties by the key, without which a portal may order them differently on each page.
    pub(super) fn break_ties(&mut self) {
        let Some(key) = self.paging.key.as_ref().filter(|_| self.paging.sort.is_none()) else {
            return;
        };
        let name = param_name(self.call.entity, key);
        if let Some(Value::Object(order)) = self.call.params.get_mut(&self.call.spec.roles.order)
            && !order.keys().any(|each| each.eq_ignore_ascii_case(name))
        {
            order.insert(name.to_owned(), Direction::Ascending.keyword().into());
        }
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

/// `call` with a 3.0 `pagination` of this window.
pub(super) fn windowed(mut call: Call, (offset, limit): (u64, u64)) -> Call {
    let window = json!({ "limit": limit, "offset": offset });
    call.params.insert(call.spec.roles.pagination.clone(), window);
    call
}

pub(super) fn lookup<'a>(params: &'a Map<String, Value>, path: &str) -> Option<&'a Value> {
    let mut keys = path.split('.');
    let first = params.get(keys.next()?)?;
    keys.try_fold(first, |value, key| value.get(key))
}

/// Sets the parameter at a dotted path, making objects on the way.
pub(super) fn assign(call: &mut Call, path: &str, value: Value) {
    let mut keys = path.split('.');
    let mut slot = call.params.entry(keys.next().unwrap_or_default()).or_insert(Value::Null);
    for key in keys {
        if !slot.is_object() {
            *slot = json!({});
        }
        slot = &mut slot[key];
    }
    *slot = value;
}
