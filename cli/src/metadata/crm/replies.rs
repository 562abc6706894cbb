//! Reads the classic API's metadata replies, whose numbers and flags come in several forms.

use std::collections::{BTreeMap, BTreeSet};

use b24_codegen::document::crm::{
    Choice, CrmType, CustomField, Pipeline, Stage, is_custom_code, is_smart_process, plain_label,
};
use serde_json::Value;

use crate::metadata::values::{flag, rows};

pub const DEAL: u32 = 2;
pub const INVOICE: u32 = 31;

/// How the settings of a `crm` field name the built-in types.
const LINKABLE: [(&str, u32); 10] = [
    ("LEAD", 1),
    ("DEAL", DEAL),
    ("CONTACT", 3),
    ("COMPANY", 4),
    ("INVOICE", 5),
    ("QUOTE", 7),
    ("ORDER", 14),
    ("SMART_INVOICE", INVOICE),
    ("SMART_DOCUMENT", 36),
    ("SMART_B2E_DOC", 39),
];

/// The system field by which each setting of a smart process shows.
const SETTING_FIELDS: [(&str, &str); 8] = [
    ("Categories", "categoryId"),
    ("Stages", "stageId"),
    ("LinkWithProducts", "opportunity"),
    ("Client", "companyId"),
    ("Mycompany", "mycompanyId"),
    ("BeginCloseDates", "begindate"),
    ("Observers", "observers"),
    ("Source", "sourceId"),
];

fn number(value: &Value) -> Option<i64> {
    value.as_i64().or_else(|| value.as_str()?.trim().parse().ok())
}

/// PHP turns a label like `2024` into a number.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

fn label(value: &Value) -> String {
    plain_label(&text(value))
}

/// The titles of the smart processes in a `crm.enum.ownertype` reply.
pub fn smart_processes(result: &Value) -> BTreeMap<u32, String> {
    let of = |row: &Value| Some((u32::try_from(number(&row["ID"])?).ok()?, label(&row["NAME"])));
    rows(result).filter_map(of).filter(|(id, _)| is_smart_process(*id)).collect()
}

/// The descriptors in a reply of `crm.item.fields`, or of `crm.deal.fields` and its kin.
fn descriptors(result: &Value) -> impl Iterator<Item = (&String, &Value)> {
    result.get("fields").unwrap_or(result).as_object().into_iter().flatten()
}

/// A type with the custom fields and the parents in such a reply, unless it describes nothing at all.
pub fn fields(result: &Value) -> Option<CrmType> {
    descriptors(result).find(|(_, descriptor)| descriptor["type"].is_string())?;
    let mut crm_type = CrmType::default();
    for (key, descriptor) in descriptors(result) {
        let code = descriptor["upperName"].as_str().unwrap_or(key);
        if is_custom_code(code) {
            crm_type.fields.insert(code.to_owned(), custom_field(code, descriptor));
        }
        crm_type
            .parents
            .extend(code.strip_prefix("PARENT_ID_").and_then(|id| id.parse::<u32>().ok()));
    }
    Some(crm_type)
}

/// Settings stay out of the snapshot: a default value can be anything, a secret included.
fn custom_field(code: &str, descriptor: &Value) -> CustomField {
    let mut labels = ["formLabel", "listLabel", "filterLabel", "title"]
        .map(|key| label(&descriptor[key]))
        .into_iter();
    let kind = label(&descriptor["type"]);
    let option =
        |row: &Value| Some(Choice { id: number(&row["ID"])?, label: label(&row["VALUE"]) });
    let options = rows(&descriptor["items"]).filter(|_| kind == "enumeration").filter_map(option);
    CustomField {
        label: labels.find(|label| !label.is_empty() && label != code).unwrap_or_default(),
        multiple: flag(&descriptor["isMultiple"]),
        required: flag(&descriptor["isRequired"]),
        read_only: flag(&descriptor["isReadOnly"]),
        add_only: flag(&descriptor["isImmutable"]),
        links: if kind == "crm" { links(&descriptor["settings"]) } else { BTreeSet::new() },
        options: options.collect(),
        kind,
    }
}

fn links(settings: &Value) -> BTreeSet<u32> {
    let allowed = settings.as_object().into_iter().flatten().filter(|(_, allowed)| flag(allowed));
    let type_id = |name: &str| match LINKABLE.iter().find(|(known, _)| *known == name) {
        Some((_, id)) => Some(*id),
        None => name.strip_prefix("DYNAMIC_")?.parse().ok(),
    };
    allowed.filter_map(|(name, _)| type_id(name)).collect()
}

/// What a smart process has turned on: by its settings, or else by the system fields that it shows.
pub fn features(settings: Option<&Value>, fields: &Value) -> BTreeSet<String> {
    let enabled = |(feature, field): &(&str, &str)| {
        let stated = settings.and_then(|it| it["type"].get(format!("is{feature}Enabled")));
        stated.map_or_else(|| descriptors(fields).any(|(key, _)| key == field), flag)
    };
    SETTING_FIELDS.into_iter().filter(enabled).map(|(feature, _)| feature.to_owned()).collect()
}

/// The title in a `crm.type.getByEntityTypeId` reply.
pub fn title(settings: &Value) -> Option<String> {
    Some(label(&settings["type"]["title"])).filter(|title| !title.is_empty())
}

/// The pipelines in a `crm.category.list` reply.
pub fn pipelines(result: &Value) -> Option<Vec<Pipeline>> {
    let of = |row: &Value| {
        let (label, default) = (label(&row["name"]), flag(&row["isDefault"]));
        Some(Pipeline { id: number(&row["id"])?, label, default })
    };
    Some(rows(result.get("categories")?).filter_map(of).collect())
}

/// One type's stages among the rows of `crm.status.list`, by pipeline and then in their order.
pub fn stages(result: &Value, type_id: u32) -> Vec<Stage> {
    let of = |row: &Value| {
        let pipeline = pipeline_of(row["ENTITY_ID"].as_str()?, type_id)?;
        let id = Some(text(&row["STATUS_ID"])).filter(|id| !id.is_empty())?;
        let outcome = row["SEMANTICS"].as_str().filter(|it| matches!(*it, "S" | "F"));
        let stage =
            Stage { id, label: label(&row["NAME"]), pipeline, outcome: outcome.map(str::to_owned) };
        Some((number(&row["SORT"]), stage))
    };
    let mut stages: Vec<_> = rows(result).filter_map(of).collect();
    stages.sort_by_cached_key(|(sort, stage)| (stage.pipeline, *sort, stage.id.clone()));
    stages.into_iter().map(|(_, stage)| stage).collect()
}

/// If the status list holds stages of this type, the pipeline that they are in, if any.
fn pipeline_of(list: &str, type_id: u32) -> Option<Option<i64>> {
    let prefix = match (type_id, list) {
        (1, "STATUS") | (7, "QUOTE_STATUS") => return Some(None),
        (DEAL, "DEAL_STAGE") => return Some(Some(0)),
        (DEAL, _) => "DEAL_STAGE_".to_owned(),
        (INVOICE, _) => "SMART_INVOICE_STAGE_".to_owned(),
        _ => format!("DYNAMIC_{type_id}_STAGE_"),
    };
    list.strip_prefix(&prefix)?.parse().ok().map(Some)
}
