//! A field as `crm.item.fields` describes it.

use b24_meta::{FieldType, Form};
use serde_json::{Map, Value};

/// One entry of the reply.
#[derive(Clone, Copy)]
pub(crate) struct Descriptor<'a>(&'a Value);

impl<'a> Descriptor<'a> {
    /// The key and the descriptor of the field that has `name` as its key, or as its original name.
    pub(crate) fn find(fields: &'a Map<String, Value>, name: &str) -> Option<(&'a str, Self)> {
        let by_original = || fields.iter().find(|(_, field)| field["upperName"] == name);
        let (key, field) = fields.get_key_value(name).or_else(by_original)?;
        Some((key, Self(field)))
    }

    pub(crate) fn is_multiple(self) -> bool {
        self.0["isMultiple"] == true
    }

    pub(crate) fn is_read_only(self) -> bool {
        self.0["isReadOnly"] == true
    }

    /// Whether the field holds the id of something, so that zero means none.
    pub(crate) fn holds_id(self) -> bool {
        matches!(
            self.0["type"].as_str(),
            Some("enumeration" | "employee" | "iblock_element" | "iblock_section" | "crm_entity")
        )
    }

    /// The field's type, and its form on REST 3.0. `None` if either is unknown.
    pub(crate) fn field_type(self) -> Option<(FieldType, Form)> {
        let field_type = match self.0["type"].as_str()? {
            _ if self.holds_id() => FieldType::Int,
            "string" | "rich_text" | "url" | "crm_status" => FieldType::String,
            "integer" => FieldType::Int,
            "double" => FieldType::Float,
            "boolean" => FieldType::Bool,
            "date" => FieldType::Date,
            "datetime" => FieldType::DateTime,
            "money" => FieldType::Money,
            "address" => FieldType::Address,
            "file" => FieldType::File,
            "crm" => return Some((FieldType::Binding, self.binding_form()?)),
            _ => return None,
        };
        Some((field_type, Form::Plain))
    }

    /// A field that allows one type of item holds the id alone.
    fn binding_form(self) -> Option<Form> {
        let allowed = self.0["settings"].as_object()?.values();
        match allowed.filter(|setting| *setting == "Y").count() {
            0 => None,
            1 => Some(Form::Id),
            _ => Some(Form::Pair),
        }
    }
}
