//! Which rows and fields a call asks for.
//!
//! A typed request fills a [`Query`], which stays typed until the call is encoded. An untyped one gives the same things as
//! JSON parameters. The accessors here are the only code that reads those, and a typed part wins over a given one.

use b24_meta::FieldType;
use jiff::Timestamp;
use serde_json::{Map, Value, json};

use super::Call;
use crate::{
    Effect, Error, Result,
    catalog::select_name,
    json::{
        decode::from_value,
        encode::{Encode, Form},
    },
    query::{
        node::{Condition, Node, Operator},
        order::Direction,
    },
};

/// Fields go by the names that the request uses for them, except in the filter, which has the keys of replies.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Query {
    pub select: Option<Vec<String>>,
    /// It is joined to a filter that was given as JSON.
    pub filter: Node,
    /// The caller gave a typed filter, if only one that is always true.
    pub is_filtered: bool,
    /// The seconds to add to the filter's times, once the portal's zones are known.
    pub time_shift: Option<i64>,
    /// The filter's fields that are known to hold text, beyond those that the entity declares.
    pub text_fields: Vec<String>,
    /// The caller selected nothing, and `select` is every field.
    pub selects_all_by_default: bool,
    /// The keys of replies that are selected only to check the rows, and are taken out of them again.
    pub checked_keys: Vec<String>,
    pub order: Option<Vec<(String, Direction)>>,
    /// In the order that they were set, which a stream's checkpoint depends on.
    pub pagination: Vec<(PageKey, u64)>,
    /// The classic offset.
    pub start: Option<i64>,
    pub cursor: Option<TailCursor>,
    pub cursor_limit: Option<u64>,
    /// Each function with its field.
    pub aggregates: Vec<(&'static str, String)>,
}

/// A key of the 3.0 `pagination` object.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum PageKey {
    Limit,
    Offset,
    Page,
}

impl PageKey {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::Limit, Self::Offset, Self::Page].into_iter().find(|key| key.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Limit => "limit",
            Self::Offset => "offset",
            Self::Page => "page",
        }
    }
}

/// Where a `tail` method starts: strictly past `value`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TailCursor {
    pub field: String,
    pub value: Value,
    pub direction: Direction,
}

impl Query {
    pub(crate) fn set_page_key(&mut self, key: PageKey, value: u64) {
        match self.pagination.iter_mut().find(|(each, _)| *each == key) {
            Some((_, old)) => *old = value,
            None => self.pagination.push((key, value)),
        }
    }
}

impl Call {
    /// The parameter `name`, unless it is missing or null.
    pub(crate) fn given(&self, name: &str) -> Option<&Value> {
        self.params.get(name).filter(|value| !value.is_null())
    }

    /// The selected names and paths, or `None` if the call leaves that to the method.
    pub(crate) fn selection(&self) -> Result<Option<Vec<&str>>> {
        if let Some(names) = &self.query.select {
            return Ok(Some(names.iter().map(String::as_str).collect()));
        }
        let Some(given) = self.given(&self.spec.roles.select) else { return Ok(None) };
        let names = given.as_array().and_then(|names| names.iter().map(Value::as_str).collect());
        names.map(Some).ok_or_else(|| Error::refused("`select` must be a list of field names"))
    }

    /// The same, where a selection that is missing or unreadable has no names.
    pub(crate) fn selected(&self) -> Vec<&str> {
        self.selection().ok().flatten().unwrap_or_default()
    }

    /// Adds `name` to the selection, unless it is there.
    pub(crate) fn select(&mut self, name: &str) {
        if self.query.select.is_none() {
            self.query.select = Some(self.selected().into_iter().map(str::to_owned).collect());
        }
        if let Some(names) =
            self.query.select.as_mut().filter(|names| !names.iter().any(|each| each == name))
        {
            names.push(name.to_owned());
        }
    }

    /// Makes a typed read of one record that selects nothing ask for every field, where the method would send only a few.
    pub(crate) fn select_all_by_default(&mut self) {
        let reads_one = self.effect == Effect::Read && !self.spec.returns_rows;
        if self.is_typed
            && reads_one
            && self.spec.default_select.is_some()
            && matches!(self.selection(), Ok(None))
        {
            let names =
                self.returned_scalars().into_iter().map(|key| select_name(self.entity, &key));
            self.query.select = Some(names.collect());
            self.query.selects_all_by_default = true;
        }
    }

    /// The instant that an `operand` of `condition` stands for, unless it is text that only looks like one.
    pub(crate) fn instant(&self, condition: &Condition, operand: &Value) -> Option<Timestamp> {
        let instant: Timestamp = operand.as_str()?.parse().ok()?;
        let is_text = match self.entity.and_then(|entity| entity.field(&condition.field)) {
            _ if matches!(condition.op, Operator::Contains | Operator::Like) => true,
            _ if self.query.text_fields.contains(&condition.field) => true,
            Some(field) => field.kind == FieldType::String,
            // Of a custom field that was not generated, only the operand's form tells.
            None => instant.encode(Form::Plain).ok()? != *operand,
        };
        (!is_text).then_some(instant)
    }

    /// The sort keys, first one first. It fails on a classic method's own directions, such as `asc,nulls`.
    pub(crate) fn order(&self) -> Result<Vec<(String, Direction)>> {
        let malformed = || Error::refused(r#"`order` must map fields to "ASC" or "DESC""#);
        match (&self.query.order, self.given(&self.spec.roles.order)) {
            (Some(keys), _) => Ok(keys.clone()),
            (None, None) => Ok(Vec::new()),
            (None, Some(Value::Array(none))) if none.is_empty() => Ok(Vec::new()),
            (None, Some(Value::Object(given))) => {
                let key = |(name, keyword): (&String, &Value)| {
                    Some((name.clone(), Direction::from_keyword(keyword)?))
                };
                given.iter().map(key).collect::<Option<_>>().ok_or_else(malformed)
            }
            (None, Some(_)) => Err(malformed()),
        }
    }

    /// Sorts ties by `name`, unless the order has it already.
    pub(crate) fn then_order_by(&mut self, name: &str, direction: Direction) {
        let mut keys = self.order().unwrap_or_default();
        if keys.iter().all(|(each, _)| each != name) {
            keys.push((name.to_owned(), direction));
        }
        self.query.order = Some(keys);
    }

    /// One number of the 3.0 `pagination`.
    pub(crate) fn page_key(&self, key: PageKey) -> Result<Option<i64>> {
        match self.query.pagination.iter().find(|(each, _)| *each == key) {
            Some((_, value)) => Ok(Some(i64::try_from(*value).unwrap_or(i64::MAX))),
            None => self.number_at(&format!("{}.{}", self.spec.roles.pagination, key.name())),
        }
    }

    /// Asks for exactly this window of a 3.0 list.
    pub(crate) fn with_window(mut self, (offset, limit): (u64, u64)) -> Self {
        self.params.shift_remove(&self.spec.roles.pagination);
        self.query.pagination = vec![(PageKey::Limit, limit), (PageKey::Offset, offset)];
        self
    }

    /// The classic offset.
    pub(crate) fn start(&self) -> Result<Option<i64>> {
        self.query
            .start
            .map_or_else(|| self.number_at(&self.spec.roles.start), |start| Ok(Some(start)))
    }

    pub(crate) fn with_start(mut self, start: impl TryInto<i64>) -> Self {
        self.query.start = Some(start.try_into().unwrap_or(i64::MAX));
        self
    }

    /// Where a `tail` method starts. What the call leaves out means the rows above 0 by `key`.
    pub(crate) fn cursor(&self, key: &str) -> Result<TailCursor> {
        if let Some(cursor) = &self.query.cursor {
            return Ok(cursor.clone());
        }
        let given = self.given(&self.spec.roles.cursor).unwrap_or(&Value::Null);
        let direction =
            given.get("order").map_or(Some(Direction::Ascending), Direction::from_keyword);
        Ok(TailCursor {
            field: given["field"].as_str().unwrap_or(key).to_owned(),
            value: given.get("value").cloned().unwrap_or(0.into()),
            direction: direction
                .ok_or_else(|| Error::refused(r#"a cursor's `order` must be "ASC" or "DESC""#))?,
        })
    }

    pub(crate) fn has_cursor(&self) -> bool {
        let Query { cursor, cursor_limit, .. } = &self.query;
        cursor.is_some()
            || cursor_limit.is_some()
            || self.params.contains_key(&self.spec.roles.cursor)
    }

    pub(crate) fn cursor_limit(&self) -> Result<Option<i64>> {
        match self.query.cursor_limit {
            Some(limit) => Ok(Some(i64::try_from(limit).unwrap_or(i64::MAX))),
            None => self.number_at(&format!("{}.limit", self.spec.roles.cursor)),
        }
    }

    /// The parameter that holds an `aggregate` method's functions.
    pub(crate) fn aggregate_param(&self) -> &'static str {
        self.spec.roles.aggregate.as_ref().unwrap_or(&self.spec.roles.select)
    }

    /// Each aggregate function with its field, or `None` if what was given is not such a list.
    pub(crate) fn aggregates(&self) -> Option<Vec<(&str, &str)>> {
        let typed = self.query.aggregates.iter();
        let mut all: Vec<_> = typed.map(|(function, field)| (*function, field.as_str())).collect();
        let Some(given) = self.given(self.aggregate_param()) else { return Some(all) };
        for (function, fields) in given.as_object()? {
            for field in fields.as_array()? {
                all.push((function, field.as_str()?));
            }
        }
        Some(all)
    }

    /// The whole number in the parameter at a dotted path.
    pub(crate) fn number_at(&self, path: &str) -> Result<Option<i64>> {
        let number = self.param_at(path).map_or(Ok(None), from_value);
        number.map_err(|_| Error::refused(format!("`{path}` must be a whole number")))
    }

    /// The names of the parameters that have a value, typed or given.
    pub(crate) fn param_names(&self) -> Vec<&str> {
        let given = self.params.iter().filter(|(_, value)| !value.is_null());
        given.map(|(name, _)| name.as_str()).chain(self.typed_param_names()).collect()
    }

    /// The names of the parameters that the query sets.
    pub(super) fn typed_param_names(&self) -> impl Iterator<Item = &str> {
        let (query, roles) = (&self.query, &self.spec.roles);
        let typed = [
            (query.select.is_some(), roles.select.as_str()),
            (query.filter != Node::True, &roles.filter),
            (query.order.is_some(), &roles.order),
            (!query.pagination.is_empty(), &roles.pagination),
            (query.start.is_some(), &roles.start),
            (query.cursor.is_some() || query.cursor_limit.is_some(), &roles.cursor),
            (!query.aggregates.is_empty(), self.aggregate_param()),
        ];
        typed.into_iter().filter_map(|(is_set, name)| is_set.then_some(name))
    }

    /// The parameters as JSON, with every typed part but the filter, whose form depends on the method's dialect.
    pub(crate) fn params_with_query(&self) -> Map<String, Value> {
        let (mut params, query, roles) = (self.params.clone(), &self.query, &self.spec.roles);
        if let Some(names) = &query.select {
            params.insert(roles.select.clone(), names.as_slice().into());
        }
        if let Some(keys) = &query.order {
            // The positional methods take an upper-case direction for a value of the field.
            let keyword = |direction: Direction| match self.spec.positional {
                true => direction.keyword().to_ascii_lowercase(),
                false => direction.keyword().to_owned(),
            };
            let keys = keys.iter().map(|(name, direction)| (name.clone(), keyword(*direction)));
            params.insert(roles.order.clone(), keys.collect());
        }
        for (key, value) in &query.pagination {
            object_in(&mut params, &roles.pagination)[key.name()] = (*value).into();
        }
        params.extend(query.start.map(|start| (roles.start.clone(), start.into())));
        if let Some(TailCursor { field, value, direction }) = &query.cursor {
            let cursor = json!({ "field": field, "value": value, "order": direction.keyword() });
            params.insert(roles.cursor.clone(), cursor);
        }
        if let Some(limit) = query.cursor_limit {
            object_in(&mut params, &roles.cursor)["limit"] = limit.into();
        }
        for (function, field) in &query.aggregates {
            match &mut object_in(&mut params, self.aggregate_param())[function] {
                Value::Array(fields) => fields.push(field.as_str().into()),
                none => *none = json!([field]),
            }
        }
        params
    }
}

/// The object under `key`, which is made if it is missing.
pub(super) fn object_in<'a>(params: &'a mut Map<String, Value>, key: &str) -> &'a mut Value {
    let slot = params.entry(key).or_insert(Value::Null);
    if !slot.is_object() {
        *slot = Value::Object(Map::new());
    }
    slot
}
