//! A call with its types erased: what every request becomes on its way out.

use std::{fmt, sync::LazyLock};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::{
    Error, Violation,
    catalog::{Catalog, EntitySpec, MethodSpec, TYPE_ID},
    query::node::Node,
    redact,
};

/// Which of a portal's two APIs.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Api {
    /// REST 3.0, under `/rest/api/`.
    V3,
    /// The classic API, under `/rest/`.
    V2,
}

impl fmt::Display for Api {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::V3 => "v3",
            Self::V2 => "v2",
        })
    }
}

/// Whether a method changes anything, which decides if it is safe to repeat.
#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Effect {
    /// It only reads.
    Read,
    /// It writes, or nobody knows.
    #[default]
    Write,
}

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
    /// Parameters as they are sent. A list is kept under the keys `0`, `1`, and so on.
    pub(crate) params: Map<String, Value>,
    pub(crate) is_list: bool,
    /// The typed filter, which is spelt out only once the answering API is known.
    pub(crate) filter: Node,
    /// The number that stood for `{entityTypeId}` in the method's name.
    pub(crate) type_id: Option<i64>,
    /// It is sent as it is: never translated, and never given more to select.
    pub(crate) verbatim: bool,
    /// Faults found while building, reported together instead of sending.
    pub(crate) violations: Vec<Violation>,
}

static UNKNOWN: LazyLock<MethodSpec> = LazyLock::new(MethodSpec::default);

impl Call {
    /// `params` is an object, a list for the positional classic methods, or `null` for none.
    pub fn new(api: Api, method: impl Into<String>, params: impl Serialize) -> Self {
        Self::blank(api, method.into()).with_params(serde_json::to_value(params))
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
            filter: Node::True,
            type_id: None,
            verbatim: false,
            violations: Vec::new(),
        }
    }

    pub(crate) fn with_params(mut self, params: serde_json::Result<Value>) -> Self {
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
            Ok(_) => {
                self.violations.push(Violation::general("parameters must be an object or a list"))
            }
            Err(error) => self
                .violations
                .push(Violation::general(format!("parameters are not JSON: {error}"))),
        }
        self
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
            Some((spec, type_id)) => Self { type_id, ..self.with_spec(spec) },
            None => self,
        }
    }

    /// The key of every field that the method returns without following a relation.
    pub(crate) fn returned_scalars(&self) -> Vec<String> {
        let returned =
            |key: &String| self.spec.never_returns.get(key).is_none_or(|other| !other.is_null());
        let scalars = self.entity.into_iter().flat_map(|entity| entity.scalars());
        scalars.map(|field| field.key.clone()).filter(returned).collect()
    }

    /// The object under `key`, made if it is missing.
    pub(crate) fn object_param(&mut self, key: &str) -> &mut Value {
        let slot = self.params.entry(key).or_insert(Value::Null);
        if !slot.is_object() {
            *slot = Value::Object(Map::new());
        }
        slot
    }

    /// The values of its secret parameters, which a portal's error may repeat.
    pub(crate) fn secrets(&self) -> Vec<String> {
        let keys = &self.spec.secret;
        if keys.is_empty() { Vec::new() } else { redact::values_of(&self.params, keys) }
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_method(self.api, &self.method)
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
                Value::Object(redact::members(&self.params, &self.spec.secret))
            )),
        );
        if self.filter != Node::True {
            out.field("filter", &redact::Masked(&self.filter));
        }
        out.finish()
    }
}
