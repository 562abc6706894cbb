use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use super::{members, referred_key, texts};
use crate::classic;
use crate::data::{Entity, Field, Kind, Lookup, Write};

/// Turns the schemas of an expanded document into entities.
pub(super) struct Schemas<'a> {
    all: &'a Value,
    tables: &'a HashMap<String, String>,
    entities: HashMap<String, Arc<Entity>>,
}

impl<'a> Schemas<'a> {
    pub(super) fn new(all: &'a Value, tables: &'a HashMap<String, String>) -> Self {
        Self { all, tables, entities: HashMap::new() }
    }

    pub(super) fn finish(mut self) -> HashMap<String, Arc<Entity>> {
        for (key, schema) in members(self.all).filter(|(key, _)| !key.starts_with("v2.")) {
            let mut entity = self.entity(key, schema);
            if let Some(own) = classic::entity_of(&self.table_of(key)) {
                entity = with_defaults_of(&entity, &own);
            }
            self.entities.insert(key.clone(), Arc::new(entity));
        }
        self.entities
    }

    /// `owner` gives inline objects their keys.
    pub(super) fn entity(&mut self, owner: &str, schema: &Value) -> Entity {
        let required = texts(&schema["required"]);
        let properties = &schema["properties"];
        let fields = members(properties).map(|(name, property)| {
            let mut field = self.field(owner, name, property);
            field.needed |= required.contains(name);
            if matches!(field.kind, Kind::Object(_, Lookup::Table(_))) {
                let id_keys = [
                    format!("{name}Id"),
                    format!("{name}Ids"),
                    format!("{}Ids", name.trim_end_matches('s')),
                ];
                field.key = id_keys
                    .into_iter()
                    .find(|key| properties.get(key).is_some())
                    .unwrap_or(field.key);
            }
            field
        });
        fields.collect()
    }

    /// The members of a `fields` parameter, all of which may be written.
    pub(super) fn inputs(&mut self, method: &str, schema: &Value) -> Entity {
        let declared = self.entity(method, schema);
        let input = |field: &Arc<Field>| Field {
            write: Write::Always,
            key: field.name.clone(),
            ..(**field).clone()
        };
        declared.fields().map(input).collect()
    }

    fn field(&mut self, owner: &str, name: &str, property: &Value) -> Field {
        let multiple = property["type"] == "array";
        let kind = self
            .kind(&format!("{owner}/{name}"), if multiple { &property["items"] } else { property });
        let flag = |key: &str| property[key] == true;
        Field {
            filterable: flag("x-b24-filterable"),
            sortable: flag("x-b24-sortable"),
            joinable: flag("x-b24-joinable"),
            needed: flag("x-b24-needed"),
            unselectable: flag("x-b24-unselectable"),
            input_only: flag("x-b24-input-only"),
            write: match property["x-b24-write"].as_str() {
                Some("always") => Write::Always,
                Some("add") => Write::OnAdd,
                _ => Write::Never,
            },
            ..Field::new(name, kind, multiple)
        }
    }

    fn kind(&mut self, place: &str, schema: &Value) -> Kind {
        let key = referred_key(schema);
        let schema = key.map_or(schema, |key| &self.all[key]);
        if schema["properties"].as_object().is_some_and(|properties| !properties.is_empty()) {
            let Some(key) = key else {
                let inline = self.entity(place, schema);
                self.entities.insert(place.to_owned(), Arc::new(inline));
                return Kind::Object(place.to_owned(), Lookup::Inline);
            };
            return Kind::Object(key.to_owned(), Lookup::Table(self.table_of(key)));
        }
        let word = |key: &str| schema[key].as_str().unwrap_or_default();
        match (word("x-b24-type"), word("type"), word("format")) {
            ("money", ..) => Kind::Money,
            ("address", ..) => Kind::Address,
            ("file", ..) if word("x-b24-form") == "base64" => Kind::Text,
            ("file", ..) => Kind::File,
            ("multifield", ..) => Kind::Multifield,
            ("binding" | "access", ..) if word("x-b24-form").is_empty() => Kind::Text,
            (_, "boolean", _) if word("x-b24-form") == "yn" => {
                Kind::Enum(vec!["N".to_owned(), "Y".to_owned()])
            }
            (_, "boolean", _) => Kind::Bool,
            (_, "integer", _) => Kind::Int,
            (_, "number", _) => Kind::Float,
            (_, "string", "date") => Kind::Date,
            (_, "string", "date-time") => Kind::DateTime,
            (_, "string", _) if schema["enum"].is_array() => Kind::Enum(texts(&schema["enum"])),
            (_, "string", _) => Kind::Text,
            _ => Kind::Any,
        }
    }

    /// The prefix of the entity's own methods, or else its name in lower case. Every module's users are the same.
    fn table_of(&self, key: &str) -> String {
        let name = self.all[key]["x-b24-name"].as_str().unwrap_or(key).to_lowercase();
        if name.ends_with(".user") {
            return "user".to_owned();
        }
        let own = self.tables.iter().filter(|(_, entity)| *entity == key).map(|(table, _)| table);
        own.min_by_key(|table| (table.len(), *table)).cloned().unwrap_or(name)
    }
}

/// A document states no defaults, and both APIs must show the same ones.
fn with_defaults_of(entity: &Entity, own: &Entity) -> Entity {
    let complete = |field: &Arc<Field>| {
        let default = own
            .fields()
            .find(|known| known.key == field.key)
            .map_or(&field.default, |known| &known.default);
        Field { default: default.clone(), ..(**field).clone() }
    };
    entity.fields().map(complete).collect()
}
