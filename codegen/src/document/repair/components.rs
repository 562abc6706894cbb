//! Repairs the named schemas, and gives each its `module.Name`.

use serde_json::{Map, Value, json};

use super::named::valid_key;
use super::recursive::Unnamed;
use super::schemas::Repairer;
use crate::document::{ext, schema};

/// The module of a schema whose key names none.
const NO_MODULE: &str = "common";

pub(super) fn repair(repairer: &mut Repairer<'_>) -> Map<String, Value> {
    let declared = repairer.document["components"]["schemas"].as_object().into_iter().flatten();
    let mut schemas = Map::new();
    for (key, raw) in declared {
        if repairer.is_named(raw) {
            repairer.place = valid_key(key).into_owned();
            let mut schema = as_named_type(repairer.schema(raw), raw);
            schema[ext::NAME] = name(key, schema[ext::NAME].as_str()).into();
            schemas.insert(valid_key(key).into_owned(), schema);
        }
    }
    schemas
}

/// Adds the schemas that have turned out to contain themselves.
pub(super) fn add_recursive(repairer: &mut Repairer<'_>, schemas: &mut Map<String, Value>) {
    while let Some(Unnamed { key, path, raw }) = repairer.recursive.next_unnamed() {
        repairer.place.clone_from(&key);
        let mut schema = as_named_type(repairer.inline(raw), raw);
        // The ending keeps it apart from the types that are written out, whose names it would take.
        schema[ext::NAME] = format!("{}Nested", name(&path, None)).into();
        schemas.insert(key, schema);
    }
}

/// An object or an enum, whatever has become of `raw`.
fn as_named_type(mut schema: Value, raw: &Value) -> Value {
    if schema["type"] != "object" && schema.get("enum").is_none() {
        let kind = if raw.get("enum").is_some() { "string" } else { "object" };
        schema::reshape(&mut schema, &json!({ "type": kind }));
    }
    if schema["type"] == "object" && schema.get("properties").is_none() {
        schema["properties"] = json!({});
    }
    schema
}

/// `bitrix.tasks.userdto` is `tasks.User`. The name depends on this key alone, so a new schema renames nothing.
fn name(key: &str, given: Option<&str>) -> String {
    let path = key.strip_prefix("v2.").unwrap_or(key);
    let path = path.strip_prefix("bitrix.").filter(|rest| rest.contains('.')).unwrap_or(path);
    let (module, rest) = path.split_once('.').unwrap_or((NO_MODULE, path));
    match given {
        Some(name) if name.contains('.') => name.to_owned(),
        Some(name) => format!("{module}.{name}"),
        None => format!("{module}.{}", stem(rest).split('.').map(capitalized).collect::<String>()),
    }
}

fn stem(name: &str) -> &str {
    let stems = ["dto", "Dto", "DTO"].into_iter().filter_map(|suffix| name.strip_suffix(suffix));
    stems.into_iter().find(|stem| !stem.is_empty() && !stem.ends_with('.')).unwrap_or(name)
}

fn capitalized(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// A portal declares some collections as one `$ref`. A name that is the plural of the type's, such as
/// `crmItems` for `crmitemdto`, gives them away.
pub(super) fn find_collections(schemas: &mut Map<String, Value>) {
    for (name, field) in schemas.values_mut().flat_map(schema::properties_mut) {
        let Some(key) = schema::target(field).filter(|key| key.ends_with("dto")) else { continue };
        let singular = stem(key.rsplit('.').next().unwrap_or(key));
        let name = name.to_lowercase();
        let is_plural = |(ending, of_one): (&str, &str)| {
            name.strip_suffix(ending)
                .is_some_and(|stem| [stem, of_one].concat().ends_with(singular))
        };
        // The `properties` of a product are a map.
        if name != "properties" && [("s", ""), ("es", ""), ("ies", "y")].into_iter().any(is_plural)
        {
            let list = schema::array(schema::reference(key));
            schema::reshape(field, &list);
        }
    }
}
