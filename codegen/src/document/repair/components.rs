//! The named schemas: which stay, and under what key and name.

use std::borrow::Cow;

use serde_json::{Map, Value, json};

use super::schemas::Repairer;
use crate::document::schema;

/// The module of a schema whose key names none.
const NO_MODULE: &str = "common";

pub(super) fn repair(repairer: &mut Repairer<'_>) -> Map<String, Value> {
    let declared = repairer.document["components"]["schemas"].as_object().into_iter().flatten();
    let mut schemas = Map::new();
    for (key, raw) in declared.filter(|(_, raw)| is_named_type(raw)) {
        let mut schema = repairer.schema(raw);
        if schema["type"] != "object" && schema.get("enum").is_none() {
            let plain = if raw.get("enum").is_some() {
                json!({ "type": "string" })
            } else {
                json!({ "type": "object" })
            };
            schema::reshape(&mut schema, &plain);
        }
        if schema["type"] == "object" && schema.get("properties").is_none() {
            schema["properties"] = json!({});
        }
        schema["x-b24-name"] = name(key, schema["x-b24-name"].as_str()).into();
        schemas.insert(valid_key(key).into_owned(), schema);
    }
    schemas
}

/// Objects and enums keep their names. Aliases, scalars, lists and maps are written out where used.
pub(super) fn is_named_type(raw: &Value) -> bool {
    let parts = raw["allOf"].as_array().map_or(&[][..], Vec::as_slice);
    let is_map =
        raw["additionalProperties"].is_object() && schema::properties(raw).next().is_none();
    let is_enum = raw["enum"]
        .as_array()
        .is_some_and(|values| values.iter().any(|v| v.is_string() || v.is_i64()));
    raw.get("$ref").is_none()
        && !is_map
        && (is_enum && matches!(raw["type"].as_str(), None | Some("string" | "integer"))
            || raw["type"] == "object"
            || raw.get("properties").is_some()
            || raw.as_array().is_some_and(Vec::is_empty)
            || parts.len() > 1
                && parts.iter().any(|part| part.get("$ref").or(part.get("properties")).is_some()))
}

/// OpenAPI allows few characters in a key. The hash keeps apart the keys that differ in the others.
pub(super) fn valid_key(key: &str) -> Cow<'_, str> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '-');
    if !key.is_empty() && key.chars().all(allowed) {
        return key.into();
    }
    let fnv = key
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}-{fnv:08x}", deunicode::deunicode(key).replace(|c| !allowed(c), "_")).into()
}

/// `bitrix.tasks.userdto` is `tasks.User`. No other schema has a say, so a new one renames nothing.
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
