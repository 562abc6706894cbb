//! Decides whether a filter lets every record through, such as `id > 5 | id <= 5`.
//!
//! A condition changes its answer only at its own operands. So it is enough to try, for each field, those operands and
//! one value in every gap around them. Empty fields are not tried: a filter that spares only those is no safer.

use std::cmp::Ordering;

use serde_json::Value;

use super::node::{Condition, Node, Operator};
use crate::{Decimal, json::decode::parse_bool};

/// Evaluations to spend before giving up, which counts as "always true".
const BUDGET: usize = 200_000;

#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
enum Point {
    Empty,
    Flag(bool),
    Number(Decimal),
    Text(String),
}

impl Point {
    fn new(value: &Value) -> Self {
        match value {
            Value::Null => Self::Empty,
            Value::Bool(flag) => Self::Flag(*flag),
            Value::String(text) if text == "Y" || text == "N" => {
                Self::Flag(parse_bool(text) == Some(true))
            }
            Value::String(text) => Self::Text(text.clone()),
            other => other
                .to_string()
                .parse()
                .map_or_else(|_| Self::Text(other.to_string()), Self::Number),
        }
    }

    /// The point and its neighbours. Between two integers there is nothing else to try.
    fn around(self, whole: bool) -> Vec<Self> {
        match self {
            Self::Empty => vec![Self::Empty, Self::Text("\0".to_owned())],
            Self::Flag(_) => vec![Self::Flag(false), Self::Flag(true)],
            Self::Number(number) => {
                let step = Decimal::new(1, if whole { 0 } else { 12 });
                let near = [number.checked_sub(step), Some(number), number.checked_add(step)];
                let possible = |n: &Decimal| !whole || i64::try_from(n.mantissa()).is_ok();
                near.into_iter().flatten().filter(possible).map(Self::Number).collect()
            }
            Self::Text(text) => [String::new(), format!("{text}\0"), text].map(Self::Text).into(),
        }
    }
}

fn holds(condition: &Condition, point: &Point) -> bool {
    let order = |operand: &Value| point.cmp(&Point::new(operand));
    let first = || condition.operands().first().map_or(Ordering::Equal, order);
    match condition.op {
        Operator::Eq | Operator::In => {
            condition.operands().iter().any(|operand| order(operand).is_eq())
        }
        Operator::Ne => first().is_ne(),
        Operator::Gt => first().is_gt(),
        Operator::Ge => first().is_ge(),
        Operator::Lt => first().is_lt(),
        Operator::Le => first().is_le(),
        Operator::Between => {
            first().is_ge() && condition.operands().last().is_none_or(|high| order(high).is_le())
        }
        Operator::Contains | Operator::Like => {
            first().is_eq()
                || condition.value.as_str().is_some_and(|text| text.trim_matches('%').is_empty())
        }
    }
}

/// `node` for records whose `field` is `point`.
fn given(node: &Node, field: &str, point: &Point) -> Node {
    match node {
        Node::Is(condition) if condition.field == field => {
            if holds(condition, point) {
                Node::True
            } else {
                Node::False
            }
        }
        Node::And(nodes) => Node::all(nodes.iter().map(|node| given(node, field, point))),
        Node::Or(nodes) => Node::any(nodes.iter().map(|node| given(node, field, point))),
        Node::Not(inner) => given(inner, field, point).negated(),
        other => other.clone(),
    }
}

fn can_fail(node: &Node, budget: &mut usize) -> bool {
    let conditions = node.conditions();
    let Some(field) = conditions.first().map(|condition| condition.field.as_str()) else {
        return *node == Node::False;
    };
    let values =
        || conditions.iter().filter(|each| each.field == field).flat_map(|each| each.operands());
    let whole = values().all(|value| !value.is_f64());
    let mut points: Vec<Point> =
        values().flat_map(|value| Point::new(value).around(whole)).collect();
    points.sort();
    points.dedup();
    points.iter().any(|point| {
        *budget = budget.saturating_sub(conditions.len());
        *budget > 0 && can_fail(&given(node, field, point), budget)
    })
}

impl Node {
    pub(crate) fn is_always_true(&self) -> bool {
        !can_fail(self, &mut { BUDGET })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn id(op: Operator, value: Value) -> Node {
        Node::is("id", op, value)
    }

    #[test]
    fn complements_are_always_true() {
        let title = || Node::is("title", Operator::Eq, json!("a"));
        for node in [
            Node::True,
            id(Operator::In, json!([])).negated(),
            id(Operator::Gt, json!(5)).or(id(Operator::Le, json!(5))),
            id(Operator::Ge, json!(6)).or(id(Operator::Le, json!(5))),
            id(Operator::Ne, json!(1)).or(id(Operator::Ne, json!(2))),
            id(Operator::Ge, json!(i64::MIN)),
            id(Operator::Between, json!([9, 1])).negated(),
            title()
                .and(id(Operator::Eq, json!(1)))
                .or(title().negated())
                .or(id(Operator::Ne, json!(1))),
            Node::is("open", Operator::In, json!([true, false])),
            Node::is("title", Operator::Like, json!("%")),
        ] {
            assert!(node.is_always_true(), "{node:?}");
        }
    }

    #[test]
    fn a_filter_that_spares_any_value_is_not() {
        for node in [
            Node::False,
            id(Operator::Gt, json!(0)),
            id(Operator::Gt, json!(5)).or(id(Operator::Lt, json!(5))),
            id(Operator::Ge, json!(6.0)).or(id(Operator::Le, json!(5.0))),
            id(Operator::In, (1..5000).collect()),
            id(Operator::Ne, json!(1)).or(Node::is("title", Operator::Ne, json!("a"))),
        ] {
            assert!(!node.is_always_true(), "{node:?}");
        }
    }
}
