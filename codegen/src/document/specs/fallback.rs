//! Attaches `specs/fallback/` to the 3.0 methods, types and fields that it translates.

use serde_json::Value;

use super::Expander;
use crate::document::api::module_of;
use crate::document::schema;

const KEY: &str = "x-b24-fallback";

impl Expander<'_> {
    pub(super) fn add_method_fallback(&self, name: &str, operation: &mut Value) {
        if let Some(entry) = self.fallback.as_ref().and_then(|fallback| fallback.methods.get(name))
        {
            operation[KEY] = Value::clone(&entry.body);
        }
    }

    pub(super) fn add_type_fallback(&mut self, name: &str, schema: &mut Value) {
        let Some(fallback) = &mut self.fallback else { return };
        let Some(entry) = fallback.types.get(name).cloned() else { return };
        for (field, translation) in fallback.fields(name, &entry, &mut self.problems) {
            if schema["properties"].get(&field).is_some() {
                schema["properties"][field][KEY] = translation;
            } else if entry.body["fields"].get(&field).is_some() {
                // A block may hold more than a type needs, but the type's own entries must exist.
                let known = schema::properties(schema).map(|(key, _)| key.as_str());
                self.problems.unknown(entry.place(name), "field", &field, known);
            }
        }
        let own = entry.body.as_object().into_iter().flatten();
        let own = own.filter(|(key, _)| !matches!(key.as_str(), "fields" | "include" | "omit"));
        schema[KEY] = own.map(|(key, value)| (key.clone(), value.clone())).collect();
    }

    /// Every fallback of the module must belong to something in `specs/v3/`.
    pub(super) fn check_fallback_names(&mut self, module: &str) {
        let Some(fallback) = &self.fallback else { return };
        let sections = [
            ("3.0 method", &fallback.methods, &self.library.methods),
            ("3.0 type", &fallback.types, &self.library.types),
        ];
        for (what, translated, known) in sections {
            for (name, entry) in translated {
                if module_of(name) == module && !known.contains_key(name) {
                    self.problems.unknown(
                        &entry.file,
                        what,
                        name,
                        known.keys().map(String::as_str),
                    );
                }
            }
        }
    }
}
