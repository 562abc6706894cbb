//! The typed expression of one documented request.

use b24_codegen::model::{Model, RoleKind};
use serde_json::{Map, Value};

use crate::{
    exchange::{Case, members},
    filter::Filter,
    query_code::Handles,
    same::text,
    value_code::{self, Code},
};

pub fn request(model: &Model, case: &Case<'_>) -> Code {
    let request = case.request;
    let parameters = match &case.exchange.request {
        Some(documented) => case.parameters(documented),
        None => value_code::placeholders(model, &request.inputs),
    };
    let (roles, inputs): (Map<_, _>, Map<_, _>) = parameters
        .into_iter()
        .filter(|(key, _)| !case.request.description.consts.contains_key(key))
        .partition(|(key, _)| case.role(key).is_some());
    let (path, has_custom) = (request.path.to_string(), request.custom.is_some());
    let mut code =
        value_code::construct(model, &path, case.type_id, &request.inputs, has_custom, &inputs)?;
    for role in &request.roles {
        code += &match (roles.get(&role.key), &role.kind) {
            (Some(given), kind) => setters(model, case, kind, given)
                .map_err(|fault| format!(".{}{fault}", role.key))?,
            (None, RoleKind::Filter(entity)) if case.exchange.request.is_none() => {
                required_filter(model, case, *entity)?
            }
            (None, _) => continue,
        };
    }
    Ok(code)
}

fn setters(model: &Model, case: &Case<'_>, kind: &RoleKind, given: &Value) -> Code {
    let handles = Handles { model, entity: kind.entity().unwrap_or_default() };
    let count = |name: &str, value: &Value| match text(value).parse::<i64>() {
        Ok(number) if kind.methods().contains(&name) => Ok(format!(".{name}({number})")),
        _ => Err(format!(".{name}: {value} has no setter")),
    };
    match kind {
        RoleKind::Select(_) => Ok(format!(".select(|e| {})", handles.select(given)?)),
        RoleKind::Aggregate(_) => Ok(format!(".select(|e| {})", handles.aggregates(given)?)),
        RoleKind::Order(_) => Ok(format!(".order(|e| {})", handles.order(given)?)),
        RoleKind::Filter(_) => Ok(format!(
            ".filter(|e| {})",
            handles.filter(&Filter::read(given, case.exchange.classic)?)?
        )),
        RoleKind::Cursor(_) => {
            let limit =
                given.get("limit").map_or(Ok(String::new()), |limit| count("limit", limit))?;
            Ok(format!(".cursor(|e| {}){limit}", handles.cursor(given)?))
        }
        RoleKind::Pagination(_) => {
            members(given).iter().map(|(name, value)| count(name, value)).collect()
        }
        RoleKind::Start => count("start", given),
    }
}

/// The conditions without which the client would not send the request.
fn required_filter(model: &Model, case: &Case<'_>, entity: usize) -> Code {
    let required = &case.request.description.filter.required;
    let fields = model.records[entity].fields.iter().filter(|field| required.contains(&field.key));
    fields
        .map(|field| {
            let operand =
                value_code::value(model, &field.ty, &value_code::placeholder(model, &field.ty))?;
            Ok(format!(".filter(|e| e.{}().eq({operand}))", field.name))
        })
        .collect()
}
