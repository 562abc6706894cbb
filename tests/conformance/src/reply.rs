//! Checks that a decoded reply, written out again, still holds every documented value.

use b24_codegen::model::{Model, Output, Record, Request, Type};
use serde_json::{Map, Value};

use crate::{
    exchange::members,
    same::{self, is_nothing},
};

pub fn compare(
    model: &Model,
    request: &Request,
    reply: &Value,
    report: &Value,
) -> Result<(), String> {
    if let Some(unknown) = report["unknown"].as_array().filter(|unknown| !unknown.is_empty()) {
        let names: std::collections::BTreeSet<_> = unknown.iter().map(same::text).collect();
        return Err(format!("unknown keys {names:?}"));
    }
    let (value, beside) = unwrap(request, reply.get("result").unwrap_or(reply));
    let (output, beside) = (&report["output"], Value::Object(beside));
    let meta = if let Output::Page { meta, .. } = request.output { meta } else { None };
    match meta {
        Some(meta) => kept(model, &Type::Record(meta), &beside, &output["meta"])?,
        None => {
            members(&beside).first().map_or(Ok(()), |(key, _)| Err(format!(".{key} is lost")))?
        }
    }
    match &request.output {
        Output::Nothing if is_nothing(value) || *value == true => Ok(()),
        Output::Nothing => Err(format!("{value} is lost")),
        Output::Value { ty, .. } => kept(model, ty, value, output),
        Output::Aggregates(_) => kept(model, &Type::Json, value, output),
        Output::Page { row, .. } => {
            for count in ["total", "next"]
                .into_iter()
                .filter(|count| same::number(&reply[count]) >= Some(0.0))
            {
                kept(model, &Type::Int, &reply[count], &output[count])
                    .map_err(|fault| format!(".{count}{fault}"))?;
            }
            kept(model, &Type::List(Box::new(row.clone())), value, &output["items"])
        }
    }
}

/// The caller's value, and the keys beside it.
fn unwrap<'a>(request: &Request, mut value: &'a Value) -> (&'a Value, Map<String, Value>) {
    let mut beside = Map::new();
    for key in &request.description.at {
        let (Some(inner), Some(holder)) = (value.get(key), value.as_object()) else { break };
        // Some examples misplace the envelope's own `time` by a brace.
        let is_timing =
            |name: &str, member: &Value| name == "time" && member.get("date_start").is_some();
        let others =
            holder.iter().filter(|(name, member)| *name != key && !is_timing(name, member));
        beside.extend(others.map(|(name, member)| (name.clone(), member.clone())));
        value = inner;
    }
    (value, beside)
}

fn kept(model: &Model, ty: &Type, documented: &Value, read: &Value) -> Result<(), String> {
    let is_scalar =
        matches!(ty, Type::Int | Type::Float | Type::Decimal | Type::String | Type::Bool);
    let is_unset = is_nothing(documented) || !is_scalar && same::number(documented) == Some(0.0);
    let agree = match ty {
        _ if documented == read || is_unset && is_nothing(read) => true,
        Type::Record(id) => return record_kept(model, &model.records[*id], documented, read),
        Type::List(element) => return list_kept(model, element, documented, read),
        Type::Map(element) => {
            return members(documented).into_iter().try_for_each(|(key, member)| {
                kept(model, element, member, &read[&key]).map_err(|fault| format!(".{key}{fault}"))
            });
        }
        Type::Int | Type::Float | Type::Decimal => same::number(documented) == same::number(read),
        Type::Bool => same::flag(documented) == same::flag(read),
        Type::DateTime => match same::number(documented) {
            Some(seconds) => {
                same::instant(read).is_some_and(|instant| instant.as_second() as f64 == seconds)
            }
            None => same::instant(documented) == same::instant(read),
        },
        Type::LocalTime => same::wall_clock(documented) == same::wall_clock(read),
        // A date comes as a midnight in some zone.
        Type::Date => {
            same::instant(documented).zip(same::instant(read)).is_some_and(|(documented, read)| {
                documented.duration_since(read).as_hours().abs() <= 12
            })
        }
        Type::Money | Type::Address | Type::File | Type::Multifield => {
            let read = leaves(read);
            leaves(documented).iter().all(|leaf| read.contains(leaf))
        }
        Type::Json => same::on_the_wire(documented, read, false).is_ok(),
        _ => same::text(documented) == same::text(read),
    };
    if agree && (!read.is_null() || is_unset) {
        Ok(())
    } else {
        Err(format!(": {documented} is read as {read}"))
    }
}

fn record_kept(
    model: &Model,
    record: &Record,
    documented: &Value,
    read: &Value,
) -> Result<(), String> {
    let documented =
        if let Some([only]) = documented.as_array().map(Vec::as_slice) { only } else { documented };
    members(documented).into_iter().try_for_each(|(key, member)| {
        let field = record
            .fields
            .iter()
            .find(|field| field.is_read() && (field.key == key || field.aliases.contains(&key)));
        let (ty, own_key) = field.map_or((&Type::Json, &key), |field| (&field.ty, &field.key));
        kept(model, ty, member, &read[own_key]).map_err(|fault| format!(".{key}{fault}"))
    })
}

/// The keys of a list that came as an object may be dropped only if they are positions, or are in the rows too.
fn list_kept(
    model: &Model,
    element: &Type,
    documented: &Value,
    read: &Value,
) -> Result<(), String> {
    let mut rows = members(documented);
    if rows.is_empty() || rows.iter().any(|(key, _)| key.parse::<i64>().is_err()) {
        rows = vec![("0".to_owned(), documented)];
    }
    let mut read = members(read).into_iter().map(|(_, row)| row);
    for (key, row) in
        rows.into_iter().filter(|(_, row)| !is_nothing(row) || row.is_array() || row.is_object())
    {
        let is_id = key.parse().is_ok_and(|key: usize| key > 2 * members(documented).len());
        if is_id && !leaves(row).contains(&key) {
            return Err(format!(": the key {key} is lost"));
        }
        kept(model, element, row, read.next().unwrap_or(&Value::Null))
            .map_err(|fault| format!("[{key}]{fault}"))?;
    }
    Ok(())
}

/// The parts of a compound value, whose keys differ between the two APIs.
fn leaves(value: &Value) -> Vec<String> {
    if value.is_array() || value.is_object() || is_nothing(value) {
        return members(value).into_iter().flat_map(|(_, member)| leaves(member)).collect();
    }
    let plain = |part: &str| {
        part.parse::<f64>().map_or_else(|_| part.to_owned(), |number| number.to_string())
    };
    same::text(value).split(['|', ';']).filter(|part| !part.is_empty()).map(plain).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_lost_or_changed_value_is_found() {
        let is_kept =
            |ty, documented, read| kept(&Model::default(), &ty, &documented, &read).is_ok();
        let integers = || Type::List(Box::new(Type::Int));
        assert!(is_kept(integers(), json!({"0": "1", "2": "5"}), json!([1, 5])));
        assert!(is_kept(Type::Money, json!("1.50|USD"), json!({"sum": 1.5, "currencyId": "USD"})));
        assert!(!is_kept(integers(), json!([1, 5]), json!([1])));
        assert!(!is_kept(integers(), json!({"970": 1}), json!([1])));
        assert!(!is_kept(Type::Int, json!("five"), json!(null)));
        assert!(!is_kept(
            Type::Multifield,
            json!({"VALUE": "a", "EXTRA": "b"}),
            json!({"value": "a"})
        ));
    }
}
