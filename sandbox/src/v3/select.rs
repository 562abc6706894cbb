use std::sync::Arc;

use b24_meta::Role;
use serde_json::{Map, Value};

use super::{View, errors, values};
use crate::Call;
use crate::crm::ItemType;
use crate::data::{Entity, Field, Kind, Lookup, Row};
use crate::refusal::Outcome;
use crate::state::State;

/// The fields of a reply, each relation with the selection of its target.
#[derive(Default)]
pub(crate) struct Selection(Vec<(Arc<Field>, Option<Selection>)>);

impl View {
    pub(crate) fn selection(&self, state: &State) -> Outcome<Selection> {
        let mut selection = match self.selected_paths()? {
            Some(paths) if self.is_crm() || !paths.is_empty() => {
                self.explicit_selection(state, &paths)?
            }
            _ => self.default_selection(),
        };
        let dropped = |field: &Field| self.method.never_returns.contains(&field.name);
        selection.0.retain(|(field, _)| !dropped(field));
        Ok(selection)
    }

    pub(super) fn selected_paths(&self) -> Outcome<Option<Vec<&str>>> {
        let Some(select) = self.role(Role::Select) else { return Ok(None) };
        let names =
            crate::php::values(select).into_iter().map(Value::as_str).collect::<Option<Vec<_>>>();
        let names = names.filter(|_| crate::php::is_array(select));
        names
            .map(Some)
            .ok_or_else(|| errors::invalid_select("`select` must be a list of field names"))
    }

    fn default_selection(&self) -> Selection {
        match &self.method.default_select {
            Some(names) => Selection::matching(&self.entity, |field| names.contains(&field.name)),
            // Without `select` there is no other way to the objects that a row embeds.
            None if self.is_crm() || (!self.method.has_role(Role::Select) && !self.is_task()) => {
                Selection::matching(&self.entity, |field| {
                    is_own_value(field) || field.key == field.name
                })
            }
            None => Selection::matching(&self.entity, is_own_value),
        }
    }

    fn explicit_selection(&self, state: &State, paths: &[&str]) -> Outcome<Selection> {
        let mut selection = Selection::default();
        let task_get = self.call.method == "tasks.task.get";
        if task_get && paths.iter().all(|path| path.contains('.')) {
            selection = self.default_selection();
        } else if task_get || self.call.method.starts_with("catalog.") {
            selection = Selection::matching(&self.entity, |field| field.name == "id");
        }
        for path in paths {
            if self.is_crm() && path.matches('.').count() > 1 {
                return Err(errors::invalid_select(format_args!("`{path}` has more than one dot")));
            }
            selection.add(state, &self.entity, path, path)?;
        }
        // A path into a multifield takes nothing away from its bare name.
        for (field, inner) in &mut selection.0 {
            inner.take_if(|_| {
                field.kind == Kind::Multifield && paths.contains(&field.name.as_str())
            });
        }
        Ok(selection)
    }
}

fn is_own_value(field: &Field) -> bool {
    matches!(field.kind, Kind::Object(_, Lookup::Inline)) || !matches!(field.kind, Kind::Object(..))
}

impl Selection {
    fn matching(entity: &Entity, wanted: impl Fn(&Field) -> bool) -> Self {
        let fields = entity
            .fields()
            .filter(|field| !field.input_only && !field.unselectable && wanted(field));
        Self(fields.map(|field| (field.clone(), None)).collect())
    }

    fn add(&mut self, state: &State, entity: &Entity, rest: &str, path: &str) -> Outcome<()> {
        let (name, rest) =
            rest.split_once('.').map_or((rest, None), |(name, rest)| (name, Some(rest)));
        let field = View::field_of(entity, name, path)?;
        let position =
            self.0.iter().position(|(known, _)| known.name == name).unwrap_or_else(|| {
                self.0.push((field.clone(), None));
                self.0.len() - 1
            });
        let inner = &mut self.0[position].1;
        match (field.target(), rest) {
            (None, Some(_)) => Err(errors::unknown_field(path)),
            (Some(key), Some(rest)) => {
                inner.get_or_insert_default().add(state, &state.entity(key), rest, path)
            }
            (Some(key), None) if field.kind != Kind::Multifield => {
                // The bare name of a CRM item gives its id alone; any other gives every scalar.
                let is_item = key.strip_prefix('#').and_then(ItemType::from_table).is_some();
                let wanted =
                    |field: &Field| if is_item { field.name == "id" } else { is_own_value(field) };
                inner
                    .get_or_insert_default()
                    .0
                    .splice(..0, Self::matching(&state.entity(key), wanted).0);
                Ok(())
            }
            (_, None) => Ok(()),
        }
    }

    pub(crate) fn project(&self, state: &State, call: &Call, row: &Row) -> Value {
        let mut object = Map::with_capacity(self.0.len());
        for (field, inner) in &self.0 {
            let value = match inner {
                None => values::show(call, field, &field.read(row)),
                Some(inner) => {
                    let related = state.store.related(field, row);
                    let mut rows =
                        related.iter().map(|related| inner.project(state, call, related));
                    if field.multiple { rows.collect() } else { rows.next().unwrap_or_default() }
                }
            };
            object.insert(field.name.clone(), value);
        }
        object.into()
    }
}
