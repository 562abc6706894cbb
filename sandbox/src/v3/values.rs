//! Values in their 3.0 forms. Input types are checked exactly.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value, json};

use crate::data::{Field, Kind, Store, elements};
use crate::{Call, clock, php};

/// The stored form of an input, or what is wrong with it.
pub(crate) fn read(field: &Field, value: &Value) -> Result<Value, String> {
    match value {
        _ if !field.multiple => read_element(&field.kind, value),
        // An array without an item type may be a map.
        Value::Object(_) if field.kind == Kind::Any => Ok(value.clone()),
        Value::Array(items) => items.iter().map(|item| read_element(&field.kind, item)).collect(),
        _ => Err("must be a list".to_owned()),
    }
}

pub(super) fn read_element(kind: &Kind, value: &Value) -> Result<Value, String> {
    let keep = |fits: bool| fits.then(|| value.clone());
    let text = value.as_str().unwrap_or_default();
    let (stored, expected) = match kind.plain() {
        Kind::Int => (keep(value.is_i64()), "an integer"),
        Kind::Float => (keep(value.is_number()), "a number"),
        Kind::Bool => (keep(value.is_boolean()), "true or false"),
        Kind::Text | Kind::Coded(_) => (keep(value.is_string()), "a string"),
        Kind::Enum(names) => {
            (keep(names.iter().any(|name| name == text)), "one of the allowed values")
        }
        Kind::Date => (
            keep(text.len() == 10 && text.parse::<jiff::civil::Date>().is_ok()),
            "a date, YYYY-MM-DD",
        ),
        Kind::DateTime => (read_time(text), "a date-time with an offset and whole seconds"),
        Kind::Money => {
            (keep(value["sum"].is_number() && value["currencyId"].is_string()), "{sum, currencyId}")
        }
        Kind::Address => (keep(value["address"].is_string()), "{address, latitude, longitude}"),
        Kind::Binding(types) => {
            let allowed = value["entityTypeId"].as_i64().is_some_and(|id| types.contains(&id));
            (
                keep(allowed && value["entityId"].is_i64()),
                "{entityTypeId, entityId} of an allowed type",
            )
        }
        Kind::Multifield => {
            (keep(value["value"].is_string() && value.get("id").is_none()), "{valueTypeId, value}")
        }
        Kind::File => (keep(upload(value).is_some()), "{upload: {name, data}} with base64 data"),
        Kind::Object(..) => (keep(php::is_array(value)), "an object"),
        Kind::Link(_) | Kind::Any => (keep(true), ""),
    };
    stored.ok_or_else(|| format!("must be {expected}"))
}

fn read_time(text: &str) -> Option<Value> {
    let bytes = text.as_bytes();
    let exact = matches!(
        (bytes.len(), bytes.get(10), bytes.get(19)),
        (20, Some(b'T'), Some(b'Z')) | (25, Some(b'T'), Some(b'+' | b'-'))
    );
    text.parse().ok().filter(|_| exact).map(|time| clock::format(time).into())
}

fn upload(value: &Value) -> Option<(&str, Vec<u8>)> {
    Some((
        value["upload"]["name"].as_str()?,
        BASE64_STANDARD.decode(value["upload"]["data"].as_str()?).ok()?,
    ))
}

/// Replaces uploads with the files that they become.
pub(super) fn store_uploads(store: &mut Store, value: &mut Value) {
    if let Value::Array(items) = value {
        items.iter_mut().for_each(|item| store_uploads(store, item));
    } else if let Some((name, content)) = upload(value) {
        *value = json!({"id": store.add_file(content).to_string(), "name": name});
    }
}

pub(super) fn show(call: &Call, field: &Field, value: &Value) -> Value {
    let one = |element| {
        let shown = show_element(call, &field.kind, element);
        if field.custom && field.name != field.key {
            with_data(&field.kind, element, shown)
        } else {
            shown
        }
    };
    match value {
        Value::Null | Value::Array(_) if field.multiple => {
            elements(value).iter().map(one).collect()
        }
        Value::Null => Value::Null,
        _ => one(value),
    }
}

fn show_element(call: &Call, kind: &Kind, value: &Value) -> Value {
    match kind {
        Kind::Coded(pairs) => Kind::code_of(pairs, value),
        Kind::File => {
            let id = php::to_text(&value["id"]);
            let url = format!("/bitrix/services/main/ajax.php?action=rest.file.get&id={id}");
            json!({
                "id": id,
                "name": value["name"],
                "url": url,
                "downloadUrl": call.download_url(&value["id"]),
            })
        }
        Kind::Multifield => {
            let kind = &value["valueTypeId"];
            let described = json!({"id": kind, "name": kind, "nameShort": kind});
            json!({
                "id": value["id"],
                "valueTypeId": kind,
                "value": value["value"],
                "valueType": described,
            })
        }
        _ => value.clone(),
    }
}

/// The value of the `_data` field that accompanies a custom field.
fn with_data(kind: &Kind, stored: &Value, shown: Value) -> Value {
    let raw = crate::classic::values::raw(kind, stored);
    json!({"value": shown, "rawValue": raw, "formattedValue": raw, "extra": null})
}
