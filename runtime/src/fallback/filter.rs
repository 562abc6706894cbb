//! A 3.0 filter and order in classic names and values.

use serde_json::Value;

use super::{
    field::MappedField,
    no_equivalent,
    portal_fields::KnownFields,
    rules::KEY,
    table::Table,
    value::{ValueType, text_of},
};
use crate::{
    Call, Error, Result,
    query::{
        node::{Condition, Node, Operator},
        order::Direction,
    },
    wire::v3_filter,
};

/// A call's whole filter, typed and JSON.
pub(crate) fn combined(call: &Call) -> Result<Node> {
    let given = call.params.get(&call.spec.roles.filter).map_or(Some(Node::True), v3_filter::read);
    let foreign =
        || Error::refused(r#"`filter` is not a REST 3.0 filter, such as [["id", ">", 5]]"#);
    Ok(given.ok_or_else(foreign)?.and(call.query.filter.clone()))
}

/// Translates conditions, and notes the fields that they name.
pub(super) struct Translator<'a> {
    pub table: &'a Table,
    pub known: &'a KnownFields<'a>,
    pub fields: Vec<MappedField>,
}

impl Translator<'_> {
    /// `negated` says that an odd number of negations stands above `node`.
    pub(super) fn node(&mut self, node: &Node, negated: bool) -> Result<Node> {
        let mut each = |nodes: &[Node]| -> Result<Vec<Node>> {
            nodes.iter().map(|node| self.node(node, negated)).collect()
        };
        Ok(match node {
            Node::True | Node::False => node.clone(),
            Node::And(nodes) => Node::all(each(nodes)?),
            Node::Or(nodes) => Node::any(each(nodes)?),
            Node::Not(inner) => self.node(inner, !negated)?.negated(),
            Node::Is(condition) => {
                let key = &condition.field;
                let field = self.table.field(key, self.known).filter(|field| field.filterable);
                let field = field.ok_or_else(|| no_equivalent(format!("a filter on `{key}`")))?;
                let classic = self.condition(&field, condition, negated)?;
                self.fields.push(field);
                classic
            }
        })
    }

    fn condition(&self, field: &MappedField, condition: &Condition, negated: bool) -> Result<Node> {
        let Condition { field: key, op, value } = condition;
        let refuse = |what: &str| Err(no_equivalent(format!("{what} on `{key}`")));
        let is = |op, value| Node::is(&field.query_name, op, value);
        // Where 3.0 has the same filters, the two must also agree on records that hold nothing.
        let may_differ = self.table.rules.own.same_queries && !field.rule.filled;
        let membership = matches!(op, Operator::Eq | Operator::In);
        if field.list
            && field.rule.operators.is_none()
            && (negated || !membership || value.is_null())
        {
            return refuse("anything but `=` and `in` with a value");
        }
        if value.is_null() {
            return match (op, self.table.rules.own.same_queries, field.kind) {
                (Operator::Eq | Operator::Ne, true, _) => Ok(is(*op, Value::Null)),
                (Operator::Eq | Operator::Ne, false, ValueType::DateTime) => Ok(is(*op, "".into())),
                _ => refuse("a comparison with null"),
            };
        }
        match (op, value.as_array()) {
            (Operator::Contains | Operator::Like, _) if field.kind != ValueType::Text => {
                refuse("a text search")
            }
            _ if may_differ && field.kind == ValueType::Text && negated && membership => {
                refuse("a negated `=` or `in` (which would let in empty values; use `!=`)")
            }
            (Operator::Eq | Operator::Ne, _) if may_differ && value == "" => {
                refuse("a comparison with \"\" (which would include null; compare with null)")
            }
            // A classic `= 0` also matches null.
            (Operator::Eq | Operator::Ne, _)
                if may_differ && is_zero(field, value) && negated == (*op == Operator::Ne) =>
            {
                let zero = is(Operator::Ge, 0.into()).and(is(Operator::Le, 0.into()));
                Ok(if negated { zero.negated() } else { zero })
            }
            (Operator::In | Operator::Between, Some(values)) => {
                let operands = values.iter().map(|value| operand(field, value));
                let operands = operands.collect::<Result<Vec<_>>>()?;
                // Dates inside a list are not converted.
                Ok(
                    if *op == Operator::In
                        && matches!(field.kind, ValueType::Date | ValueType::DateTime)
                    {
                        Node::any(operands.into_iter().map(|date| is(Operator::Eq, date)))
                    } else {
                        is(*op, operands.into())
                    },
                )
            }
            _ => Ok(is(*op, operand(field, value)?)),
        }
    }
}

/// A custom boolean is stored as a number.
fn is_zero(field: &MappedField, value: &Value) -> bool {
    match field.kind {
        _ if field.list => false,
        ValueType::Int | ValueType::Number => text_of(value).parse() == Ok(0.0),
        ValueType::Bool => field.is_custom && value == false,
        _ => false,
    }
}

fn operand(field: &MappedField, value: &Value) -> Result<Value> {
    match field.write_value(value)? {
        // Booleans have a form of their own in filters, which `wire::classic_filter` applies.
        _ if value.is_boolean() => Ok(value.clone()),
        // An empty operand makes some classic methods drop the condition.
        none if none == "" && !field.rule.values.is_empty() => {
            Err(no_equivalent(format!("a filter on `{}` being {value}", field.key)))
        }
        classic => Ok(classic),
    }
}

/// Whether a filter's key, which the portal converts by rule instead of looking it up, would come out as another name.
pub(super) fn is_mangled(field: &MappedField) -> bool {
    let rest = field.name.split_once('_').map_or("", |(_, rest)| rest);
    field.is_custom && rest.contains(char::is_alphabetic)
}

/// The sort keys of `call`, which end with the id as they do on 3.0.
pub(super) fn order(
    call: &Call,
    table: &Table,
    known: &KnownFields<'_>,
) -> Result<Vec<(MappedField, Direction)>> {
    let mut keys = Vec::new();
    for (key, direction) in call.order()? {
        let field = table.field(&key, known).filter(|field| field.sortable);
        keys.push((field.ok_or_else(|| no_equivalent(format!("an order by `{key}`")))?, direction));
    }
    if !keys.iter().any(|(field, _)| field.key == KEY) {
        keys.push((table.key()?, Direction::Ascending));
    }
    Ok(keys)
}
