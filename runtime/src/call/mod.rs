//! A call with its types erased: what every request becomes on its way out.

mod positional;
mod query;
mod raw_param;

use std::{fmt, sync::LazyLock};

use b24_meta::{Api, Effect, TYPE_ID};
use serde::Serialize;
use serde_json::{Map, Value};

pub(crate) use self::query::{PageKey, Query, TailCursor};
use crate::{
    Error, ErrorKind,
    catalog::{Catalog, EntitySpec, MethodSpec},
    json::invalid::{Encoded, Invalid},
    query::node::Node,
    redact,
};

/// A call of any method with parameters given as JSON. Its output is the reply's whole `result`.
///
/// It goes wherever a typed request does. It counts as a write, and so is never repeated, unless you say otherwise.
///
/// ```
/// use b24::{Api, Call, Effect, serde_json::json};
///
/// let call = Call::new(Api::V2, "crm.deal.get", json!({ "id": 7 })).effect(Effect::Read);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Call {
    pub(crate) api: Api,
    pub(crate) method: String,
    pub(crate) effect: Effect,
    pub(crate) spec: &'static MethodSpec,
    pub(crate) entity: Option<&'static EntitySpec>,
    /// The parameters that were given as JSON. A list is kept under the keys `0`, `1`, and so on.
    pub(crate) params: Map<String, Value>,
    pub(crate) is_list: bool,
    pub(crate) query: Query,
    /// The number that stood for `{entityTypeId}` in the method's name.
    pub(crate) type_id: Option<i64>,
    /// It is sent as it is: never translated, and never given more to select.
    pub(crate) verbatim: bool,
    /// It was built by a generated or declared request, and not from JSON.
    pub(crate) is_typed: bool,
    /// What to tell the user if the method is not on this API, where that was their own choice.
    pub(crate) api_hint: Option<&'static str>,
    /// Faults found while building, reported together instead of sending.
    pub(crate) invalid: Invalid,
}

static UNKNOWN: LazyLock<MethodSpec> = LazyLock::new(MethodSpec::default);

impl Call {
    /// `params` is an object, a list for the positional classic methods, or `null` for none.
    pub fn new(api: Api, method: impl Into<String>, params: impl Serialize) -> Self {
        let not_json = |error| Invalid::new(format!("parameters are not JSON: {error}"));
        Self::blank(api, method.into()).with_params(serde_json::to_value(params).map_err(not_json))
    }

    /// Says whether the method only reads.
    pub fn effect(mut self, effect: Effect) -> Self {
        self.effect = effect;
        self
    }

    pub(crate) fn blank(api: Api, method: String) -> Self {
        Self {
            api,
            method,
            effect: Effect::Write,
            spec: &UNKNOWN,
            entity: None,
            params: Map::new(),
            is_list: false,
            query: Query::default(),
            type_id: None,
            verbatim: false,
            is_typed: false,
            api_hint: None,
            invalid: Invalid::default(),
        }
    }

    pub(crate) fn with_params(mut self, params: Encoded) -> Self {
        match params {
            Ok(Value::Object(named)) => self.params.extend(named),
            Ok(Value::Array(list)) => {
                self.is_list = true;
                self.params = list
                    .into_iter()
                    .enumerate()
                    .map(|(at, value)| (at.to_string(), value))
                    .collect();
            }
            Ok(Value::Null) => {}
            Ok(_) => self.refuse(Invalid::new("parameters must be an object or a list")),
            Err(invalid) => self.refuse(invalid),
        }
        self
    }

    /// Notes why the call must not be sent.
    pub(crate) fn refuse(&mut self, invalid: Invalid) {
        self.invalid.0.extend(invalid.0);
    }

    pub(crate) fn with_spec(mut self, spec: &'static MethodSpec) -> Self {
        (self.spec, self.effect, self.entity) = (spec, spec.effect, spec.entity);
        self
    }

    pub(crate) fn with_type_id(mut self, type_id: i64) -> Self {
        self.method = self.method.replace(TYPE_ID, &type_id.to_string());
        self.type_id = Some(type_id);
        self
    }

    /// Adds what `catalog` knows of the method: its effect, its paging and its fallback.
    #[doc(hidden)]
    pub fn described_by(self, catalog: &'static Catalog) -> Self {
        match catalog.find(self.api, &self.method) {
            Some((spec, type_id)) => Self { type_id, ..self.with_spec(spec) }.with_named_params(),
            None => self,
        }
    }

    /// The key of every field that the method returns without following a relation.
    pub(crate) fn returned_scalars(&self) -> Vec<String> {
        let scalars = self.entity.into_iter().flat_map(|entity| entity.scalars());
        scalars.map(|field| field.key.clone()).filter(|key| !self.spec.cannot_return(key)).collect()
    }

    /// The object under `key`, which is made if it is missing.
    pub(crate) fn object_param(&mut self, key: &str) -> &mut Value {
        query::object_in(&mut self.params, key)
    }

    /// The given parameter at a dotted path.
    pub(crate) fn param_at(&self, path: &str) -> Option<&Value> {
        let mut keys = path.split('.');
        let first = self.params.get(keys.next()?)?;
        keys.try_fold(first, |value, key| value.get(key))
    }

    /// Sets the parameter at a dotted path, making objects on the way.
    pub(crate) fn set_param_at(&mut self, path: &str, value: Value) {
        let mut keys = path.split('.');
        let mut slot = self.params.entry(keys.next().unwrap_or_default()).or_insert(Value::Null);
        for key in keys {
            if !slot.is_object() {
                *slot = Value::Object(Map::new());
            }
            slot = &mut slot[key];
        }
        *slot = value;
    }

    /// The values of its secret parameters, which a portal's error may repeat.
    pub(crate) fn secrets(&self) -> Vec<String> {
        let keys = &self.spec.secret;
        if keys.is_empty() { Vec::new() } else { redact::values_of(&self.params, keys) }
    }
}

impl Error {
    /// Names the method of `call`, unless an inner call has named its own.
    pub(crate) fn in_call(self, call: &Call) -> Self {
        let error = self.in_method(call.api, &call.method);
        // A web server that knows nothing of 3.0 answers with a page of its own.
        let is_missing = error.kind() == ErrorKind::MethodNotFound
            || error.kind() == ErrorKind::UnexpectedReply && error.status() == Some(404);
        let is_own = error.method() == Some(&call.method);
        error.with_hint(call.api_hint.filter(|_| is_missing && is_own))
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Call");
        out.field("api", &self.api).field("method", &self.method);
        out.field(
            "params",
            &redact::Masked(&format_args!(
                "{}",
                Value::Object(redact::members(&self.params_with_query(), &self.spec.secret))
            )),
        );
        if self.query.filter != Node::True {
            out.field("filter", &redact::Masked(&self.query.filter));
        }
        out.finish()
    }
}
