//! The untyped insides of generated requests and input builders.

use std::fmt;

use serde_json::{Map, Value};

use crate::{
    Api, Arg, Call, Cursor, Filter, IntoAggregates, IntoOrder, IntoSelection, Result,
    call::{PageKey, TailCursor},
    catalog::{Catalog, param_name, select_name},
    check,
    json::{
        encode::{Encode, Form},
        invalid::{Encoded, Invalid},
        placeholder::Placeholder,
    },
    query::{node::Node, order::Direction},
    redact,
};

/// The inside of an input builder: its keys in the order that they were set.
#[derive(Clone, Default, PartialEq)]
#[must_use]
pub struct Fields {
    members: Map<String, Value>,
    invalid: Invalid,
}

impl Fields {
    /// No keys yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets `key`.
    pub fn set<T, N>(self, key: &str, value: impl Arg<T, N>) -> Self {
        self.set_as(key, value, Form::Plain)
    }

    /// Sets `key`, written in `form`.
    pub fn set_as<T, N>(self, key: &str, value: impl Arg<T, N>, form: Form) -> Self {
        self.put(key, value.into_json(form), form)
    }

    fn put(mut self, key: &str, value: Encoded, form: Form) -> Self {
        match (value, form) {
            (Ok(value), Form::ByKind) if Placeholder::from_value(&value).is_some() => {
                let reason = "is sent under a key for each kind, so it cannot be a reference; read the value first";
                self.invalid.set(&mut self.members, key, Err(Invalid::new(reason)));
            }
            (Ok(Value::Object(kinds)), Form::ByKind) => self.members.extend(kinds),
            (Ok(Value::Null), Form::ByKind) => {}
            (value, _) => self.invalid.set(&mut self.members, key, value),
        }
        self
    }

    /// Sets `key` to a record's field, if that has a value.
    pub fn copy<T: Encode>(self, key: &str, value: Option<&T>, form: Form) -> Self {
        match value {
            Some(value) => self.put(key, value.encode(form), form),
            None => self,
        }
    }

    /// A copy for printing, without the values of `keys`.
    pub fn masked(&self, keys: &[&str]) -> Self {
        Self { members: redact::members(&self.members, keys), invalid: self.invalid.clone() }
    }

    /// The object on the wire.
    pub fn encoded(&self) -> Encoded {
        self.invalid.clone().or(self.members.clone())
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&redact::text(&Value::Object(self.members.clone()).to_string()))
    }
}

/// The inside of a request.
#[derive(Clone)]
#[must_use]
pub struct Params(pub(crate) Call);

impl Params {
    /// A call of the method that `catalog` lists as `name`.
    pub fn new(catalog: &'static Catalog, api: Api, name: &str) -> Self {
        let mut call = Call { is_typed: true, ..Call::blank(api, name.to_owned()) };
        match catalog.method(api, name) {
            Some(spec) => call = call.with_spec(spec),
            None => call.refuse(Invalid::new(
                "this runtime cannot read the generated description of the method; update `b24`, or generate again",
            )),
        }
        Self(call)
    }

    /// Puts a smart process's type id into the method's name.
    pub fn type_id(self, type_id: i64) -> Self {
        Self(self.0.with_type_id(type_id))
    }

    /// Sets the parameter `name`.
    pub fn set<T, N>(self, name: &str, value: impl Arg<T, N>) -> Self {
        self.set_as(name, value, Form::Plain)
    }

    /// Sets the parameter `name`, written in `form`.
    pub fn set_as<T, N>(mut self, name: &str, value: impl Arg<T, N>, form: Form) -> Self {
        self.0.invalid.set(&mut self.0.params, name, value.into_json(form));
        self
    }

    /// Adds to the selection.
    pub fn select<E>(self, fields: impl IntoSelection<E>) -> Self {
        let mut paths = Vec::new();
        fields.add_to(&mut paths);
        self.select_paths(&paths)
    }

    /// Adds every field that needs no relation.
    pub fn select_all(self) -> Self {
        let paths = self.0.returned_scalars();
        self.select_paths(&paths)
    }

    /// An empty selection is left out, since a portal reads `[]` as "no fields at all".
    fn select_paths(mut self, paths: &[String]) -> Self {
        let call = &mut self.0;
        for path in paths {
            // A classic `select` has no paths: a relation comes whole.
            let relation = path.split_once('.').filter(|_| call.api == Api::V2).map(|(key, _)| key);
            let is_declared =
                |key: &&str| call.entity.is_some_and(|entity| entity.field(key).is_some());
            let key = relation.filter(is_declared).unwrap_or(path);
            call.select(&select_name(call.entity, key));
        }
        self
    }

    /// Narrows the filter.
    pub fn filter<E>(self, filter: Filter<E>) -> Self {
        self.narrow(filter.node)
    }

    fn narrow(mut self, filter: Result<Node, Invalid>) -> Self {
        self.0.query.is_filtered = true;
        match filter {
            Ok(node) => self.0.query.filter = self.0.query.filter.and(node),
            Err(invalid) => self.0.refuse(invalid.under("filter")),
        }
        self
    }

    /// Sets the filter of a write.
    pub fn write_filter<E>(self, filter: Filter<E>) -> Result<Self> {
        if let Ok(node) = &filter.node {
            check::refuse_always_true(node).map_err(|error| error.in_call(&self.0))?;
        }
        Ok(self.filter(filter))
    }

    /// Adds sort keys after those that are there.
    pub fn order<E>(self, order: impl IntoOrder<E>) -> Self {
        self.order_keys(order.into_order().keys)
    }

    fn order_keys(mut self, keys: Vec<(String, Direction)>) -> Self {
        for (key, direction) in keys {
            self.0.then_order_by(&param_name(self.0.entity, &key), direction);
        }
        self
    }

    /// Sets `limit`, `offset` or `page` of the 3.0 `pagination` object.
    pub fn pagination(mut self, key: &str, value: u64) -> Self {
        match PageKey::from_name(key) {
            Some(key) => self.0.query.set_page_key(key, value),
            None => self.0.object_param(&self.0.spec.roles.pagination)[key] = value.into(),
        }
        self
    }

    /// Sets the classic offset.
    pub fn start(self, start: i64) -> Self {
        Self(self.0.with_start(start))
    }

    /// Sets where a `tail` starts.
    pub fn cursor<E>(mut self, cursor: Cursor<E>) -> Self {
        let Cursor { field, value, direction, .. } = cursor;
        let value = self.0.invalid.member("cursor.value", value);
        self.0.query.cursor = Some(TailCursor { field, value, direction });
        self
    }

    /// Sets how many rows a `tail` returns.
    pub fn cursor_limit(mut self, limit: u64) -> Self {
        self.0.query.cursor_limit = Some(limit);
        self
    }

    /// Adds aggregate functions.
    pub fn aggregate<E>(mut self, aggregates: impl IntoAggregates<E>) -> Self {
        aggregates.add_to(&mut self.0.query.aggregates);
        self
    }

    /// The finished call.
    pub fn into_call(self) -> Call {
        self.0
    }
}

impl fmt::Debug for Params {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
