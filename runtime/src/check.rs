//! What must hold before a call may be sent.
//!
//! Every call that a user makes passes [`RULES`]: alone, in a batch, as a stream, prepared, or to a controller. The calls
//! that the runtime derives from it, such as pages and translations, hold more than the user asked for, and do not.

use serde_json::Value;

use crate::{
    Api, Call, Effect, Error, Result, Violation,
    json::{self, placeholder::Placeholder},
    query::{
        field::join,
        node::{Node, Operator},
    },
    wire::v3_filter,
};

/// The rules, in order. The first that fails gives the call's error.
const RULES: &[fn(&Call) -> Result<()>] =
    &[refuse_invalid_values, refuse_unfiltered_write, refuse_unfiltered_bulk_verb];

/// Holds `call` to every rule.
pub(crate) fn call(call: &Call) -> Result<()> {
    RULES.iter().try_for_each(|rule| rule(call))
}

/// The same, for a call that is not a command of a batch.
pub(crate) fn standalone(call: &Call) -> Result<()> {
    self::call(call).and_then(|()| refuse_references(call))
}

/// Reports every fault of the call's values together.
pub(crate) fn refuse_invalid_values(call: &Call) -> Result<()> {
    let mut violations = call.invalid.0.clone();
    placeholders(call, &mut |path, placeholder| {
        if let Placeholder::Query(name) = placeholder {
            let reason = format!(
                "a `{name}` is sent only as a field of the struct that derives `b24::Method`, with its type written out as `{name}<Entity>`"
            );
            violations.push(Violation::new(path, reason));
        }
    });
    let typed =
        !call.params.contains_key(&call.spec.roles.filter) && call.query.filter != Node::False;
    for field in call.spec.filter.required.iter().filter(|_| typed) {
        let pins = |part: &Node| matches!(part, Node::Is(is) if is.field == *field && is.op == Operator::Eq);
        if !call.query.filter.conjuncts().iter().any(pins) {
            let message = "this method needs an `eq` condition on this field, outside any `or`";
            violations.push(Violation::new(format!("filter.{field}"), message));
        }
    }
    if violations.is_empty() { Ok(()) } else { Err(Error::invalid(violations)) }
}

/// Refuses a reference outside the batch that it belongs to.
fn refuse_references(call: &Call) -> Result<()> {
    let mut violations = Vec::new();
    placeholders(call, &mut |path, placeholder| {
        if let Placeholder::Reference(_) = placeholder {
            violations
                .push(Violation::new(path, "a reference has a value only inside its own batch"));
        }
    });
    if violations.is_empty() { Ok(()) } else { Err(Error::invalid(violations)) }
}

/// Visits each placeholder in the call's parameters and filter, with its path.
pub(crate) fn placeholders(call: &Call, visit: &mut dyn FnMut(&str, Placeholder<'_>)) {
    for (name, value) in &call.params {
        visit_value(name, value, visit);
    }
    if let Some(cursor) = &call.query.cursor {
        visit_value("cursor.value", &cursor.value, visit);
    }
    for condition in call.query.filter.conditions() {
        visit_value(&join("filter", &condition.field), &condition.value, visit);
    }
}

fn visit_value(path: &str, value: &Value, visit: &mut dyn FnMut(&str, Placeholder<'_>)) {
    if let Some(placeholder) = Placeholder::from_value(value) {
        return visit(path, placeholder);
    }
    let mut enter = |key: &dyn ToString, member: &Value| {
        if member.is_object() || member.is_array() {
            visit_value(&join(path, &key.to_string()), member, visit);
        }
    };
    match value {
        Value::Array(list) => list.iter().enumerate().for_each(|(at, member)| enter(&at, member)),
        Value::Object(map) => map.iter().for_each(|(key, member)| enter(key, member)),
        _ => {}
    }
}

pub(crate) fn refuse_always_true(filter: &Node) -> Result<()> {
    if filter.is_always_true() {
        return Err(Error::refused(
            "the filter is always true, so this write would touch every record; name the records that it is for",
        ));
    }
    Ok(())
}

/// Refuses a described write whose filter spares no record.
fn refuse_unfiltered_write(call: &Call) -> Result<()> {
    match (call.effect, call.spec.filter.needed) {
        (Effect::Read, _) => Ok(()),
        (_, Some(true)) => require_filter(call, &call.method),
        _ if call.query.is_filtered && !call.spec.returns_rows && given_filter(call).is_none() => {
            refuse_always_true(&call.query.filter)
        }
        _ => Ok(()),
    }
}

/// The filter that was given as JSON, unless it is empty.
fn given_filter(call: &Call) -> Option<&Value> {
    let is_filter =
        |name: &str| name == call.spec.roles.filter || name.eq_ignore_ascii_case("filter");
    let mut given = call.params.iter().filter(|(name, _)| is_filter(name)).map(|(_, value)| value);
    given.find(|value| !json::is_empty(value))
}

/// Refuses a call of the write `method` that has neither a filter that spares some record, nor its records' ids.
pub(crate) fn require_filter(call: &Call, method: &str) -> Result<()> {
    let has_ids =
        call.params.iter().any(|(name, value)| is_own_id(method, name) && !json::is_empty(value));
    match given_filter(call) {
        Some(given) => refuse_wide_json(call, given),
        None if has_ids && !call.query.is_filtered => Ok(()),
        None => refuse_always_true(&call.query.filter),
    }
}

/// Refuses a write's JSON filter that is always true, or that a portal may take for such.
fn refuse_wide_json(call: &Call, given: &Value) -> Result<()> {
    if let Some(filter) = v3_filter::read(given) {
        refuse_always_true(&filter.and(call.query.filter.clone()))?;
    }
    if has_empty_container(given) {
        return Err(Error::refused(
            "the filter of this write holds an empty list or group, which a portal may take for every record; leave it out",
        ));
    }
    Ok(())
}

/// Whether the parameter `name` holds ids of the method's own resource: `id` or `taskIds` in `tasks.task.delete`. Any other id,
/// such as `entityTypeId`, may stand for all the records of a kind.
fn is_own_id(method: &str, name: &str) -> bool {
    let (name, resource) = (name.replace('_', "").to_ascii_lowercase(), method.rsplit('.').nth(1));
    let stem = name.strip_suffix("id").or_else(|| name.strip_suffix("ids"));
    stem.is_some_and(|stem| {
        stem.is_empty() || resource.is_some_and(|it| it.eq_ignore_ascii_case(stem))
    })
}

/// On 3.0 the verbs `update` and `delete` take a filter in place of an id, so untyped calls are held to the rule too.
fn refuse_unfiltered_bulk_verb(call: &Call) -> Result<()> {
    if call.api != Api::V3 || call.effect == Effect::Read && !is_bulk_verb(&call.method) {
        return Ok(());
    }
    if call.method == "batch" {
        let inner = |command: &Value| {
            let method = command["method"].as_str().unwrap_or_default();
            refuse_unfiltered_bulk_verb(&Call::new(Api::V3, method, &command["query"]))
        };
        return call.params.values().try_for_each(inner);
    }
    match call.params.get(&call.spec.roles.filter) {
        Some(given) if is_bulk_verb(&call.method) && !given.is_null() => {
            let unreadable = || Error::refused("the filter of this write is not a REST 3.0 filter");
            v3_filter::read(given).ok_or_else(unreadable)?;
            refuse_wide_json(call, given)
        }
        _ => Ok(()),
    }
}

/// Whether there is an empty container anywhere. A filter given as JSON is sent as it is, with nothing folded.
fn has_empty_container(value: &Value) -> bool {
    match value {
        Value::Array(list) => list.is_empty() || list.iter().any(has_empty_container),
        Value::Object(map) => map.is_empty() || map.values().any(has_empty_container),
        _ => false,
    }
}

fn is_bulk_verb(method: &str) -> bool {
    method.ends_with(".update") || method.ends_with(".delete")
}
