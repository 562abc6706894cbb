//! Filters in the syntax of REST 3.0.

use b24_meta::{Dialect, Keyword};
use serde_json::{Value, json};

use crate::{
    Error, Result,
    catalog::{EntitySpec, allows, filter_name},
    json::placeholder::Placeholder,
    query::node::{Condition, Node, Operator},
};

/// Writes a filter that is neither always true nor always false.
pub(crate) fn write(node: &Node, dialect: Dialect, entity: Option<&EntitySpec>) -> Result<Value> {
    if let Some(search) = node.conditions().iter().find(|each| !each.op.is_on_v3()) {
        let Condition { field, op, .. } = search;
        return Err(Error::refused(format!(
            "REST 3.0 has no `{}` (used on `{field}`); use the classic method to search text",
            op.name()
        )));
    }
    if let Some(ignored) = node.conditions().iter().find(|is| !allows(entity, &is.field, is.op)) {
        let (field, symbol) = (&ignored.field, ignored.op.name());
        return Err(Error::refused(format!("this method cannot filter `{field}` by `{symbol}`")));
    }
    let parts = node.conjuncts();
    let plain = parts.iter().all(|part| matches!(part, Node::Is(_)));
    match (dialect, parts) {
        (Dialect::Bare, [only]) if plain => Ok(write_node(only, entity)),
        (Dialect::Bare, _) => Err(Error::refused("this method takes exactly one filter condition")),
        (Dialect::Flat, _) if !plain => Err(Error::refused(
            "this method's filter takes no `or` and no `not`; join conditions with `and`",
        )),
        // Always a list, so that a `tail` cursor is never joined into an `or`.
        _ => Ok(parts.iter().map(|part| write_node(part, entity)).collect()),
    }
}

/// Writes a filter that only the classic API can apply, for a prepared call to keep until it is translated.
pub(crate) fn write_stored(node: &Node) -> Value {
    node.conjuncts().iter().map(|part| write_node(part, None)).collect()
}

fn write_node(node: &Node, entity: Option<&EntitySpec>) -> Value {
    let (negative, inner) =
        if let Node::Not(inner) = node { (true, &**inner) } else { (false, node) };
    let (logic, members) = match inner {
        Node::Is(Condition { field, op, value }) if !negative => {
            return json!([filter_name(entity, field), op.name(), value]);
        }
        Node::Or(members) => ("or", members.as_slice()),
        other => ("and", other.conjuncts()),
    };
    let mut group = json!({ "type": "filter", "logic": logic });
    if negative {
        group["negative"] = true.into();
    }
    group["conditions"] = members.iter().map(|member| write_node(member, entity)).collect();
    group
}

/// Reads a filter that was given as JSON. `None` if it is not a 3.0 filter.
pub(crate) fn read(filter: &Value) -> Option<Node> {
    read_with(filter, Operator::is_on_v3)
}

/// Reads what [`write_stored`] wrote.
pub(crate) fn read_stored(filter: &Value) -> Option<Node> {
    read_with(filter, |_| true)
}

fn read_with(filter: &Value, allows: fn(Operator) -> bool) -> Option<Node> {
    let read = |part| read_with(part, allows);
    match filter {
        Value::Null => Some(Node::True),
        Value::Array(parts) => match parts.as_slice() {
            [Value::String(field), Value::String(symbol), value] => {
                let op = Operator::from_name(symbol).filter(|op| allows(*op))?;
                let shaped = match (op, value.as_array()) {
                    _ if Placeholder::from_value(value).is_some() => true,
                    (Operator::Between, bounds) => bounds.is_some_and(|bounds| bounds.len() == 2),
                    (op, list) => (op == Operator::In) == list.is_some(),
                };
                shaped.then(|| Node::is(field, op, value.clone()))
            }
            [Value::String(field), value] => Some(Node::is(
                field,
                if value.is_array() { Operator::In } else { Operator::Eq },
                value.clone(),
            )),
            parts => Some(Node::all(parts.iter().map(read).collect::<Option<Vec<_>>>()?)),
        },
        Value::Object(group) if group.is_empty() => Some(Node::True),
        Value::Object(group) => {
            let members = group.get("conditions")?.as_array()?;
            let members = members.iter().map(read).collect::<Option<Vec<_>>>()?;
            // A portal reads a group without conditions as no constraint, whatever its logic.
            if members.is_empty() {
                return Some(Node::True);
            }
            let joined = match group.get("logic").map_or(Some("and"), Value::as_str)? {
                logic if logic.eq_ignore_ascii_case("and") => Node::all(members),
                logic if logic.eq_ignore_ascii_case("or") => Node::any(members),
                _ => return None,
            };
            let negative = group.get("negative").map_or(Some(false), Value::as_bool)?;
            Some(if negative { joined.negated() } else { joined })
        }
        _ => None,
    }
}
