//! Methods that take the same parameters on both APIs.

use serde_json::Value;

use super::{MethodRule, no_equivalent, rules};
use crate::{Api, Call, Result, call::Query};

/// `call` on the classic API. Where nobody has said that the parameters mean the same, they must not look like 3.0's.
pub(super) fn call(call: &Call, rule: &'static MethodRule) -> Result<Call> {
    if let Some(name) = v3_param(call).filter(|_| rule.method.is_none()) {
        return Err(no_equivalent(format!("`{name}` in its REST 3.0 form")));
    }
    // The classic method has no roles of its own, so the parameters keep the names that they have on 3.0.
    let query = Query { filter: call.query.filter.clone(), ..Query::default() };
    let mut classic = Call { params: call.params_with_query(), query, ..call.clone() };
    (classic.api, classic.spec, classic.entity) =
        (Api::V2, rules::classic_method(call.spec, rule), None);
    classic.method = rule.method.clone().unwrap_or(classic.method);
    Ok(classic)
}

/// A parameter in a form that only 3.0 has. A classic method would drop it, and act on more rows than were meant.
pub(crate) fn v3_param(call: &Call) -> Option<String> {
    let is_condition = |part: &Value| !part.is_object() || part.get("conditions").is_some();
    let is_path = |name: &Value| name.as_str().is_some_and(|name| name.contains('.'));
    let is_foreign = |(name, value): &(&String, &Value)| {
        let mut members = value.as_array().into_iter().flatten();
        match name.to_ascii_lowercase().as_str() {
            "filter" => members.any(is_condition) || value.get("conditions").is_some(),
            "select" => members.any(is_path),
            "pagination" => value.is_object(),
            "cursor" => value.get("field").is_some(),
            _ => false,
        }
    };
    call.params_with_query().iter().find(is_foreign).map(|(name, _)| name.clone())
}
