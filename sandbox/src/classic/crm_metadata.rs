//! Field descriptions, types, pipelines, status lists and currencies.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::list::List;
use super::values::ValueFormat;
use super::{Method, crm_item, errors};
use crate::crm::{CUSTOM_FIELDS, ItemType, SETTINGS, SMART_PROCESSES, STATUSES, upper_case};
use crate::data::{Entity, Field, Kind, Lookup, Predicate, Row, Write};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, php};

pub(super) fn method(name: &str) -> Option<Method> {
    Some(match name {
        "crm.type.list" => types,
        "crm.type.get" => |state, call| {
            one_type(call, state.store.get(SMART_PROCESSES, php::to_int(call.required("id")?)))
        },
        "crm.type.getbyentitytypeid" => |state, call| {
            one_type(
                call,
                state.smart_process(ItemType(php::to_int(call.required("entityTypeId")?))),
            )
        },
        "crm.enum.ownertype" => |state, _| Ok(owner_types(state)),
        "crm.category.list" => categories,
        "crm.status.list" => statuses,
        "crm.status.entity.types" => |state, _| Ok(status_lists(state)),
        "crm.currency.list" => currencies,
        _ => return None,
    })
}

fn type_fields() -> Entity {
    let settings: String = SETTINGS.iter().map(|setting| format!("{setting} bool +fs;")).collect();
    Entity::parse(&format!(
        "id int +fs;
        title text +fs;
        code text +fs;
        createdBy int +fs;
        entityTypeId int +fs;
        customSectionId int;
        {settings} createdTime time +fs;
        updatedTime time +fs;
        updatedBy int +fs;"
    ))
}

fn types(state: &mut State, call: &Call) -> Outcome {
    if !state.settings.administrator {
        return Err(errors::access_denied(400));
    }
    let entity = type_fields();
    let list = List::new(
        ValueFormat::Item,
        SMART_PROCESSES,
        &entity,
        &call.params["filter"],
        &call.params["order"],
    )?;
    Ok(list.under("types").page(state, call, |_, row| {
        ValueFormat::Item.show_row(call, &entity, row, |_| true).into()
    }))
}

fn one_type(call: &Call, process: Option<&Row>) -> Outcome {
    let process = process.ok_or_else(|| errors::refusal("0", "Smart process not found"))?;
    let mut shown =
        Value::from(ValueFormat::Item.show_row(call, &type_fields(), process, |_| true));
    let relation = Entity::parse("entityTypeId int; isChildrenListEnabled bool; isPredefined bool");
    for side in ["parent", "child"] {
        let links = process
            .get("relations")
            .map(|relations| php::values(&relations[side]))
            .unwrap_or_default();
        let show = |link: &Value| {
            ValueFormat::Item.show_row(call, &relation, &link.clone().into(), |_| true)
        };
        shown["relations"][side] = links.into_iter().map(show).collect();
    }
    Ok(json!({"type": shown}))
}

fn owner_types(state: &State) -> Value {
    let describe = |item_type: ItemType| {
        let symbol = item_type.symbol();
        let name =
            state.smart_process(item_type).map_or(symbol.as_str(), |process| process.text("title"));
        json!({
            "ID": item_type.0,
            "NAME": name,
            "SYMBOL_CODE": symbol,
            "SYMBOL_CODE_SHORT": item_type.prefix(),
        })
    };
    ItemType::built_in().chain(state.smart_processes()).map(describe).collect()
}

fn categories(state: &mut State, call: &Call) -> Outcome {
    let item_type = crm_item::item_type(state, call)?;
    if matches!(item_type, ItemType::LEAD | ItemType::QUOTE) {
        return Err(errors::refusal(
            "ENTITY_TYPE_NOT_SUPPORTED",
            format_args!("Entity type {} is not supported", item_type.symbol()),
        ));
    }
    let entity = Entity::parse(&format!(
        "id int; name text; sort int +s =500; entityTypeId int ={}; isDefault bool",
        item_type.0
    ));
    let table = item_type.categories();
    let list =
        List::new(ValueFormat::Item, &table, &entity, &Value::Null, &json!({"sort": "asc"}))?
            .under("categories");
    Ok(list.whole(state, |row| ValueFormat::Item.show_row(call, &entity, row, |_| true).into()))
}

fn statuses(state: &mut State, call: &Call) -> Outcome {
    let entity = Entity::parse(
        "ID:id int +fs;
        ENTITY_ID:list text +fs;
        STATUS_ID:code text +fs;
        NAME:name text +fs;
        NAME_INIT:name text;
        SORT:sort int +fs;
        SYSTEM:isSystem bool +f;
        CATEGORY_ID:categoryId int +f;
        COLOR:color text;
        SEMANTICS:semantics coded/process:,success:S,failure:F +f;",
    );
    let mut conditions = php::entries(call.any_case("filter").clone());
    conditions.retain(|_, value| php::is_array(value) || !php::to_text(value).is_empty());
    let filter = &Value::Object(conditions);
    if php::is_array(&filter["ENTITY_ID"]) {
        return Err(errors::refusal("", "Filter by ENTITY_ID must be a string"));
    }
    let by_sort = json!({"SORT": "ASC"});
    let order = Some(call.any_case("order")).filter(|order| order.is_object()).unwrap_or(&by_sort);
    Ok(List::new(ValueFormat::Plain, STATUSES, &entity, filter, order)?.whole(state, |row| {
        let mut shown = Value::from(ValueFormat::Plain.show_row(call, &entity, row, |_| true));
        if row.int("categoryId") == Some(0) {
            shown["CATEGORY_ID"] = Value::Null;
        }
        if row.has("semantics") {
            shown["EXTRA"] =
                json!({"SEMANTICS": row.text("semantics"), "COLOR": row.text("color")});
        }
        shown
    }))
}

fn status_lists(state: &State) -> Value {
    let mut seen = HashSet::new();
    let describe = |status: &Row| {
        let mut list = json!({"ID": status.text("list"), "NAME": status.text("list")});
        if let Some(item_type) = status.int("entityTypeId") {
            (list["ENTITY_TYPE_ID"], list["CATEGORY_ID"]) =
                (item_type.into(), json!(status.int("categoryId")));
            list["PREFIX"] =
                status.text("code").split_once(':').map_or("", |(prefix, _)| prefix).into();
        }
        list
    };
    state
        .store
        .rows(STATUSES)
        .filter(|status| seen.insert(status.text("list")))
        .map(describe)
        .collect()
}

fn currencies(state: &mut State, call: &Call) -> Outcome {
    let entity = Entity::parse(
        "CURRENCY:code text +s;
        AMOUNT_CNT:amountCount int =1;
        SORT:sort int +s;
        BASE:base bool;
        FULL_NAME:fullName text;
        LID:languageId text =en;
        FORMAT_STRING:formatString text;
        DEC_POINT:decPoint text =.;
        THOUSANDS_SEP:thousandsSep text =,;
        DECIMALS:decimals int =2;
        DATE_UPDATE:updatedTime time;",
    );
    let list = List::new(
        ValueFormat::Plain,
        "crm.currency",
        &entity,
        &Value::Null,
        call.any_case("order"),
    )?;
    let mut result = list.whole(state, |row| {
        let mut shown = Value::from(ValueFormat::Plain.show_row(call, &entity, row, |_| true));
        shown["AMOUNT"] = format!("{:.4}", row.get("amount").map_or(1.0, php::to_float)).into();
        shown
    });
    // Portals report no rows here, however many they send.
    result["total"] = json!(0);
    Ok(result)
}

pub(super) fn custom_fields(state: &State, call: &Call, item_type: ItemType) -> Outcome {
    if !state.settings.administrator {
        return Err(errors::refusal("", "Access denied."));
    }
    let entity = Entity::parse(
        "ID:id int +fs;
        ENTITY_ID:entityId text;
        FIELD_NAME:name text +fs;
        USER_TYPE_ID:userTypeId text +fs;
        XML_ID:xmlId text +fs;
        SORT:sort int +fs;
        MULTIPLE:isMultiple bool +f;
        MANDATORY:isMandatory bool +f;
        SHOW_FILTER:showFilter text;
        SHOW_IN_LIST:showInList bool;
        EDIT_IN_LIST:editInList bool;
        IS_SEARCHABLE:isSearchable bool;
        EDIT_FORM_LABEL:editFormLabel text;
        LIST_COLUMN_LABEL:listColumnLabel text;
        LIST_FILTER_LABEL:listFilterLabel text;",
    );
    let filter = call.any_case("filter");
    let list =
        List::new(ValueFormat::Plain, CUSTOM_FIELDS, &entity, filter, call.any_case("order"))?;
    Ok(list.and(Predicate::stored("entityTypeId", item_type.0)).whole(state, |definition| {
        let is_shown =
            |field: &Field| !field.name.ends_with("_LABEL") || filter.get("LANG").is_some();
        let mut shown =
            Value::from(ValueFormat::Plain.show_row(call, &entity, definition, is_shown));
        shown["SETTINGS"] = settings(definition);
        if definition.text("userTypeId") == "enumeration" {
            let option = Entity::parse(
                "ID:id int; SORT:sort int; VALUE:value text; DEF:isDefault bool; XML_ID:xmlId text",
            );
            let options = state.options_of(definition).into_iter();
            shown["LIST"] = options
                .map(|row| ValueFormat::Plain.show_row(call, &option, row, |_| true))
                .collect();
        }
        shown
    }))
}

fn settings(definition: &Row) -> Value {
    let settings = php::entries(definition.get("settings").cloned().unwrap_or_default());
    settings.into_iter().map(|(key, value)| (upper_case(&key), value)).collect()
}

/// The reply of `crm.item.fields`, or of a per-entity `fields` method.
pub(super) fn describe(
    state: &State,
    item_type: ItemType,
    entity: &Entity,
    value_format: ValueFormat,
) -> Value {
    let mut fields = json!({});
    for field in entity.fields().filter(|field| field.key != "entityTypeId") {
        let definition = field.custom.then(|| state.custom_field(item_type, &field.key)).flatten();
        let user_type = definition.map(|definition| definition.text("userTypeId").to_owned());
        let mut description = json!({
            "type": user_type.unwrap_or_else(|| type_name(field, value_format)),
            "isRequired": field.needed_on_forms,
            "isReadOnly": field.write == Write::Never,
            "isImmutable": field.write == Write::OnAdd,
            "isMultiple": field.multiple,
            "isDynamic": field.custom,
            "title": field.label.as_ref().filter(|_| value_format == ValueFormat::Item).unwrap_or(&field.name),
        });
        if let Kind::Link(Lookup::Status(list)) = &field.kind {
            let is_stage = *list == item_type.stage_lists();
            description["statusType"] = if is_stage {
                item_type.stage_list(state.default_category(item_type))
            } else {
                list.clone()
            }
            .into();
        }
        if let Some(parent) =
            field.name.strip_prefix("parentId").or(field.name.strip_prefix("PARENT_ID_"))
        {
            description["settings"] = json!({"parentEntityTypeId": parent.parse::<i64>().ok()});
        }
        if let Some(definition) = definition {
            describe_custom(state, definition, &mut description);
        }
        if value_format == ValueFormat::Item {
            description["upperName"] =
                if field.custom { field.key.clone() } else { upper_case(&field.name) }.into();
        }
        fields[&field.name] = description;
    }
    if value_format == ValueFormat::Item && entity.field("hasPhone").is_some() {
        fields["fm"] = json!({
            "type": "crm_multifield", "isRequired": false, "isReadOnly": false, "isImmutable": false,
            "isMultiple": true, "isDynamic": false, "title": "FM", "upperName": "FM",
        });
    }
    fields
}

fn describe_custom(state: &State, definition: &Row, description: &mut Value) {
    for (key, label) in [
        ("listLabel", "listColumnLabel"),
        ("formLabel", "editFormLabel"),
        ("filterLabel", "listFilterLabel"),
    ] {
        description[key] = definition.text(label).into();
    }
    description["settings"] = settings(definition);
    if definition.text("userTypeId") == "enumeration" {
        let options = state.options_of(definition).into_iter();
        description["items"] = options
            .map(|option| json!({"ID": option.id().to_string(), "VALUE": option.text("value")}))
            .collect();
    }
}

fn type_name(field: &Field, value_format: ValueFormat) -> String {
    let name = match &field.kind {
        Kind::Link(_) if field.key.starts_with("related") => "crm_entity",
        Kind::Link(Lookup::Table(table)) if ItemType::from_table(table).is_some() => {
            return table.replace('.', "_");
        }
        Kind::Link(Lookup::Table(table)) if table == "user" => "user",
        Kind::Link(Lookup::Table(table)) if table.ends_with(".category") => "crm_category",
        Kind::Link(Lookup::Code(table)) if table == "crm.currency" => "crm_currency",
        Kind::Link(Lookup::Status(_)) => "crm_status",
        Kind::Bool if value_format == ValueFormat::Item => "boolean",
        kind => match kind.plain() {
            Kind::Int => "integer",
            Kind::Float => "double",
            Kind::Bool => "char",
            Kind::Date => "date",
            Kind::DateTime => "datetime",
            Kind::File => "file",
            Kind::Multifield => "crm_multifield",
            _ => "string",
        },
    };
    name.to_owned()
}
