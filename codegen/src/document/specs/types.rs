//! Named types.

use heck::ToShoutySnakeCase;
use serde_json::Value;

use super::library::Entry;
use super::{Expander, copy_extensions};
use crate::document::api::{Version, module_of};
use crate::document::schema;

const KEYS: &[&str] = &[
    "summary", "fields", "enum", "type", "portal", "include", "omit", "params", "custom",
    "crm-type", "per-type",
];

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
        match self.version {
            Version::V3 => entry.body["portal"].as_str().unwrap_or(name).to_owned(),
            Version::V2 => format!("v2.{name}"),
        }
    }

    /// Expands the types that are waiting, so that every key handed out so far has its schema.
    pub(super) fn define_pending(&mut self) {
        while let Some(name) = self.pending.pop() {
            let Some(entry) = self.library.types.get(&name).cloned() else { continue };
            let key = self.key(&name, &entry);
            match self.api.schemas.get(&key) {
                None => {
                    let schema = self.named_type(&name, &entry);
                    self.api.schemas.insert(key, schema);
                }
                Some(other) if other["x-b24-name"] != name => {
                    let message =
                        format!("`portal: {key}` is also given to {}", other["x-b24-name"]);
                    self.problems.add(entry.place(&name), message);
                }
                Some(_) => {}
            }
        }
    }

    fn named_type(&mut self, name: &str, entry: &Entry) -> Value {
        let (place, written) = (entry.place(name), &*entry.body);
        self.problems.mapping(&place, written, KEYS);
        self.problems.choice(&place, "params", &written["params"], &["upper"]);
        let mut schema = if written.get("enum").is_some() {
            self.enumeration(&place, written)
        } else {
            let fields = self.library.fields(name, entry, &mut self.problems);
            self.object(&place, &fields)
        };
        if written["params"] == "upper" {
            spell_params_in_upper_case(&mut schema);
        }
        settle_filterable(&mut schema);
        if let Some(summary) = written["summary"].as_str() {
            schema["description"] = summary.into();
        }
        schema["x-b24-name"] = name.into();
        schema["x-b24-curated"] = true.into();
        if self.version == Version::V2 {
            schema["x-b24-api"] = "v2".into();
        }
        if let Some(written) = written.as_object() {
            copy_extensions(written, &["custom", "crm-type", "per-type"], &mut schema);
        }
        self.add_type_fallback(name, &mut schema);
        schema
    }
}

fn spell_params_in_upper_case(schema: &mut Value) {
    for (key, field) in schema::properties_mut(schema) {
        let upper = key.to_shouty_snake_case();
        if upper != *key && field.get("x-b24-param").is_none() {
            field["x-b24-param"] = upper.into();
        }
    }
}

/// Where some fields are marked filterable, the rest are known not to be.
fn settle_filterable(schema: &mut Value) {
    if schema::properties(schema).any(|(_, field)| field["x-b24-filterable"] == true) {
        for (_, field) in schema::properties_mut(schema) {
            field["x-b24-filterable"] = (field["x-b24-filterable"] == true).into();
        }
    }
}
