//! Parameters that the framework treats alike in every module, known by their names.

use std::collections::{HashMap, HashSet};

use b24_meta::{Keyword, Role};
use serde_json::{Map, Value, json};

use crate::Warning;
use crate::document::definitions::Definitions;
use crate::document::ext::{self, SpecialResult, Writable};
use crate::document::{operation, schema};

/// Whether the role's builder is made of an entity's field handles.
fn needs_handles(role: Role) -> bool {
    role.needs_entity() && role != Role::Fields
}

pub(super) fn assign(
    operation: &mut Value,
    schemas: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) {
    guard_write_by_filter(operation, warnings);
    let entity = operation[ext::ENTITY].as_str().and_then(|key| schemas.get(key));
    let verb = operation::split_verb(operation).1.to_owned();
    let classic = operation::is_classic(operation);

    let unassigned = schema::properties_mut(operation::params_mut(operation))
        .filter(|(_, p)| p.get(ext::ROLE).is_none());
    for (name, param) in unassigned {
        let Some(role) = role_of(name, param, &verb, classic) else { continue };
        if role == Role::Fields {
            type_fields(param, entity, &verb, schemas);
        } else if role == Role::Pagination && !schema::is_opaque(param) {
            param[ext::ROLE] = role.name().into();
        } else if entity.is_some() || !needs_handles(role) {
            let mut plain = schema::for_role(role);
            if role == Role::Order && !schema::is_opaque(param) {
                plain["properties"] = param["properties"].take();
            }
            schema::reshape(param, &plain);
        }
    }
    if operation::with_role(operation, Role::Aggregate).next().is_some()
        && operation.get(ext::RESULT).is_none()
    {
        *operation::body_mut(operation) =
            schema::wrap("result", schema::wrap("result", schema::map(schema::map(json!({})))));
        operation::forget_result(operation);
        operation[ext::AT] = json!(["result"]);
        operation[ext::RESULT] = SpecialResult::Aggregates.name().into();
    }
}

/// The role that goes with a parameter's name, unless its schema shows that it is something else.
fn role_of(name: &str, param: &Value, verb: &str, classic: bool) -> Option<Role> {
    let says_nothing = schema::is_opaque(schema::element(param));
    let has_only = |keys: &[&str]| {
        param["type"] == "object"
            && schema::properties(param).all(|(key, _)| keys.contains(&key.as_str()))
    };
    match name {
        "fields" if schema::properties(param).next().is_some() => Some(Role::Fields),
        "start" if classic => Some(Role::Start),
        _ if classic => None,
        "select" if verb == "aggregate" && param["items"]["type"] != "string" => {
            Some(Role::Aggregate)
        }
        "select" if says_nothing || param["items"]["type"] == "string" => Some(Role::Select),
        "filter" if says_nothing && param["type"] != "object" => Some(Role::Filter),
        "order" if says_nothing || param["type"] == "object" => Some(Role::Order),
        "pagination" if has_only(&["page", "limit", "offset"]) => Some(Role::Pagination),
        "cursor" if has_only(&["field", "value", "order", "limit"]) => Some(Role::Cursor),
        _ => None,
    }
}

/// The generic `update` and `delete` take `id` or `filter`, and declare both optional. Left so, a call
/// with neither would compile, and an empty filter would touch every row.
fn guard_write_by_filter(operation: &mut Value, warnings: &mut Vec<Warning>) {
    if !matches!(operation::split_verb(operation).1, "update" | "delete")
        || operation::param(operation, "filter").is_null()
    {
        return;
    }
    if operation::param(operation, "id").is_null() {
        return schema::require(operation::params_mut(operation), "filter");
    }
    if schema::is_required(operation::params(operation), "id") {
        return;
    }
    schema::retain_properties(operation::params_mut(operation), |name, _| name != "filter");
    schema::require(operation::params_mut(operation), "id");
    if operation.get(ext::ENTITY).is_some() {
        operation[ext::BY_FILTER] = true.into();
    } else {
        let message = format!(
            "its entity is unknown, so it takes `id` but not `filter`; \
             name the entity with `{}` and set `{}` in an overlay",
            ext::ENTITY,
            ext::BY_FILTER
        );
        warnings.push(Warning::new(operation::method(operation), message));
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
        param[ext::ROLE] = Role::Fields.name().into();
        if verb == "add" {
            param[ext::FORM] = ext::ADD_FORM.into();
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
    let known_writable = field.get(ext::WRITE).is_some();
    let same = match read_kind {
        _ if field.is_null() => false,
        _ if read.get(ext::TYPE).or(read.get(ext::FORM)).is_some() => true,
        // A relation is read as objects, but may well be written as ids.
        Some("object") => known_writable && !schema::is_scalar(written, schemas),
        _ if schema::is_opaque(written) => true,
        _ => {
            read_kind == written_kind
                || written_kind.is_some_and(|kind| field[ext::DECLARED] == kind)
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
    if operation.get(ext::ENTITY).is_some() {
        return;
    }
    schema::remove(operation, ext::BY_FILTER);
    let method = operation::method(operation).to_owned();
    for (name, param) in schema::properties_mut(operation::params_mut(operation)) {
        if schema::keyword(&param[ext::ROLE]).is_some_and(needs_handles)
            && param.get(ext::ENTITY).is_none()
        {
            schema::remove(param, ext::ROLE);
            warnings.push(Warning::new(
                &method,
                format_args!("it has no entity, so `{name}` is not typed"),
            ));
        }
    }
}

/// The keys of `order` are the sortable fields, all of them.
pub(super) fn mark_sortable(definitions: &mut Definitions) {
    let mut sortable: HashMap<String, HashSet<String>> = HashMap::new();
    for operation in definitions.operations.values_mut() {
        let entity = operation[ext::ENTITY].clone();
        for (_, param) in schema::properties_mut(operation::params_mut(operation))
            .filter(|(_, p)| p[ext::ROLE] == Role::Order.name())
        {
            if let Some(Value::Object(keys)) = schema::remove(param, "properties")
                && let Some(key) = param[ext::ENTITY].as_str().or(entity.as_str())
            {
                sortable
                    .entry(key.to_owned())
                    .or_default()
                    .extend(keys.into_iter().map(|(name, _)| name));
            }
        }
    }
    for (key, names) in sortable {
        for (name, field) in
            definitions.schemas.get_mut(&key).into_iter().flat_map(schema::properties_mut)
        {
            if names.contains(field[ext::PARAM].as_str().unwrap_or(name))
                && field[ext::UNSELECTABLE] != true
            {
                field[ext::SORTABLE] = true.into();
            } else {
                schema::remove(field, ext::SORTABLE);
            }
        }
    }
}

/// The keys of `fields` are writable, whatever else is.
pub(super) fn mark_writable(definitions: &mut Definitions) {
    for operation in definitions.operations.values() {
        for (_, param) in operation::with_role(operation, Role::Fields) {
            let Some(entity) = operation::entity_of(operation, param)
                .and_then(|key| definitions.schemas.get_mut(key))
            else {
                continue;
            };
            let when = if schema::is_adding(param) { Writable::OnAdd } else { Writable::Always };
            for (sent, member) in schema::properties(param) {
                let field = entity["properties"].get_mut(schema::field_key(sent, member));
                if let Some(field) = field.filter(|field| !schema::is_writable(field, false)) {
                    field[ext::WRITE] = when.name().into();
                }
            }
        }
    }
}
