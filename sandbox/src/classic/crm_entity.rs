//! `crm.deal.*`, `crm.lead.*`, `crm.contact.*`, `crm.company.*` and `crm.quote.*`. Their errors have an empty code.

use serde_json::{Value, json};

use super::list::{List, names};
use super::values::ValueFormat;
use super::{Method, crm_metadata, errors};
use crate::crm::{ItemType, MethodFamily};
use crate::data::{Entity, Field, Kind, Row};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, php};

pub(super) fn method(name: &str) -> Option<Method> {
    if name == "crm.duplicate.findbycomm" {
        return Some(find_duplicates);
    }
    let (item_type, action) = ItemType::split(name)?;
    let has_own_methods = !item_type.is_smart()
        && item_type != ItemType::INVOICE
        && name.starts_with(&item_type.table());
    let actions = ["add", "get", "list", "update", "delete", "fields", "userfield.list"];
    (has_own_methods && actions.contains(&action)).then_some(serve)
}

fn serve(state: &mut State, call: &Call) -> Outcome {
    let (item_type, action) = ItemType::split(&call.method).ok_or_else(errors::method_not_found)?;
    let (table, entity) =
        (item_type.table(), state.item_entity(item_type, MethodFamily::PerEntity));
    let changes = |state: &mut State, before: &Row| match call.any_case("fields") {
        fields if php::is_array(fields) => {
            Ok(ValueFormat::PerEntity.changes(&mut state.store, &entity, fields, before))
        }
        _ => Err(errors::refusal("", "Parameter 'fields' must be array.")),
    };
    match action {
        "add" => changes(state, &Row::default()).map(|row| state.create(&table, row).into()),
        "list" => list(state, call, &table, &entity),
        "fields" => Ok(crm_metadata::describe(state, item_type, &entity, ValueFormat::PerEntity)),
        "userfield.list" => crm_metadata::custom_fields(state, call, item_type),
        _ => {
            let id = php::to_int(call.any_case("id"));
            if id <= 0 {
                return Err(errors::refusal("", "ID is not defined or invalid."));
            }
            let item = state
                .store
                .get(&table, id)
                .cloned()
                .ok_or_else(|| errors::refusal("", "Not found"))?;
            match action {
                "get" => return Ok(show(call, &entity, &item)),
                "update" => {
                    changes(state, &item).map(|changes| state.update(&table, id, changes))?
                }
                _ => state.delete(&table, id),
            }
            Ok(json!(true))
        }
    }
}

/// A multifield without rows has no key at all.
fn show(call: &Call, entity: &Entity, item: &Row) -> Value {
    let is_shown =
        |field: &Field| field.kind != Kind::Multifield || !item.list(&field.key).is_empty();
    ValueFormat::PerEntity.show_row(call, entity, item, is_shown).into()
}

/// `*` leaves out custom fields and multifields.
fn list(state: &mut State, call: &Call, table: &str, entity: &Entity) -> Outcome {
    let select = names(call.any_case("select"));
    let has = |name: &str| select.iter().any(|selected| selected == name);
    let wanted = |field: &Field| match field.kind {
        _ if field.name == "ID" || has(&field.name) => true,
        Kind::Multifield => false,
        _ if field.custom => has("UF_*"),
        _ => select.is_empty() || has("*"),
    };
    let selected: Entity =
        entity.fields().filter(|field| wanted(field)).map(|field| Field::clone(field)).collect();
    let list = List::new(
        ValueFormat::PerEntity,
        table,
        entity,
        call.any_case("filter"),
        call.any_case("order"),
    )?;
    Ok(list.page(state, call, |_, item| show(call, &selected, item)))
}

/// Rows that the patch does not mention stay. One without `ID` is appended, even if it repeats another.
pub(super) fn patch_multifield(before: &[Value], patch: &Value) -> Value {
    let mut rows = before.to_vec();
    for entry in php::values(patch) {
        let id = Some(php::to_int(&entry["ID"])).filter(|id| *id > 0);
        let value =
            if entry["DELETE"] == "Y" { String::new() } else { php::to_text(&entry["VALUE"]) };
        patch_row(&mut rows, id, &value, &entry["VALUE_TYPE"]);
    }
    rows.into()
}

/// Changes the row with this id, or appends one. An empty value deletes.
pub(super) fn patch_row(rows: &mut Vec<Value>, id: Option<i64>, value: &str, value_type: &Value) {
    match (id.map(|id| rows.iter().position(|row| row["id"] == id)), value) {
        (Some(Some(position)), "") => _ = rows.remove(position),
        (Some(Some(position)), _) => {
            rows[position]["value"] = value.into();
            if value_type.is_string() {
                rows[position]["valueTypeId"] = value_type.clone();
            }
        }
        (Some(None), _) | (None, "") => {}
        (None, _) => rows.push(json!({"valueTypeId": value_type, "value": value})),
    }
}

/// Phones match by their digits, and e-mail addresses in any case.
fn find_duplicates(state: &mut State, call: &Call) -> Outcome {
    let key = php::to_text(call.any_case("type")).to_lowercase();
    if key != "phone" && key != "email" {
        return Err(errors::refusal("", "Communication type is not defined."));
    }
    let essence = |text: String| {
        text.to_lowercase().replace(|c: char| key == "phone" && !c.is_ascii_digit(), "")
    };
    let wanted: Vec<_> = names(call.any_case("values")).into_iter().take(20).map(essence).collect();
    let only = php::to_text(call.any_case("entity_type"));
    let types = [ItemType::LEAD, ItemType::CONTACT, ItemType::COMPANY].into_iter();
    let found = types
        .filter(|item_type| only.is_empty() || only.eq_ignore_ascii_case(&item_type.symbol()))
        .map(|item_type| {
            let matches = |item: &&Row| {
                item.list(&key)
                    .iter()
                    .any(|row| wanted.contains(&essence(php::to_text(&row["value"]))))
            };
            (
                item_type.symbol(),
                state
                    .store
                    .rows(&item_type.table())
                    .filter(matches)
                    .map(Row::id)
                    .collect::<Vec<_>>(),
            )
        });
    Ok(found.filter(|(_, ids)| !ids.is_empty()).collect())
}
