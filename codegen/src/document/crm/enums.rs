//! The open enums of stages, pipelines and list fields.
//!
//! Each exists even while it has no value, so that the first one does not change a field's type.

use serde_json::{Map, Value, json};

use super::metadata::{CrmType, CustomField, Names, Pins};
use super::words::type_name;
use super::{doc_aliases, plain_label, quoted};
use crate::document::{ext, schema};

const STAGE_KEYS: [&str; 4] = ["stageId", "previousStageId", "STAGE_ID", "STATUS_ID"];
const PIPELINE_KEYS: [&str; 2] = ["categoryId", "CATEGORY_ID"];

/// Defines the enums of one CRM type. Its entities on both APIs share them.
pub(super) struct Enums<'a> {
    pub(super) schemas: &'a mut Map<String, Value>,
    pub(super) type_id: u32,
    pub(super) module: String,
    pub(super) crm_type: &'a CrmType,
    pub(super) pins: &'a Pins,
}

impl Enums<'_> {
    pub(super) fn type_stages_and_pipelines(&mut self, entity: &mut Value) {
        for (key, field) in schema::properties_mut(entity) {
            if STAGE_KEYS.contains(&key.as_str()) {
                schema::reshape(field, &self.stages());
            } else if PIPELINE_KEYS.contains(&key.as_str()) {
                schema::reshape(field, &self.pipelines());
            }
        }
    }

    fn stages(&mut self) -> Value {
        let stages = self.crm_type.stages.iter();
        let variants = stages.map(|stage| (stage.id.as_str().into(), &stage.label));
        let stages = open_enum("string", "A stage on this portal.", variants, &self.pins.stages);
        self.define("stageId", "Stage", stages)
    }

    fn pipelines(&mut self) -> Value {
        let variants = self.crm_type.pipelines.iter().map(|one| (one.id.into(), &one.label));
        let summary = "A pipeline on this portal.";
        let pipelines = open_enum("integer", summary, variants, &self.pins.pipelines);
        self.define("categoryId", "Pipeline", pipelines)
    }

    pub(super) fn options(&mut self, code: &str, field: &CustomField) -> Value {
        let variants = field.options.iter().map(|option| (option.id.into(), &option.label));
        let summary = format!("An option of the list field {} (`{code}`).", quoted(&field.label));
        let no_names = Names::new();
        let names = self.pins.options.get(code).unwrap_or(&no_names);
        let mut options = open_enum("integer", &summary, variants, names);
        options[ext::DOC_ALIASES] = doc_aliases([&field.label, code]);
        self.define(code, &type_name(&self.pins.fields[code]), options)
    }

    /// The key holds no name, so an overlay's target and `diff`'s pairing outlast a renaming.
    fn define(&mut self, field: &str, name: &str, mut definition: Value) -> Value {
        let key = format!("crm.type{}.{field}", self.type_id);
        definition[ext::NAME] = format!("crm.{}.{name}", self.module).into();
        let reference = schema::reference(&key);
        self.schemas.insert(key, definition);
        reference
    }
}

fn open_enum<'a>(
    kind: &str,
    summary: &str,
    variants: impl Iterator<Item = (Value, &'a String)>,
    names: &Names,
) -> Value {
    let mut definition = json!({
        "type": kind,
        "description": summary,
        ext::CURATED: true,
        ext::VARIANTS: {},
    });
    let mut values = Vec::new();
    for (value, label) in variants {
        let key = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        definition[ext::VARIANTS][&key] = names[&key].as_str().into();
        definition[ext::VARIANT_DOCS][&key] = plain_label(label).into();
        values.push(value);
    }
    schema::add_enum_values(&mut definition, values.into_iter());
    definition
}
