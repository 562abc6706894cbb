//! What the answers of `field.list` tell about lists.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::{LIST, is_single, make_list};
use crate::document::definitions::Definitions;
use crate::document::infer::Entities;
use crate::document::snapshot::flag;
use crate::document::{ext, schema};

pub(super) fn settle(definitions: &mut Definitions, answers: &Map<String, Value>) {
    if answers.is_empty() {
        return;
    }
    let entities = Entities::new(definitions);
    let mut verdicts = Vec::new();
    for (prefix, rows) in answers {
        let rows = || {
            rows.as_array()
                .into_iter()
                .flatten()
                .filter_map(|row| Some((row["name"].as_str()?, row)))
        };
        let names: Vec<_> =
            rows().map(|(name, _)| name).filter(|name| !name.contains('.')).collect();
        let key =
            entities.find(prefix, &names).or_else(|| with_just_these(&names, &definitions.schemas));
        for (key, (path, row)) in key.into_iter().flat_map(|key| rows().map(move |row| (key, row)))
        {
            verdicts.extend(is_list(row).map(|is_list| (key.to_owned(), path, is_list)));
        }
    }
    for (key, path, is_list) in verdicts {
        let Some((key, pointer)) = locate(&definitions.schemas, &key, path) else { continue };
        let named = &mut definitions.schemas[&key];
        let curated = named[ext::CURATED] == true;
        let Some(field) = named.pointer_mut(&pointer).filter(|field| is_single(field)) else {
            continue;
        };
        // Only references are marked, and what `specs/` describes is not.
        if field.get(LIST).is_none() && (curated || field.get("$ref").is_some()) {
            continue;
        }
        if is_list {
            make_list(field);
        } else {
            field[LIST] = false.into();
        }
    }
}

/// A portal calls only relations `multiple`, and some builds nothing at all, but every collection has an element type.
fn is_list(row: &Value) -> Option<bool> {
    let has_elements = row["elementType"].as_str().is_some_and(|kind| !kind.is_empty());
    if has_elements || row["type"] == "array" { Some(true) } else { flag(&row["multiple"]) }
}

/// The only schema with exactly these fields. A nested type has no methods that would lead to it.
fn with_just_these<'a>(names: &[&str], schemas: &'a Map<String, Value>) -> Option<&'a str> {
    let names: HashSet<_> = names.iter().copied().collect();
    let mut alike = schemas.iter().filter(|(_, named)| {
        named["properties"].as_object().is_some_and(|fields| {
            fields.len() == names.len() && fields.keys().all(|name| names.contains(name.as_str()))
        })
    });
    alike.next().filter(|_| alike.next().is_none()).map(|(key, _)| key.as_str())
}

/// The named schema that holds the field at a dotted path from the schema `key`, and a pointer to the field in it.
fn locate<'a>(
    schemas: &'a Map<String, Value>,
    mut key: &'a str,
    path: &str,
) -> Option<(String, String)> {
    let (mut field, mut pointer) = (schemas.get(key)?, String::new());
    for name in path.split('.') {
        while let Some(element) = field.get("items") {
            field = element;
            pointer.push_str("/items");
        }
        if let Some(target) = schema::target(field) {
            (key, field, pointer) = (target, schemas.get(target)?, String::new());
        }
        field = field["properties"].get(name)?;
        pointer += &format!("/properties/{}", name.replace('~', "~0").replace('/', "~1"));
    }
    Some((key.to_owned(), pointer))
}
