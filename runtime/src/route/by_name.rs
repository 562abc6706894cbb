//! The choice of API for a method that is only named, as on the command line.

use std::sync::LazyLock;

use b24_meta::MethodRule;
use serde::Serialize;
use serde_json::Value;

use crate::{
    Api, Call,
    catalog::{Catalog, MethodSpec},
    fallback::same::v3_param,
};

/// A method that the catalog lacks may be on either API, under its one name.
static EITHER: LazyLock<MethodSpec> = LazyLock::new(|| {
    let fallback = Some(MethodRule { same: true, ..MethodRule::default() });
    MethodSpec::new(b24_meta::Method { fallback, ..Default::default() }, None)
});

impl Call {
    /// A call of `method` as it is on `api`, or without `api` on whichever can answer it.
    #[doc(hidden)]
    pub fn routed(
        catalog: &'static Catalog,
        api: Option<Api>,
        method: &str,
        params: impl Serialize,
    ) -> Self {
        let call = Self::new(Api::V3, method, params);
        let knows = |api| catalog.find(api, method).is_some();
        let chosen = match api {
            Some(api) => api,
            None if knows(Api::V2) && looks_classic(&call) => Api::V2,
            None if knows(Api::V3) => Api::V3,
            None if knows(Api::V2) && v3_param(&call).is_none() => Api::V2,
            None => return call.with_spec(&EITHER),
        };
        Self { api: chosen, verbatim: api.is_some(), ..call }.described_by(catalog)
    }
}

/// Whether the parameters are ones that 3.0 would refuse or ignore.
fn looks_classic(call: &Call) -> bool {
    let filter = call.params.get("filter").and_then(Value::as_object);
    let has_classic_key = ["start", "cmd"].iter().any(|name| call.params.contains_key(*name));
    v3_param(call).is_none() && (has_classic_key || filter.is_some_and(|map| !map.is_empty()))
}
