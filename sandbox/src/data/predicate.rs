use std::cmp::Ordering;
use std::sync::Arc;

use serde_json::Value;

use super::{Field, Row, Store, is_blank};

/// A parsed filter of either API. It follows SQL: a comparison with null is unknown, and so is its negation.
#[derive(Clone, Debug)]
pub(crate) enum Predicate {
    All(Vec<Predicate>),
    Any(Vec<Predicate>),
    Not(Box<Predicate>),
    /// On a multiple field, some element passes the test.
    Field(Arc<Field>, Test),
    /// Some record behind the relation matches.
    Related(Arc<Field>, Box<Predicate>),
}

#[derive(Clone, Debug)]
pub(crate) enum Test {
    In(Vec<Value>),
    Above {
        bound: Value,
        inclusive: bool,
    },
    Below {
        bound: Value,
        inclusive: bool,
    },
    /// A pattern with `%` and `_`, in which a backslash escapes. Case is ignored.
    Like(String),
    Blank,
}

impl Test {
    /// The test for `=`, `>`, `>=`, `<` or `<=`.
    pub(crate) fn comparing(operator: &str, bound: Value) -> Self {
        let inclusive = operator.ends_with('=');
        match operator.as_bytes().first() {
            Some(b'>') => Self::Above { bound, inclusive },
            Some(b'<') => Self::Below { bound, inclusive },
            _ => Self::In(vec![bound]),
        }
    }

    pub(crate) fn passes(&self, value: &Value) -> Option<bool> {
        let beyond = |bound, side, inclusive| match compare(value, bound) {
            Ordering::Equal => inclusive,
            ordering => ordering == side,
        };
        Some(match (self, value) {
            (Self::Blank, _) => is_blank(value),
            (_, Value::Null) => return None,
            (_, Value::Array(items)) => items.iter().any(|item| self.passes(item) == Some(true)),
            (Self::In(options), _) => options.iter().any(|option| compare(value, option).is_eq()),
            (Self::Above { bound, inclusive }, _) => beyond(bound, Ordering::Greater, *inclusive),
            (Self::Below { bound, inclusive }, _) => beyond(bound, Ordering::Less, *inclusive),
            (Self::Like(pattern), _) => like(pattern, &crate::php::to_text(value)),
        })
    }
}

impl Predicate {
    pub(crate) const EVERYTHING: Self = Self::All(Vec::new());

    pub(crate) fn equals(field: &Arc<Field>, value: impl Into<Value>) -> Self {
        Self::Field(field.clone(), Test::In(vec![value.into()]))
    }

    /// Compares what a row stores under `key`. A missing flag counts as false.
    pub(crate) fn stored(key: &str, value: impl Into<Value>) -> Self {
        let value = value.into();
        let kind = if value.is_boolean() { super::Kind::Bool } else { super::Kind::Any };
        Self::equals(&Arc::new(Field::new(key, kind, false)), value)
    }

    pub(crate) fn negated_if(self, negative: bool) -> Self {
        if negative { Self::Not(Box::new(self)) } else { self }
    }

    pub(crate) fn matches(&self, store: &Store, row: &Row) -> bool {
        matches!(self.evaluate(store, Some(row)), Some(true))
    }

    /// `row` is `None` behind an empty relation, where every column is null.
    fn evaluate(&self, store: &Store, row: Option<&Row>) -> Option<bool> {
        match (self, row) {
            (Self::All(parts), _) => settle(parts, false, store, row),
            (Self::Any(parts), _) => settle(parts, true, store, row),
            (Self::Not(inner), _) => inner.evaluate(store, row).map(|outcome| !outcome),
            (Self::Field(field, test), Some(row)) => test.passes(&field.read(row)),
            (Self::Field(_, test), None) => test.passes(&Value::Null),
            (Self::Related(field, inner), _) => {
                match row.map(|row| store.related(field, row)).unwrap_or_default().as_slice() {
                    [] if field.multiple => Some(inner.evaluate(store, None).unwrap_or(false)),
                    [] => inner.evaluate(store, None),
                    [only] => inner.evaluate(store, Some(only)),
                    several => Some(several.iter().any(|related| inner.matches(store, related))),
                }
            }
        }
    }
}

/// AND or OR: one `decisive` part settles the group, otherwise an unknown part leaves it unknown.
fn settle(parts: &[Predicate], decisive: bool, store: &Store, row: Option<&Row>) -> Option<bool> {
    let mut outcome = Some(!decisive);
    for part in parts {
        match part.evaluate(store, row) {
            Some(value) if value == decisive => return Some(decisive),
            Some(_) => {}
            None => outcome = None,
        }
    }
    outcome
}

/// The order of stored values, with null first. Date-times share one offset, so they compare as text.
pub(crate) fn compare(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => match (left.as_i64(), right.as_i64()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => left.as_f64().partial_cmp(&right.as_f64()).unwrap_or(Ordering::Equal),
        },
        (Value::String(left), Value::String(right)) => left.cmp(right),
        (Value::Bool(left), Value::Bool(right)) => left.cmp(right),
        _ if left == right => Ordering::Equal,
        (Value::Null, _) => Ordering::Less,
        (_, Value::Null) => Ordering::Greater,
        _ => left.to_string().cmp(&right.to_string()),
    }
}

fn like(pattern: &str, text: &str) -> bool {
    let text: Vec<char> = text.to_lowercase().chars().collect();
    // `reachable[n]`: the pattern so far matches the first `n` characters.
    let mut reachable = vec![false; text.len() + 1];
    reachable[0] = true;
    let pattern = pattern.to_lowercase();
    let mut symbols = pattern.chars();
    while let Some(symbol) = symbols.next() {
        if symbol == '%' {
            (1..reachable.len()).for_each(|n| reachable[n] |= reachable[n - 1]);
            continue;
        }
        let literal = if symbol == '\\' { symbols.next().unwrap_or(symbol) } else { symbol };
        for n in (1..reachable.len()).rev() {
            reachable[n] = reachable[n - 1] && (symbol == '_' || text[n - 1] == literal);
        }
        reachable[0] = false;
    }
    reachable[text.len()]
}

#[cfg(test)]
mod tests {
    use super::like;

    #[test]
    fn like_knows_wildcards_and_escapes() {
        assert!(like("a%C", "abbc") && like("a_c", "abc") && like("%", "") && like(r"5\%", "5%"));
        assert!(!like("a_c", "ac") && !like("b%", "abc") && !like(r"5\%", "55") && !like("", "a"));
    }
}
