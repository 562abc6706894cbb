//! The expanded document as Rust types. The model is built from these alone.

mod docs;
mod extensions;
mod read;

use std::collections::BTreeMap;

use b24_meta::{Entity, Field, FieldType, Form, Method, Role};
use serde_json::Value;

pub(crate) use self::read::read;
use crate::document::ext::SpecialResult;

pub(crate) struct Document {
    /// In the order of their paths.
    pub operations: Vec<Operation>,
    /// By their keys in `components.schemas`.
    pub schemas: BTreeMap<String, NamedSchema>,
}

/// A document's own words for an item, as they came.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct Text {
    /// What else a search should find it by, such as its label in the portal.
    pub aliases: Vec<String>,
    /// The summary and the description.
    pub paragraphs: Vec<String>,
    /// Whether the document advises against it.
    pub deprecated: bool,
}

pub(crate) struct Operation {
    /// The wire name.
    pub method: String,
    /// Other wire names.
    pub aliases: Vec<String>,
    pub classic: bool,
    /// Its names come from `specs/`.
    pub curated: bool,
    /// The runtime provides it, so it gets no request type.
    pub builtin: bool,
    /// The Rust path that was chosen for it.
    pub name: Option<String>,
    pub text: Text,
    /// The URL of the vendor's page about it, which is safe to write into rustdoc.
    pub docs: Option<String>,
    /// The key of the schema that its roles refer to.
    pub entity: Option<String>,
    /// It is a `field.list` or `field.get` method.
    pub describes_fields: bool,
    /// It has a paging style by which a further page can be asked for.
    pub has_further_pages: bool,
    pub params: Schema,
    /// The whole reply.
    pub body: Schema,
    pub special_result: Option<SpecialResult>,
    /// Its catalog entry, less what the model works out from its parameters.
    pub description: Method,
}

/// An entry of `components.schemas`.
pub(crate) struct NamedSchema {
    /// `module.Name`
    pub name: String,
    pub classic: bool,
    /// Its members' names come from `specs/`.
    pub curated: bool,
    pub schema: Schema,
}

/// Tells schemas apart. Equal schemas in two places have two ids, since they become two Rust items.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) struct SchemaId(usize);

pub(crate) struct Schema {
    pub id: SchemaId,
    /// The key of the named schema that it refers to. This overrules `value_type` and `kind`.
    pub reference: Option<String>,
    /// A type that JSON Schema lacks, such as money. This overrules `kind`.
    pub value_type: Option<FieldType>,
    pub kind: Kind,
    /// In the document's order.
    pub properties: Vec<Property>,
    /// The keys of the required properties.
    pub required: Vec<String>,
    /// What a list or a map holds.
    pub element: Option<Box<Schema>>,
    pub text: Text,
    /// Null may be sent or received.
    pub nullable: bool,
    /// As a result, it may be missing.
    pub optional: bool,
    /// As a parameter, its role.
    pub role: Option<Role>,
    /// The key of the schema that its role refers to, if not the operation's.
    pub entity: Option<String>,
}

pub(crate) enum Kind {
    /// A number, a string, a boolean, or any JSON value.
    Scalar(FieldType),
    Enum(Enumeration),
    /// An object with declared properties, and its catalog entry less the fields.
    Object(Box<Entity>),
    List,
    Map,
}

pub(crate) struct Enumeration {
    /// Whether its values are integers, not text.
    pub integer: bool,
    pub values: Vec<EnumValue>,
}

pub(crate) struct EnumValue {
    /// A string or an integer.
    pub value: Value,
    /// The value as text.
    pub key: String,
    /// The Rust name that was chosen for it.
    pub name: Option<String>,
    pub label: Option<String>,
}

/// A field of an object, or a parameter.
pub(crate) struct Property {
    pub key: String,
    /// The key of the same value in replies.
    pub reply_key: String,
    /// The Rust name that was chosen for it.
    pub name: Option<String>,
    pub schema: Schema,
    pub form: Option<Form>,
    /// How it is written in a filter, if not in its `form`.
    pub filter_form: Option<Form>,
    /// It is never writable.
    pub computed: bool,
    /// The value that it is always sent with.
    pub constant: Option<Value>,
    /// Its fallback rule offers filtering by it.
    pub classic_filterable: bool,
    /// Its fallback rule offers sorting by it.
    pub classic_sortable: bool,
    /// Its catalog entry, less what the model works out from its type.
    pub description: Box<Field>,
}

/// The catalog entry of an object that says nothing about itself, and so has the usual prefix of custom fields.
pub(crate) fn plain_entity() -> Entity {
    Entity { custom: vec!["UF_".to_owned()], ..Entity::default() }
}

impl Schema {
    /// Whether it becomes a Rust item of its own.
    pub(crate) fn is_item(&self) -> bool {
        matches!(self.kind, Kind::Enum(_) | Kind::Object(_))
    }

    pub(crate) fn property(&self, key: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.key == key)
    }

    /// The properties in the order of the generated code.
    ///
    /// The order of a JSON object's keys means nothing on 3.0, so there they are sorted, and a reordered document gives
    /// the same code. Classic methods come from `specs/` in wire order.
    pub(crate) fn ordered_properties(&self, classic: bool) -> Vec<&Property> {
        const FIRST: [&str; 6] = ["id", "fields", "select", "filter", "order", "pagination"];
        let mut properties = Vec::from_iter(&self.properties);
        if !classic {
            let rank = |key| FIRST.iter().position(|first| *first == key).unwrap_or(FIRST.len());
            properties.sort_by_key(|property| (rank(&property.key), &property.key));
        }
        properties
    }

    /// What a list or a map holds, at any depth. Any other schema gives itself.
    pub(crate) fn innermost(&self) -> &Self {
        self.element.as_deref().map_or(self, Self::innermost)
    }
}
