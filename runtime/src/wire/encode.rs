//! Encodes a call as the body that its API takes.

use b24_meta::Dialect;
use serde_json::{Map, Value, json};

use super::{classic_filter, v3_filter};
use crate::{Api, Call, Error, Result, json::decode::read, query::node::Node};

/// The body of a call whose filter is not always false.
pub(crate) fn body(call: &Call) -> Result<Value> {
    let mut params = call.params_with_query();
    if call.is_list {
        return Ok(params.into_values().collect());
    }
    for (name, value) in &call.spec.consts {
        params.entry(name).or_insert_with(|| value.clone());
    }
    if call.query.filter != Node::True {
        let role = &call.spec.roles.filter;
        let filter = filter(call, params.get(role))?;
        params.insert(role.clone(), filter);
    }
    let is_on = |name: &String| params.get(name).and_then(read::<bool>) == Some(true);
    if call.spec.select_all_with.as_ref().is_some_and(is_on) && !call.selected().is_empty() {
        params.insert(call.spec.roles.select.clone(), json!(["*"]));
    }
    split_order(call, &mut params)?;
    Ok(arrange(call, params))
}

/// The typed filter, joined to one that was given as JSON.
fn filter(call: &Call, given: Option<&Value>) -> Result<Value> {
    let foreign = || Error::refused("cannot add conditions to a filter of this shape");
    let spec = &call.spec.filter;
    if call.api == Api::V3 {
        let node = given
            .map_or(Some(Node::True), v3_filter::read)
            .ok_or_else(foreign)?
            .and(call.query.filter.clone());
        if node == Node::False {
            return Err(Error::refused("the filter holds an empty `in`, so it matches nothing"));
        }
        return v3_filter::write(&node, spec.dialect.unwrap_or(Dialect::Tree), call.entity);
    }
    let mut conditions = match given {
        Some(Value::Object(conditions)) => conditions.clone(),
        Some(other) if !other.is_null() && *other != json!([]) => return Err(foreign()),
        _ => Map::new(),
    };
    let dialect = spec.dialect.unwrap_or(Dialect::Prefix);
    classic_filter::Writer { dialect, spec, call }.write(&call.query.filter, &mut conditions)?;
    Ok(Value::Object(conditions))
}

/// Some classic methods sort by two scalars, a field and a direction.
fn split_order(call: &Call, params: &mut Map<String, Value>) -> Result<()> {
    let Some([field_param, direction_param]) = &call.spec.paging.sort else { return Ok(()) };
    let Some(Value::Object(order)) = params.get(&call.spec.roles.order).cloned() else {
        return Ok(());
    };
    if order.len() > 1 {
        return Err(Error::refused("this method sorts by one field only"));
    }
    params.shift_remove(&call.spec.roles.order);
    for (field, direction) in order {
        params.insert(field_param.clone(), field.into());
        params.insert(direction_param.clone(), direction);
    }
    Ok(())
}

/// Puts parameters in their declared order, so that the bytes do not depend on the order of setters.
fn arrange(call: &Call, mut params: Map<String, Value>) -> Value {
    let declared = &call.spec.params;
    let all_declared = params.keys().all(|name| declared.contains(name));
    if call.spec.positional && all_declared {
        let given =
            declared.iter().rposition(|name| params.contains_key(name)).map_or(0, |last| last + 1);
        return declared[..given]
            .iter()
            .map(|name| {
                let blank = || if call.spec.numbers.contains(name) { json!(0) } else { json!([]) };
                params.shift_remove(name).unwrap_or_else(blank)
            })
            .collect();
    }
    if call.spec.positional {
        return Value::Object(params);
    }
    let mut ordered: Map<_, _> =
        declared.iter().filter_map(|name| params.shift_remove_entry(name)).collect();
    ordered.extend(params);
    Value::Object(ordered)
}
