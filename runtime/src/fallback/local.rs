//! Filters and sorts a classic list that comes whole and can do neither. Only integers and times are compared.

use std::cmp::Ordering;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::{Object, field::MappedField, no_equivalent, value::text_of};
use crate::{
    Result,
    json::decode::parse_integer,
    matching::{Context, Matcher, Meaning, Verdict},
    query::{
        node::{Condition, Node},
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

/// Keeps the rows that meet `filter`.
pub(super) fn retain(filter: &Node, rows: &mut Vec<Object>) {
    let matcher =
        Matcher::new(filter, Context { entity: None, omitted_if_empty: &[], shifts_times: false });
    rows.retain(|row| matcher.verdict(&json!(row).to_string(), Meaning::Caller) == Verdict::Yes);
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
