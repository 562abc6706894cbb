//! Refuses the classic conditions that `specs/` knows a method to drop or bend.

use b24_meta::{FieldType, Refusal};
use serde_json::{Map, Value};

use crate::{Call, Error, Result, json::placeholder::Placeholder, query::node::Condition};

/// Whether `name` is that of a custom field, in any of the classic API's spellings.
pub(super) fn is_custom(name: &str) -> bool {
    name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("uf"))
}

/// Refuses `condition`, which would be added to `group` under a prefix and a name, if a rule of the call's method says so.
pub(super) fn check(
    call: &Call,
    (prefix, name): (&str, &str),
    condition: &Condition,
    group: &Map<String, Value>,
) -> Result<()> {
    let field = call.entity.and_then(|entity| entity.field(&condition.field));
    // Text that the portal would look up may be any text. The batch then waits for the value, and asks again.
    let may_be_any_text = |operand: &Value| {
        Placeholder::from_value(operand).is_some()
            && field.map_or(
                call.query.text_fields.contains(&condition.field) || is_custom(name),
                |field| field.kind != FieldType::Int,
            )
    };
    let has_operand = |test: &dyn Fn(&Value) -> bool| condition.operands().iter().any(test);
    let may_have_operand =
        |test: &dyn Fn(&Value) -> bool| has_operand(test) || has_operand(&may_be_any_text);
    let is_among = |operand: &Value, values: &[Value]| {
        let trimmed = operand.as_str().map(str::trim);
        values
            .iter()
            .any(|value| value == operand || trimmed.is_some() && value.as_str() == trimmed)
    };
    let has_field = |other: &String| {
        group.keys().any(|key| key.trim_start_matches(['!', '=', '<', '>', '@', '%']) == other)
    };
    let applies = |rule: &&Refusal| {
        let has_character = |operand: &Value| {
            operand.as_str().is_some_and(|text| text.contains(|it| rule.characters.contains(it)))
        };
        (rule.fields.is_empty() || rule.fields.iter().any(|field| field == name))
            && rule.custom.is_none_or(|custom| custom == is_custom(name))
            && (rule.prefixes.is_empty() || rule.prefixes.iter().any(|each| each == prefix))
            && (rule.values.is_empty()
                || may_have_operand(&|operand| is_among(operand, &rule.values)))
            && !has_operand(&|operand| is_among(operand, &rule.except))
            && (rule.characters.is_empty() || may_have_operand(&has_character))
            && rule.with.as_ref().is_none_or(has_field)
    };
    call.spec.filter.refuses.iter().find(applies).map_or(Ok(()), |rule| {
        let (field, because) = (&condition.field, &rule.because);
        Err(Error::refused(format!("this method cannot filter `{field}` in this way: {because}")))
    })
}
