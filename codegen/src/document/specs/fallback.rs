//! Attaches the rules of the fallback files to the 3.0 methods, types and fields that they translate.

use serde_json::Value;

use super::Expander;
use super::library::Member;
use crate::document::ext;

impl Expander<'_> {
    pub(super) fn add_method_fallback(&self, name: &str, operation: &mut Value) {
        if let Some(entry) = self.fallback.as_ref().and_then(|fallback| fallback.methods.get(name))
        {
            operation[ext::FALLBACK] = Value::clone(&entry.body);
        }
    }

    pub(super) fn add_type_fallback(&mut self, name: &str, schema: &mut Value) {
        let Some(fallback) = &mut self.fallback else { return };
        let Some(entry) = fallback.types.get(name).cloned() else { return };
        for Member { name, written, .. } in fallback.fields(name, &entry, &mut self.problems) {
            // A block may hold more fields than this type has.
            if let Some(field) =
                schema.get_mut("properties").and_then(|fields| fields.get_mut(name))
            {
                field[ext::FALLBACK] = written;
            }
        }
        let own = entry.body.as_object().into_iter().flatten();
        let own = own.filter(|(key, _)| !matches!(key.as_str(), "fields" | "include" | "omit"));
        schema[ext::FALLBACK] = own.map(|(key, value)| (key.clone(), value.clone())).collect();
    }
}
