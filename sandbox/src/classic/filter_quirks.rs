//! What each family of methods does to a filter's conditions before it applies them, against its documentation.

use serde_json::{Map, Value};

use super::values::ValueFormat;
use crate::data::{Entity, Kind, Lookup};
use crate::php;

/// The fields of a task on which an empty value drops the condition.
const NEVER_EMPTY: &str = "ID PRIORITY CREATED_BY RESPONSIBLE_ID STAGE_ID TITLE MARK XML_ID SITE_ID ADD_IN_REPORT \
    ALLOW_CHANGE_DEADLINE ALLOW_TIME_TRACKING MATCH_WORK_TIME ACCOMPLICE AUDITOR";

/// A key's operator, and its field.
pub(super) fn split(key: &str) -> (&str, &str) {
    let name = key.trim_start_matches(['!', '=', '<', '>', '@', '%']);
    (&key[..key.len() - name.len()], name)
}

/// The conditions of one group as the method applies them.
pub(super) fn rewrite(
    format: ValueFormat,
    entity: &Entity,
    group: Map<String, Value>,
    nested: bool,
) -> Map<String, Value> {
    let bounds_change = group.keys().any(|key| split(key).1 == "CHANGED_DATE");
    let one = |(key, value): (String, Value)| {
        let (prefix, name) = split(&key);
        let (prefix, value) = match format {
            ValueFormat::PerEntity => (per_entity(entity, prefix, name, &value)?, value),
            ValueFormat::Item if key == "!@contactIds" && !nested => ("@", value),
            ValueFormat::Task if name == "ACTIVITY_DATE" && bounds_change => return None,
            ValueFormat::Task => task(prefix, name, value)?,
            _ => (prefix, value),
        };
        Some((format!("{prefix}{name}"), value))
    };
    group.into_iter().filter_map(one).collect()
}

fn is_empty(value: &Value) -> bool {
    !php::is_array(value) && *value != false && php::to_text(value).trim().is_empty()
}

/// The prefix that counts, unless the condition is dropped.
fn per_entity<'a>(entity: &Entity, prefix: &'a str, name: &str, value: &Value) -> Option<&'a str> {
    let Some(field) = entity.field(name) else { return Some(prefix) };
    let is_code = matches!(field.kind, Kind::Link(Lookup::Status(_)))
        || ["STAGE_ID", "STATUS_ID"].contains(&name);
    Some(match prefix {
        _ if field.kind == Kind::Multifield && (!prefix.is_empty() || is_empty(value)) => {
            return None;
        }
        "%" | "=%" | "%=" if is_code => "=",
        "!%" | "!=%" if !field.custom => &prefix[1..],
        _ => prefix,
    })
}

fn task<'a>(prefix: &'a str, name: &str, value: Value) -> Option<(&'a str, Value)> {
    if is_empty(&value) && NEVER_EMPTY.split_whitespace().any(|each| each == name) {
        return None;
    }
    Some(match (prefix, name, value.as_str()) {
        // The text is escaped as for a search, and then compared whole.
        ("=", "TITLE", Some(text)) => {
            ("=", text.replace('!', r"\!").replace('_', r"\_").replace('%', r"\%").into())
        }
        ("", "TITLE", Some(_)) => ("%", value),
        _ => (prefix, value),
    })
}
