//! Where in a reply the caller's value is, and how its rows are paged.

use b24_meta::{PagingStyle, Role};
use serde_json::{Map, Value, json};

use crate::Warning;
use crate::document::{ext, operation, schema};

/// Sets `x-b24-at` where it is missing or leads nowhere, and tells whether it did.
pub(super) fn locate(
    operation: &mut Value,
    schemas: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) -> bool {
    if let Some(at) = operation.get(ext::AT) {
        if at.as_array().is_some_and(|keys| keys.iter().all(Value::is_string))
            && !operation::value(operation).is_null()
        {
            return false;
        }
        let message = format!(
            "`{}` is {at}, which is not a list of keys into the reply, so it is ignored",
            ext::AT
        );
        warnings.push(Warning::new(operation::method(operation), message));
    }
    operation::forget_result(operation);
    if operation[ext::BARE] == true {
        operation[ext::AT] = json!([]);
        return true;
    }
    let result = &mut operation::body_mut(operation)["properties"]["result"];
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
        operation[ext::PAGE] = true.into();
    }
    operation[ext::AT] = at;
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
        schema::kind(element, schemas) == Some("object") || element.get(ext::UNTYPED).is_some();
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
    if operation[ext::PAGE] == true && operation::value(operation)["type"] != "array" {
        schema::remove(operation, ext::PAGE);
    }
    if operation[ext::PAGE] != true {
        schema::remove(operation, ext::PAGING);
    } else if !operation[ext::PAGING].is_object() {
        operation[ext::PAGING] = paging(operation);
    }
}

fn paging(operation: &Value) -> Value {
    let has_role = |role| operation::with_role(operation, role).next().is_some();
    let pagination = operation::param(operation, "pagination");
    let beside =
        |key: &&str| schema::has_property(&operation::body(operation)["properties"]["result"], key);
    let next = ["nextCursor", "afterCursor"].into_iter().find(beside);

    let mut paging = match next {
        Some(next) if schema::has_property(pagination, "afterCursor") => {
            json!({ "style": PagingStyle::Cursor, "next": next })
        }
        _ if has_role(Role::Pagination) && schema::has_property(pagination, "offset") => {
            return json!({ "style": PagingStyle::Offset });
        }
        _ if has_role(Role::Cursor) => return json!({ "style": PagingStyle::Tail }),
        _ if has_role(Role::Start) => return json!({ "style": PagingStyle::Start }),
        _ if beside(&"truncated") => {
            return json!({ "style": PagingStyle::None, "truncated": "truncated" });
        }
        // Some way to ask for more exists, or more is reported, but not in a form that can be followed.
        _ if !pagination.is_null()
            || !operation::param(operation, "cursor").is_null()
            || beside(&"hasMore") =>
        {
            json!({ "style": PagingStyle::First })
        }
        _ => return json!({ "style": PagingStyle::None }),
    };
    if beside(&"hasMore") {
        paging["more"] = "hasMore".into();
    }
    paging
}
