//! When two JSON values say the same. This shares no code with the runtime's codecs.

use b24::jiff::{
    Timestamp,
    civil::{Date, DateTime},
    tz::TimeZone,
};
use serde_json::Value;

use crate::exchange::members;

pub fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub fn number(value: &Value) -> Option<f64> {
    text(value).parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn flag(value: &Value) -> Option<bool> {
    match text(value).as_str() {
        "true" | "Y" | "1" => Some(true),
        "false" | "N" | "0" => Some(false),
        _ => None,
    }
}

/// The time on the clock, whatever zone follows it. A date alone is its midnight.
pub fn wall_clock(value: &Value) -> Option<DateTime> {
    let text = value.as_str().filter(|text| text.contains(['-', '.']))?;
    let dotted = || DateTime::strptime("%d.%m.%Y %H:%M:%S", text).ok();
    let dotted_date = || Date::strptime("%d.%m.%Y", text).ok().map(DateTime::from);
    text.trim_end_matches('Z').parse().ok().or_else(dotted).or_else(dotted_date)
}

/// The instant, taking a time without a zone as that of a portal in UTC.
pub fn instant(value: &Value) -> Option<Timestamp> {
    value.as_str()?.parse().ok().or_else(|| TimeZone::UTC.to_timestamp(wall_clock(value)?).ok())
}

/// Any of PHP's representations of "no value".
pub fn is_nothing(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => true,
        Value::String(text) => text.is_empty(),
        Value::Array(_) | Value::Object(_) => members(value).is_empty(),
        Value::Bool(true) | Value::Number(_) => false,
    }
}

/// Whether a portal takes `sent` as it takes `documented`; if not, where they differ.
pub fn on_the_wire(documented: &Value, sent: &Value, classic: bool) -> Result<(), String> {
    let is_container = |value: &Value| value.is_array() || value.is_object();
    match (is_container(documented), sent.as_array().map(Vec::as_slice)) {
        (true, _) if is_container(sent) => {
            let (documented, sent) = (members(documented), members(sent));
            if let Some((key, _)) =
                sent.iter().find(|(key, _)| documented.iter().all(|(known, _)| known != key))
            {
                return Err(format!(".{key} is sent, and is not in the example"));
            }
            documented.iter().try_for_each(|(key, value)| {
                let (_, sent) = sent
                    .iter()
                    .find(|(sent, _)| sent == key)
                    .ok_or(format!(".{key} is not sent"))?;
                on_the_wire(value, sent, classic).map_err(|fault| format!(".{key}{fault}"))
            })
        }
        (false, Some([only])) if classic => on_the_wire(documented, only, classic),
        _ if is_same_scalar(documented, sent, classic) => Ok(()),
        _ => Err(format!(" is sent as {sent}, and documented as {documented}")),
    }
}

fn is_same_scalar(documented: &Value, sent: &Value, classic: bool) -> bool {
    let numeric = classic || documented.is_number() && sent.is_number();
    // A date field drops the time that it is given.
    let same_day = || {
        text(sent).len() == 10
            && wall_clock(documented).is_some_and(|at| at.date().to_string() == *sent)
    };
    documented == sent
        || numeric && number(documented).is_some() && number(documented) == number(sent)
        || instant(documented).is_some() && instant(documented) == instant(sent)
        || same_day()
        // `"Y"` and `1` are not interchangeable, but a JSON boolean has no form in a batch and must become one of them.
        || classic && documented.is_boolean() && documented.as_bool() == flag(sent)
        || classic && *documented == "" && sent.is_null()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_representations_that_a_portal_treats_alike_agree() {
        let agree = |documented, sent, classic| on_the_wire(&documented, &sent, classic).is_ok();
        assert!(agree(json!({"a": "5", "b": []}), json!({"b": {}, "a": 5}), true));
        assert!(agree(
            json!("2026-01-01T03:00:00+03:00"),
            json!("2026-01-01T00:00:00+00:00"),
            false
        ));
        assert!(!agree(
            json!("2026-01-01T03:00:00+03:00"),
            json!("2026-01-01T03:00:00+00:00"),
            false
        ));
        assert!(!agree(json!("5"), json!(5), false));
        assert!(!agree(json!("Y"), json!(true), true) && !agree(json!("Y"), json!(1), true));
        assert!(
            !agree(json!({"a": 1}), json!({"a": 1, "b": 2}), true)
                && !agree(json!([1, 2]), json!([1]), true)
        );
    }
}
