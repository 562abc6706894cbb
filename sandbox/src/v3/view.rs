use std::sync::Arc;

use b24_meta::{Keyword, Role};
use serde_json::Value;

use super::{errors, values};
use crate::data::{Entity, Field, Kind, Predicate, Query, Row};
use crate::document::Method;
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, Refusal};

/// One 3.0 command, with the rows and fields that its method sees.
pub(crate) struct View {
    pub call: Call,
    pub method: Arc<Method>,
    pub table: String,
    pub entity: Arc<Entity>,
    /// What `fields` may hold.
    pub inputs: Arc<Entity>,
    /// Stored values that every visible row has, and that a new row gets.
    pub scope: Vec<(&'static str, Value)>,
    /// The order when none is asked for, if it is not by id.
    pub natural_order: Option<&'static str>,
}

impl View {
    pub(super) fn new(state: &State, call: &Call, method: Arc<Method>) -> Self {
        let table = call.method.rsplit_once('.').map_or("", |(prefix, _)| prefix).to_owned();
        let entity =
            method.entity.as_ref().map_or_else(|| state.entity_of(&table), |key| state.entity(key));
        let inputs = method.fields.clone().unwrap_or_default();
        Self {
            call: call.clone(),
            method,
            table,
            entity,
            inputs,
            scope: Vec::new(),
            natural_order: None,
        }
    }

    pub(crate) fn group(&self) -> &str {
        self.call.method.rsplit_once('.').map_or("", |(group, _)| group)
    }

    pub(crate) fn action(&self) -> &str {
        self.call.method.rsplit('.').next().unwrap_or_default()
    }

    /// CRM has rules of its own for filters, selections and writes.
    pub(super) fn is_crm(&self) -> bool {
        self.call.method.starts_with("crm.")
    }

    pub(super) fn is_task(&self) -> bool {
        self.table == "tasks.task"
    }

    /// A standard parameter. A method that does not declare one ignores it.
    pub(super) fn role(&self, role: Role) -> Option<&Value> {
        self.call.param(role.name()).filter(|_| self.method.has_role(role))
    }

    pub(crate) fn check_params(&self) -> Outcome<()> {
        for param in self.method.params.fields() {
            let optional = !param.needed || (self.method.by_filter && param.name == "id");
            match self.call.param(&param.name) {
                None if optional => {}
                None => return Err(errors::invalid_request(&param.name, "is required")),
                Some(value) => {
                    values::read(param, value)
                        .map_err(|problem| errors::invalid_request(&param.name, problem))?;
                }
            }
        }
        Ok(())
    }

    /// The entity's field, if it may be named in `select`, `filter` or `order`.
    pub(super) fn field_of<'a>(
        entity: &'a Entity,
        name: &str,
        path: &str,
    ) -> Outcome<&'a Arc<Field>> {
        entity
            .field(name)
            .filter(|field| !field.unselectable)
            .ok_or_else(|| errors::unknown_field(path))
    }

    pub(crate) fn query(&self, mut conditions: Vec<Predicate>) -> Query<'_> {
        conditions
            .extend(self.scope.iter().map(|(key, value)| Predicate::stored(key, value.clone())));
        Query { table: &self.table, filter: Predicate::All(conditions), order: Vec::new() }
    }

    /// The row that the method's key parameter names.
    pub(crate) fn find<'s>(&self, state: &'s State) -> Outcome<&'s Row> {
        let params = &self.method.params;
        let key = params.field("id").or_else(|| params.fields().find(|param| param.needed));
        let field = key.and_then(|key| match self.entity.field(&key.name) {
            None if key.name == "id" => Some(Arc::new(Field::new("id", Kind::Int, false))),
            field => field.cloned(),
        });
        let Some(field) = field else {
            return Err(Refusal::not_simulated(format_args!(
                "`{}`, which takes no id",
                self.call.method
            )));
        };
        let id = self
            .call
            .param(&field.name)
            .ok_or_else(|| errors::invalid_request(&field.name, "is required"))?;
        let found =
            state.store.page(&self.query(vec![Predicate::equals(&field, id.clone())]), 0, 1).pop();
        found.ok_or_else(|| match self.group() {
            "tasks.task" => errors::access_denied(403),
            group => {
                let status = if group == "crm.mycompany.basic" { 404 } else { 400 };
                errors::exception(
                    status,
                    "ENTITYNOTFOUND",
                    format_args!("There is no record with id {id}"),
                )
            }
        })
    }

    pub(super) fn get(&self, state: &State) -> Outcome {
        let selection = self.selection(state)?;
        Ok(self.wrap(selection.project(state, &self.call, self.find(state)?), "item"))
    }

    /// Puts the value where the method's reply has it, or under `usual` if the document does not say.
    pub(crate) fn wrap(&self, value: Value, usual: &str) -> Value {
        if self.method.at.is_empty() {
            return Value::from_iter([(usual, value)]);
        }
        self.method
            .at
            .iter()
            .rev()
            .fold(value, |inner, key| Value::from_iter([(key.as_str(), inner)]))
    }
}
