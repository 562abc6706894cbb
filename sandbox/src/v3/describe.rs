//! `field.list` and `field.get`.

use serde_json::{Value, json};

use super::{View, errors};
use crate::Refusal;
use crate::crm::ItemType;
use crate::data::{Field, Kind, Write};
use crate::refusal::Outcome;
use crate::state::State;

impl View {
    pub(super) fn describe(&self, state: &State) -> Outcome {
        let table = self.group().trim_end_matches(".field").replace("crm.mycompany", "crm.company");
        let described =
            self.method.describes.as_ref().filter(|_| ItemType::from_table(&table).is_none());
        let entity = described.map_or_else(|| state.entity_of(&table), |key| state.entity(key));
        if entity.fields().next().is_none() {
            return Err(Refusal::not_simulated(format_args!(
                "`{}`, whose entity it does not know",
                self.call.method
            )));
        }
        let mut fields = entity.fields().filter(|field| !field.input_only);
        if self.action() == "list" {
            return Ok(self.wrap(
                fields.map(|field| self.descriptor(field)).collect::<Outcome<_>>()?,
                "items",
            ));
        }
        let name = &self.call.params["name"];
        let field = fields.find(|field| *name == field.name).ok_or_else(|| {
            Refusal::new(
                404,
                "BITRIX_REST_V3_REALISATION_EXCEPTION_FIELDNOTFOUNDEXCEPTION",
                format!("No field {name}"),
            )
        })?;
        Ok(self.wrap(self.descriptor(field)?, "item"))
    }

    fn descriptor(&self, field: &Field) -> Outcome {
        let element = match field.kind.plain() {
            Kind::Int => "int",
            Kind::Float => "float",
            Kind::Text => "string",
            Kind::Bool => "bool",
            Kind::Date if self.is_crm() => "date",
            Kind::DateTime if self.is_crm() => "date-time",
            _ => "object",
        };
        let descriptor = json!({
            "name": field.name,
            "type": if field.multiple { "array" } else { element },
            "title": field.label.as_ref().unwrap_or(&field.name),
            "description": null,
            "validationRules": [],
            "requiredGroups": field.needed.then_some(["add"]),
            "editableGroups": match field.write {
                Write::Never => Value::Null,
                Write::OnAdd => json!(["add"]),
                Write::Always => json!([]),
            },
            "filterable": field.filterable,
            "sortable": field.sortable,
            "editable": field.is_writable(true),
            "multiple": field.multiple,
            "elementType": (field.multiple && field.target().is_some()).then_some("object"),
        });
        let Some(names) = self.selected_paths()?.filter(|names| !names.is_empty()) else {
            return Ok(descriptor);
        };
        let pick = |name| {
            Ok((name, descriptor.get(name).ok_or_else(|| errors::unknown_field(name))?.clone()))
        };
        names.into_iter().map(pick).collect()
    }
}
