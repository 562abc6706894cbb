use std::sync::Arc;

use b24_meta::{Dialect, Role};
use serde_json::Value;

use super::{View, errors, values};
use crate::data::{Entity, Field, Kind, Predicate, Test, elements, is_blank};

use crate::refusal::Outcome;
use crate::state::State;

const CRM_LEVELS: usize = 8;
const CRM_NODES: usize = 100;
const CRM_VALUES: usize = 1000;

impl View {
    /// The command's `filter`, and the paths that it names.
    pub(super) fn filter(&self, state: &State) -> Outcome<(Predicate, Vec<String>)> {
        let given = self
            .call
            .param("filter")
            .filter(|_| self.method.has_role(Role::Filter) || self.method.by_filter);
        // CRM ignores a filter that is not an array, and so returns everything.
        let filter = given.filter(|filter| !self.is_crm() || crate::php::is_array(filter));
        let dialect = self.method.filter.dialect.unwrap_or(Dialect::Tree);
        if dialect == Dialect::Bare && filter.is_some_and(|filter| !is_condition(filter)) {
            return Err(errors::invalid_filter(
                "this method takes one condition, not a list of them",
            ));
        }
        let mut parser = Parser {
            view: self,
            state,
            groups: dialect == Dialect::Tree,
            paths: Vec::new(),
            nodes: 0,
            values: 0,
        };
        let predicate = filter.map(|filter| parser.node(filter, 0, false)).transpose()?.flatten();
        for name in &self.method.filter.required {
            if !filter.is_some_and(|filter| requires_equal(filter, name)) {
                let refusal = errors::exception(
                    400,
                    "VALIDATION_REQUESTFILTERVALIDATION",
                    "The filter is incomplete",
                );
                return Err(refusal.field(
                    format!("filter.{name}"),
                    format!("An `=` condition on `{name}` is required"),
                ));
            }
        }
        Ok((predicate.unwrap_or(Predicate::EVERYTHING), parser.paths))
    }
}

fn is_condition(node: &Value) -> bool {
    node[0].is_string()
}

fn requires_equal(filter: &Value, name: &str) -> bool {
    let conditions =
        if is_condition(filter) { std::slice::from_ref(filter) } else { elements(filter) };
    conditions.iter().any(|condition| match elements(condition) {
        [field, value] => field == name && !value.is_array(),
        [field, operator, _] => field == name && operator == "=",
        _ => false,
    })
}

struct Parser<'a> {
    view: &'a View,
    state: &'a State,
    groups: bool,
    paths: Vec<String>,
    nodes: usize,
    values: usize,
}

impl Parser<'_> {
    /// `None` is no constraint. Such a node drops out of its parent, even of an OR or a negation.
    fn node(&mut self, node: &Value, level: usize, needs_type: bool) -> Outcome<Option<Predicate>> {
        self.nodes += usize::from(level > 0);
        if self.view.is_crm() && (level > CRM_LEVELS || self.nodes > CRM_NODES) {
            return Err(errors::invalid_filter(format_args!(
                "it exceeds {CRM_LEVELS} levels or {CRM_NODES} nodes"
            )));
        }
        match node {
            Value::Array(parts) if is_condition(node) => self.condition(parts),
            Value::Array(parts) => {
                Ok(self.nodes(parts, level, self.view.is_crm())?.map(Predicate::All))
            }
            Value::Object(map) if map.is_empty() => Ok(None),
            Value::Object(_) => self.group(node, level, needs_type),
            _ => Err(errors::invalid_filter(format_args!(
                "{node} is neither a condition nor a group"
            ))),
        }
    }

    fn nodes(
        &mut self,
        parts: &[Value],
        level: usize,
        needs_type: bool,
    ) -> Outcome<Option<Vec<Predicate>>> {
        let mut parsed = Vec::new();
        for part in parts {
            parsed.extend(self.node(part, level + 1, needs_type)?);
        }
        Ok((!parsed.is_empty()).then_some(parsed))
    }

    fn group(
        &mut self,
        group: &Value,
        level: usize,
        needs_type: bool,
    ) -> Outcome<Option<Predicate>> {
        let refuse = |problem| Err(errors::invalid_filter(problem));
        let Some(conditions) = group["conditions"].as_array() else {
            return refuse("a group needs `conditions`");
        };
        if !self.groups {
            return refuse("this method takes no groups");
        }
        if group.get("type").map_or(needs_type, |kind| kind != "filter") {
            return refuse(r#"this group needs "type": "filter""#);
        }
        let join = match group.get("logic").map(Value::as_str) {
            None | Some(Some("and")) => Predicate::All,
            Some(Some("or")) => Predicate::Any,
            _ => return refuse("`logic` is `and` or `or`"),
        };
        Ok(self
            .nodes(conditions, level, true)?
            .map(|parts| join(parts).negated_if(group["negative"] == true)))
    }

    fn condition(&mut self, parts: &[Value]) -> Outcome<Option<Predicate>> {
        let (path, operator, operand) = match parts {
            [Value::String(path), operand] => {
                (path, if operand.is_array() { "in" } else { "=" }, operand)
            }
            [Value::String(path), Value::String(operator), operand] => {
                (path, operator.as_str(), operand)
            }
            _ => {
                return Err(errors::invalid_filter(
                    "a condition is [field, operator, value] or [field, value]",
                ));
            }
        };
        if !["=", "!=", ">", ">=", "<", "<=", "in", "between"].contains(&operator) {
            return Err(errors::exception(
                400,
                "UNKNOWNFILTEROPERATOR",
                format_args!("Unknown operator `{operator}`"),
            ));
        }
        self.paths.push(path.clone());
        self.path(&self.view.entity, path, &Condition { path, operator, operand })
    }

    fn path(
        &mut self,
        entity: &Entity,
        rest: &str,
        condition: &Condition,
    ) -> Outcome<Option<Predicate>> {
        let path = condition.path;
        let Some((name, rest)) = rest.split_once('.') else {
            let field = View::field_of(entity, rest, path)?;
            return match field.filterable {
                true => self.comparison(field, condition),
                false => Err(errors::invalid_request(path, "cannot be filtered")),
            };
        };
        let field = View::field_of(entity, name, path)?;
        let target =
            field.target().filter(|_| field.joinable).ok_or_else(|| errors::unknown_field(path))?;
        if field.kind == Kind::Multifield && !matches!(condition.operator, "=" | "in") {
            return Err(errors::invalid_request(path, "takes only `=` and `in`"));
        }
        let inner = self.path(&self.state.entity(target), rest, condition)?;
        Ok(inner.map(|inner| Predicate::Related(field.clone(), Box::new(inner))))
    }

    fn comparison(
        &mut self,
        field: &Arc<Field>,
        condition: &Condition,
    ) -> Outcome<Option<Predicate>> {
        let Condition { path, operator, operand } = *condition;
        let refuse = |problem| Err(errors::invalid_request(path, problem));
        let read = |value| match field.kind {
            Kind::Any => Ok(Value::clone(value)),
            _ => values::read_element(&field.kind, value)
                .map_err(|problem| errors::invalid_request(path, problem)),
        };
        let test = |test| Predicate::Field(field.clone(), test);
        let is_date = matches!(field.kind, Kind::Date | Kind::DateTime);
        Ok(Some(match (operator, operand) {
            ("=" | "!=", Value::Null) if self.view.is_crm() && field.key != "id" => {
                test(Test::Blank).negated_if(operator == "!=")
            }
            (_, Value::Null) => return refuse("cannot be compared with null"),
            ("in", Value::Array(options)) if options.is_empty() => return self.empty_list(),
            ("in", Value::Array(_)) if is_date => {
                return refuse("is a date, which `in` does not take");
            }
            ("in", Value::Array(options)) => {
                self.values += options.len();
                if self.view.is_crm() && self.values > CRM_VALUES {
                    return Err(errors::invalid_filter(format_args!(
                        "its lists exceed {CRM_VALUES} values"
                    )));
                }
                test(Test::In(options.iter().map(read).collect::<Outcome<_>>()?))
            }
            ("between", Value::Array(bounds)) if bounds.len() == 2 => {
                if !is_date && !matches!(field.kind.plain(), Kind::Int | Kind::Float) {
                    return refuse("is neither a number nor a date, so it has no `between`");
                }
                if bounds.iter().any(is_blank) {
                    return Err(errors::invalid_filter("a bound of `between` is zero or empty"));
                }
                let (low, high) = (read(&bounds[0])?, read(&bounds[1])?);
                Predicate::All(vec![
                    test(Test::comparing(">=", low)),
                    test(Test::comparing("<=", high)),
                ])
            }
            ("in" | "between", _) => {
                return Err(errors::invalid_filter(format_args!("wrong operand for `{operator}`")));
            }
            _ => test(Test::comparing(operator, read(operand)?)).negated_if(operator == "!="),
        }))
    }

    /// `in []` passes validation, and then means something else to each module.
    fn empty_list(&self) -> Outcome<Option<Predicate>> {
        match self.view.group() {
            "crm.smartprocess" => Ok(None),
            group if group == "catalog.product" || group.ends_with(".productrow") => {
                Ok(Some(Predicate::Any(Vec::new())))
            }
            _ => Err(errors::internal("`IN ()` is not valid SQL")),
        }
    }
}

#[derive(Clone, Copy)]
struct Condition<'a> {
    path: &'a str,
    operator: &'a str,
    operand: &'a Value,
}
