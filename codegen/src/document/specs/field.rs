//! Fields and parameters: `TYPE[/FORM] [+FLAG…] [-- description]`, and the long form.

use b24_meta::{FieldType, Form, Keyword, Role};
use serde_json::{Map, Value, json};

use super::problems::{Keys, is, is_one_of};
use super::{Expander, copy_extensions, flags};
use crate::document::{ext, schema};

const JSON_TYPES: &[&str] = &["string", "integer", "number", "boolean", "array", "object"];
/// What may stand as `type` beside an `enum`.
pub(super) const ENUM_TYPES: &[&str] = &["int", "string"];

const LONG_FORM: Keys = Keys {
    own: &[
        ("type", is::<String>),
        ("fields", is::<b24_meta::Object>),
        ("enum", is::<Value>),
        ("list", is::<bool>),
        ("map", is::<bool>),
        ("page", is::<bool>),
        ("flags", is::<String>),
        ("summary", is::<String>),
        ("entity", is::<String>),
        ("name", is::<String>),
        ("doc-aliases", is::<Vec<String>>),
        ("filter-form", is::<Form>),
        ("const", is::<Value>),
        ("declared", |value| is_one_of(value, JSON_TYPES)),
        ("nullable", is::<bool>),
    ],
    record: b24_meta::Field::KEYS,
    derived: &[
        "key",
        "form",
        "fallback",
        "filterable",
        "sortable",
        "writable",
        "joinable",
        "unselectable",
        "input-only",
    ],
    check_record: is::<b24_meta::Field>,
};
/// The long form's own keys that become extensions as they are.
const EXTENSIONS: [&str; 6] =
    ["name", "doc-aliases", "filter-form", "const", "declared", "nullable"];

/// An expanded field, parameter or result.
#[derive(Default)]
pub(super) struct Field {
    pub(super) schema: Value,
    pub(super) required: bool,
    /// Written as `page<T>`.
    pub(super) page: bool,
}

impl Expander<'_> {
    /// An object schema with the given members.
    pub(super) fn object(&mut self, place: &str, members: &Map<String, Value>) -> Value {
        self.object_from_members(members.iter().map(|(name, written)| (place, name, written)))
    }

    /// An object schema with members that are written in several places.
    pub(super) fn object_from_members<'m>(
        &mut self,
        members: impl Iterator<Item = (&'m str, &'m String, &'m Value)>,
    ) -> Value {
        let mut properties = Map::new();
        let mut required = Vec::new();
        for (place, name, written) in members {
            let place = format!("{place}: {name}");
            let field = self.field(&place, written);
            if field.page {
                self.problems.add(&place, "only a result can be a page; write `list<T>`");
            }
            if field.required {
                required.push(name.as_str().into());
            }
            properties.insert(name.clone(), field.schema);
        }
        schema::object(properties, required)
    }

    pub(super) fn field(&mut self, place: &str, written: &Value) -> Field {
        match written {
            Value::String(text) => self.short_form(place, text),
            Value::Object(_) => self.long_form(place, written),
            _ => {
                self.problems
                    .add(place, "needs a type (inside `{ }`, text with a comma must be quoted)");
                Field { schema: json!({}), ..Field::default() }
            }
        }
    }

    fn short_form(&mut self, place: &str, text: &str) -> Field {
        let (text, description) = text.split_once("--").unwrap_or((text, ""));
        let (kind, flags) = text.split_at(text.find('+').unwrap_or(text.len()));
        let rows = inside("page", kind.trim());
        let schema = match rows {
            Some(row) => schema::array(self.kind(place, row)),
            None => self.kind(place, kind.trim()),
        };
        let mut field = Field { schema, required: false, page: rows.is_some() };
        field.required = flags::apply(place, flags, &mut field.schema, &mut self.problems);
        if !description.trim().is_empty() {
            field.schema["description"] = description.trim().into();
        }
        field
    }

    fn long_form(&mut self, place: &str, written: &Value) -> Field {
        self.problems.mapping(place, written, &LONG_FORM);
        if written.get("fields").is_some() && written.get("type").or(written.get("enum")).is_some()
        {
            self.problems.add(place, "`fields` does not go with `type` or `enum`");
        }
        let plain = |schema| Field { schema, ..Field::default() };
        let mut field = if written.get("enum").is_some() {
            plain(self.enumeration(place, written))
        } else if let Some(text) = written["type"].as_str() {
            self.short_form(place, text)
        } else if let Some(members) = written["fields"].as_object() {
            plain(self.object(place, members))
        } else {
            self.problems.add(place, "the long form needs `type`, `fields` or `enum`");
            plain(json!({}))
        };
        field.page |= written["page"] == true;
        if written["list"] == true || written["page"] == true {
            field.schema = schema::array(field.schema);
        }
        if written["map"] == true {
            field.schema = schema::map(field.schema);
        }
        let flags = written["flags"].as_str().unwrap_or_default();
        field.required |= flags::apply(place, flags, &mut field.schema, &mut self.problems);
        if let Some(summary) = written["summary"].as_str() {
            field.schema["description"] = summary.into();
        }
        if let Some(key) = written["entity"].as_str().and_then(|name| self.key_of(place, name)) {
            field.schema[ext::ENTITY] = key.into();
        }
        copy_extensions(
            written,
            |key| EXTENSIONS.contains(&key) || LONG_FORM.passes_on(key),
            &mut field.schema,
        );
        field
    }

    fn kind(&mut self, place: &str, text: &str) -> Value {
        if let Some(item) = inside("list", text) {
            return schema::array(self.kind(place, item));
        }
        if let Some(value) = inside("map", text) {
            return schema::map(self.kind(place, value));
        }
        if let Some((wrapper, _)) = text.split_once('<') {
            match wrapper {
                "page" => {
                    self.problems.add(place, "`page<T>` must be a whole result; write `list<T>`")
                }
                "list" | "map" => {
                    self.problems.add(place, format_args!("`{text}` must end in `>`"))
                }
                _ => self.problems.unknown(place, "type", wrapper, ["list", "map", "page"]),
            }
            return json!({});
        }
        let (name, form) =
            text.split_once('/').map_or((text, None), |(name, form)| (name, Some(form)));
        let built_in_type = FieldType::from_name(name).filter(|kind| *kind != FieldType::Object);
        let (mut schema, forms) = if let Some(kind) = built_in_type {
            (built_in(kind), forms_of(kind).iter().map(|form| form.name()).collect())
        } else if let Some(role) = Role::from_name(name) {
            (
                schema::for_role(role),
                Vec::from_iter((role == Role::Fields).then_some(ext::ADD_FORM)),
            )
        } else if name.contains('.') {
            let reference =
                self.key_of(place, name).map_or(json!({}), |key| schema::reference(&key));
            (reference, vec![Form::Text.name()])
        } else {
            self.problems.unknown(place, "type", name, type_words());
            return json!({});
        };
        if let Some(form) = form {
            self.problems.require_known(format_args!("{place}: {name}"), "form", form, forms);
            schema[ext::FORM] = form.into();
        }
        schema
    }

    /// The schema for the `enum` of a type or a field: a list of values, or their Rust names by value.
    pub(super) fn enumeration(&mut self, place: &str, written: &Value) -> Value {
        if let Some(kind) = written.get("type") {
            self.problems.extend(format_args!("{place}: type"), is_one_of(kind, ENUM_TYPES));
        }
        let mut values: Vec<Value> = match &written["enum"] {
            Value::Array(values) => values.clone(),
            // YAML keys arrive as text.
            Value::Object(names) => {
                names.keys().map(|key| key.parse::<i64>().map_or(json!(key), Value::from)).collect()
            }
            _ => Vec::new(),
        };
        if values.is_empty() || !values.iter().all(|value| value.is_string() || value.is_i64()) {
            self.problems.add(place, "`enum` must list strings or integers, or map them to names");
        }
        let integers = written["type"] != "string" && values.iter().all(Value::is_i64);
        for value in values.iter_mut().filter(|value| !integers && !value.is_string()) {
            *value = value.to_string().into();
        }
        let mut schema =
            json!({ "type": if integers { "integer" } else { "string" }, "enum": values });
        if written["enum"].is_object() {
            self.problems.extend(
                format_args!("{place}: enum"),
                is::<b24_meta::Map<String>>(&written["enum"]),
            );
            schema[ext::VARIANTS] = written["enum"].clone();
        }
        schema
    }
}

/// The `T` of `wrapper<T>`.
fn inside<'a>(wrapper: &str, text: &'a str) -> Option<&'a str> {
    Some(text.strip_prefix(wrapper)?.strip_prefix('<')?.strip_suffix('>')?.trim())
}

/// The words that are types: the built-in types and the roles.
pub(super) fn type_words() -> impl Iterator<Item = &'static str> {
    let built_in = FieldType::NAMES.iter().filter(|name| **name != FieldType::Object.name());
    built_in.chain(Role::NAMES).copied()
}

/// The forms that a built-in type may be written in.
fn forms_of(kind: FieldType) -> &'static [Form] {
    match kind {
        FieldType::Int | FieldType::Decimal | FieldType::Money | FieldType::Address => {
            &[Form::Text]
        }
        FieldType::Bool => &[Form::Yn, Form::Bit],
        FieldType::DateTime => &[Form::Unix],
        FieldType::Binding => &[Form::Id, Form::Pair],
        FieldType::File => &[Form::Pair, Form::Data, Form::Base64],
        FieldType::Multifield => &[Form::Upper, Form::Fm, Form::ByKind],
        _ => &[],
    }
}

fn built_in(kind: FieldType) -> Value {
    match kind {
        FieldType::Int => json!({ "type": "integer", "format": "int64" }),
        FieldType::Float => json!({ "type": "number" }),
        FieldType::String => json!({ "type": "string" }),
        FieldType::Bool => json!({ "type": "boolean" }),
        FieldType::Decimal => json!({ "type": "number", "format": "decimal" }),
        FieldType::Date => json!({ "type": "string", "format": "date" }),
        FieldType::DateTime => json!({ "type": "string", "format": "date-time" }),
        FieldType::LocalTime => json!({ "type": "string", "format": "local-date-time" }),
        FieldType::Json => json!({}),
        FieldType::Access => json!({ "type": "string", ext::TYPE: kind }),
        // These have several shapes on the wire, so no one JSON type is true of them.
        _ => json!({ ext::TYPE: kind }),
    }
}
