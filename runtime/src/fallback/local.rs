//! Filters and sorts a classic list that comes whole and can do neither. Only integers and times are compared.

use std::cmp::Ordering;

use jiff::Timestamp;
use serde_json::Value;

use super::{Object, field::MappedField, no_equivalent, value::text_of};
use crate::{
    Result,
    json::decode::parse_integer,
    query::{
        node::{Condition, Node, Operator},
        order::Direction,
    },
};

fn rank(value: &Value) -> Option<i64> {
    let text = text_of(value);
    parse_integer(&text).or_else(|| Some(text.parse::<Timestamp>().ok()?.as_second()))
}

fn operands(condition: &Condition) -> Option<Vec<i64>> {
    condition.operands().iter().map(rank).collect()
}

/// Refuses a filter whose values are not at hand, such as references in a batch.
pub(super) fn check(filter: &Node) -> Result<()> {
    let unranked = filter.conditions().into_iter().find(|is| operands(is).is_none());
    unranked.map_or(Ok(()), |is| Err(no_equivalent(format!("this condition on `{}`", is.field))))
}

/// As in SQL, a comparison with an empty field is neither true nor false.
pub(super) fn holds(node: &Node, row: &Object) -> Option<bool> {
    let decide = |nodes: &[Node], decisive: bool| {
        let outcomes: Vec<_> = nodes.iter().map(|node| holds(node, row)).collect();
        let is_decided = outcomes.contains(&Some(decisive));
        (is_decided || !outcomes.contains(&None)).then_some(is_decided == decisive)
    };
    match node {
        Node::True => Some(true),
        Node::False => Some(false),
        Node::And(nodes) => decide(nodes, false),
        Node::Or(nodes) => decide(nodes, true),
        Node::Not(inner) => holds(inner, row).map(|outcome| !outcome),
        Node::Is(condition) => {
            let (value, operands) = (rank(row.get(&condition.field)?)?, operands(condition)?);
            let (first, last) = (*operands.first()?, *operands.last()?);
            Some(match condition.op {
                Operator::Eq | Operator::In => operands.contains(&value),
                Operator::Ne => value != first,
                Operator::Gt => value > first,
                Operator::Ge => value >= first,
                Operator::Lt => value < first,
                Operator::Le => value <= first,
                Operator::Between => (first..=last).contains(&value),
                Operator::Contains | Operator::Like => return None,
            })
        }
    }
}

pub(super) fn compare(
    keys: &[(MappedField, Direction)],
    left: &Object,
    right: &Object,
) -> Ordering {
    let by = |(field, direction): &(MappedField, Direction)| {
        let of = |row: &Object| row.get(&field.name).and_then(rank);
        let order = of(left).cmp(&of(right));
        if *direction == Direction::Ascending { order } else { order.reverse() }
    };
    keys.iter().map(by).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
