//! What a call asks for that its 3.0 method cannot give, though the portal has the method.

use serde_json::Value;

use super::{
    EntityRules, MethodRule, filter,
    rules::{FieldRule, Nulls},
    shape::{selected, split},
};
use crate::{Call, catalog::FieldSpec, query::node::Op};

/// The part of a call that 3.0 would refuse or, worse, ignore, and that the classic API may be able to do.
pub(super) fn lacking(call: &Call) -> Option<String> {
    let (entity, method) = (call.entity?, MethodRule::of(call.spec)?);
    let rules = EntityRules::of(entity).filter(|_| !method.same)?;
    let only_classic = |key: &str, test: fn(&FieldSpec, &FieldRule) -> bool| {
        entity.field(key).zip(rules.fields.get(key)).is_some_and(|(spec, rule)| test(spec, rule))
    };
    let members =
        |role: &String| call.params.get(role).and_then(Value::as_object).into_iter().flatten();

    for is in filter::of(call).iter().flat_map(|filter| filter.conditions()) {
        if !Op::OF_V3.contains(&is.op) {
            return Some(format!("search `{}` with `{}`", is.field, is.op.symbol()));
        }
        if only_classic(&is.field, |spec, rule| !spec.filterable && rule.offers_filter()) {
            return Some(format!("filter by `{}`", is.field));
        }
    }
    for (key, _) in members(&call.spec.roles.order) {
        if only_classic(key, |spec, rule| !spec.sortable && rule.sort == Some(true)) {
            return Some(format!("sort by `{key}`"));
        }
    }
    for (key, value) in members(&call.spec.roles.fields) {
        let cannot_clear = match method.nulls {
            Some(Nulls::Ignored) => true,
            Some(Nulls::RefusedForText) => {
                only_classic(key, |spec, rule| spec.kind == "string" && !rule.filled)
            }
            None => false,
        };
        if value.is_null() && cannot_clear {
            return Some(format!("clear `{key}` with null"));
        }
        if only_classic(key, |spec, rule| !spec.writable && rule.write == Some(true)) {
            return Some(format!("write `{key}`"));
        }
    }
    None
}

/// The selected fields that the 3.0 method drops without a word, and that no other path holds.
pub(super) fn dropped(call: &Call) -> Vec<&str> {
    let paths = selected(call).ok().flatten().unwrap_or_default();
    let keys = paths.into_iter().map(|path| split(path).0);
    keys.filter(|key| call.spec.never_returns.get(*key) == Some(&Value::Null)).collect()
}
