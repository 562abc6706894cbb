//! Applies what a portal's `*.field.list` methods answered.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value, json};

use crate::Warning;
use crate::document::api::{self, Api};
use crate::document::infer::Entities;
use crate::document::schema;

/// The answers about one entity, by field name.
type Rows<'a> = HashMap<&'a str, &'a Value>;

pub(in crate::document) fn apply_answers(
    api: &mut Api,
    answers: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) {
    if answers.is_empty() {
        return;
    }
    let entities = Entities::new(api);
    let mut found = Vec::new();
    for (prefix, rows) in answers {
        let Some(rows) = rows.as_array() else {
            warnings.push(Warning::new(
                prefix,
                "its entry in the snapshot's `fields` is not a list, so it is ignored",
            ));
            continue;
        };
        let names: Vec<_> = rows.iter().filter_map(|row| row["name"].as_str()).collect();
        found.extend(entities.find(prefix, &names).map(|key| (key.to_owned(), rows)));
    }

    let mandatory = mandatory_conditions(api);
    let mut by_entity: HashMap<String, Rows<'_>> = HashMap::new();
    for (key, rows) in found {
        let seen = by_entity.entry(key.clone()).or_default();
        for (name, row) in rows.iter().filter_map(|row| Some((row["name"].as_str()?, row))) {
            // Several prefixes may describe one entity; the first speaks for it.
            if !seen.contains_key(name) {
                seen.insert(name, row);
                let keep_filter = mandatory.contains(&(key.clone(), name.to_owned()));
                describe(&mut api.schemas, &key, name, row, keep_filter);
            }
        }
    }
    for operation in api.operations.values_mut() {
        correct_written(operation, &by_entity, &api.schemas);
    }
}

/// The fields, with their entity, that some method insists on having in its filter.
fn mandatory_conditions(api: &Api) -> HashSet<(String, String)> {
    let of = |operation: &Value| {
        let entity = operation["x-b24-entity"].as_str().unwrap_or_default();
        let names = schema::strings(&operation["x-b24-filter"]["required"]);
        names.map(|name| (entity.to_owned(), name.to_owned())).collect::<Vec<_>>()
    };
    api.operations.values().flat_map(of).collect()
}

fn describe(
    schemas: &mut Map<String, Value>,
    key: &str,
    name: &str,
    row: &Value,
    keep_filter: bool,
) {
    let Some(entity) = schemas.get(key) else { return };
    let mut field = entity["properties"].get(name).cloned().unwrap_or_else(|| declared_type(row));
    if is_multiple(row) {
        schema::make_list(&mut field, schemas);
    }
    // A relation is compared through its fields, and some fields are refused whatever is said of them.
    let comparable = schema::kind(schema::element(&field), schemas) != Some("object")
        && field["x-b24-unselectable"] != true;
    if let Some(filterable) = flag(&row["filterable"]).filter(|_| comparable) {
        field["x-b24-filterable"] = (filterable || keep_filter).into();
    }
    if let Some(sortable) = flag(&row["sortable"]).filter(|_| comparable) {
        field["x-b24-sortable"] = sortable.into();
    }
    match (writable(row, "update"), writable(row, "add")) {
        _ if field["x-b24-computed"] == true => {}
        (Some(true), _) => field["x-b24-write"] = "always".into(),
        (Some(false), Some(true)) => field["x-b24-write"] = "add".into(),
        (Some(false), None) if field.get("x-b24-write").is_some() => {
            field["x-b24-write"] = "add".into()
        }
        (Some(false), _) => _ = schema::remove(&mut field, "x-b24-write"),
        (None, _) => {}
    }
    schemas[key]["properties"][name] = field;
}

fn is_multiple(row: &Value) -> bool {
    flag(&row["multiple"]) == Some(true)
}

/// The schema of a field that the document lacks. Dates, enums and relations all say `object`.
fn declared_type(row: &Value) -> Value {
    match row["type"].as_str() {
        Some("int") => json!({ "type": "integer", "format": "int64" }),
        Some("float") => json!({ "type": "number" }),
        Some("string") => json!({ "type": "string" }),
        Some("bool") => json!({ "type": "boolean" }),
        Some(format @ ("date" | "date-time")) => json!({ "type": "string", "format": format }),
        _ => schema::untyped("only `field.list` has it, without an exact type"),
    }
}

fn flag(value: &Value) -> Option<bool> {
    match value.as_str() {
        Some("Y" | "true") => Some(true),
        Some("N" | "false") => Some(false),
        _ => value.as_bool(),
    }
}

/// Whether the method with this verb may write the field, if the answer tells.
fn writable(row: &Value, verb: &str) -> Option<bool> {
    let editable = flag(&row["editable"]);
    match row.get("editableGroups") {
        Some(Value::Array(verbs)) => {
            Some(verbs.is_empty() || verbs.iter().any(|listed| listed == verb))
        }
        Some(_) => editable,
        // Without the groups, a field that cannot be edited may still be given to `add`.
        None => editable.filter(|editable| *editable || verb == "update"),
    }
}

/// Drops from `fields` what may not be written, and makes lists of what is multiple.
fn correct_written(
    operation: &mut Value,
    by_entity: &HashMap<String, Rows<'_>>,
    schemas: &Map<String, Value>,
) {
    let verb = api::split_verb(operation).1.to_owned();
    let param = api::param(operation, "fields");
    let Some(rows) = api::entity_of(operation, param).and_then(|key| by_entity.get(key)) else {
        return;
    };
    if param["x-b24-role"] != "fields" || !matches!(verb.as_str(), "add" | "update") {
        return;
    }
    let param = &mut api::params_mut(operation)["properties"]["fields"];
    let required = param.get("required").cloned().unwrap_or_default();
    schema::retain_properties(param, |name, _| {
        schema::strings(&required).any(|required| required == name)
            || rows.get(name).and_then(|row| writable(row, &verb)) != Some(false)
    });
    for (name, member) in schema::properties_mut(param) {
        if rows.get(name.as_str()).is_some_and(|row| is_multiple(row)) {
            schema::make_list(member, schemas);
        }
    }
}
