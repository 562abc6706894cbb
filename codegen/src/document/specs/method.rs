//! Methods.

use b24_meta::{Api, Effect, Keyword, Method, PagingStyle, Role};
use serde_json::{Value, json};

use super::field::{Field, type_words};
use super::library::Entry;
use super::problems::{Keys, is};
use super::{Expander, copy_extensions};
use crate::document::ext::{self, SpecialResult};
use crate::document::{operation, schema};

const KEYS: Keys = Keys {
    own: &[
        ("summary", is::<String>),
        ("docs", is::<String>),
        ("effect", is::<Effect>),
        ("params", is::<Value>),
        ("result", is::<Value>),
        // A number is an index into a list.
        ("at", |value| if value.is_u64() { Vec::new() } else { is::<String>(value) }),
        ("beside", is::<Value>),
        ("entity", is::<String>),
        ("describes", is::<String>),
        ("name", is::<String>),
        ("aliases", is::<Vec<String>>),
    ],
    record: Method::KEYS,
    derived: &["fallback", "page", "consts", "roles", "secret"],
    check_record: is::<Method>,
};

impl Expander<'_> {
    pub(super) fn method(&mut self, name: &str, entry: &Entry) -> Value {
        let (place, written) = (entry.place(name), &*entry.body);
        self.problems.mapping(&place, written, &KEYS);
        let result = self.result(&place, &written["result"]);
        let entity = match written["entity"].as_str() {
            Some(name) => self.key_of(&place, name),
            None => schema::target(schema::element(&result.schema)).map(str::to_owned),
        };
        let at = path(&written["at"]);
        let params = self.params(&place, written, entity.as_deref());
        let body = self.body(&place, written, &at, result.schema);
        let entity = entity.filter(|key| {
            self.definitions.schemas.get(key).is_some_and(|schema| schema["type"] == "object")
        });

        let mut operation = operation::new(self.api, name, params, body);
        if let Some(summary) = written["summary"].as_str() {
            operation["summary"] = summary.into();
        }
        operation[ext::CURATED] = true.into();
        operation[ext::EFFECT] =
            schema::keyword::<Effect>(&written["effect"]).unwrap_or_default().name().into();
        operation[ext::AT] = at.into();
        if result.page {
            operation[ext::PAGE] = true.into();
        }
        if let Some(special) = schema::keyword::<SpecialResult>(&written["result"]) {
            operation[ext::RESULT] = special.name().into();
        }
        if let Some(key) = entity {
            operation[ext::ENTITY] = key.into();
        }
        if let Some(key) = written["describes"].as_str().and_then(|name| self.key_of(&place, name))
        {
            operation[ext::DESCRIBES] = key.into();
        }
        copy_extensions(
            written,
            |key| matches!(key, "name" | "aliases" | "docs") || KEYS.passes_on(key),
            &mut operation,
        );
        self.add_method_fallback(name, &mut operation);
        operation
    }

    fn result(&mut self, place: &str, written: &Value) -> Field {
        let place = format!("{place}: result");
        let is_unknown = |text: &&str| {
            text.chars().all(char::is_alphabetic) && type_words().all(|word| word != *text)
        };
        let schema = match (schema::keyword(written), written.as_str().filter(is_unknown)) {
            (Some(SpecialResult::Nothing), _) => json!({}),
            (Some(SpecialResult::Aggregates), _) => schema::map(schema::map(json!({}))),
            (None, Some(word)) => {
                let known = type_words().chain(SpecialResult::NAMES.iter().copied());
                self.problems.unknown(&place, "type", word, known);
                json!({})
            }
            (None, None) => return self.field(&place, written),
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
        if written["by-filter"] == true
            && let Some(filter) = members.shift_remove("filter")
        {
            // The parameter is left out of the document, but a mistake in it is still reported.
            self.field(&format!("{place}: filter"), &filter);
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
            let key = param[ext::ENTITY].as_str().or(entity);
            match (
                schema::keyword::<Role>(&param[ext::ROLE]),
                key.and_then(|key| self.definitions.schemas.get(key)),
            ) {
                (None, _) => self.bind_roles(place, param, method, entity),
                (Some(role), None) if role.needs_entity() => {
                    self.problems.add(
                        place,
                        format_args!("`{name}` has a role, so the method needs an `entity`"),
                    );
                }
                (Some(Role::Fields), Some(entity)) => add_writable_fields(param, entity),
                (Some(Role::Filter), _) if self.api == Api::V2 => {
                    schema::remove(param, "items");
                    param["type"] = "object".into();
                }
                (Some(Role::Pagination), _)
                    if method["paging"]["style"] == PagingStyle::Cursor.name() =>
                {
                    param["properties"] =
                        json!({ "limit": { "type": "integer" }, "afterCursor": {} });
                }
                _ => {}
            }
        }
    }
}

/// Gives a `fields` parameter the entity's writable fields, keyed as they are sent.
fn add_writable_fields(param: &mut Value, entity: &Value) {
    let adding = schema::is_adding(param);
    let mut required = Vec::new();
    for (key, field) in schema::properties(entity) {
        if schema::is_writable(field, adding) {
            let sent = schema::put_input(param, key, field);
            if adding && field[ext::NEEDED] == true {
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
