//! Filters whose operators are prefixes of the keys.

use std::sync::Arc;

use serde_json::{Value, json};

use super::values::{self, ValueFormat};
use super::{errors, filter_quirks};
use crate::data::{Entity, Field, Kind, Predicate, Test, is_blank};
use crate::refusal::Outcome;
use crate::{clock, php};

pub(super) struct Filter<'a> {
    pub value_format: ValueFormat,
    pub entity: &'a Entity,
    /// The tasks that are past their deadline, to which `STATUS` gives the code -1.
    pub overdue: Option<Predicate>,
    /// By how many seconds each time acts earlier than it says.
    pub time_shift: i64,
}

impl<'a> Filter<'a> {
    pub(super) fn new(value_format: ValueFormat, entity: &'a Entity) -> Self {
        Self { value_format, entity, overdue: None, time_shift: 0 }
    }

    pub(super) fn parse(&self, filter: &Value) -> Outcome<Predicate> {
        Ok(self.group(filter, false)?.unwrap_or(Predicate::EVERYTHING))
    }

    fn group(&self, filter: &Value, nested: bool) -> Outcome<Option<Predicate>> {
        let (mut parts, mut any) = (Vec::new(), false);
        for (key, value) in filter_quirks::rewrite(
            self.value_format,
            self.entity,
            php::entries(filter.clone()),
            nested,
        ) {
            let (is_logic, is_group) = match self.value_format {
                ValueFormat::Item => (
                    key.eq_ignore_ascii_case("logic"),
                    key.parse::<u64>().is_ok() && php::is_array(&value),
                ),
                ValueFormat::Task => (key == "::LOGIC", key.starts_with("::SUBFILTER-")),
                ValueFormat::PerEntity | ValueFormat::Plain => (false, false),
            };
            if is_logic {
                any = php::to_text(&value).eq_ignore_ascii_case("or");
            } else {
                parts.extend(if is_group {
                    self.group(&value, true)?
                } else {
                    self.entry(&key, &value, nested)?
                });
            }
        }
        Ok((!parts.is_empty())
            .then(|| if any { Predicate::Any(parts) } else { Predicate::All(parts) }))
    }

    /// `crm.item.list` refuses what it does not understand. The others drop it, and so return more rows.
    fn entry(&self, key: &str, value: &Value, nested: bool) -> Outcome<Option<Predicate>> {
        let (prefix, name) = filter_quirks::split(key);
        let operator = prefix.strip_prefix('!').unwrap_or(prefix);
        let known = matches!(operator, "" | "=" | ">" | ">=" | "<" | "<=" | "%" | "=%" | "%=")
            || (operator == "@" && self.value_format != ValueFormat::Task);
        let field = self.entity.field(name).filter(|field| known && field.filterable);
        if self.value_format == ValueFormat::Item {
            let takes_list = matches!(prefix, "" | "=" | "!=" | "@" | "!@");
            let lost =
                field.is_none_or(|field| !prefix.is_empty() && loses_its_name(field, nested));
            if lost || (php::is_array(value) && !takes_list) {
                return Err(errors::invalid_argument(format_args!(
                    "Invalid filter: '{key}' is not allowed with this value"
                )));
            }
        }
        let Some(field) = field else { return Ok(None) };
        let condition =
            self.condition(field, operator, value).map(|condition| match &self.overdue {
                Some(overdue) if name == "STATUS" => {
                    let on_time = Predicate::All(vec![condition, overdue.clone().negated_if(true)]);
                    let late = php::values(value)
                        .into_iter()
                        .any(|code| php::to_int(code) == -1)
                        .then(|| overdue.clone());
                    Predicate::Any([on_time].into_iter().chain(late).collect())
                }
                _ => condition,
            });
        Ok(condition.map(|condition| condition.negated_if(prefix.starts_with('!'))))
    }

    fn condition(&self, field: &Arc<Field>, operator: &str, value: &Value) -> Option<Predicate> {
        let test = |test| Predicate::Field(field.clone(), test);
        let text = php::to_text(value);
        let is_text = field.kind == Kind::Text;
        Some(match (operator, &field.kind) {
            (_, Kind::Multifield) => {
                let start = Test::Like(format!("{}%", text.trim().replace('%', "")));
                let value = Arc::new(Field::new("value", Kind::Text, false));
                Predicate::Related(field.clone(), Box::new(Predicate::Field(value, start)))
            }
            ("" | "=" | "@", _) if php::is_array(value) => {
                let options =
                    php::values(value).into_iter().map(|option| self.operand(field, option, true));
                test(Test::In(
                    Some(options.collect::<Vec<_>>()).filter(|options| !options.is_empty())?,
                ))
            }
            ("%", _) if is_text => test(Test::Like(format!(
                "%{}%",
                text.replace('\\', r"\\").replace('%', r"\%").replace('_', r"\_")
            ))),
            ("=%" | "%=", _) if is_text => test(Test::Like(text)),
            ("", _) if is_text && self.value_format == ValueFormat::Item && !text.is_empty() => {
                test(Test::Like(text))
            }
            (">" | ">=" | "<" | "<=", Kind::Coded(pairs)) => {
                let bound = Test::comparing(operator, json!(text));
                let passing =
                    pairs.iter().filter(|(_, code)| bound.passes(&json!(code)) == Some(true));
                test(Test::In(passing.map(|(name, _)| json!(name)).collect()))
            }
            (">" | ">=" | "<" | "<=", _) => {
                test(Test::comparing(operator, self.operand(field, value, false)))
            }
            _ => match self.operand(field, value, false) {
                // Equality with an empty value, zero included, also matches NULL.
                operand if is_blank(&operand) => test(Test::Blank),
                Value::Bool(false) if field.custom => {
                    Predicate::Any(vec![Predicate::equals(field, false), test(Test::Blank)])
                }
                operand => Predicate::equals(field, operand),
            },
        })
    }

    /// The stored value to compare with. What cannot be converted stays text, which equals no stored value.
    fn operand(&self, field: &Field, value: &Value, in_list: bool) -> Value {
        let text = php::to_text(value);
        let converted = match (&field.kind, field.kind.plain()) {
            (Kind::Coded(pairs), _) => {
                pairs.iter().find(|(_, code)| *code == text).map(|(name, _)| json!(name))
            }
            (Kind::Binding(types), _) => values::read_binding(types, &text),
            (_, Kind::Bool) if field.custom => Some((php::to_int(value) != 0).into()),
            (_, Kind::Bool) => value
                .as_bool()
                .or(["N", "Y"].iter().position(|flag| *flag == text).map(|n| n == 1))
                .map(Value::from),
            (_, Kind::Int) => Some(php::to_int(value).into()),
            (_, Kind::Float) => Some(php::to_float(value).into()),
            (_, Kind::Date | Kind::DateTime)
                if in_list && self.value_format == ValueFormat::Item =>
            {
                Some(json!("unconverted"))
            }
            (_, Kind::Date) => values::read_date(&text).map(Value::from),
            (_, Kind::DateTime) => values::read_time(&text).and_then(|time| {
                let second = time.parse::<jiff::Timestamp>().ok()?.as_second() - self.time_shift;
                Some(clock::format(jiff::Timestamp::from_second(second).ok()?).into())
            }),
            _ => None,
        };
        converted.unwrap_or(text.into())
    }
}

/// After a prefix, the key of a custom field is converted by a rule that some names do not survive.
fn loses_its_name(field: &Field, nested: bool) -> bool {
    let mixed =
        field.name.strip_prefix("ufCrm_").is_some_and(|rest| rest.contains(char::is_alphabetic));
    field.custom && (mixed || (nested && field.name == field.key))
}
