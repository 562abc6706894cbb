//! Where in a reply the caller's value is, and how its rows are paged.

use serde_json::{Map, Value, json};

use crate::Warning;
use crate::document::{api, schema};

/// Sets `x-b24-at` where it is missing or leads nowhere, and tells whether it did.
pub(super) fn locate(
    operation: &mut Value,
    schemas: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) -> bool {
    if let Some(at) = operation.get("x-b24-at") {
        if at.as_array().is_some_and(|keys| keys.iter().all(Value::is_string))
            && !api::value(operation).is_null()
        {
            return false;
        }
        let message = format!(
            "`x-b24-at` is {at}, which is not a list of keys into the reply, so it is ignored"
        );
        warnings.push(Warning::new(api::method(operation), message));
    }
    api::forget_result(operation);
    if operation["x-b24-bare"] == true {
        operation["x-b24-at"] = json!([]);
        return true;
    }
    let result = &mut api::body_mut(operation)["properties"]["result"];
    restore_wrapper(result, schemas);
    let keys: Vec<_> = schema::properties(result).map(|(key, _)| key.as_str()).collect();
    let page = is_page(result);
    let at = match keys[..] {
        _ if page => json!(["items"]),
        [only @ ("item" | "id" | "result")] => json!([only]),
        _ => json!([]),
    };
    if page {
        if result["properties"]["items"].get("items").is_none() {
            result["properties"]["items"]["items"] =
                schema::untyped("the document does not say what the rows are");
        }
        operation["x-b24-page"] = true.into();
    }
    operation["x-b24-at"] = at;
    true
}

/// Rows and what sits beside them, as opposed to an entity that has a list named `items`.
fn is_page(result: &Value) -> bool {
    result["properties"]["items"]["type"] == "array" && !schema::has_property(result, "id")
}

fn restore_wrapper(result: &mut Value, schemas: &Map<String, Value>) {
    let named = schema::resolve(result, schemas);
    let (element, rows) = (&result["items"], &result["properties"]["items"]);
    let holds_entities =
        schema::kind(element, schemas) == Some("object") || element.get(schema::UNTYPED).is_some();
    if result["type"] == "array" && holds_entities {
        // Declared as an array of entities, sent as `{"items": […]}`.
        *result = schema::wrap("items", result.take());
    } else if rows.get("$ref").is_some()
        && schema::properties(schema::resolve(rows, schemas)).next().is_some()
        && !schema::has_property(result, "id")
    {
        // A collection that is not a declared relation loses its array in the document.
        schema::make_list(&mut result["properties"]["items"], schemas);
    } else if result["type"] == "boolean" {
        // A flag is `{"result": true}`, so this is what is left of it once the envelope is dropped.
        *result = schema::wrap("result", result.take());
    } else if result.get("$ref").is_some()
        && (is_page(named) || schema::properties(named).map(|(key, _)| key).eq(["item"]))
    {
        *result = json!({ "type": "object", "properties": named["properties"] });
    }
}

pub(super) fn default_paging(operation: &mut Value) {
    if operation["x-b24-page"] == true && api::value(operation)["type"] != "array" {
        schema::remove(operation, "x-b24-page");
    }
    if operation["x-b24-page"] != true {
        schema::remove(operation, "x-b24-paging");
    } else if !operation["x-b24-paging"].is_object() {
        operation["x-b24-paging"] = paging(operation);
    }
}

fn paging(operation: &Value) -> Value {
    let has_role = |role| api::with_role(operation, role).next().is_some();
    let pagination = api::param(operation, "pagination");
    let beside =
        |key: &&str| schema::has_property(&api::body(operation)["properties"]["result"], key);
    let next = ["nextCursor", "afterCursor"].into_iter().find(beside);

    let mut paging = match next {
        Some(next) if schema::has_property(pagination, "afterCursor") => {
            json!({ "style": "cursor", "next": next })
        }
        _ if has_role("pagination") && schema::has_property(pagination, "offset") => {
            return json!({ "style": "offset" });
        }
        _ if has_role("cursor") => return json!({ "style": "tail" }),
        _ if has_role("start") => return json!({ "style": "start" }),
        _ if beside(&"truncated") => return json!({ "style": "none", "truncated": "truncated" }),
        // Some way to ask for more exists, or more is reported, but not in a form that can be followed.
        _ if !pagination.is_null()
            || !api::param(operation, "cursor").is_null()
            || beside(&"hasMore") =>
        {
            json!({ "style": "first" })
        }
        _ => return json!({ "style": "none" }),
    };
    if beside(&"hasMore") {
        paging["more"] = "hasMore".into();
    }
    paging
}
