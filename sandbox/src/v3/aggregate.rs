use serde_json::{Value, json};

use super::{View, errors};
use crate::data::{Field, Kind, Row, compare};
use crate::php;
use crate::refusal::Outcome;
use crate::state::State;

impl View {
    pub(super) fn aggregate(&self, state: &mut State) -> Outcome {
        let select = self
            .call
            .param("select")
            .ok_or_else(|| errors::invalid_request("select", "is required"))?;
        state.log.counts.counting_queries += 1;
        let query = self.query(vec![self.filter(state)?.0]);
        if self.is_crm() {
            if *select != json!({"count": ["id"]}) {
                return Err(errors::invalid_request("select", r#"can only be {"count": ["id"]}"#));
            }
            return Ok(self.wrap(json!({"count": {"id": state.store.count(&query)}}), "result"));
        }
        let rows = state.store.page(&query, 0, usize::MAX);
        let mut result = Value::Null;
        for (function, fields) in php::entries(select.clone()) {
            // In the alias form the keys are the fields, and the reply ignores the aliases.
            let aliased = fields.as_object().map(|aliases| aliases.keys().cloned().collect());
            for name in aliased.unwrap_or_else(|| crate::document::texts(&fields)) {
                let field = Self::field_of(&self.entity, &name, &name)?;
                if !field.filterable {
                    return Err(errors::invalid_request(&name, "cannot be aggregated"));
                }
                result[&function][&name] = json!(apply(&function, field, &rows)?);
            }
        }
        if result.is_null() {
            return Err(errors::internal("nothing is selected"));
        }
        Ok(self.wrap(result, "result"))
    }
}

/// Results come straight from SQL, as text.
fn apply(function: &str, field: &Field, rows: &[&Row]) -> Outcome<Option<String>> {
    let mut values: Vec<_> =
        rows.iter().map(|row| field.read(row)).filter(|value| !value.is_null()).collect();
    values.sort_by(|left, right| compare(left, right));
    let sum =
        (!values.is_empty()).then(|| values.iter().map(|value| php::to_float(value)).sum::<f64>());
    Ok(match function {
        "count" => Some(values.len().to_string()),
        "countDistinct" => Some(values.chunk_by(|left, right| left == right).count().to_string()),
        "sum" if field.kind == Kind::Float => sum.map(|sum| format!("{sum:.4}")),
        "sum" => sum.map(|sum| sum.to_string()),
        "avg" => sum.map(|sum| format!("{:.4}", sum / values.len() as f64)),
        "min" => values.first().map(|value| php::to_text(value)),
        "max" => values.last().map(|value| php::to_text(value)),
        _ => {
            return Err(errors::exception(
                400,
                "UNKNOWNAGGREGATEFUNCTION",
                format_args!("Unknown function `{function}`"),
            ));
        }
    })
}
