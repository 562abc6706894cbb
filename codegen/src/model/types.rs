//! Schemas to types, making the items that they need.

use std::collections::HashSet;
use std::ptr;

use serde_json::Value;

use super::build::{Context, Direction, Site};
use super::namespace::Namespace;
use super::{Builder, Enum, Part, Record, Type, Variant, schema};
use crate::document::crm;
use crate::shared::names;

impl<'d> Context<'d> {
    /// The type of a schema. `site` is asked for only if the schema is an inline object or enum, or is at fault.
    pub(super) fn type_of(
        &mut self,
        schema: &'d Value,
        site: &dyn Fn() -> Site,
        way: Direction,
    ) -> Type {
        if let Some(key) = schema::target(schema) {
            return self.named_type(key, way).unwrap_or_else(|| {
                self.untyped(
                    site,
                    format_args!("`{key}` is no object or enum in `components.schemas`"),
                )
            });
        }
        if let Some(name) = schema["x-b24-type"].as_str() {
            return value_type(name, way).unwrap_or_else(|| {
                self.untyped(site, format_args!("`{name}` is no type that `x-b24-type` takes"))
            });
        }
        if is_item(schema) {
            if !self.sites.contains_key(&ptr::from_ref(schema)) {
                let site = self.claim(site());
                self.sites.insert(ptr::from_ref(schema), site);
            }
            return self.item(schema, way);
        }
        let mut inner = || {
            Box::new(
                schema::inner(schema).map_or(Type::Json, |inner| self.type_of(inner, site, way)),
            )
        };
        match (schema["type"].as_str(), schema["format"].as_str()) {
            (Some("array"), _) => Type::List(inner()),
            (Some("object"), _) if schema::inner(schema).is_some() => Type::Map(inner()),
            (Some("integer"), _) => Type::Int,
            (Some("number" | "string"), Some("decimal")) => Type::Decimal,
            (Some("number"), _) => Type::Float,
            (Some("boolean"), _) => Type::Bool,
            (Some("string"), Some("date")) => Type::Date,
            (Some("string"), Some("date-time")) => Type::DateTime,
            (Some("string"), Some("local-date-time")) => Type::LocalTime,
            (Some("string"), _) => Type::String,
            _ => Type::Json,
        }
    }

    fn untyped(&mut self, site: &dyn Fn() -> Site, reason: std::fmt::Arguments<'_>) -> Type {
        self.warn(&site().place, format_args!("{reason}, so this is a JSON value"));
        Type::Json
    }

    pub(super) fn named_type(&mut self, key: &str, way: Direction) -> Option<Type> {
        let schema = self.schemas.get(key).filter(|schema| is_item(schema))?;
        Some(self.item(schema, way))
    }

    /// The record that `x-b24-entity` of an operation or a parameter names.
    pub(super) fn entity_of(&mut self, item: &Value) -> Option<usize> {
        let entity = self.named_type(item["x-b24-entity"].as_str()?, Direction::Read)?;
        entity.relation().map(|(id, _)| id)
    }

    /// The record, builder or enum of a schema that has a site. Its members are left pending.
    fn item(&mut self, schema: &'d Value, way: Direction) -> Type {
        let way = if is_enum(schema) { Direction::Read } else { way };
        let id = (ptr::from_ref(schema), way);
        if let Some(item) = self.items.get(&id) {
            return item.clone();
        }
        let site = self.sites[&id.0].clone();
        let item = match way {
            _ if is_enum(schema) => self.new_enum(schema, site),
            Direction::Read => Type::Record(self.new_record(schema, site)),
            Direction::Sent => Type::Builder(self.new_builder(schema, site)),
        };
        self.items.insert(id, item.clone());
        self.pending.push((schema, item.clone()));
        item
    }

    pub(super) fn read_pending(&mut self) {
        while let Some((schema, item)) = self.pending.pop() {
            let site = self.sites[&ptr::from_ref(schema)].clone();
            let properties = schema::properties(schema, site.path.classic);
            match item {
                Type::Record(id) => self.model.records[id].fields = self.fields(&properties, &site),
                Type::Builder(id) => {
                    self.model.builders[id].inputs = self.inputs(schema, properties, &site, &[]);
                }
                _ => {}
            }
        }
    }

    pub(super) fn new_record(&mut self, schema: &Value, site: Site) -> usize {
        let custom = match &schema["x-b24-custom"] {
            Value::Null => vec!["UF_".to_owned()],
            prefixes => schema::strings(prefixes).map(str::to_owned).collect(),
        };
        self.model.records.push(Record {
            path: site.path,
            place: site.place,
            text: schema::text(schema),
            fields: Vec::new(),
            custom,
            has_handles: false,
            facts: schema::facts(schema, &["custom", "fields", "per-type"]),
        });
        self.model.records.len() - 1
    }

    fn new_builder(&mut self, schema: &Value, site: Site) -> usize {
        self.model.builders.push(Builder {
            path: site.path.in_part(Part::Input),
            place: site.place,
            text: schema::text(schema),
            inputs: Vec::new(),
            custom: None,
            record: None,
            secrets: Vec::new(),
        });
        self.model.builders.len() - 1
    }

    fn new_enum(&mut self, schema: &Value, site: Site) -> Type {
        let integer = schema["type"] == "integer";
        let (mut scope, mut seen) = (Namespace::default(), HashSet::new());
        let mut variants = Vec::new();
        for value in schema["enum"].as_array().into_iter().flatten() {
            let key = match value {
                Value::String(text) if !integer => text.clone(),
                Value::Number(number) if integer && number.is_i64() => number.to_string(),
                _ => continue,
            };
            if !seen.insert(value) {
                continue;
            }
            let is_word = key.starts_with(char::is_alphabetic);
            let wanted = match (schema["x-b24-variants"][&key].as_str(), value.as_i64()) {
                (Some(name), _) => names::chosen_variant(name),
                (None, Some(number)) => names::numbered_variant(number),
                // Digits stay apart, or the stages `C1:11` and `C11:1` would want one name.
                (None, None) if site.curated && is_word => {
                    names::chosen_variant(&crm::type_name(&names::words(&key)))
                }
                (None, None) => names::variant(&key),
            };
            let place = || format!("{}/{key}", site.place);
            let name = scope.claim(wanted, &key, place, &mut self.model.warnings);
            let label = schema["x-b24-variant-docs"][&key].as_str().map(str::to_owned);
            variants.push(Variant { value: value.clone(), name, label });
        }
        let Site { path, place, .. } = site;
        self.model.enums.push(Enum { path, place, text: schema::text(schema), integer, variants });
        Type::Enum(self.model.enums.len() - 1)
    }
}

fn is_enum(schema: &Value) -> bool {
    (schema["enum"].is_array() || schema["x-b24-variants"].is_object())
        && matches!(schema["type"].as_str(), Some("string" | "integer"))
}

/// Whether the schema becomes a Rust item of its own.
fn is_item(schema: &Value) -> bool {
    is_enum(schema) || schema["type"] == "object" && schema["properties"].is_object()
}

fn value_type(name: &str, way: Direction) -> Option<Type> {
    Some(match name {
        "money" => Type::Money,
        "address" => Type::Address,
        "binding" => Type::Binding,
        "access" => Type::Access,
        "multifield" => Type::Multifield,
        "file" if way == Direction::Read => Type::File,
        "file" => Type::Upload,
        _ => return None,
    })
}
