//! Applies what a portal's `*.field.list` methods answered.

use std::collections::{HashMap, HashSet};

use b24_meta::{Keyword, Role};
use serde_json::{Map, Value, json};

use crate::Warning;
use crate::document::definitions::Definitions;
use crate::document::ext::{self, Writable};
use crate::document::infer::Entities;
use crate::document::{operation, schema};

/// The answers about one entity, by field name.
type Rows<'a> = HashMap<&'a str, &'a Value>;

pub(in crate::document) fn apply_answers(
    definitions: &mut Definitions,
    answers: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) {
    if answers.is_empty() {
        return;
    }
    let entities = Entities::new(definitions);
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

    let mandatory = mandatory_conditions(definitions);
    let mut by_entity: HashMap<String, Rows<'_>> = HashMap::new();
    for (key, rows) in found {
        let seen = by_entity.entry(key.clone()).or_default();
        for (name, row) in rows.iter().filter_map(|row| Some((row["name"].as_str()?, row))) {
            // Several prefixes may describe one entity; the first one is used.
            if !seen.contains_key(name) {
                seen.insert(name, row);
                let keep_filter = mandatory.contains(&(key.clone(), name.to_owned()));
                describe(&mut definitions.schemas, &key, name, row, keep_filter);
            }
        }
    }
    for operation in definitions.operations.values_mut() {
        correct_written(operation, &by_entity, &definitions.schemas);
    }
}

/// The fields, with their entity, that some method insists on having in its filter.
fn mandatory_conditions(definitions: &Definitions) -> HashSet<(String, String)> {
    let required_by = |operation: &Value| {
        let entity = operation[ext::ENTITY].as_str().unwrap_or_default();
        let names = schema::strings(&operation[ext::FILTER]["required"]);
        names.map(|name| (entity.to_owned(), name.to_owned())).collect::<Vec<_>>()
    };
    definitions.operations.values().flat_map(required_by).collect()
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
        && field[ext::UNSELECTABLE] != true;
    if let Some(filterable) = flag(&row["filterable"]).filter(|_| comparable) {
        field[ext::FILTERABLE] = (filterable || keep_filter).into();
    }
    if let Some(sortable) = flag(&row["sortable"]).filter(|_| comparable) {
        field[ext::SORTABLE] = sortable.into();
    }
    match (writable(row, "update"), writable(row, "add")) {
        _ if field[ext::COMPUTED] == true => {}
        (Some(true), _) => field[ext::WRITE] = Writable::Always.name().into(),
        (Some(false), Some(true)) => field[ext::WRITE] = Writable::OnAdd.name().into(),
        (Some(false), None) if field.get(ext::WRITE).is_some() => {
            field[ext::WRITE] = Writable::OnAdd.name().into()
        }
        (Some(false), _) => _ = schema::remove(&mut field, ext::WRITE),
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

pub(in crate::document) fn flag(value: &Value) -> Option<bool> {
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
    let verb = operation::split_verb(operation).1.to_owned();
    let param = operation::param(operation, "fields");
    let Some(rows) = operation::entity_of(operation, param).and_then(|key| by_entity.get(key))
    else {
        return;
    };
    if param[ext::ROLE] != Role::Fields.name() || !matches!(verb.as_str(), "add" | "update") {
        return;
    }
    let param = &mut operation::params_mut(operation)["properties"]["fields"];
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
