//! Refuses the classic conditions that `specs/` knows a method to drop or bend.

use b24_meta::{FilterSyntax, Refusal};
use serde_json::{Map, Value};

use crate::{Error, Result, query::node::Condition};

/// Whether `name` is that of a custom field, in any of the classic API's spellings.
pub(super) fn is_custom(name: &str) -> bool {
    name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("uf"))
}

/// Refuses `condition`, which would be added to `group` under a prefix and a name, if a rule of `syntax` says so.
pub(super) fn check(
    syntax: &FilterSyntax,
    (prefix, name): (&str, &str),
    condition: &Condition,
    group: &Map<String, Value>,
) -> Result<()> {
    let has_operand = |test: &dyn Fn(&Value) -> bool| condition.operands().iter().any(test);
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
            && (rule.values.is_empty() || has_operand(&|operand| is_among(operand, &rule.values)))
            && !has_operand(&|operand| is_among(operand, &rule.except))
            && (rule.characters.is_empty() || has_operand(&has_character))
            && rule.with.as_ref().is_none_or(has_field)
    };
    syntax.refuses.iter().find(applies).map_or(Ok(()), |rule| {
        let (field, because) = (&condition.field, &rule.because);
        Err(Error::refused(format!("this method cannot filter `{field}` in this way: {because}")))
    })
}
