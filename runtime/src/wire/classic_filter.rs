//! Filters in the syntax of the classic API: the operator is a prefix of the key.
//!
//! Classic methods drop what they do not understand, which widens the result. So whatever a dialect cannot say exactly
//! is refused.

use b24_meta::{Dialect, FieldType, FilterSyntax, Keyword};
use jiff::SignedDuration;
use serde_json::{Map, Value};

use super::refusals;
use crate::{
    Call, Error, Result,
    catalog::{EntitySpec, allows, filter_name},
    json::encode::{Encode, Form},
    query::node::{Condition, Node, Operator},
};

pub(crate) struct Writer<'a> {
    pub dialect: Dialect,
    pub spec: &'a FilterSyntax,
    pub call: &'a Call,
}

/// A filter whose negations have been pushed down to its conditions, since no dialect negates a group.
enum Term {
    Is { condition: Condition, negated: bool },
    All(Vec<Term>),
    Any(Vec<Term>),
}

fn term(node: &Node, negated: bool, entity: Option<&EntitySpec>) -> Term {
    let group = |all: bool, terms| if all == negated { Term::Any(terms) } else { Term::All(terms) };
    let terms = |nodes: &[Node]| nodes.iter().map(|node| term(node, negated, entity)).collect();
    match node {
        Node::Is(Condition { field, op: Operator::Between, value }) => {
            let bound =
                |op, at: usize| term(&Node::is(field, op, value[at].clone()), negated, entity);
            group(true, vec![bound(Operator::Ge, 0), bound(Operator::Le, 1)])
        }
        Node::Is(condition) => Term::Is { condition: condition.clone(), negated },
        Node::Not(inner) => term(inner, !negated, entity),
        Node::Or(nodes) => {
            as_list(nodes).filter(|list| allows(entity, &list.field, Operator::In)).map_or_else(
                || group(false, terms(nodes)),
                |condition| Term::Is { condition, negated },
            )
        }
        Node::And(nodes) => group(true, terms(nodes)),
        Node::True => group(true, Vec::new()),
        Node::False => group(false, Vec::new()),
    }
}

/// `a = 1 or a = 2` as `a in [1, 2]`, which every dialect has. Dates are not converted inside a list.
fn as_list(options: &[Node]) -> Option<Condition> {
    let mut list = Condition { field: String::new(), op: Operator::In, value: Value::Null };
    let mut values = Vec::new();
    for option in options {
        let Node::Is(is @ Condition { field, op: Operator::Eq | Operator::In, .. }) = option else {
            return None;
        };
        if !values.is_empty() && *field != list.field {
            return None;
        }
        list.field.clone_from(field);
        values.extend_from_slice(is.operands());
    }
    let is_date = |text: &str| text.parse::<jiff::civil::Date>().is_ok() && text.contains('-');
    let listable =
        |value: &Value| value.is_number() || value.as_str().is_some_and(|text| !is_date(text));
    values.iter().all(listable).then(|| Condition { value: values.into(), ..list })
}

impl Writer<'_> {
    /// Adds `node` to the conditions in `into`, all of which must hold.
    pub(crate) fn write(&self, node: &Node, into: &mut Map<String, Value>) -> Result<()> {
        self.add(&term(node, false, self.call.entity), into)
    }

    fn add(&self, term: &Term, into: &mut Map<String, Value>) -> Result<()> {
        match term {
            Term::All(terms) => terms.iter().try_for_each(|term| self.add(term, into)),
            Term::Any(terms) => {
                let logic = if self.dialect == Dialect::Logic { "logic" } else { "::LOGIC" };
                let mut group = Map::from_iter([(logic.to_owned(), "OR".into())]);
                for term in terms {
                    let mut option = Map::new();
                    self.add(term, &mut option)?;
                    self.nest(option, &mut group, "`or`, or the negation of `and` or `between`")?;
                }
                self.nest(group, into, "`or`")
            }
            Term::Is { condition, negated } => {
                let (prefix, name) = (
                    self.prefix(condition, *negated)?,
                    filter_name(self.call.entity, &condition.field),
                );
                refusals::check(self.call, (prefix, &name), condition, into)?;
                let (key, value) =
                    (format!("{prefix}{name}"), self.operand(&name, condition, &condition.value));
                let Some(earlier) = into.get_mut(&key) else {
                    into.insert(key, value);
                    return Ok(());
                };
                let field = self.call.entity.and_then(|entity| entity.field(&condition.field));
                let is_numeric = field.is_some_and(|field| {
                    matches!(field.kind, FieldType::Int | FieldType::Float | FieldType::Decimal)
                });
                if tighten(prefix, earlier, &value, is_numeric) {
                    return Ok(());
                }
                self.nest(
                    Map::from_iter([(key, value)]),
                    into,
                    &format!("two `{prefix}` conditions on `{name}`"),
                )
            }
        }
    }

    fn nest(
        &self,
        group: Map<String, Value>,
        into: &mut Map<String, Value>,
        need: &str,
    ) -> Result<()> {
        let prefix = match self.dialect {
            Dialect::Logic => "",
            Dialect::Subfilter => "::SUBFILTER-",
            _ => return Err(Error::refused(format!("this method's filter cannot express {need}"))),
        };
        // These groups are read after the dates at the top have been converted, and theirs never are.
        let is_time =
            |value: &Value| value.as_str().is_some_and(|it| it.parse::<jiff::Timestamp>().is_ok());
        if let Some((key, _)) = group.iter().find(|(_, value)| is_time(value))
            && self.dialect == Dialect::Subfilter
        {
            return Err(Error::refused(format!(
                "this method compares dates only outside groups, so not `{key}` within {need}"
            )));
        }
        let free = (0..=into.len())
            .map(|number| format!("{prefix}{number}"))
            .find(|key| !into.contains_key(key));
        into.extend(free.map(|key| (key, Value::Object(group))));
        Ok(())
    }

    fn prefix(&self, condition: &Condition, negated: bool) -> Result<&str> {
        let FilterSyntax { equals, among, not, like, drops, .. } = self.spec;
        let (op, negated) = match (condition.op, negated) {
            (Operator::Eq, true) => (Operator::Ne, false),
            (Operator::Ne, true) => (Operator::Eq, false),
            (Operator::Gt, true) => (Operator::Le, false),
            (Operator::Ge, true) => (Operator::Lt, false),
            (Operator::Lt, true) => (Operator::Ge, false),
            (Operator::Le, true) => (Operator::Gt, false),
            same => same,
        };
        let field = &condition.field;
        let allows = |op: Operator| allows(self.call.entity, field, op);
        let unprefixed = self.dialect == Dialect::Equal;
        let beyond_equality =
            negated || !(op == Operator::Eq || (op == Operator::In && among.is_some()));
        let refusal = || {
            let not = if negated { "not " } else { "" };
            Error::refused(format!("this method cannot filter `{field}` by `{not}{}`", op.name()))
        };
        if !allows(op) || (negated && !allows(Operator::Ne)) || (unprefixed && beyond_equality) {
            return Err(refusal());
        }
        if field.contains('.') {
            return Err(Error::refused(format!(
                "the classic API cannot filter by the path `{field}`"
            )));
        }
        let prefix = match (op, negated) {
            _ if unprefixed => "",
            (Operator::Eq, _) => {
                let own =
                    self.call.entity.and_then(|entity| entity.field(field)?.equals.as_deref());
                own.or(equals.as_deref()).unwrap_or("=")
            }
            (Operator::Ne, _) => not.as_deref().unwrap_or("!="),
            (Operator::In, false) => among.as_deref().unwrap_or("@"),
            (Operator::In, true) if among.is_some() => not.as_deref().unwrap_or("!"),
            (Operator::In, true) => "!@",
            (Operator::Contains, false) => "%",
            (Operator::Contains, true) => "!%",
            (Operator::Like, false) => like.as_deref().unwrap_or("=%"),
            (Operator::Like, true) => "!=%",
            (comparison, _) => comparison.name(),
        };
        if drops.iter().any(|dropped| dropped == prefix) { Err(refusal()) } else { Ok(prefix) }
    }

    /// A JSON boolean has no query-string form, so it would select other rows inside a batch.
    fn operand(&self, field: &str, condition: &Condition, value: &Value) -> Value {
        let seconds = self.call.query.time_shift.unwrap_or(0);
        match value {
            Value::Bool(flag) => {
                let form = if refusals::is_custom(field) { Form::Bit } else { Form::Yn };
                flag.encode(form).unwrap_or_default()
            }
            Value::Null if self.spec.null_as_empty => "".into(),
            Value::String(_) if seconds != 0 => {
                let shift =
                    |at: jiff::Timestamp| at.checked_add(SignedDuration::from_secs(seconds)).ok();
                let shifted = self.call.instant(condition, value).and_then(shift);
                shifted.and_then(|at| at.encode(Form::Plain).ok()).unwrap_or_else(|| value.clone())
            }
            Value::Array(values) => {
                values.iter().map(|value| self.operand(field, condition, value)).collect()
            }
            other => other.clone(),
        }
    }
}

/// Merges a second condition into one with the same key, where one value can say both.
///
/// Digits in a string are a number only if the field `is_numeric`: as text, "9" comes after "10".
fn tighten(prefix: &str, earlier: &mut Value, later: &Value, is_numeric: bool) -> bool {
    let number = |value: &Value| match value {
        Value::String(text) => text.parse().ok().filter(|_| is_numeric),
        other => other.to_string().parse().ok(),
    };
    let instant = |value: &Value| value.as_str()?.parse::<jiff::Timestamp>().ok();
    let numbers: Option<(crate::Decimal, crate::Decimal)> = number(earlier).zip(number(later));
    let order =
        numbers.map(|(a, b)| b.cmp(&a)).or_else(|| Some(instant(later)?.cmp(&instant(earlier)?)));
    let later_is_tighter = match (prefix, order) {
        (">" | ">=", Some(order)) => order.is_gt(),
        ("<" | "<=", Some(order)) => order.is_lt(),
        _ => return earlier == later,
    };
    if later_is_tighter {
        earlier.clone_from(later);
    }
    true
}
