//! Adds to a call's selection the fields that its rows are checked by.

use b24_meta::{Field, FieldType, Matches};

use super::is_checked;
use crate::{
    Api, Call,
    catalog::{EntitySpec, select_name},
    query::field::split,
    route::is_beyond_v3,
    values::custom,
};

/// The classic masks for the standard fields, and for the custom ones.
const STANDARD: &str = "*";
const CUSTOM: &str = "UF_*";

/// Selects each filtered field that would not come, and notes the keys that this adds to a row.
pub(crate) fn select_filtered_fields(call: &mut Call) {
    let has_select = call.spec.params.contains(&call.spec.roles.select);
    let Some(entity) = call.entity.filter(|_| has_select && is_checked(call)) else { return };
    let Ok(selection) = call.selection() else { return };
    let mut names: Vec<String> = match (selection, &call.spec.default_select) {
        (Some(names), _) if !names.is_empty() => names.into_iter().map(str::to_owned).collect(),
        (_, Some(names)) => names.clone(),
        (_, None) if call.api == Api::V2 => vec![STANDARD.to_owned()],
        (_, None) => return,
    };
    let (given, mut keys) = (names.len(), Vec::new());
    for condition in call.query.filter.conditions() {
        let (path, name) = (&condition.field, select_name(call.entity, &condition.field));
        // A relation that the caller reads must come as it was asked for.
        let has =
            |names: &[String], name: &str| names.iter().any(|each| each.eq_ignore_ascii_case(name));
        let is_read =
            names[..given].iter().any(|each| split(each).0.eq_ignore_ascii_case(split(&name).0));
        if !is_read
            && !has(&names, &name)
            && can_select(call, entity, path)
            && !is_masked(call, entity, &names, path)
        {
            keys.extend(keys_brought(call, entity, split(path).0));
            names.push(name);
        }
    }
    if names.len() > given {
        (call.query.select, call.query.checked_keys) = (Some(names), keys);
    }
}

/// Whether selecting `path` is known to be allowed, and of use.
fn can_select(call: &Call, entity: &EntitySpec, path: &str) -> bool {
    let is_comparable = |field: &Field| {
        !field.unselectable
            && !field.input_only
            && field.entity.is_none()
            && field.matches != Matches::Unchecked
    };
    let key = split(path).0;
    let is_returned = !call.spec.cannot_return(key) || is_beyond_v3(call);
    let is_known = match entity.field_at(path) {
        Some(field) => is_comparable(field) && (call.api == Api::V3 || key == path),
        None => key == path && entity.is_custom(key),
    };
    is_known && is_returned
}

/// Whether a mask among `names` brings the field `key`.
fn is_masked(call: &Call, entity: &EntitySpec, names: &[String], key: &str) -> bool {
    let has = |mask| names.iter().any(|name| name == mask);
    if entity.field(key).is_some_and(|field| field.kind == FieldType::Multifield) {
        return false;
    }
    match entity.is_custom(key) && key.to_ascii_uppercase().starts_with("UF") {
        true => has(CUSTOM) || has(STANDARD) && !call.spec.custom_on_request,
        false => has(STANDARD),
    }
}

/// The keys that a row gains when the field `key` is selected. A classic row has its id in any case, or may keep it.
fn keys_brought(call: &Call, entity: &EntitySpec, key: &str) -> Vec<String> {
    if call.api == Api::V2 && key.eq_ignore_ascii_case("id") {
        return Vec::new();
    }
    let name = select_name(call.entity, key);
    let same_name = entity.fields.iter().filter(|field| field.param.as_ref() == Some(&name));
    same_name.map(|field| field.key.clone()).chain(custom::reply_keys(key)).collect()
}
