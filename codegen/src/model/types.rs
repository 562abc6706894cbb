//! Schemas to types, making the items that they need.

use b24_meta::{Entity, FieldType};

use super::context::{Context, Direction, Site};
use super::namespace::Namespace;
use super::{Builder, Enum, Part, Record, Text, Type, Variant};
use crate::document::crm;
use crate::names;
use crate::typed::{EnumValue, Enumeration, Kind, Schema};

/// The type of each catalog type that needs no item, when it is read.
const SIMPLE_TYPES: [(FieldType, Type); 14] = [
    (FieldType::Int, Type::Int),
    (FieldType::Float, Type::Float),
    (FieldType::String, Type::String),
    (FieldType::Bool, Type::Bool),
    (FieldType::Decimal, Type::Decimal),
    (FieldType::Date, Type::Date),
    (FieldType::DateTime, Type::DateTime),
    (FieldType::LocalTime, Type::LocalTime),
    (FieldType::Money, Type::Money),
    (FieldType::Address, Type::Address),
    (FieldType::Binding, Type::Binding),
    (FieldType::Access, Type::Access),
    (FieldType::File, Type::File),
    (FieldType::Multifield, Type::Multifield),
];

impl<'d> Context<'d> {
    /// The type of a schema. `site` is asked for only if the schema is an inline object or enum, or is at fault.
    pub(super) fn type_of(
        &mut self,
        schema: &'d Schema,
        site: &dyn Fn() -> Site,
        direction: Direction,
    ) -> Type {
        if let Some(key) = &schema.reference {
            return self.named_type(key, direction).unwrap_or_else(|| {
                let reason = format!("`{key}` is no object or enum in `components.schemas`");
                self.warn(&site().place, format_args!("{reason}, so this is a JSON value"));
                Type::Json
            });
        }
        if let Some(kind) = schema.value_type {
            return simple_type(kind, direction);
        }
        let mut element = || {
            let element = schema.element.as_deref();
            Box::new(element.map_or(Type::Json, |element| self.type_of(element, site, direction)))
        };
        match schema.kind {
            Kind::Scalar(kind) => simple_type(kind, direction),
            Kind::List => Type::List(element()),
            Kind::Map => Type::Map(element()),
            Kind::Enum(_) | Kind::Object(_) => {
                if !self.sites.contains_key(&schema.id) {
                    let site = self.claim(site());
                    self.sites.insert(schema.id, site);
                }
                self.item(schema, direction)
            }
        }
    }

    /// What the catalog calls the type of a field's value.
    pub(super) fn catalog_type(&self, ty: &Type) -> FieldType {
        match ty {
            Type::Enum(id) if self.model.enums[*id].integer => FieldType::Int,
            Type::Enum(_) => FieldType::String,
            Type::Record(_) => FieldType::Object,
            _ => SIMPLE_TYPES
                .iter()
                .find(|pair| pair.1 == *ty)
                .map_or(FieldType::Json, |pair| pair.0),
        }
    }

    pub(super) fn named_type(&mut self, key: &str, direction: Direction) -> Option<Type> {
        let named = self.schemas.get(key).filter(|named| named.schema.is_item())?;
        Some(self.item(&named.schema, direction))
    }

    /// The record of the entity that an operation or a parameter names.
    pub(super) fn entity_record(&mut self, key: Option<&str>) -> Option<usize> {
        self.named_type(key?, Direction::Read)?.relation().map(|(id, _)| id)
    }

    /// The record, builder or enum of a schema that has a site. Its members are left pending.
    fn item(&mut self, schema: &'d Schema, direction: Direction) -> Type {
        let direction =
            if matches!(schema.kind, Kind::Enum(_)) { Direction::Read } else { direction };
        if let Some(item) = self.items.get(&(schema.id, direction)) {
            return item.clone();
        }
        let (site, text) = (self.sites[&schema.id].clone(), schema.text.clone());
        let item = match (&schema.kind, direction) {
            (Kind::Enum(enumeration), _) => Type::Enum(self.new_enum(enumeration, text, site)),
            (Kind::Object(entity), Direction::Read) => {
                Type::Record(self.new_record(*entity.clone(), text, site))
            }
            _ => Type::Builder(self.new_builder(text, site)),
        };
        self.items.insert((schema.id, direction), item.clone());
        self.pending.push((schema, item.clone()));
        item
    }

    pub(super) fn read_pending(&mut self) {
        while let Some((schema, item)) = self.pending.pop() {
            let site = self.sites[&schema.id].clone();
            let properties = schema.ordered_properties(site.path.classic);
            match item {
                Type::Record(id) => self.model.records[id].fields = self.fields(&properties, &site),
                Type::Builder(id) => {
                    self.model.builders[id].inputs = self.inputs(schema, properties, &site, &[]);
                }
                _ => {}
            }
        }
    }

    pub(super) fn new_record(&mut self, description: Entity, text: Text, site: Site) -> usize {
        self.model.records.push(Record {
            path: site.path,
            place: site.place,
            text,
            fields: Vec::new(),
            has_handles: false,
            goes_back_as_json: false,
            description,
        });
        self.model.records.len() - 1
    }

    fn new_builder(&mut self, text: Text, site: Site) -> usize {
        self.model.builders.push(Builder {
            path: site.path.in_part(Part::Input),
            place: site.place,
            text,
            inputs: Vec::new(),
            custom: None,
            records: Vec::new(),
            added: None,
            secrets: Vec::new(),
        });
        self.model.builders.len() - 1
    }

    fn new_enum(&mut self, enumeration: &Enumeration, text: Text, site: Site) -> usize {
        let mut scope = Namespace::default();
        let mut variants = Vec::new();
        for EnumValue { value, key, name, label } in &enumeration.values {
            let is_word = key.starts_with(char::is_alphabetic);
            let wanted = match (name, value.as_i64()) {
                (Some(name), _) => names::chosen_variant(name),
                (None, Some(number)) => names::numbered_variant(number),
                // Digits stay apart, or the stages `C1:11` and `C11:1` would get the same name.
                (None, None) if site.curated && is_word => {
                    names::chosen_variant(&crm::type_name(&names::words(key)))
                }
                (None, None) => names::variant(key),
            };
            let place = || format!("{}/{key}", site.place);
            let name = scope.claim(wanted, key, place, &mut self.model.warnings);
            variants.push(Variant { value: value.clone(), name, label: label.clone() });
        }
        let Site { path, place, .. } = site;
        self.model.enums.push(Enum { path, place, text, integer: enumeration.integer, variants });
        self.model.enums.len() - 1
    }
}

fn simple_type(kind: FieldType, direction: Direction) -> Type {
    if kind == FieldType::File && direction == Direction::Sent {
        return Type::Upload;
    }
    SIMPLE_TYPES.into_iter().find(|pair| pair.0 == kind).map_or(Type::Json, |pair| pair.1)
}
