//! What a user's check expects of a result.

use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json_path::JsonPath;

/// Without a condition, the path must match something.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Expectation {
    path: JsonPath,
    /// Every match is this.
    #[serde(default, deserialize_with = "present")]
    equals: Option<Value>,
    /// Some match is this.
    #[serde(default, deserialize_with = "present")]
    includes: Option<Value>,
    /// Every match is a number no less than this.
    #[serde(default, deserialize_with = "present")]
    min: Option<f64>,
    /// Every match is a number no greater than this.
    #[serde(default, deserialize_with = "present")]
    max: Option<f64>,
    /// There are exactly so many matches.
    #[serde(default, deserialize_with = "present")]
    count: Option<usize>,
}

/// `equals: null` is a condition, and `min:` with no number a mistake. Neither is the lack of a condition.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    value: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(value).map(Some)
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.parse().ok())
}

/// The classic API writes `5` as `"5"`, and `true` as `"Y"` or `"1"`.
fn is_like(found: &Value, expected: &Value) -> bool {
    match expected {
        Value::Number(_) => number(found) == number(expected),
        Value::Bool(true) => crate::metadata::values::flag(found),
        Value::Bool(false) => {
            *found == false || *found == 0 || matches!(found.as_str(), Some("N" | "0" | "false"))
        }
        _ => found == expected,
    }
}

impl Expectation {
    /// How the result falls short, if it does.
    pub fn violation(&self, result: &Value) -> Option<String> {
        let (path, found) = (&self.path, self.path.query(result).all());
        match self.count {
            Some(count) if count != found.len() => {
                return Some(format!("{path} matches {} values, not {count}", found.len()));
            }
            None if found.is_empty() => return Some(format!("{path} matches nothing")),
            _ => {}
        }
        if let Some(wanted) =
            self.includes.as_ref().filter(|it| !found.iter().any(|value| is_like(value, it)))
        {
            return Some(format!("{path} does not include {wanted}"));
        }
        let (value, wanted) = found.iter().find_map(|value| Some((value, self.unmet(value)?)))?;
        Some(format!("{path} is {:.80}, and should be {wanted}", value.to_string()))
    }

    fn unmet(&self, value: &Value) -> Option<String> {
        let unequal =
            self.equals.as_ref().filter(|wanted| !is_like(value, wanted)).map(Value::to_string);
        let low = self.min.filter(|min| !number(value).is_some_and(|found| found >= *min));
        let high = self.max.filter(|max| !number(value).is_some_and(|found| found <= *max));
        unequal
            .or(low.map(|min| format!("at least {min}")))
            .or(high.map(|max| format!("at most {max}")))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_condition_can_pass_and_can_fail() {
        let result =
            json!([{ "ID": "5", "ON": "Y", "X": null }, { "ID": "7", "ON": "N", "X": null }]);
        for (path, key, good, bad) in [
            ("$[0].ID", "equals", json!(5), json!(7)),
            ("$[0].ON", "equals", json!(true), json!(false)),
            ("$[1].ON", "equals", json!(false), json!(null)),
            ("$[*].X", "equals", json!(null), json!(false)),
            ("$[*].ID", "includes", json!(7), json!(6)),
            ("$[*].ID", "min", json!(5), json!(6)),
            ("$[*].ID", "max", json!(7), json!(6)),
            ("$[9]", "count", json!(0), json!(1)),
            ("$", "path", json!("$[1]"), json!("$[2]")),
        ] {
            let violation = |value| {
                Expectation::deserialize(json!({ "path": path, key: value }))
                    .unwrap()
                    .violation(&result)
            };
            assert_eq!(violation(good), None);
            assert!(violation(bad).is_some(), "{path} {key}");
        }
    }
}
