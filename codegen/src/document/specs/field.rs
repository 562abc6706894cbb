//! Fields and parameters: `TYPE[/FORM] [+FLAGS] [-- description]`, and the long form.

use serde_json::{Map, Value, json};

use super::Expander;
use super::library::nearest;
use crate::document::schema;

/// Keys of the long form that are part of the notation; any other becomes an extension.
const STRUCTURE: &[&str] =
    &["type", "fields", "enum", "list", "map", "page", "flags", "summary", "entity"];
const EXTENSIONS: &[&str] =
    &["name", "param", "filter-param", "filter-form", "aliases", "const", "declared"];

/// Each built-in type with the forms that it may be written in.
const BUILT_IN: &[(&str, &[&str])] = &[
    ("int", &["text"]),
    ("float", &[]),
    ("string", &[]),
    ("bool", &["yn", "bit"]),
    ("decimal", &["text"]),
    ("date", &[]),
    ("datetime", &["unix"]),
    ("localtime", &[]),
    ("money", &["text"]),
    ("address", &["text"]),
    ("binding", &["id", "pair"]),
    ("access", &[]),
    ("file", &["pair", "data", "base64"]),
    ("multifield", &["upper", "fm"]),
    ("json", &[]),
];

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
        let mut properties = Map::new();
        let mut required = Vec::new();
        for (name, written) in members {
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
            Value::Object(keys) => self.long_form(place, written, keys),
            _ => {
                self.problems
                    .add(place, "needs a type (inside `{ }`, text with a comma must be quoted)");
                Field { schema: json!({}), ..Field::default() }
            }
        }
    }

    fn short_form(&mut self, place: &str, text: &str) -> Field {
        let (text, description) = text.split_once("--").unwrap_or((text, ""));
        let (kind, flags) = text.split_once('+').unwrap_or((text, ""));
        let rows = inside("page", kind.trim());
        let schema = match rows {
            Some(row) => schema::array(self.kind(place, row)),
            None => self.kind(place, kind.trim()),
        };
        let mut field = Field { schema, required: false, page: rows.is_some() };
        self.flags(place, flags, &mut field);
        if !description.trim().is_empty() {
            field.schema["description"] = description.trim().into();
        }
        field
    }

    fn long_form(&mut self, place: &str, written: &Value, keys: &Map<String, Value>) -> Field {
        let plain = |schema| Field { schema, ..Field::default() };
        let mut field = if keys.contains_key("enum") {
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
        self.flags(place, written["flags"].as_str().unwrap_or_default(), &mut field);
        if let Some(summary) = written["summary"].as_str() {
            field.schema["description"] = summary.into();
        }
        if let Some(key) = written["entity"].as_str().and_then(|name| self.key_of(place, name)) {
            field.schema["x-b24-entity"] = key.into();
        }
        for (key, value) in keys.iter().filter(|(key, _)| !STRUCTURE.contains(&key.as_str())) {
            let known = || STRUCTURE.iter().chain(EXTENSIONS).copied();
            if value.is_null() || nearest(key, known()).is_some_and(|near| near != key) {
                self.problems.unknown(place, "key", key, known());
            }
            field.schema[format!("x-b24-{key}")] = value.clone();
        }
        field
    }

    fn flags(&mut self, place: &str, flags: &str, field: &mut Field) {
        for flag in flags.chars().filter(|c| !matches!(c, ' ' | '+')) {
            let (key, value) = match flag {
                'r' => {
                    field.required = true;
                    continue;
                }
                'w' => ("write", json!("always")),
                'a' => ("write", json!("add")),
                'n' => ("needed", json!(true)),
                'c' => ("computed", json!(true)),
                'f' => ("filterable", json!(true)),
                's' => ("sortable", json!(true)),
                'p' => ("joinable", json!(true)),
                'x' => ("unselectable", json!(true)),
                'i' => ("input-only", json!(true)),
                'u' => ("undeclared", json!(true)),
                _ => {
                    self.problems.add(
                        place,
                        format_args!("unknown flag `{flag}`; the flags are r w a n c f s p x i u"),
                    );
                    continue;
                }
            };
            field.schema[format!("x-b24-{key}")] = value;
        }
        if field.schema["x-b24-needed"] == true && field.schema.get("x-b24-write").is_none() {
            field.schema["x-b24-write"] = "add".into();
        }
    }

    fn kind(&mut self, place: &str, text: &str) -> Value {
        if let Some(item) = inside("list", text) {
            return schema::array(self.kind(place, item));
        }
        if let Some(value) = inside("map", text) {
            return schema::map(self.kind(place, value));
        }
        let (name, form) =
            text.split_once('/').map_or((text, None), |(name, form)| (name, Some(form)));
        let (mut schema, forms): (_, &[&str]) = if let Some((_, forms)) =
            BUILT_IN.iter().find(|kind| kind.0 == name)
        {
            (built_in(name), forms)
        } else if let Some(role) = schema::role(name) {
            (role, if name == "fields" { &["add"] } else { &[] })
        } else if name.contains('.') && !name.contains(['<', ' ']) {
            (self.key_of(place, name).map_or(json!({}), |key| schema::reference(&key)), &["text"])
        } else {
            self.problems.unknown(place, "type", text, BUILT_IN.iter().map(|kind| kind.0));
            return json!({});
        };
        if let Some(form) = form {
            if !forms.contains(&form) {
                self.problems.add(
                    place,
                    format_args!("`{name}` has no form `{form}`; its forms are {forms:?}"),
                );
            }
            schema["x-b24-form"] = form.into();
        }
        schema
    }

    /// The schema for the `enum` of a type or a field: a list of values, or their Rust names by value.
    pub(super) fn enumeration(&mut self, place: &str, written: &Value) -> Value {
        self.problems.choice(place, "type", &written["type"], &["int", "string"]);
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
            schema["x-b24-variants"] = written["enum"].clone();
        }
        schema
    }
}

/// The `T` of `wrapper<T>`.
fn inside<'a>(wrapper: &str, text: &'a str) -> Option<&'a str> {
    Some(text.strip_prefix(wrapper)?.strip_prefix('<')?.strip_suffix('>')?.trim())
}

fn built_in(name: &str) -> Value {
    match name {
        "int" => json!({ "type": "integer", "format": "int64" }),
        "float" => json!({ "type": "number" }),
        "string" => json!({ "type": "string" }),
        "bool" => json!({ "type": "boolean" }),
        "decimal" => json!({ "type": "number", "format": "decimal" }),
        "date" => json!({ "type": "string", "format": "date" }),
        "datetime" => json!({ "type": "string", "format": "date-time" }),
        "localtime" => json!({ "type": "string", "format": "local-date-time" }),
        "json" => json!({}),
        "access" => json!({ "type": "string", "x-b24-type": name }),
        // These have several shapes on the wire, so no one JSON type is true of them.
        _ => json!({ "x-b24-type": name }),
    }
}
