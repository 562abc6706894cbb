//! The untyped insides of generated requests and input builders.

use std::fmt;

use serde_json::{Map, Value};

use crate::{
    Api, Arg, Call, Cursor, Filter, IntoAggregates, IntoOrder, IntoSelection, Result, Violation,
    catalog::{Catalog, param_name},
    json::encode::{Encode, Form},
    query::order::Direction,
    redact,
    wire::check,
};

/// The inside of an input builder: its keys in the order that they were set.
#[derive(Clone, Default, PartialEq)]
#[must_use]
pub struct Fields(Map<String, Value>);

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
    pub fn set_as<T, N>(mut self, key: &str, value: impl Arg<T, N>, form: Form) -> Self {
        self.0.insert(key.to_owned(), value.into_json(form));
        self
    }

    /// Sets `key` to a record's field, if that has a value.
    pub fn copy<T: Encode>(mut self, key: &str, value: Option<&T>, form: Form) -> Self {
        self.0.extend(value.map(|value| (key.to_owned(), value.encode(form))));
        self
    }

    /// A copy for printing, without the values of `keys`.
    pub fn masked(&self, keys: &[&str]) -> Self {
        Self(redact::members(&self.0, keys))
    }

    /// The object on the wire.
    pub fn to_json(&self) -> Value {
        Value::Object(self.0.clone())
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&redact::text(&self.to_json().to_string()))
    }
}

/// The inside of a request.
#[derive(Clone)]
#[must_use]
pub struct Params(pub(crate) Call);

impl Params {
    /// A call of the method that `catalog` lists as `name`.
    pub fn new(catalog: &'static Catalog, api: Api, name: &str) -> Self {
        let mut call = Call::blank(api, name.to_owned());
        match catalog.method(api, name) {
            Some(spec) => call = call.with_spec(spec),
            None => call.violations.push(Violation::general(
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
        self.0.params.insert(name.to_owned(), value.into_json(form));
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
        let role = &self.0.spec.roles.select;
        let call = &mut self.0;
        for path in paths {
            // A classic `select` has no paths: a relation comes whole.
            let relation = path.split_once('.').filter(|_| call.api == Api::V2).map(|(key, _)| key);
            let is_declared =
                |key: &&str| call.entity.is_some_and(|entity| entity.field(key).is_some());
            let key = relation.filter(is_declared).unwrap_or(path);
            let own = call.entity.and_then(|entity| entity.field(key)?.select_param.as_deref());
            let name = Value::from(own.unwrap_or_else(|| param_name(call.entity, key)));
            match call.params.get_mut(role) {
                Some(Value::Array(names)) if names.contains(&name) => {}
                Some(Value::Array(names)) => names.push(name),
                _ => drop(call.params.insert(role.clone(), vec![name].into())),
            }
        }
        self
    }

    /// Narrows the filter.
    pub fn filter<E>(mut self, filter: Filter<E>) -> Self {
        self.0.filter = self.0.filter.and(filter.node);
        self
    }

    /// Sets the filter of a write.
    pub fn write_filter<E>(self, filter: Filter<E>) -> Result<Self> {
        check::refuse_always_true(&filter.node).map_err(|error| self.0.blame(error))?;
        Ok(self.filter(filter))
    }

    /// Adds sort keys after those that are there.
    pub fn order<E>(self, order: impl IntoOrder<E>) -> Self {
        self.order_keys(order.into_order().keys)
    }

    fn order_keys(mut self, keys: Vec<(String, Direction)>) -> Self {
        let (spec, entity) = (self.0.spec, self.0.entity);
        for (key, direction) in keys {
            // The positional methods take an upper-case direction for a value of the field.
            let keyword = direction.keyword();
            let keyword =
                if spec.positional { keyword.to_ascii_lowercase() } else { keyword.to_owned() };
            let slot = &mut self.0.object_param(&spec.roles.order)[param_name(entity, &key)];
            if slot.is_null() {
                *slot = keyword.into();
            }
        }
        self
    }

    /// Sets a key of the 3.0 `pagination` object.
    pub fn pagination(mut self, key: &str, value: u64) -> Self {
        let role = &self.0.spec.roles.pagination;
        self.0.object_param(role)[key] = value.into();
        self
    }

    /// Sets the classic offset.
    pub fn start(mut self, start: i64) -> Self {
        self.0.params.insert(self.0.spec.roles.start.clone(), start.into());
        self
    }

    /// Sets where a `tail` starts.
    pub fn cursor<E>(mut self, cursor: Cursor<E>) -> Self {
        let role = &self.0.spec.roles.cursor;
        let slot = self.0.object_param(role);
        let limit = std::mem::replace(slot, cursor.position).get("limit").cloned();
        if let Some(limit) = limit {
            slot["limit"] = limit;
        }
        self
    }

    /// Sets how many rows a `tail` returns.
    pub fn cursor_limit(mut self, limit: u64) -> Self {
        let role = &self.0.spec.roles.cursor;
        self.0.object_param(role)["limit"] = limit.into();
        self
    }

    /// Adds aggregate functions.
    pub fn aggregate<E>(mut self, aggregates: impl IntoAggregates<E>) -> Self {
        let mut functions = Vec::new();
        aggregates.add_to(&mut functions);
        let roles = &self.0.spec.roles;
        let select = self.0.object_param(roles.aggregate.as_ref().unwrap_or(&roles.select));
        for (function, field) in functions {
            match &mut select[function] {
                Value::Array(fields) => fields.push(field.into()),
                empty => *empty = vec![field].into(),
            }
        }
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
