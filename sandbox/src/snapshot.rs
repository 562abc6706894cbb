//! Gives the portal the CRM that a snapshot describes.

use std::collections::BTreeMap;

use b24_codegen::document::crm::{self, Crm, CrmType};

use crate::crm::{ItemType, SETTINGS, STATUSES};
use crate::{CustomField, Error, FieldType, Pipeline, Sandbox, SmartProcess, Stage};

pub(crate) fn install(portal: &Sandbox, crm: &Crm) -> Result<(), Error> {
    for (&id, described) in crm.types.iter().filter(|(id, _)| crm::is_smart_process(**id)) {
        portal.add_smart_process(smart_process(crm, id, described))?;
    }
    for (&id, described) in &crm.types {
        let item_type = ItemType(id.into());
        if !portal.state().has_item_type(item_type) {
            continue;
        }
        replace_pipelines(portal, item_type, described);
        for (code, field) in &described.fields {
            portal.add_custom_field(&item_type.table(), custom_field(code, field))?;
        }
    }
    Ok(())
}

fn smart_process(crm: &Crm, id: u32, described: &CrmType) -> SmartProcess {
    let mut process = SmartProcess::new(id.into(), &described.label);
    for setting in SETTINGS {
        let enabled = described.features.iter().any(|name| format!("is{name}Enabled") == setting);
        process = process.setting(setting, enabled);
    }
    // Only smart processes store links, so a built-in child is recorded by its parent.
    let children = crm.types.iter().filter(|(child, of_child)| {
        !crm::is_smart_process(**child) && of_child.parents.contains(&id)
    });
    process = children.fold(process, |process, (child, _)| process.child((*child).into()));
    described.parents.iter().fold(process, |process, parent| process.parent((*parent).into()))
}

/// Where the snapshot could not tell, the usual pipeline and stages stay.
fn replace_pipelines(portal: &Sandbox, item_type: ItemType, described: &CrmType) {
    let mut pipelines = BTreeMap::new();
    for known in &described.pipelines {
        let pipeline = Pipeline::new(&known.label).id(known.id);
        pipelines
            .insert(known.id, if known.default { pipeline.default_for_items() } else { pipeline });
    }
    for known in &described.stages {
        let stage = Stage::new(&known.id, &known.label);
        let stage = match known.outcome.as_deref() {
            Some("S") => stage.won(),
            Some("F") => stage.lost(),
            _ => stage,
        };
        let id = known.pipeline.unwrap_or_default();
        let pipeline = pipelines.remove(&id).unwrap_or_else(|| Pipeline::new("General").id(id));
        pipelines.insert(id, pipeline.stage(stage));
    }
    if pipelines.is_empty() {
        return;
    }
    let mut state = portal.state();
    state.store.retain(&item_type.categories(), |_| false);
    state.store.retain(STATUSES, |status| status.int("entityTypeId") != Some(item_type.0));
    for pipeline in pipelines.into_values() {
        state.put_pipeline(item_type, pipeline);
    }
}

fn custom_field(code: &str, described: &crm::CustomField) -> CustomField {
    let kind = match described.kind.as_str() {
        "crm" => FieldType::Crm(described.links.iter().copied().map(i64::from).collect()),
        kind => FieldType::Other(kind.to_owned()),
    };
    let mut field = CustomField::new(code, kind).label(&described.label);
    if described.multiple {
        field = field.multiple();
    }
    if described.required {
        field = field.mandatory();
    }
    described.options.iter().fold(field, |field, option| field.option(option.id, &option.label))
}
