//! Reads the expanded document's JSON into its types. No later stage looks at that JSON.

use std::collections::{HashMap, HashSet};

use b24_meta::{Entity, Field, FieldType, Form, Keyword, Method, PagingStyle};
use serde_json::Value;

use super::extensions::Extensions;
use super::{
    Document, EnumValue, Enumeration, Kind, NamedSchema, Operation, Property, Schema, SchemaId,
    Text, docs, plain_entity,
};
use crate::Warning;
use crate::document::ext::{self, Writable};
use crate::document::{operation, schema};

/// The keys of each catalog entry that are not copied from the extension of the same name.
const METHOD_KEYS_SET_ELSEWHERE: &[&str] = &["params", "entity", "secret"];
const ENTITY_KEYS_SET_ELSEWHERE: &[&str] = &["custom", "fields"];
const FIELD_KEYS_SET_ELSEWHERE: &[&str] =
    &["key", "type", "list", "form", "entity", "writable", "aliases"];

/// Reads the whole document, or with `is_wanted` only the methods with such a name and the schemas that they lead to.
///
/// The other methods and schemas keep their names, which patterns and name collisions depend on, but have no members.
pub(crate) fn read(
    openapi: &Value,
    is_wanted: Option<&dyn Fn(&str) -> bool>,
    warnings: &mut Vec<Warning>,
) -> Document {
    let mut reader = Reader { warnings, schema_count: 0, referred: Vec::new() };
    let paths = openapi["paths"].as_object().into_iter().flatten();
    let operations = paths.map(|(_, item)| reader.operation(&item["post"], is_wanted)).collect();

    let components = &openapi["components"]["schemas"];
    let named = || components.as_object().into_iter().flatten();
    if is_wanted.is_none() {
        reader.referred.extend(named().rev().map(|(key, _)| key.clone()));
    }
    let mut bodies = HashMap::new();
    while let Some(key) = reader.referred.pop() {
        bodies.entry(key).or_insert_with_key(|key| reader.schema(key, &components[key], false));
    }
    let schemas = named().map(|(key, json)| {
        let schema = bodies.remove(key).unwrap_or_else(|| reader.schema(key, &Value::Null, false));
        (key.clone(), named_schema(key, json, schema))
    });
    Document { operations, schemas: schemas.collect() }
}

struct Reader<'w> {
    warnings: &'w mut Vec<Warning>,
    schema_count: usize,
    /// The keys of the named schemas that something has referred to, and that may not be read yet.
    referred: Vec<String>,
}

impl Reader<'_> {
    fn extensions<'a>(&'a mut self, place: &'a str, owner: &'a Value) -> Extensions<'a> {
        Extensions { owner, place, warnings: self.warnings }
    }

    fn operation(&mut self, json: &Value, is_wanted: Option<&dyn Fn(&str) -> bool>) -> Operation {
        let (method, aliases) = (operation::method(json), strings(&json[ext::ALIASES]));
        let names = || aliases.iter().map(String::as_str).chain([method]);
        let details = if is_wanted.is_none_or(|is_wanted| names().any(is_wanted)) {
            json
        } else {
            &Value::Null
        };
        let entity = self.refer(details[ext::ENTITY].as_str());
        let mut extensions = self.extensions(method, details);
        extensions.warn_of_unknown_keys(&[ext::ON_BOTH, ext::ON_OPERATIONS, Method::KEYS]);
        let last_pages = [PagingStyle::None, PagingStyle::First].map(Keyword::name);
        let style = json[ext::PAGING]["style"].as_str();
        Operation {
            method: method.to_owned(),
            aliases,
            classic: operation::is_classic(json),
            curated: json[ext::CURATED] == true,
            builtin: json[ext::BUILTIN] == true,
            name: string(&json[ext::NAME]),
            text: text(json),
            docs: docs::url(&mut extensions),
            entity,
            describes_fields: json[ext::DESCRIBES].is_string(),
            has_further_pages: style.is_some_and(|style| !last_pages.contains(&style)),
            special_result: extensions.keyword(ext::RESULT, &json[ext::RESULT], |_| true),
            description: extensions.description(Method::KEYS, METHOD_KEYS_SET_ELSEWHERE),
            params: self.schema(&format!("{method}/params"), operation::params(details), false),
            body: self.schema(method, operation::body(details), false),
        }
    }

    /// Notes that the schema with this key is needed.
    fn refer(&mut self, key: Option<&str>) -> Option<String> {
        self.referred.extend(key.map(str::to_owned));
        key.map(str::to_owned)
    }

    fn schema(&mut self, place: &str, json: &Value, is_property: bool) -> Schema {
        self.schema_count += 1;
        let id = SchemaId(self.schema_count);
        let mut extensions = self.extensions(place, json);
        extensions.warn_of_unknown_keys(&[ext::ON_BOTH, ext::ON_SCHEMAS, Field::KEYS]);
        let value_type = extensions.keyword(ext::TYPE, &json[ext::TYPE], is_value_type);
        Schema {
            id,
            value_type: value_type.or(json[ext::TYPE].is_string().then_some(FieldType::Json)),
            role: extensions.keyword(ext::ROLE, &json[ext::ROLE], |_| true),
            kind: kind(&mut extensions, is_property),
            properties: schema::properties(json)
                .map(|(key, json)| self.property(&format!("{place}/{key}"), key, json))
                .collect(),
            required: strings(&json["required"]),
            element: element(json).map(|json| Box::new(self.schema(place, json, false))),
            text: text(json),
            nullable: json["nullable"] == true,
            optional: json[ext::NULLABLE] == true,
            reference: self.refer(schema::target(json)),
            entity: self.refer(json[ext::ENTITY].as_str()),
        }
    }

    fn property(&mut self, place: &str, key: &str, json: &Value) -> Property {
        let mut extensions = self.extensions(place, json);
        let mut description: Box<Field> =
            Box::new(extensions.description(Field::KEYS, FIELD_KEYS_SET_ELSEWHERE));
        description.aliases = strings(&json[ext::ALIASES]);
        description.secret = *inherited(json, ext::SECRET) == true;
        // Stored overlays may mark a field as writable with any word.
        description.writable = json[ext::WRITE].is_string();
        extensions.keyword::<Writable>(ext::WRITE, &json[ext::WRITE], |_| true);
        let mut form = |key| {
            let word = Some(inherited(json, key)).filter(|word| **word != ext::ADD_FORM)?;
            extensions.keyword(key, word, |form| {
                !matches!(form, Form::Plain | Form::Stored | Form::Unknown)
            })
        };
        // A mistake elsewhere in the rule must not change the field's Rust type.
        let rule = &json[ext::FALLBACK];
        Property {
            key: key.to_owned(),
            reply_key: schema::field_key(key, json).to_owned(),
            name: string(&json[ext::NAME]),
            form: form(ext::FORM),
            filter_form: form(ext::FILTER_FORM),
            computed: json[ext::COMPUTED] == true,
            constant: json.get(ext::CONST).cloned(),
            classic_filterable: rule["filter"] == true,
            classic_sortable: rule["sort"] == true,
            description,
            schema: self.schema(place, json, true),
        }
    }
}

fn named_schema(key: &str, json: &Value, schema: Schema) -> NamedSchema {
    NamedSchema {
        name: json[ext::NAME].as_str().unwrap_or(key).to_owned(),
        classic: operation::is_classic(json) || key.starts_with("v2."),
        curated: json[ext::CURATED] == true,
        schema,
    }
}

fn kind(extensions: &mut Extensions<'_>, is_property: bool) -> Kind {
    let json = extensions.owner;
    let is_enum = json["enum"].is_array() || json[ext::VARIANTS].is_object();
    Kind::Scalar(match (json["type"].as_str(), json["format"].as_str()) {
        (Some("string" | "integer"), _) if is_enum => return Kind::Enum(enumeration(json)),
        (Some("object"), _) if json["properties"].is_object() => {
            return Kind::Object(Box::new(entity(extensions, is_property)));
        }
        (Some("object"), _) if element(json).is_some() => return Kind::Map,
        (Some("array"), _) => return Kind::List,
        (Some("integer"), _) => FieldType::Int,
        (Some("number" | "string"), Some("decimal")) => FieldType::Decimal,
        (Some("number"), _) => FieldType::Float,
        (Some("boolean"), _) => FieldType::Bool,
        (Some("string"), Some("date")) => FieldType::Date,
        (Some("string"), Some("date-time")) => FieldType::DateTime,
        (Some("string"), Some("local-date-time")) => FieldType::LocalTime,
        (Some("string"), _) => FieldType::String,
        _ => FieldType::Json,
    })
}

fn entity(extensions: &mut Extensions<'_>, is_property: bool) -> Entity {
    // The fallback rule on a property is that of the field, not that of the object written there.
    let skipped = [ENTITY_KEYS_SET_ELSEWHERE, if is_property { &["fallback"] } else { &[] }];
    let custom = match &extensions.owner[ext::CUSTOM] {
        Value::Null => plain_entity().custom,
        prefixes => strings(prefixes),
    };
    Entity { custom, ..extensions.description(Entity::KEYS, &skipped.concat()) }
}

fn enumeration(json: &Value) -> Enumeration {
    let integer = json["type"] == "integer";
    let mut seen = HashSet::new();
    let distinct =
        json["enum"].as_array().into_iter().flatten().filter(|value| seen.insert(*value));
    let values = distinct.filter_map(|value| {
        let key = if integer { value.as_i64()?.to_string() } else { string(value)? };
        let (name, label) = (&json[ext::VARIANTS][&key], &json[ext::VARIANT_DOCS][&key]);
        Some(EnumValue { value: value.clone(), name: string(name), label: string(label), key })
    });
    Enumeration { integer, values: values.collect() }
}

/// Whether the type is one that only [`ext::TYPE`] can express.
fn is_value_type(kind: FieldType) -> bool {
    use FieldType::{Access, Address, Binding, File, Money, Multifield};
    matches!(kind, Money | Address | Binding | Access | Multifield | File)
}

/// The schema of a list's or a map's members.
fn element(json: &Value) -> Option<&Value> {
    let values = || json.get("additionalProperties").filter(|_| json.get("properties").is_none());
    json.get("items").or_else(values).filter(|inner| inner.is_object())
}

/// The extension `key` of a schema, or else of what it is a list or a map of.
fn inherited<'a>(json: &'a Value, key: &str) -> &'a Value {
    json.get(key).or_else(|| Some(inherited(element(json)?, key))).unwrap_or(&Value::Null)
}

fn text(json: &Value) -> Text {
    let keys = ["summary", "title", "description"];
    let mut paragraphs: Vec<_> = keys.iter().filter_map(|key| string(&json[key])).collect();
    paragraphs.dedup();
    let aliases = strings(&json[ext::DOC_ALIASES]);
    Text { aliases, paragraphs, deprecated: json["deprecated"] == true }
}

fn string(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn strings(list: &Value) -> Vec<String> {
    schema::strings(list).map(str::to_owned).collect()
}
