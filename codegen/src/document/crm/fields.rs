//! The fields that a portal adds to a CRM entity: custom ones, and links to parent types.

use b24_meta::{Api, FieldType, Form, Keyword};
use serde_json::{Value, json};

use super::enums::Enums;
use super::metadata::{Crm, CustomField, is_custom_code, is_smart_process};
use super::{doc_aliases, quoted};
use crate::Warning;
use crate::document::ext::{self, Writable};
use crate::document::schema;

/// The name of a built-in type, as 3.0 writes it in the names of entities and fields.
pub(super) fn built_in_name(type_id: u32) -> Option<&'static str> {
    Some(match type_id {
        1 => "Lead",
        2 => "Deal",
        3 => "Contact",
        4 => "Company",
        7 => "Quote",
        31 => "SmartInvoice",
        _ => return None,
    })
}

/// Adds the type's custom fields to the entity `key`, or refines those that the portal's document declares.
///
/// The fallback needs no rule for them: it asks the portal for their classic keys.
pub(super) fn add_custom(
    key: &str,
    entity: &mut Value,
    enums: &mut Enums<'_>,
    api: Api,
    warnings: &mut Vec<Warning>,
) {
    // Each custom field has a read-only `_data` field for display. Those would double the entity, and have no classic
    // equivalent.
    let custom = &enums.crm_type.fields;
    schema::retain_properties(entity, |key, _| {
        !key.strip_suffix("_data").is_some_and(|code| custom.contains_key(code))
    });
    let declares_some = schema::properties(entity).any(|(key, _)| is_custom_code(key));
    for (code, field) in custom {
        let element = element(code, field, api, enums);
        // Some builds leave file fields out of 3.0.
        let unsupported = element.is_none() || field.kind == "file" && declares_some;
        if api == Api::V3 && unsupported && !schema::has_property(entity, code) {
            let kind = &field.kind;
            warnings.push(Warning::new(
                format_args!("{key}/{code}"),
                format_args!(
                    "REST 3.0 lacks this `{kind}` field, so only classic methods reach it"
                ),
            ));
            continue;
        }
        let property = &mut entity["properties"][code];
        // A newer portal that declares a kind which is new to us knows its shape best.
        if element.is_some() || property.is_null() {
            let element = element.unwrap_or_else(|| json!({}));
            let shape = if field.multiple { schema::array(element) } else { element };
            schema::reshape(property, &shape);
        }
        describe(property, code, &enums.pins.fields[code], field);
        allow(property, field, api);
    }
}

/// The schema of one value, if 3.0 knows the field's kind.
fn element(code: &str, field: &CustomField, api: Api, enums: &mut Enums<'_>) -> Option<Value> {
    let classic = |form| (api == Api::V2).then_some(form);
    let (mut element, form) = match field.kind.as_str() {
        "string" | "text" | "rich_text" | "url" | "crm_status" => {
            (json!({ "type": "string" }), None)
        }
        "integer" | "employee" | "iblock_element" | "iblock_section" => (integer(), None),
        "double" => (json!({ "type": "number", "format": "decimal" }), None),
        "boolean" => (json!({ "type": "boolean" }), classic(Form::Bit)),
        "date" => (json!({ "type": "string", "format": "date" }), None),
        "datetime" => (json!({ "type": "string", "format": "date-time" }), None),
        "enumeration" => (enums.options(code, field), None),
        "money" | "address" => (json!({ ext::TYPE: field.kind }), classic(Form::Text)),
        "file" => (json!({ ext::TYPE: FieldType::File }), classic(Form::Data)),
        "crm" => {
            let form = match (field.links.len(), api) {
                (0, Api::V3) => return None,
                (1, _) => Some(Form::Id),
                (_, Api::V3) => Some(Form::Pair),
                _ => None,
            };
            (json!({ ext::TYPE: FieldType::Binding }), form)
        }
        _ => return None,
    };
    if let Some(form) = form {
        element[ext::FORM] = form.name().into();
    }
    Some(element)
}

fn integer() -> Value {
    json!({ "type": "integer", "format": "int64" })
}

fn describe(property: &mut Value, code: &str, name: &str, field: &CustomField) {
    let mut text = match field.label.as_str() {
        "" => format!("The custom field `{code}`."),
        label => format!("{}, the custom field `{code}`.", quoted(label)),
    };
    if !field.links.is_empty() {
        let types = field.links.iter().map(|id| {
            built_in_name(*id).map_or_else(|| format!("type {id}"), str::to_ascii_lowercase)
        });
        text += &format!(" It points at: {}.", types.collect::<Vec<_>>().join(", "));
    }
    if field.kind == "employee" {
        text += " It holds user ids.";
    }
    if field.required {
        text += " The portal's forms require it.";
    }
    property["description"] = text.into();
    property[ext::NAME] = name.into();
    property[ext::DOC_ALIASES] = doc_aliases([&field.label, code]);
}

/// What `field.list` said about filters and orders stands. Where it is silent, plain values allow both.
fn allow(property: &mut Value, field: &CustomField, api: Api) {
    let element = schema::element(property);
    let plain =
        element.get("$ref").is_some() || element.get("type").is_some_and(|kind| kind != "object");
    // No filter is known to work on money, addresses or files.
    let comparable = plain || field.kind == "crm";
    let defaults =
        [(ext::FILTERABLE, plain || api == Api::V2), (ext::SORTABLE, plain && !field.multiple)];
    for (key, default) in defaults {
        property[key] = (comparable && property[key].as_bool().unwrap_or(default)).into();
    }
    match field {
        CustomField { read_only: true, .. } => _ = schema::remove(property, ext::WRITE),
        CustomField { add_only: true, .. } => property[ext::WRITE] = Writable::OnAdd.name().into(),
        _ => property[ext::WRITE] = Writable::Always.name().into(),
    }
}

pub(super) fn is_parent_key(key: &str) -> bool {
    key.starts_with("related") || key.starts_with("PARENT_ID_")
}

/// Gives the entity a link to each of its type's parents. A smart process keeps no others.
pub(super) fn set_parents(entity: &mut Value, crm: &Crm, type_id: u32, api: Api) {
    let Some(crm_type) = crm.types.get(&type_id) else { return };
    let mut kept = Vec::new();
    for &parent in &crm_type.parents {
        let name = match built_in_name(parent) {
            Some(name) => name.to_owned(),
            None if is_smart_process(parent) => format!("SmartProcess{parent}"),
            None => continue,
        };
        let label = crm.types.get(&parent).map(|it| &it.label).filter(|label| !label.is_empty());
        let of = label.map_or_else(|| format!("type {parent}"), |label| quoted(label));
        let mut id = integer();
        id["description"] = format!("The id of its parent in {of}.").into();
        id[ext::FILTERABLE] = true.into();
        id[ext::WRITE] = Writable::Always.name().into();
        let mut members = Vec::new();
        if api == Api::V2 {
            members.push((format!("PARENT_ID_{parent}"), id));
        } else {
            let mut relation = schema::reference(&format!("crm.{name}"));
            relation[ext::JOINABLE] = true.into();
            relation[ext::FALLBACK] = json!({ "via": format!("related{name}Id") });
            members
                .extend([(format!("related{name}Id"), id), (format!("related{name}"), relation)]);
        }
        for (key, member) in members {
            let known = &mut entity["properties"][&key];
            // `field.list` names a relation without saying where it leads.
            if schema::is_opaque(known) {
                *known = member;
            } else if let Some(rule) = member.get(ext::FALLBACK) {
                known[ext::FALLBACK] = rule.clone();
            }
            kept.push(key);
        }
    }
    if is_smart_process(type_id) {
        schema::retain_properties(entity, |key, _| {
            !is_parent_key(key) || kept.iter().any(|kept| kept == key)
        });
    }
}
