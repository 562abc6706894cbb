//! Parameters that the framework treats alike in every module, known by their names.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value, json};

use crate::Warning;
use crate::document::api::{self, Api};
use crate::document::schema;

/// The roles whose builders are made of an entity's fields.
const OF_AN_ENTITY: [&str; 5] = ["select", "filter", "order", "cursor", "aggregate"];

pub(super) fn assign(
    operation: &mut Value,
    schemas: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) {
    guard_write_by_filter(operation, warnings);
    let entity = operation["x-b24-entity"].as_str().and_then(|key| schemas.get(key));
    let verb = api::split_verb(operation).1.to_owned();
    let classic = operation["x-b24-api"] == "v2";

    let unassigned = schema::properties_mut(api::params_mut(operation))
        .filter(|(_, p)| p.get("x-b24-role").is_none());
    for (name, param) in unassigned {
        let Some(role) = role_of(name, param, &verb, classic) else { continue };
        if role == "fields" {
            type_fields(param, entity, &verb, schemas);
        } else if role == "pagination" && !schema::is_opaque(param) {
            param["x-b24-role"] = role.into();
        } else if let Some(mut plain) =
            schema::role(role).filter(|_| entity.is_some() || !OF_AN_ENTITY.contains(&role))
        {
            if role == "order" && !schema::is_opaque(param) {
                plain["properties"] = param["properties"].take();
            }
            schema::reshape(param, &plain);
        }
    }
    if api::with_role(operation, "aggregate").next().is_some()
        && operation.get("x-b24-result").is_none()
    {
        *api::body_mut(operation) =
            schema::wrap("result", schema::wrap("result", schema::map(schema::map(json!({})))));
        api::forget_result(operation);
        operation["x-b24-at"] = json!(["result"]);
        operation["x-b24-result"] = "aggregates".into();
    }
}

/// The role that goes with a parameter's name, unless its schema shows that it is something else.
fn role_of(name: &str, param: &Value, verb: &str, classic: bool) -> Option<&'static str> {
    let says_nothing = schema::is_opaque(schema::element(param));
    let has_only = |keys: &[&str]| {
        param["type"] == "object"
            && schema::properties(param).all(|(key, _)| keys.contains(&key.as_str()))
    };
    match name {
        "fields" if schema::properties(param).next().is_some() => Some("fields"),
        "start" if classic => Some("start"),
        _ if classic => None,
        "select" if verb == "aggregate" && param["items"]["type"] != "string" => Some("aggregate"),
        "select" if says_nothing || param["items"]["type"] == "string" => Some("select"),
        "filter" if says_nothing && param["type"] != "object" => Some("filter"),
        "order" if says_nothing || param["type"] == "object" => Some("order"),
        "pagination" if has_only(&["page", "limit", "offset"]) => Some("pagination"),
        "cursor" if has_only(&["field", "value", "order", "limit"]) => Some("cursor"),
        _ => None,
    }
}

/// The generic `update` and `delete` take `id` or `filter`, and declare both optional. Left so, a call
/// with neither would compile, and an empty filter would touch every row.
fn guard_write_by_filter(operation: &mut Value, warnings: &mut Vec<Warning>) {
    if !matches!(api::split_verb(operation).1, "update" | "delete")
        || api::param(operation, "filter").is_null()
    {
        return;
    }
    if api::param(operation, "id").is_null() {
        return schema::require(api::params_mut(operation), "filter");
    }
    if schema::is_required(api::params(operation), "id") {
        return;
    }
    schema::retain_properties(api::params_mut(operation), |name, _| name != "filter");
    schema::require(api::params_mut(operation), "id");
    if operation.get("x-b24-entity").is_some() {
        operation["x-b24-by-filter"] = true.into();
    } else {
        let message = "its entity is unknown, so it takes `id` but not `filter`; \
                       name the entity with `x-b24-entity` and set `x-b24-by-filter` in an overlay";
        warnings.push(Warning::new(api::method(operation), message));
    }
}

fn type_fields(
    param: &mut Value,
    entity: Option<&Value>,
    verb: &str,
    schemas: &Map<String, Value>,
) {
    if let Some(entity) = entity {
        for (name, declared) in schema::properties_mut(param) {
            *declared = written_field(&entity["properties"][name], declared, schemas);
        }
        param["x-b24-role"] = "fields".into();
        if verb == "add" {
            param["x-b24-form"] = "add".into();
        }
    }
}

/// The schema of a member of `fields`: the entity's, which says more, unless the two differ in kind.
///
/// Under `fields` a portal leaves out formats and enums, and declares a list as one of its elements.
pub(in crate::document) fn written_field(
    field: &Value,
    declared: &Value,
    schemas: &Map<String, Value>,
) -> Value {
    let (read, written) = (schema::element(field), schema::element(declared));
    let (read_kind, written_kind) = (schema::kind(read, schemas), schema::kind(written, schemas));
    let known_writable = field.get("x-b24-write").is_some();
    let same = match read_kind {
        _ if field.is_null() => false,
        _ if read.get("x-b24-type").or(read.get("x-b24-form")).is_some() => true,
        // A relation is read as objects, but may well be written as ids.
        Some("object") => known_writable && !schema::is_scalar(written, schemas),
        _ if schema::is_opaque(written) => true,
        _ => {
            read_kind == written_kind
                || written_kind.is_some_and(|kind| field["x-b24-declared"] == kind)
        }
    };
    let says_less =
        read.get("$ref").or(read.get("enum")).is_none() && written.get("enum").is_some();
    if same && !says_less {
        return schema::as_input(field);
    }
    let mut member = declared.clone();
    if field["type"] == "array" {
        schema::make_list(&mut member, schemas);
    }
    member
}

/// A role without an entity has nothing to build from, so its parameter is plain.
pub(super) fn drop_unbound(operation: &mut Value, warnings: &mut Vec<Warning>) {
    if operation.get("x-b24-entity").is_some() {
        return;
    }
    schema::remove(operation, "x-b24-by-filter");
    let method = api::method(operation).to_owned();
    for (name, param) in schema::properties_mut(api::params_mut(operation)) {
        if OF_AN_ENTITY.iter().any(|role| param["x-b24-role"] == *role)
            && param.get("x-b24-entity").is_none()
        {
            schema::remove(param, "x-b24-role");
            warnings.push(Warning::new(
                &method,
                format_args!("it has no entity, so `{name}` is not typed"),
            ));
        }
    }
}

/// The keys of `order` are the sortable fields, all of them.
pub(super) fn mark_sortable(api: &mut Api) {
    let mut sortable: HashMap<String, HashSet<String>> = HashMap::new();
    for operation in api.operations.values_mut() {
        let entity = operation["x-b24-entity"].clone();
        for (_, param) in schema::properties_mut(api::params_mut(operation))
            .filter(|(_, p)| p["x-b24-role"] == "order")
        {
            if let Some(Value::Object(keys)) = schema::remove(param, "properties")
                && let Some(key) = param["x-b24-entity"].as_str().or(entity.as_str())
            {
                sortable
                    .entry(key.to_owned())
                    .or_default()
                    .extend(keys.into_iter().map(|(name, _)| name));
            }
        }
    }
    for (key, names) in sortable {
        for (name, field) in api.schemas.get_mut(&key).into_iter().flat_map(schema::properties_mut)
        {
            if names.contains(field["x-b24-param"].as_str().unwrap_or(name))
                && field["x-b24-unselectable"] != true
            {
                field["x-b24-sortable"] = true.into();
            } else {
                schema::remove(field, "x-b24-sortable");
            }
        }
    }
}

/// The keys of `fields` are writable, whatever else is.
pub(super) fn mark_writable(api: &mut Api) {
    for operation in api.operations.values() {
        for (_, param) in api::with_role(operation, "fields") {
            let Some(entity) =
                api::entity_of(operation, param).and_then(|key| api.schemas.get_mut(key))
            else {
                continue;
            };
            let when = if param["x-b24-form"] == "add" { "add" } else { "always" };
            for (sent, member) in schema::properties(param) {
                let field = entity["properties"].get_mut(schema::field_key(sent, member));
                if let Some(field) = field.filter(|field| field["x-b24-write"] != "always") {
                    field["x-b24-write"] = when.into();
                }
            }
        }
    }
}
