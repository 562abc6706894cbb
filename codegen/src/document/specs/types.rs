//! Named types.

use b24_meta::{Api, Keyword, TYPE_ID};
use heck::ToShoutySnakeCase;
use serde_json::Value;

use super::field::ENUM_TYPES;
use super::library::Entry;
use super::problems::{Keys, is, is_names, is_one_of};
use super::{Expander, copy_extensions};
use crate::document::operation::module_of;
use crate::document::{ext, schema};

const KEYS: Keys = Keys::own(&[
    ("summary", is::<String>),
    ("fields", is::<Value>),
    ("enum", is::<Value>),
    ("type", |value| is_one_of(value, ENUM_TYPES)),
    ("portal", is::<String>),
    ("include", is_names),
    ("omit", is_names),
    ("params", |value| is_one_of(value, &["upper"])),
    ("custom", is::<Vec<String>>),
    (
        "crm-type",
        |value| if value.is_string() { is_one_of(value, &[TYPE_ID]) } else { is::<u64>(value) },
    ),
    ("per-type", is::<bool>),
    ("checked", is::<bool>),
]);

impl Expander<'_> {
    /// The key in `components.schemas` of the type with this name, which will be expanded too.
    pub(super) fn key_of(&mut self, place: &str, name: &str) -> Option<String> {
        self.load(module_of(name));
        let Some(entry) = self.library.types.get(name) else {
            self.problems.unknown(
                place,
                "type",
                name,
                self.library.types.keys().map(String::as_str),
            );
            return None;
        };
        self.pending.push(name.to_owned());
        Some(self.key(name, entry))
    }

    fn key(&self, name: &str, entry: &Entry) -> String {
        if self.api == Api::V2 {
            format!("v2.{name}")
        } else {
            entry.body["portal"].as_str().unwrap_or(name).to_owned()
        }
    }

    /// Expands the types that are waiting, so that every key handed out so far has its schema.
    pub(super) fn define_pending(&mut self) {
        while let Some(name) = self.pending.pop() {
            let Some(entry) = self.library.types.get(&name).cloned() else { continue };
            let key = self.key(&name, &entry);
            match self.definitions.schemas.get(&key) {
                None => {
                    let schema = self.named_type(&name, &entry);
                    self.definitions.schemas.insert(key, schema);
                }
                Some(other) if other[ext::NAME] != name => {
                    let message = format!("`portal: {key}` is also given to {}", other[ext::NAME]);
                    self.problems.add(entry.place(&name), message);
                }
                Some(_) => {}
            }
        }
    }

    fn named_type(&mut self, name: &str, entry: &Entry) -> Value {
        let (place, written) = (entry.place(name), &*entry.body);
        self.problems.mapping(&place, written, &KEYS);
        let mut schema = if written.get("enum").is_some() {
            if ["fields", "include", "omit"].iter().any(|key| written.get(key).is_some()) {
                self.problems.add(&place, "`enum` does not go with `fields`, `include` or `omit`");
            }
            self.enumeration(&place, written)
        } else {
            let fields = self.library.fields(name, entry, &mut self.problems);
            self.object_from_members(
                fields.iter().map(|field| (&*field.place, &field.name, &field.written)),
            )
        };
        if written["params"] == "upper" {
            set_upper_case_params(&mut schema);
        }
        settle_filterable(&mut schema);
        if let Some(summary) = written["summary"].as_str() {
            schema["description"] = summary.into();
        }
        schema[ext::NAME] = name.into();
        schema[ext::CURATED] = true.into();
        if self.api == Api::V2 {
            schema[ext::API] = Api::V2.name().into();
        }
        copy_extensions(
            written,
            |key| matches!(key, "checked" | "custom" | "crm-type" | "per-type"),
            &mut schema,
        );
        self.add_type_fallback(name, &mut schema);
        schema
    }
}

fn set_upper_case_params(schema: &mut Value) {
    for (key, field) in schema::properties_mut(schema) {
        let upper = key.to_shouty_snake_case();
        if upper != *key && field.get(ext::PARAM).is_none() {
            field[ext::PARAM] = upper.into();
        }
    }
}

/// Where some fields are marked filterable, the rest are known not to be.
fn settle_filterable(schema: &mut Value) {
    if schema::properties(schema).any(|(_, field)| field[ext::FILTERABLE] == true) {
        for (_, field) in schema::properties_mut(schema) {
            field[ext::FILTERABLE] = (field[ext::FILTERABLE] == true).into();
        }
    }
}
