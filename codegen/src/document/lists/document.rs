//! What the rest of a document tells about lists.

use b24_meta::Role;
use serde_json::{Map, Value};

use super::{LIST, is_unsettled, make_list};
use crate::document::definitions::Definitions;
use crate::document::{operation, schema};

pub(super) fn settle(definitions: &mut Definitions) {
    for operation in definitions.operations.values_mut() {
        settle_by_written_fields(operation, &mut definitions.schemas);
        settle_reply(operation, &mut definitions.schemas);
    }
    definitions.each_schema(&mut |object| {
        let unsettled = schema::properties(object).filter(|(_, field)| is_unsettled(field));
        let verdicts: Vec<_> =
            unsettled.filter_map(|(name, _)| Some((name.clone(), by_ids(object, name)?))).collect();
        for (name, is_list) in verdicts {
            decide(object, &name, is_list);
        }
    });
}

/// Settles a property, unless better evidence has.
fn decide(object: &mut Value, name: &str, is_list: bool) {
    let field = object.get_mut("properties").and_then(|fields| fields.get_mut(name));
    match field.filter(|field| is_unsettled(field)) {
        Some(field) if is_list => make_list(field),
        Some(field) => field[LIST] = false.into(),
        None => {}
    }
}

/// Related records come with their ids: `owner` with `ownerId`, and `files` with `fileIds` or `filesId`.
fn by_ids(object: &Value, name: &str) -> Option<bool> {
    let kind = |key: String| object["properties"][key]["type"].as_str();
    match kind(format!("{name}Id")) {
        Some("integer" | "string") => return Some(false),
        Some("array") => return Some(true),
        _ => {}
    }
    let is_listed = |(plural, singular): (&str, &str)| {
        name.strip_suffix(plural).and_then(|stem| kind(format!("{stem}{singular}Ids")))
            == Some("array")
    };
    [("s", ""), ("es", ""), ("ies", "y")].into_iter().any(is_listed).then_some(true)
}

/// A field that is written as a list of some type is not read as one of them.
fn settle_by_written_fields(operation: &Value, schemas: &mut Map<String, Value>) {
    for (_, param) in operation::with_role(operation, Role::Fields) {
        let entity = operation::entity_of(operation, param).and_then(|key| schemas.get_mut(key));
        let Some(entity) = entity else { continue };
        for (name, member) in schema::properties(param) {
            if schema::target(&member["items"]) == schema::target(&entity["properties"][name]) {
                decide(entity, name, true);
            }
        }
    }
}

/// The framework's replies hold one `item` or many `items`. A whole `result` is in doubt only if the method lists.
fn settle_reply(operation: &mut Value, schemas: &mut Map<String, Value>) {
    let lists = matches!(operation::split_verb(operation).1, "list" | "tail" | "search")
        || !operation::param(operation, "pagination").is_null();
    let body = operation::body_mut(operation);
    let named = schema::target(&body["properties"]["result"]).and_then(|key| schemas.get_mut(key));
    // An object with an id is a record, whose fields may be called anything.
    if let Some(wrapper) = named.filter(|named| !schema::has_property(named, "id")) {
        decide(wrapper, "item", false);
        let has_rows = schema::has_property(wrapper, "items");
        if lists {
            decide(wrapper, "items", true);
        }
        if has_rows {
            decide(body, "result", false);
        }
    }
    if !lists {
        decide(body, "result", false);
    }
    if let Some(result) = body.pointer_mut("/properties/result") {
        decide(result, "item", false);
    }
}
