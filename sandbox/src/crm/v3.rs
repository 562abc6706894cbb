//! Where CRM's 3.0 methods differ from those of a plain entity.

use b24_meta::TYPE_ID;
use serde_json::{Value, json};

use super::{CUSTOM_FIELDS, ItemType, MethodFamily, OPTIONS, SMART_PROCESSES, STATUSES};
use crate::data::{Predicate, Row, compare, elements};
use crate::document::Method;
use crate::php;
use crate::refusal::Outcome;
use crate::state::State;
use crate::v3::{View, errors, values};

/// Points the view at the rows of a CRM method, and answers those that have no generic form.
pub(crate) fn serve_v3(state: &mut State, view: &mut View) -> Outcome<Option<Value>> {
    let group = view.group().to_owned();
    let Some((item_type, part)) = ItemType::split(&group) else { return Ok(None) };
    let own_company = group.starts_with("crm.mycompany");
    let may_configure = state.settings.administrator;
    match part {
        "" if own_company && !may_configure => return Err(errors::access_denied(403)),
        "" => {
            view.entity = state.item_entity(item_type, MethodFamily::V3);
            view.inputs = view.entity.clone();
            view.table = item_type.table();
            if item_type == ItemType::COMPANY {
                view.scope.push(("isMyCompany", own_company.into()));
            } else if matches!(view.action(), "list" | "aggregate") {
                view.scope.push(("isRecurring", false.into()));
            }
            return item_action(state, view);
        }
        "basic" => {
            (view.table, view.scope) = (item_type.table(), vec![("isMyCompany", true.into())])
        }
        "category" => view.natural_order = Some("sort"),
        "category.stage" | "stage" => {
            (view.table, view.scope) =
                (STATUSES.to_owned(), vec![("entityTypeId", item_type.0.into())]);
            (view.entity, view.natural_order) = (state.entity("#pipeline-stage"), Some("sort"));
        }
        "field.custom" | "field.custom.enum" if view.method.writes && !may_configure => {
            return Err(errors::access_denied(403));
        }
        "field.custom" => {
            // Without the right to edit CRM settings the list succeeds, with no rows.
            let visible = if may_configure { item_type.0 } else { 0 };
            (view.table, view.scope) =
                (CUSTOM_FIELDS.to_owned(), vec![("entityTypeId", visible.into())]);
            replace_field_name(state, item_type, view.call.params.get_mut("id"));
            if view.action() == "add"
                && state
                    .custom_field(item_type, &php::to_text(&view.call.params["fields"]["name"]))
                    .is_some()
            {
                return Err(errors::exception(400, "ENTITYALREADYEXISTS", "The field exists"));
            }
        }
        "field.custom.enum" => {
            view.table = OPTIONS.to_owned();
            let filter = view.call.params.get_mut("filter").and_then(Value::as_array_mut);
            replace_field_name(state, item_type, filter.and_then(|condition| condition.last_mut()));
        }
        "productrow" if view.action() == "replace" => {
            return replace_product_rows(state, view, item_type).map(Some);
        }
        _ => {}
    }
    Ok(None)
}

/// A custom field may be addressed by its name.
fn replace_field_name(state: &State, item_type: ItemType, id: Option<&mut Value>) {
    if let Some(id) = id.filter(|id| id.as_str().is_some_and(|name| name.starts_with("UF_"))) {
        *id = state.custom_field(item_type, &php::to_text(id)).map_or(0, Row::id).into();
    }
}

fn item_action(state: &mut State, view: &View) -> Outcome<Option<Value>> {
    if !matches!(view.action(), "copy" | "setprimarycontact" | "addfieldvalue" | "deletefieldvalue")
    {
        return Ok(None);
    }
    view.check_params()?;
    let item = view.find(state)?.clone();
    let params = &view.call.params;
    let changes = match view.action() {
        "copy" => {
            let mut copy = item.clone();
            copy.retain(|key, _| {
                view.entity.field(key).is_some_and(|field| field.is_writable(true))
            });
            copy.merge(view.changes(state, &params["fields"], &item)?);
            return Ok(Some(view.wrap(view.create(state, copy).into(), "id")));
        }
        "setprimarycontact" if item.list("contactsId").contains(&params["contactId"]) => {
            json!({"contactId": params["contactId"]}).into()
        }
        "setprimarycontact" => {
            return Err(errors::invalid_request("contactId", "is not a contact of the item"));
        }
        _ => change_element(state, view, &item)?,
    };
    state.update(&view.table, item.id(), changes);
    Ok(Some(view.wrap(json!(true), "result")))
}

fn change_element(state: &mut State, view: &View, item: &Row) -> Outcome<Row> {
    let (name, value) = (php::to_text(&view.call.params["fieldName"]), &view.call.params["value"]);
    let field = view.entity.field(&name).ok_or_else(|| errors::unknown_field(&name))?;
    if !field.multiple || !field.is_writable(false) {
        return Err(errors::invalid_request("fieldName", "is not a writable multiple field"));
    }
    let wanted = values::read(field, &json!([value]))
        .map_err(|problem| errors::invalid_request("value", problem))?;
    let essence = |value: &Value| value.get("value").unwrap_or(value).clone();
    let (equal, mut kept): (Vec<_>, Vec<_>) = item
        .list(&name)
        .iter()
        .cloned()
        .partition(|old| compare(&essence(old), &essence(&wanted[0])).is_eq());
    if view.action() == "addfieldvalue" {
        if !equal.is_empty() {
            return Err(errors::invalid_request(
                "CRM_FIELD_VALUE_DUPLICATE",
                "the field has this value",
            ));
        }
        kept.extend_from_slice(view.changes(state, &json!({&name: [value]}), item)?.list(&name));
    }
    Ok(json!({name: kept}).into())
}

/// Only rows that are sent unchanged keep their ids.
fn replace_product_rows(state: &mut State, view: &mut View, item_type: ItemType) -> Outcome {
    view.check_params()?;
    let owner = php::to_int(&view.call.params["ownerId"]);
    state
        .store
        .get(&item_type.table(), owner)
        .ok_or_else(|| errors::exception(400, "ENTITYNOTFOUND", "No such item"))?;
    view.inputs = view.entity.clone();
    let selection = view.selection(state)?;
    let mut wanted = Vec::new();
    for row in elements(&view.call.params["items"]) {
        let mut fields = php::entries(row.clone());
        fields.insert("ownerId".to_owned(), owner.into());
        wanted.push(view.changes(state, &fields.into(), &Row::default())?);
    }
    let query = view.query(vec![Predicate::stored("ownerId", owner)]);
    let mut old: Vec<Row> = state.store.page(&query, 0, usize::MAX).into_iter().cloned().collect();
    let mut ids = Vec::new();
    for row in wanted {
        let same = |old: &Row| {
            view.entity
                .fields()
                .all(|field| !field.is_writable(true) || field.read(old) == field.read(&row))
        };
        ids.push(match old.iter().position(same) {
            Some(position) => old.remove(position).id(),
            None => view.create(state, row),
        });
    }
    old.iter().for_each(|row| state.delete(&view.table, row.id()));
    let rows = ids.iter().filter_map(|id| state.store.get(&view.table, *id));
    Ok(view.wrap(rows.map(|row| selection.project(state, &view.call, row)).collect(), "items"))
}

impl State {
    /// A smart process has its methods only while it exists, and only those that its settings allow.
    pub(crate) fn crm_offers(&self, name: &str, method: &Method) -> bool {
        if !method.name.contains(TYPE_ID) {
            return true;
        }
        let Some((item_type, rest)) = ItemType::split(name) else { return false };
        let needs = [
            ("category.", "isCategoriesEnabled"),
            ("category.stage.", "isStagesEnabled"),
            ("productrow.", "isLinkWithProductsEnabled"),
            ("setprimarycontact", "isClientEnabled"),
        ];
        (self.has_item_type(item_type) || self.catalog.is_portals_own())
            && needs.iter().all(|(start, setting)| {
                !rest.starts_with(start) || self.is_enabled(item_type, setting)
            })
    }

    /// Fills in what the portal adds to metadata that was created through REST.
    pub(crate) fn complete_metadata(&mut self, table: &str, id: i64) {
        let Some(row) = self.store.get(table, id).filter(|_| super::is_metadata(table)).cloned()
        else {
            return;
        };
        match (table, ItemType::split(table)) {
            (STATUSES, _) => self.complete_stage(row),
            (SMART_PROCESSES, _) => self.complete_smart_process(row),
            (CUSTOM_FIELDS, _) => _ = self.complete_custom_field(row),
            (_, Some((item_type, _))) => self.put_stages(item_type, id, Vec::new()),
            _ => {}
        }
    }

    pub(crate) fn drop_dependants(&mut self, table: &str, deleted: &Row) {
        if table == CUSTOM_FIELDS {
            self.drop_values_of(deleted);
        } else if let Some((item_type, "category")) = ItemType::split(table) {
            let list = item_type.stage_list(deleted.id());
            self.store.retain(STATUSES, |status| status.text("list") != list);
        }
    }
}
