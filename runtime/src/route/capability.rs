//! What a call asks for that its 3.0 method cannot give, though the portal has the method.

use b24_meta::{Field, FieldRule, FieldType, Nulls};
use serde_json::Value;

use crate::{
    Call,
    fallback::{EntityRules, filter},
    query::field::split,
};

/// The part of a call that 3.0 would refuse or, worse, ignore, and that the classic API may be able to do.
pub(super) fn beyond_v3(call: &Call) -> Option<String> {
    let method = call.spec.fallback.as_ref().filter(|rule| rule.does.is_some() && !rule.same)?;
    let (entity, rules) =
        call.entity.and_then(|entity| Some((entity, EntityRules::new(entity)?)))?;
    let only_classic = |key: &str, test: fn(&Field, &FieldRule) -> bool| {
        entity.field(key).zip(rules.field(key)).is_some_and(|(field, rule)| test(field, rule))
    };
    for is in filter::combined(call).iter().flat_map(|filter| filter.conditions()) {
        if !is.op.is_on_v3() {
            return Some(format!("search `{}` with `{}`", is.field, is.op));
        }
        if only_classic(&is.field, |field, rule| !field.filterable && rule.offers_filter()) {
            return Some(format!("filter by `{}`", is.field));
        }
    }
    for (key, _) in call.order().unwrap_or_default() {
        if only_classic(&key, |field, rule| !field.sortable && rule.sort == Some(true)) {
            return Some(format!("sort by `{key}`"));
        }
    }
    let written = call.given(&call.spec.roles.fields).and_then(Value::as_object);
    for (key, value) in written.into_iter().flatten() {
        let cannot_clear = match method.nulls {
            Some(Nulls::Ignored) => true,
            Some(Nulls::RefusedForText) => {
                only_classic(key, |field, rule| field.kind == FieldType::String && !rule.filled)
            }
            None => false,
        };
        if value.is_null() && cannot_clear {
            return Some(format!("clear `{key}` with null"));
        }
        if only_classic(key, |field, rule| !field.writable && rule.write == Some(true)) {
            return Some(format!("write `{key}`"));
        }
    }
    None
}

/// The selected fields that the 3.0 method silently drops, and that no other path holds.
pub(super) fn dropped(call: &Call) -> Vec<&str> {
    if call.spec.never_returns.is_empty() {
        return Vec::new();
    }
    let keys = call.selected().into_iter().map(|path| split(path).0);
    keys.filter(|key| call.spec.cannot_return(key)).collect()
}
