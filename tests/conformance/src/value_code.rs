//! Rust expressions for documented values, of exactly the type that the generated API asks for.

use b24_codegen::model::{Input, Model, Type};
use serde_json::{Map, Value, json};

use crate::{
    exchange::members,
    same::{self, text},
};

/// An expression, or why the value cannot be given through the typed API.
pub type Code = Result<String, String>;

/// The keys of fields that belong to one portal.
pub fn is_custom(key: &str) -> bool {
    key.starts_with("UF_")
        || key.starts_with("ufCrm")
        || ["parentId", "PARENT_ID_"]
            .iter()
            .any(|prefix| key.strip_prefix(prefix).is_some_and(|id| id.parse::<u32>().is_ok()))
}

pub fn value(model: &Model, ty: &Type, given: &Value) -> Code {
    let wrong = || {
        format!(
            ": {given} is not a value of {}",
            model.path_of(ty).map_or(format!("{ty:?}"), ToString::to_string)
        )
    };
    let scalar = || Some(text(given)).filter(|_| given.is_string() || given.is_number());
    let parsed = |name: &str, text: Option<String>| {
        text.map(|text| format!("{text:?}.parse::<{name}>().unwrap()"))
    };
    let code = match ty {
        Type::List(element) => return list(model, element, given),
        Type::Map(element) => {
            let entry = |(key, member): (String, &Value)| {
                Ok(format!("({key:?}.to_owned(), {})", value(model, element, member)?))
            };
            let entries =
                members(given).into_iter().map(entry).collect::<Result<Vec<_>, String>>()?;
            Some(format!("std::collections::BTreeMap::from([{}])", entries.join(", ")))
        }
        Type::Builder(id) if given.is_object() || *given == json!([]) => {
            let builder = &model.builders[*id];
            let fields = given.as_object().cloned().unwrap_or_default();
            return construct(
                model,
                &builder.path.to_string(),
                None,
                &builder.inputs,
                builder.custom.is_some(),
                &fields,
            );
        }
        Type::Int => {
            scalar().and_then(|text| text.parse::<i64>().ok()).map(|number| format!("{number}_i64"))
        }
        Type::Float => same::number(given).map(|number| format!("{number:?}_f64")),
        Type::Decimal => parsed("b24::Decimal", same::number(given).and(scalar())),
        Type::String => scalar().map(|text| format!("{text:?}.to_owned()")),
        Type::Bool => same::flag(given).map(|flag| flag.to_string()),
        Type::Date => {
            parsed("jiff::civil::Date", same::wall_clock(given).map(|at| at.date().to_string()))
        }
        Type::LocalTime => {
            parsed("jiff::civil::DateTime", same::wall_clock(given).map(|at| at.to_string()))
        }
        Type::DateTime => match given.as_i64() {
            Some(seconds) => Some(format!("jiff::Timestamp::from_second({seconds}).unwrap()")),
            None => parsed("jiff::Timestamp", same::instant(given).map(|at| at.to_string())),
        },
        Type::Money => read::<b24::Money>("Money", given),
        Type::Address => read::<b24::Address>("Address", given),
        Type::Binding => read::<b24::Binding>("Binding", given),
        Type::Access => read::<b24::AccessCode>("AccessCode", given),
        Type::Multifield => multifield(given),
        Type::Upload => upload(given),
        Type::Json => Some(json_code(given)),
        Type::Enum(id) => {
            let (path, integer) = (&model.enums[*id].path, model.enums[*id].integer);
            let known = model.enums[*id]
                .variants
                .iter()
                .find(|variant| Some(text(&variant.value)) == scalar());
            let other = value(model, if integer { &Type::Int } else { &Type::String }, given).ok();
            known
                .map(|variant| format!("client::{path}::{}", variant.name))
                .or(other.map(|other| format!("client::{path}::Unknown({other})")))
        }
        Type::Builder(_) | Type::Record(_) | Type::File => None,
    };
    code.ok_or_else(wrong)
}

fn list(model: &Model, element: &Type, given: &Value) -> Code {
    let is_list = given.is_array() || given.is_object() && *element == Type::Multifield;
    let rows = if is_list { members(given) } else { vec![("0".to_owned(), given)] };
    let row = |(key, row): (String, &Value)| {
        let code = value(model, element, row).map_err(|fault| format!("[{key}]{fault}"))?;
        // In `fm`, a row's key is its id.
        Ok(key
            .parse::<i64>()
            .ok()
            .filter(|_| given.is_object() && is_list)
            .map_or(code.clone(), |id| format!("{code}.id({id})")))
    };
    let rows = rows.into_iter().map(row).collect::<Result<Vec<_>, String>>()?;
    Ok(if rows.is_empty() && *element == Type::String {
        "Vec::<String>::new()".to_owned()
    } else {
        format!("vec![{}]", rows.join(", "))
    })
}

pub fn json_code(given: &Value) -> String {
    format!("serde_json::from_str::<serde_json::Value>({:?}).unwrap()", given.to_string())
}

fn read<T: b24::__v1::serde::de::DeserializeOwned>(name: &str, given: &Value) -> Option<String> {
    let code = format!("serde_json::from_str::<b24::{name}>({:?}).unwrap()", given.to_string());
    serde_json::from_value::<T>(given.clone()).ok().map(|_| code)
}

fn multifield(given: &Value) -> Option<String> {
    let part = |keys: &[&str]| keys.iter().find_map(|key| given.get(key)).map(text);
    let mut code = format!(
        "b24::Multifield::new({:?})",
        part(&["VALUE", "value"]).or(part(&["DELETE"]).map(|_| String::new()))?
    );
    code.extend(
        part(&["VALUE_TYPE", "valueType", "valueTypeId"])
            .map(|name| format!(".value_type({name:?})")),
    );
    code.extend(part(&["typeId"]).map(|name| format!(".kind({name:?})")));
    code.extend(part(&["ID"]).and_then(|id| id.parse::<i64>().ok()).map(|id| format!(".id({id})")));
    Some(code)
}

fn upload(given: &Value) -> Option<String> {
    let (pair, nested) = (given.get("fileData").unwrap_or(given), &given["upload"]);
    let (name, content) = match given.as_str() {
        Some(content) => ("", content),
        None => pair[0]
            .as_str()
            .zip(pair[1].as_str())
            .or(nested["name"].as_str().zip(nested["data"].as_str()))?,
    };
    Some(format!("b24::Upload::from_base64({name:?}, {content:?})"))
}

/// `Type::new(required…).setter(…)…`
pub fn construct(
    model: &Model,
    path: &str,
    type_id: Option<i64>,
    inputs: &[Input],
    has_custom: bool,
    given: &Map<String, Value>,
) -> Code {
    let argument = |input: &Input, given: &Value| {
        let clears = given.is_null()
            || *given == "" && !matches!(input.ty, Type::String | Type::Json | Type::Enum(_));
        let code = if input.nullable && clears {
            Ok("b24::Null".to_owned())
        } else {
            value(model, &input.ty, given)
        };
        code.map_err(|fault| format!(".{}{fault}", input.key))
    };
    let mut arguments: Vec<String> = type_id.iter().map(i64::to_string).collect();
    for input in inputs.iter().filter(|input| input.required) {
        let missing = || format!(".{} is required, and is not in the example", input.key);
        arguments.push(argument(input, given.get(&input.key).ok_or_else(missing)?)?);
    }
    let mut code = format!("client::{path}::new({})", arguments.join(", "));
    for (key, given) in given {
        code += &match inputs.iter().find(|input| input.key == *key) {
            Some(input) if input.required => continue,
            Some(input) => format!(".{}({})", input.name, argument(input, given)?),
            None if has_custom && is_custom(key) => {
                format!(".custom::<serde_json::Value>({key:?}, {})", json_code(given))
            }
            None => return Err(format!(".{key} has no setter")),
        };
    }
    Ok(code)
}

/// Any values for the required inputs, for an exchange that documents only its reply.
pub fn placeholders(model: &Model, inputs: &[Input]) -> Map<String, Value> {
    inputs
        .iter()
        .filter(|input| input.required)
        .map(|input| (input.key.clone(), placeholder(model, &input.ty)))
        .collect()
}

pub fn placeholder(model: &Model, ty: &Type) -> Value {
    match ty {
        Type::Builder(id) => Value::Object(placeholders(model, &model.builders[*id].inputs)),
        Type::List(element) => json!([placeholder(model, element)]),
        Type::Map(element) => json!({ "key": placeholder(model, element) }),
        Type::Date | Type::DateTime | Type::LocalTime => json!("2026-01-01"),
        Type::Multifield => json!({ "value": "1", "typeId": "PHONE" }),
        _ => json!("1"),
    }
}
