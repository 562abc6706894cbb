//! Compares what the client does with and without its check of rows.

use serde_json::Value;

use crate::{exchange::Case, request::names};

/// The check may only add to the selection.
pub fn compare_requests(case: &Case<'_>, report: &Value) -> Result<(), String> {
    let select = &case.request.description.roles.select;
    let [(plain, asked), (checked, extended)] = [report, &report["checked"]].map(|report| {
        let mut parameters = case.parameters(&report["sent"][0]["body"]);
        let selected = names(&parameters.shift_remove(select).unwrap_or_default());
        (parameters, selected)
    });
    if plain == checked && asked.is_subset(&extended) {
        Ok(())
    } else {
        Err(format!("with the check of rows, {} is sent", report["checked"]["sent"][0]["body"]))
    }
}

/// What the check holds against the documented reply.
pub fn alarm(report: &Value) -> Option<String> {
    let rows = |report: &Value| report["output"]["items"].as_array().map(Vec::len);
    match (report["error"].as_str(), report["checked"]["error"].as_str()) {
        (None, Some(error)) => Some(error.to_owned()),
        _ => (rows(report) != rows(&report["checked"])).then(|| "a row is dropped".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn an_error_and_a_dropped_row_are_alarms() {
        let with = |checked| alarm(&json!({ "output": { "items": [{}] }, "checked": checked }));
        assert_eq!(with(json!({ "output": { "items": [{}] } })), None);
        assert_eq!(with(json!({ "output": { "items": [] } })).unwrap(), "a row is dropped");
        assert_eq!(with(json!({ "error": "on `ID`" })).unwrap(), "on `ID`");
    }
}
