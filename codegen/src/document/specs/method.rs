//! Methods.

use serde_json::{Map, Value, json};

use super::field::Field;
use super::library::Entry;
use super::{Expander, copy_extensions, names};
use crate::document::api::{self, Version};
use crate::document::schema;

const STRUCTURE: &[&str] =
    &["summary", "effect", "params", "result", "at", "beside", "entity", "describes"];
const EXTENSIONS: &[&str] = &[
    "scope",
    "name",
    "aliases",
    "paging",
    "filter",
    "default-select",
    "never-returns",
    "by-filter",
    "positional",
    "successor",
    "bare",
];
const PAGING_KEYS: &[&str] =
    &["style", "key", "size", "truncated", "more", "next", "aligned", "sort", "number", "limit"];
const PAGING_STYLES: &[&str] = &["none", "first", "offset", "cursor", "tail", "start", "pages"];
const DIALECTS: &[&str] = &["tree", "flat", "bare", "prefix", "logic", "subfilter", "equal"];

impl Expander<'_> {
    pub(super) fn method(&mut self, name: &str, entry: &Entry) -> Value {
        let (place, written) = (entry.place(name), &*entry.body);
        self.check_words(&place, written);
        let result = self.result(&place, &written["result"]);
        let entity = match written["entity"].as_str() {
            Some(name) => self.key_of(&place, name),
            None => schema::target(schema::element(&result.schema)).map(str::to_owned),
        };
        let at = path(&written["at"]);
        let params = self.params(&place, written, entity.as_deref());
        let body = self.body(&place, written, &at, result.schema);
        let entity = entity.filter(|key| {
            self.api.schemas.get(key).is_some_and(|schema| schema["type"] == "object")
        });
        self.check_field_names(&place, written, entity.as_deref());

        let mut operation = api::operation(self.version, name, params, body);
        if let Some(summary) = written["summary"].as_str() {
            operation["summary"] = summary.into();
        }
        operation["x-b24-curated"] = true.into();
        operation["x-b24-effect"] = written["effect"].as_str().unwrap_or("write").into();
        operation["x-b24-at"] = at.into();
        if result.page {
            operation["x-b24-page"] = true.into();
        }
        if let Some(special @ ("none" | "aggregates")) = written["result"].as_str() {
            operation["x-b24-result"] = special.into();
        }
        if let Some(key) = entity {
            operation["x-b24-entity"] = key.into();
        }
        if let Some(key) = written["describes"].as_str().and_then(|name| self.key_of(&place, name))
        {
            operation["x-b24-describes"] = key.into();
        }
        if let Some(written) = written.as_object() {
            copy_extensions(written, EXTENSIONS, &mut operation);
        }
        self.add_method_fallback(name, &mut operation);
        operation
    }

    fn check_words(&mut self, place: &str, written: &Value) {
        self.problems.mapping(place, written, &[STRUCTURE, EXTENSIONS].concat());
        self.problems.choice(place, "effect", &written["effect"], &["read", "write"]);
        self.problems.mapping(&format!("{place}: paging"), &written["paging"], PAGING_KEYS);
        self.problems.choice(place, "paging.style", &written["paging"]["style"], PAGING_STYLES);
        self.problems.mapping(
            &format!("{place}: filter"),
            &written["filter"],
            &["dialect", "required", "equals", "in", "not", "like", "drops"],
        );
        self.problems.choice(place, "filter.dialect", &written["filter"]["dialect"], DIALECTS);
    }

    /// Checks the keys that name fields of the entity.
    fn check_field_names(&mut self, place: &str, written: &Value, entity: Option<&str>) {
        let Some(entity) = entity.and_then(|key| self.api.schemas.get(key)) else { return };
        let known = || {
            let spellings =
                schema::properties(entity).map(|(key, field)| (key, field["x-b24-param"].as_str()));
            spellings.flat_map(|(key, param)| [Some(key.as_str()), param]).flatten()
        };
        let lists =
            [&written["paging"]["key"], &written["default-select"], &written["filter"]["required"]];
        let dropped = written["never-returns"]
            .as_object()
            .into_iter()
            .flat_map(Map::keys)
            .map(String::as_str);
        for name in lists.into_iter().flat_map(names).chain(dropped) {
            if !known().any(|field| name.split('.').next() == Some(field)) {
                self.problems.unknown(place, "field", name, known());
            }
        }
    }

    fn result(&mut self, place: &str, written: &Value) -> Field {
        let schema = match written.as_str() {
            Some("none") => json!({}),
            Some("aggregates") => schema::map(schema::map(json!({}))),
            _ => return self.field(&format!("{place}: result"), written),
        };
        Field { schema, ..Field::default() }
    }

    /// The schema of the whole reply, built outwards from the caller's value.
    fn body(&mut self, place: &str, written: &Value, at: &[String], value: Value) -> Value {
        let place = format!("{place}: beside");
        let beside = self.problems.entries(&place, &written["beside"]);
        let mut beside = Some(self.object(&place, &beside));
        let envelope = (written["bare"] != true).then_some("result");
        at.iter().rev().map(String::as_str).chain(envelope).fold(value, |inner, key| {
            let mut outer = schema::wrap(key, inner);
            for (name, field) in beside.take().iter().flat_map(schema::properties) {
                outer["properties"][name] = field.clone();
            }
            outer
        })
    }

    fn params(&mut self, place: &str, written: &Value, entity: Option<&str>) -> Value {
        let place = format!("{place}: params");
        let mut members = self.problems.entries(&place, &written["params"]);
        if written["by-filter"] == true {
            members.shift_remove("filter");
        }
        let mut params = self.object(&place, &members);
        self.define_pending();
        self.bind_roles(&place, &mut params, written, entity);
        params
    }

    /// Fits the parameters with a role, at any depth, to their method and entity.
    fn bind_roles(
        &mut self,
        place: &str,
        object: &mut Value,
        method: &Value,
        entity: Option<&str>,
    ) {
        for (name, param) in schema::properties_mut(object) {
            let key = param["x-b24-entity"].as_str().or(entity);
            match (param["x-b24-role"].as_str(), key.and_then(|key| self.api.schemas.get(key))) {
                (None, _) => self.bind_roles(place, param, method, entity),
                (Some("select" | "filter" | "order" | "fields" | "aggregate" | "cursor"), None) => {
                    self.problems.add(
                        place,
                        format_args!("`{name}` has a role, so the method needs an `entity`"),
                    );
                }
                (Some("fields"), Some(entity)) => spell_out_fields(param, entity),
                (Some("filter"), _) if self.version == Version::V2 => {
                    schema::remove(param, "items");
                    param["type"] = "object".into();
                }
                (Some("pagination"), _) if method["paging"]["style"] == "cursor" => {
                    param["properties"] =
                        json!({ "limit": { "type": "integer" }, "afterCursor": {} });
                }
                _ => {}
            }
        }
    }
}

/// Gives a `fields` parameter the entity's writable fields, keyed as they are sent.
fn spell_out_fields(param: &mut Value, entity: &Value) {
    let adding = param["x-b24-form"] == "add";
    let mut required = Vec::new();
    for (key, field) in schema::properties(entity) {
        if field["x-b24-write"] == "always" || (adding && field["x-b24-write"] == "add") {
            let sent = schema::put_input(param, key, field);
            if adding && field["x-b24-needed"] == true {
                required.push(sent);
            }
        }
    }
    if !required.is_empty() {
        param["required"] = required.into();
    }
}

fn path(at: &Value) -> Vec<String> {
    match at {
        Value::Null => Vec::new(),
        Value::String(dotted) => {
            dotted.split('.').filter(|key| !key.is_empty()).map(str::to_owned).collect()
        }
        other => vec![other.to_string()],
    }
}
