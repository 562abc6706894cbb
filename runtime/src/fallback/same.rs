//! Methods that take the same parameters on both APIs, and the choice of API for a method that is only named.

use std::sync::LazyLock;

use serde::Serialize;
use serde_json::{Value, json};

use super::{MethodRule, no_equivalent};
use crate::{
    Api, Call, Result,
    catalog::{Catalog, MethodSpec},
};

/// A method that the catalog lacks may be on either API, under its one name.
static EITHER: LazyLock<MethodSpec> = LazyLock::new(|| {
    let mut spec = MethodSpec::default();
    spec.fallback = json!({ "same": true });
    spec
});

impl Call {
    /// A call of `method` on `api` and nowhere else, or without `api` on whichever has the method, 3.0 first.
    #[doc(hidden)]
    pub fn routed(
        catalog: &'static Catalog,
        api: Option<Api>,
        method: &str,
        params: impl Serialize,
    ) -> Self {
        let known = || [Api::V3, Api::V2].into_iter().find(|api| catalog.find(*api, method).is_some());
        match api.or_else(known) {
            Some(chosen) => Self {
                verbatim: api.is_some(),
                ..Self::new(chosen, method, params).described_by(catalog)
            },
            None => Self::new(Api::V3, method, params).with_spec(&EITHER),
        }
    }
}

/// `call` on the classic API. Where nobody has said that the parameters mean the same, they must not look like 3.0's.
pub(super) fn call(call: &Call, rule: &'static MethodRule) -> Result<Call> {
    let foreign = || call.params.iter().find(|(name, value)| is_of_v3(name, value));
    if let Some((name, _)) = foreign().filter(|_| rule.method.is_none()) {
        return Err(no_equivalent(format!("`{name}` in its REST 3.0 form, and 3.0 lacks the method")));
    }
    let mut classic = call.clone();
    (classic.api, classic.spec, classic.entity) = (Api::V2, &rule.classic, None);
    classic.method = rule.method.clone().unwrap_or(classic.method);
    Ok(classic)
}

/// Whether a classic method would drop or misread this parameter.
fn is_of_v3(name: &str, value: &Value) -> bool {
    let members = value.as_array().map_or(&[][..], Vec::as_slice);
    let is_path = |name: &Value| name.as_str().is_some_and(|name| name.contains('.'));
    match name.to_ascii_lowercase().as_str() {
        "filter" => !members.is_empty() || value.get("conditions").is_some(),
        "select" => value.is_object() || members.iter().any(is_path),
        "pagination" | "cursor" => value.is_object(),
        _ => false,
    }
}
