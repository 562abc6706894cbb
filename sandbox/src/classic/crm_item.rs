//! `crm.item.*`.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::filter::Filter;
use super::list::{List, names};
use super::values::ValueFormat;
use super::{Method, crm_metadata, errors};
use crate::crm::{ItemType, MULTIFIELDS, MethodFamily, camel_case};
use crate::data::{Entity, Field, Kind, Row};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, php};

pub(super) fn method(name: &str) -> Option<Method> {
    Some(match name.strip_prefix("crm.item.")? {
        "add" => |state, call| Items::for_call(state, call)?.write(state, Row::default()),
        "import" => |state, call| Items::for_call(state, call)?.import(state),
        "get" => |state, call| {
            let items = Items::for_call(state, call)?;
            Ok(json!({"item": items.show_whole(items.find(state)?)}))
        },
        "list" => |state, call| Items::for_call(state, call)?.list(state),
        "update" => |state, call| {
            let items = Items::for_call(state, call)?;
            let before = items.find(state)?.clone();
            items.write(state, before)
        },
        "delete" => |state, call| {
            let items = Items::for_call(state, call)?;
            state.delete(&items.table, items.find(state)?.id());
            Ok(json!([]))
        },
        "fields" => |state, call| {
            let items = Items::for_call(state, call)?;
            Ok(
                json!({"fields": crm_metadata::describe(state, items.item_type, &items.entity, ValueFormat::Item)}),
            )
        },
        _ => return None,
    })
}

/// The type that a controller's `entityTypeId` names.
pub(super) fn item_type(state: &State, call: &Call) -> Outcome<ItemType> {
    let item_type = ItemType(php::to_int(call.required("entityTypeId")?));
    state
        .has_item_type(item_type)
        .then_some(item_type)
        .ok_or_else(|| errors::refusal("NOT_FOUND", "Smart process not found"))
}

struct Items<'a> {
    call: &'a Call,
    item_type: ItemType,
    table: String,
    entity: Arc<Entity>,
    original_names: bool,
}

impl<'a> Items<'a> {
    fn for_call(state: &State, call: &'a Call) -> Outcome<Self> {
        let item_type = item_type(state, call)?;
        let original_names = call.params["useOriginalUfNames"] == "Y";
        let entity = state.item_entity(
            item_type,
            if original_names { MethodFamily::ItemOriginalNames } else { MethodFamily::Item },
        );
        Ok(Self { call, item_type, table: item_type.table(), entity, original_names })
    }

    fn find<'s>(&self, state: &'s State) -> Outcome<&'s Row> {
        let item = state.store.get(&self.table, php::to_int(self.call.required("id")?));
        item.ok_or_else(|| errors::refusal("NOT_FOUND", "Element not found"))
    }

    fn has_multifields(&self) -> bool {
        self.entity.field("hasPhone").is_some()
    }

    fn list(&self, state: &mut State) -> Outcome {
        let params = &self.call.params;
        // A name that is already in the database's upper case passes as it is.
        let key = |name: String| {
            if name == name.to_uppercase() && !name.starts_with("UF_") {
                camel_case(&name)
            } else {
                name
            }
        };
        let order: Value = php::entries(params["order"].clone())
            .into_iter()
            .map(|(name, way)| (key(name), way))
            .collect();
        let reader = Filter {
            time_shift: state.settings.time_shift(),
            ..Filter::new(ValueFormat::Item, &self.entity)
        };
        let list = List::filtered(&reader, &self.table, &params["filter"], &order)?.under("items");
        let select = names(&params["select"]);
        if select.is_empty() || select.iter().any(|name| name == "*") {
            return Ok(list.page(state, self.call, |_, item| self.show_whole(item)));
        }
        // Unknown names vanish, and with the original names of custom fields so does every system field.
        let fields = select.iter().filter_map(|name| self.entity.field(name));
        let selected: Entity = fields
            .filter(|field| field.custom || !self.original_names)
            .map(|field| Field::clone(field))
            .collect();
        Ok(list.page(state, self.call, |_, item| {
            ValueFormat::Item.show_row(self.call, &selected, item, |_| true).into()
        }))
    }

    fn show_whole(&self, item: &Row) -> Value {
        let mut shown = ValueFormat::Item.show_row(self.call, &self.entity, item, |_| true);
        if self.has_multifields() {
            for key in ["phone", "email"] {
                shown.insert(
                    key.to_owned(),
                    item.list(key).first().map_or(json!(""), |row| row["value"].clone()),
                );
            }
            let rows =
                MULTIFIELDS.iter().flat_map(|key| item.list(key).iter().map(move |row| (key, row)));
            let rows = rows.map(|(key, row)| {
                json!({
                    "id": row["id"],
                    "valueType": row["valueTypeId"],
                    "value": row["value"],
                    "typeId": key.to_uppercase(),
                })
            });
            shown.insert("fm".to_owned(), rows.collect());
        }
        shown.into()
    }

    /// An import takes phones and the like as `crm.deal.add` and its kin do.
    fn import(&self, state: &mut State) -> Outcome {
        let fields = self.call.required("fields")?;
        if fields.get("fm").is_some() {
            return Err(errors::refusal("100", "The value of the field `fm` must be a collection"));
        }
        let mut row =
            ValueFormat::Item.changes(&mut state.store, &self.entity, fields, &Row::default());
        for key in MULTIFIELDS.iter().filter(|_| self.has_multifields()) {
            row.set(key, super::crm_entity::patch_multifield(&[], &fields[key.to_uppercase()]));
        }
        Ok(json!({"item": {"id": state.create(&self.table, row)}}))
    }

    /// Adds an item if `before` has no id.
    fn write(&self, state: &mut State, before: Row) -> Outcome {
        let fields = self.call.required("fields")?;
        if !php::is_array(fields) {
            return Err(errors::refusal(
                "100",
                "Invalid value of parameter {fields}. Should be value of type array.",
            ));
        }
        // Only smart processes and invoices store the emptying of a multiple custom field.
        let keeps_lists =
            before.has("id") && !self.item_type.is_smart() && self.item_type != ItemType::INVOICE;
        let mut applied = php::entries(fields.clone());
        applied.retain(|name, value| {
            let is_list = self
                .entity
                .field(name)
                .is_some_and(|it| it.custom && it.multiple && it.kind != Kind::File);
            !(keeps_lists
                && is_list
                && php::values(value).into_iter().all(|item| php::to_text(item).is_empty()))
        });
        let mut changes =
            ValueFormat::Item.changes(&mut state.store, &self.entity, &applied.into(), &before);
        if self.has_multifields() {
            patch_multifields(&mut changes, &before, php::entries(fields["fm"].clone()));
        }
        state.check_item(self.item_type, &changes, &before).map_err(|(field, problem)| {
            errors::refusal(
                "CRM_FIELD_ERROR_VALUE_NOT_VALID",
                format_args!("The field `{field}` {problem}"),
            )
        })?;
        let id = match before.int("id") {
            Some(id) => {
                state.update(&self.table, id, changes);
                id
            }
            None => state.create(&self.table, changes),
        };
        Ok(json!({"item": state.store.get(&self.table, id).map(|item| self.show_whole(item))}))
    }
}

/// The key of an `fm` entry decides: a row's id changes or deletes that row, and any other key appends.
fn patch_multifields(changes: &mut Row, before: &Row, entries: Map<String, Value>) {
    for (key, entry) in entries {
        let field = php::to_text(&entry["typeId"]).to_lowercase();
        let Some(value) =
            entry.get("value").map(php::to_text).filter(|_| MULTIFIELDS.contains(&field.as_str()))
        else {
            continue;
        };
        let mut rows =
            if changes.has(&field) { changes.list(&field) } else { before.list(&field) }.to_vec();
        let id = key.parse().ok().filter(|id: &i64| rows.iter().any(|row| row["id"] == *id));
        super::crm_entity::patch_row(&mut rows, id, &value, &entry["valueType"]);
        changes.set(&field, rows);
    }
}
