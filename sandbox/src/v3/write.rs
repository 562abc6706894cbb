use serde_json::{Value, json};

use super::{View, errors, values};
use crate::crm::ItemType;
use crate::data::{Field, Kind, Row, elements};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{classic, clock, php};

/// A write by filter touches no more rows than this, and does not say so.
const MAX_BY_FILTER: usize = 1000;

impl View {
    pub(super) fn add(&self, state: &mut State) -> Outcome {
        let row = self.changes(state, self.fields()?, &Row::default())?;
        let id = self.create(state, row);
        self.written(state, id)
    }

    pub(crate) fn create(&self, state: &mut State, mut row: Row) -> i64 {
        self.scope.iter().for_each(|(key, value)| row.set(key, value.clone()));
        state.create(&self.table, row)
    }

    pub(super) fn update(&self, state: &mut State) -> Outcome {
        let mut last = 0;
        for before in self.targets(state)? {
            let changes = self.changes(state, self.fields()?, &before)?;
            last = before.id();
            state.update(&self.table, last, changes);
        }
        self.written(state, last)
    }

    pub(super) fn delete(&self, state: &mut State) -> Outcome {
        for row in self.targets(state)? {
            state.delete(&self.table, row.id());
        }
        Ok(self.wrap(json!(true), "result"))
    }

    pub(super) fn attach_files(&self, state: &mut State) -> Outcome {
        let task = php::to_int(&self.call.params["taskId"]);
        state.store.get("tasks.task", task).ok_or_else(|| errors::access_denied(403))?;
        let files: Vec<_> =
            elements(&self.call.params["fileIds"]).iter().map(php::to_int).collect();
        if !classic::attach_files(state, task, &files) {
            return Err(errors::invalid_request("fileIds", "names a file that is not on Drive"));
        }
        Ok(self.wrap(json!(true), "result"))
    }

    fn fields(&self) -> Outcome<&Value> {
        let fields = self.call.param("fields").filter(|fields| php::is_array(fields));
        fields.ok_or_else(|| errors::invalid_request("fields", "is required, as an object"))
    }

    fn targets(&self, state: &State) -> Outcome<Vec<Row>> {
        if !self.method.by_filter || self.call.param("filter").is_none() {
            return Ok(vec![self.find(state)?.clone()]);
        }
        if self.call.param("id").is_some() {
            return Err(errors::invalid_request("filter", "cannot be given beside `id`"));
        }
        let query = self.query(vec![self.filter(state)?.0]);
        Ok(state.store.page(&query, 0, MAX_BY_FILTER).into_iter().cloned().collect())
    }

    /// The verb does not predict the reply: it is the record, its id or a flag.
    fn written(&self, state: &State, id: i64) -> Outcome {
        let row = state.store.get(&self.table, id);
        let value = match (self.method.at.last().map(String::as_str), row) {
            (Some("id"), Some(row)) if self.table == "crm.smartprocess" => {
                json!(row.int("entityTypeId"))
            }
            (Some("id"), _) => json!(id),
            (Some("item"), Some(row)) => self.selection(state)?.project(state, &self.call, row),
            _ => json!(true),
        };
        Ok(self.wrap(value, "result"))
    }

    /// Validates `fields`. `before` has no id when a record is being added.
    pub(crate) fn changes(&self, state: &mut State, fields: &Value, before: &Row) -> Outcome<Row> {
        let adding = !before.has("id");
        let (mut changes, mut problems) = (Row::default(), Vec::new());
        for (name, value) in php::entries(fields.clone()) {
            let Some(field) = self.inputs.field(&name).filter(|field| field.is_writable(adding))
            else {
                self.entity.field(&name).ok_or_else(|| errors::unknown_field(&name))?;
                problems.push((name, "is read-only".to_owned()));
                continue;
            };
            match self.accept(field, &value) {
                Ok(Some(Value::Object(members))) if field.target() == Some("#utm") => {
                    changes.set(&field.key, merged(state, before.get(&field.key), members)?);
                }
                Ok(Some(value)) => changes.set(&field.key, value),
                Ok(None) => {}
                Err(problem) => problems.push((name, problem)),
            }
        }
        let missing = self.inputs.fields().filter(|field| adding && field.needed);
        let missing =
            missing.filter(|field| fields[&field.name].is_null() || fields[&field.name] == "");
        problems.extend(missing.map(|field| (field.name.clone(), "is required".to_owned())));
        if let (true, Some(item_type)) = (problems.is_empty(), ItemType::from_table(&self.table)) {
            problems.extend(state.check_item(item_type, &changes, before).err());
        }
        if !problems.is_empty() {
            return Err(errors::invalid_fields(problems));
        }
        for (key, value) in changes.iter_mut() {
            if self.inputs.field(key).is_some_and(|field| field.kind == Kind::File) {
                values::store_uploads(&mut state.store, value);
            }
        }
        Ok(changes)
    }

    /// `None` leaves the field as it is.
    fn accept(&self, field: &Field, value: &Value) -> Result<Option<Value>, String> {
        match value {
            Value::Null if self.is_task() => Ok(None),
            Value::Null if field.custom && field.needed_on_forms => {
                Err("cannot be null".to_owned())
            }
            Value::Null if self.is_crm() && !field.custom && *field.kind.plain() == Kind::Text => {
                Err("must be a string, and is cleared with an empty one".to_owned())
            }
            Value::Null => Ok(Some(if field.multiple { json!([]) } else { Value::Null })),
            _ => {
                let stored = values::read(field, value)?;
                // Tasks clear a date-time that is set to the zero timestamp.
                let is_zero = field.kind == Kind::DateTime
                    && stored == clock::format(jiff::Timestamp::UNIX_EPOCH);
                Ok(Some(if self.is_task() && is_zero { Value::Null } else { stored }))
            }
        }
    }
}

/// The members of `utm` that a write leaves out keep their values.
fn merged(
    state: &State,
    before: Option<&Value>,
    members: serde_json::Map<String, Value>,
) -> Outcome {
    let mut object = before.cloned().map(php::entries).unwrap_or_default();
    for (name, value) in members {
        View::field_of(&state.entity("#utm"), &name, &name)?;
        object.insert(name, value);
    }
    Ok(object.into())
}
