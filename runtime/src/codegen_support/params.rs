//! The untyped inside of generated requests.

use std::{fmt, mem};

use crate::{
    Api, Arg, Call, Cursor, Entity, Filter, IntoAggregates, IntoOrder, IntoSelection, Result,
    Select,
    call::{PageKey, TailCursor},
    catalog::{Catalog, param_name, select_name},
    check,
    json::{encode::Form, invalid::Invalid},
    query::{node::Node, order::Direction},
};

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
    pub fn select<E>(mut self, fields: impl IntoSelection<E>) -> Self {
        self.add_fields(fields);
        self
    }

    /// Adds the fields of `S` to the selection.
    pub fn select_as<S: Select>(self) -> Self {
        self.select(S::selection())
    }

    /// Narrows the filter.
    pub fn filter<E>(mut self, filter: Filter<E>) -> Self {
        self.narrow(filter.node);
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
    pub fn order<E>(mut self, order: impl IntoOrder<E>) -> Self {
        self.add_order(order.into_order().keys);
        self
    }

    /// The finished call.
    pub fn into_call(self) -> Call {
        self.0
    }
}

/// What the methods of roles call. These change the call in place, since a caller that moves nothing builds faster.
impl Params {
    /// Adds what `pick` gives to the selection.
    pub fn pick_fields<E: Entity, S: IntoSelection<E>>(
        &mut self,
        pick: impl FnOnce(E::Fields) -> S,
    ) {
        self.add_fields(pick(E::fields()));
    }

    fn add_fields<E>(&mut self, fields: impl IntoSelection<E>) {
        let mut paths = Vec::new();
        fields.add_to(&mut paths);
        self.add_paths(&paths);
    }

    /// Adds every field that needs no relation.
    pub fn select_all(&mut self) {
        self.add_paths(&self.0.returned_scalars());
    }

    /// An empty selection is left out, since a portal reads `[]` as "no fields at all".
    fn add_paths(&mut self, paths: &[String]) {
        let call = &mut self.0;
        for path in paths {
            // A classic `select` has no paths: a relation comes whole.
            let relation = path.split_once('.').filter(|_| call.api == Api::V2).map(|(key, _)| key);
            let is_declared =
                |key: &&str| call.entity.is_some_and(|entity| entity.field(key).is_some());
            let key = relation.filter(is_declared).unwrap_or(path);
            call.select(&select_name(call.entity, key));
        }
    }

    /// Narrows the filter by what `pick` gives.
    pub fn pick_filter<E: Entity>(&mut self, pick: impl FnOnce(E::Fields) -> Filter<E>) {
        self.narrow(pick(E::fields()).node);
    }

    fn narrow(&mut self, filter: Result<Node, Invalid>) {
        let query = &mut self.0.query;
        query.is_filtered = true;
        match filter {
            Ok(node) => query.filter = mem::replace(&mut query.filter, Node::True).and(node),
            Err(invalid) => self.0.refuse(invalid.under("filter")),
        }
    }

    /// Adds the sort keys that `pick` gives.
    pub fn pick_order<E: Entity, O: IntoOrder<E>>(&mut self, pick: impl FnOnce(E::Fields) -> O) {
        self.add_order(pick(E::fields()).into_order().keys);
    }

    fn add_order(&mut self, keys: Vec<(String, Direction)>) {
        for (key, direction) in keys {
            self.0.then_order_by(&param_name(self.0.entity, &key), direction);
        }
    }

    /// Sets `limit`, `offset` or `page` of the 3.0 `pagination` object.
    pub fn pagination(&mut self, key: &str, value: u64) {
        match PageKey::from_name(key) {
            Some(key) => self.0.query.set_page_key(key, value),
            None => self.0.object_param(&self.0.spec.roles.pagination)[key] = value.into(),
        }
    }

    /// Sets the classic offset.
    pub fn start(&mut self, start: i64) {
        self.0.query.start = Some(start);
    }

    /// Starts a `tail` where `pick` says.
    pub fn pick_cursor<E: Entity>(&mut self, pick: impl FnOnce(E::Fields) -> Cursor<E>) {
        let Cursor { field, value, direction, .. } = pick(E::fields());
        let value = self.0.invalid.member("cursor.value", value);
        self.0.query.cursor = Some(TailCursor { field, value, direction });
    }

    /// Sets how many rows a `tail` returns.
    pub fn cursor_limit(&mut self, limit: u64) {
        self.0.query.cursor_limit = Some(limit);
    }

    /// Adds the aggregate functions that `pick` gives.
    pub fn pick_aggregates<E: Entity, A: IntoAggregates<E>>(
        &mut self,
        pick: impl FnOnce(E::Fields) -> A,
    ) {
        pick(E::fields()).add_to(&mut self.0.query.aggregates);
    }
}

impl Catalog {
    /// A call of its 3.0 method `name`.
    pub fn v3(&'static self, name: &str) -> Params {
        Params::new(self, Api::V3, name)
    }

    /// A call of its classic method `name`.
    pub fn v2(&'static self, name: &str) -> Params {
        Params::new(self, Api::V2, name)
    }
}

impl fmt::Debug for Params {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
