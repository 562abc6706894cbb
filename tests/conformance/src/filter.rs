//! Reads a filter of either API into one tree, so that two representations of it can be compared.

use serde_json::Value;

use crate::{exchange::members, same};

#[derive(Debug)]
pub enum Filter {
    /// `op` is the name of the typed method.
    Is {
        field: String,
        op: &'static str,
        value: Value,
    },
    All(Vec<Filter>),
    Any(Vec<Filter>),
    Not(Box<Filter>),
}

/// Longer prefixes come first. Each has its method, and says whether it negates.
const PREFIXES: [(&str, &str, bool); 15] = [
    ("!=%", "like", true),
    ("!%=", "like", true),
    ("=%", "like", false),
    ("%=", "like", false),
    ("!%", "contains", true),
    ("!@", "is_in", true),
    ("!=", "ne", false),
    (">=", "ge", false),
    ("<=", "le", false),
    ("%", "contains", false),
    ("@", "is_in", false),
    ("!", "ne", false),
    (">", "gt", false),
    ("<", "lt", false),
    ("=", "eq", false),
];

impl Filter {
    pub fn read(filter: &Value, classic: bool) -> Result<Self, String> {
        if classic { Self::read_classic(filter) } else { Self::read_v3(filter) }
    }

    fn is(field: &str, op: &'static str, value: &Value) -> Self {
        let condition = |op| Self::Is { field: field.to_owned(), op, value: value.clone() };
        match (op, value.is_array()) {
            ("eq", true) => condition("is_in"),
            ("ne", true) => Self::Not(Box::new(condition("is_in"))),
            ("is_in", false) => condition("eq"),
            _ => condition(op),
        }
    }

    fn group(any: bool, parts: Vec<Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, any) {
                (Self::All(inner), false) | (Self::Any(inner), true) => flat.extend(inner),
                (other, _) => flat.push(other),
            }
        }
        match <[Self; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) if any => Self::Any(flat),
            Err(flat) => Self::All(flat),
        }
    }

    fn read_v3(filter: &Value) -> Result<Self, String> {
        let each = |parts: &[Value]| parts.iter().map(Self::read_v3).collect::<Result<Vec<_>, _>>();
        match (filter.as_array().map(Vec::as_slice), filter["conditions"].as_array()) {
            (Some([Value::String(field), value]), _) => Ok(Self::is(field, "eq", value)),
            (Some([Value::String(field), Value::String(symbol), value]), _) => {
                let op = match symbol.as_str() {
                    "in" => Some("is_in"),
                    "between" => Some("between"),
                    symbol => {
                        PREFIXES.iter().find(|(prefix, ..)| *prefix == symbol).map(|(_, op, _)| *op)
                    }
                };
                Ok(Self::is(field, op.ok_or(format!("`{symbol}` is no operator"))?, value))
            }
            (Some(parts), _) => Ok(Self::group(false, each(parts)?)),
            (_, Some(parts)) => {
                let group = Self::group(is_or(&filter["logic"]), each(parts)?);
                Ok(if filter["negative"] == true { Self::Not(Box::new(group)) } else { group })
            }
            _ => Err(format!("{filter} is not a 3.0 filter")),
        }
    }

    fn read_classic(filter: &Value) -> Result<Self, String> {
        let (mut any, mut parts) = (false, Vec::new());
        if !filter.is_object() && !filter.is_array() {
            return Err(format!("{filter} is not a classic filter"));
        }
        for (key, value) in members(filter) {
            if key.trim_start_matches(':').eq_ignore_ascii_case("logic") {
                any = is_or(value);
            } else if key.parse::<u32>().is_ok() || key.starts_with("::SUBFILTER") {
                parts.push(Self::read_classic(value)?);
            } else {
                let known = PREFIXES.iter().find(|(prefix, ..)| key.starts_with(prefix));
                // Without a prefix, the portal's ORM reads `%` as a wildcard.
                let is_pattern = value.as_str().is_some_and(|text| text.contains('%'));
                let plain = ("", if is_pattern { "like" } else { "eq" }, false);
                let (prefix, op, negated) = *known.unwrap_or(&plain);
                let condition = Self::is(&key[prefix.len()..], op, value);
                parts.push(if negated { Self::Not(Box::new(condition)) } else { condition });
            }
        }
        Ok(Self::group(any, parts))
    }

    /// Whether `sent` is this documented filter, in any order.
    pub fn is_met_by(&self, sent: &Self, classic: bool) -> bool {
        match (self, sent) {
            (
                Self::Is { field, op, value },
                Self::Is { field: sent_field, op: sent_op, value: sent },
            ) => {
                (field, op) == (sent_field, sent_op)
                    && same::on_the_wire(value, sent, classic).is_ok()
            }
            (Self::All(parts), Self::All(sent)) | (Self::Any(parts), Self::Any(sent)) => {
                parts.len() == sent.len()
                    && parts
                        .iter()
                        .all(|part| sent.iter().any(|sent| part.is_met_by(sent, classic)))
            }
            (Self::Not(inner), Self::Not(sent)) => inner.is_met_by(sent, classic),
            _ => false,
        }
    }
}

fn is_or(logic: &Value) -> bool {
    logic.as_str().is_some_and(|logic| logic.eq_ignore_ascii_case("or"))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn meets(documented: &Value, sent: &Value, classic: bool) -> bool {
        Filter::read(documented, classic)
            .unwrap()
            .is_met_by(&Filter::read(sent, classic).unwrap(), classic)
    }

    #[test]
    fn representations_agree_and_meanings_do_not() {
        let short = json!([["a", 1], ["b", [2, 3]]]);
        assert!(meets(&short, &json!([["b", "in", [2, 3]], ["a", "=", 1]]), false));
        assert!(!meets(&short, &json!([["a", "=", 1]]), false));
        assert!(!meets(&short, &json!({"logic": "or", "conditions": short}), false));
        assert!(meets(&json!({"A": "1", "!B": 2}), &json!({"!=B": 2, "=A": 1}), true));
        assert!(!meets(&json!({">A": 1}), &json!({">=A": 1}), true));
    }
}
