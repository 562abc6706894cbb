//! Turns whatever a portal or an overlay wrote into well-formed operations and schemas.
//!
//! This stage knows syntax only. What the shapes mean on the wire is left to `correct` and `infer`.

mod components;
mod named;
mod recursive;
mod schemas;

use b24_meta::{Api, TYPE_ID};
use serde_json::{Map, Value, json};

use self::schemas::{Repairer, has_shape};
use super::definitions::{self, Definitions};
use super::parameterless::MAX_PROPERTIES;
use super::references::{Broken, References};
use super::{ext, operation, schema};
use crate::Warning;

pub(super) fn repair(document: &Value, warnings: &mut Vec<Warning>) -> Definitions {
    let mut repairer = Repairer::new(document);
    let mut definitions =
        Definitions { schemas: components::repair(&mut repairer), ..Definitions::default() };
    for (path, item) in document["paths"]
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(path, _)| !path.starts_with("x-"))
    {
        match operation(&mut repairer, path, item) {
            Ok((key, _)) if definitions.operations.contains_key(&key) => {
                warnings.push(Warning::new(
                    path,
                    "an earlier path is the same method, so this one is left out",
                ));
            }
            Ok((key, operation)) => _ = definitions.operations.insert(key, operation),
            Err(reason) => warnings
                .push(Warning::new(path, format_args!("{reason}, so no method is generated"))),
        }
    }
    components::add_recursive(&mut repairer, &mut definitions.schemas);
    if definitions::is_expanded(document) {
        definitions.preamble = preamble(document);
    } else {
        components::find_collections(&mut definitions.schemas);
    }
    warnings.append(&mut repairer.warnings);
    definitions
}

/// What an overlay may have said about the document as a whole.
fn preamble(document: &Value) -> Map<String, Value> {
    let entries = document.as_object().into_iter().flatten();
    let kept = entries
        .filter(|(key, _)| !matches!(key.as_str(), "openapi" | "paths" | "components" | "tags"));
    let mut preamble: Map<_, _> = kept.map(|(key, value)| (key.clone(), value.clone())).collect();
    if let Some(schemes) = document["components"].get("securitySchemes") {
        preamble.insert("components".into(), json!({ "securitySchemes": schemes }));
    }
    preamble
}

fn operation<'a>(
    repairer: &mut Repairer<'a>,
    path: &str,
    item: &'a Value,
) -> Result<(String, Value), String> {
    // What stands beside a path's `$ref` counts too, even if the reference is broken.
    let chain = repairer.references.chain(item);
    let items = chain.as_deref().unwrap_or(std::slice::from_ref(&item));
    let entry = |key| items.iter().rev().find_map(|item| item.get(key).filter(|it| !it.is_null()));
    // Every method takes POST. A GET beside it is the same method again.
    let mut verbs = ["post", "get", "put", "patch", "delete"].into_iter().filter_map(entry);
    let raw = verbs.find(|raw| raw.is_object()).ok_or_else(|| match &chain {
        Ok(_) => "the path has no operation".to_owned(),
        Err(broken) => broken.to_string(),
    })?;

    let name = path.trim().trim_matches('/');
    let api = if name.starts_with("v2/") || operation::is_classic(raw) { Api::V2 } else { Api::V3 };
    let method = raw[ext::METHOD].as_str().unwrap_or(name.strip_prefix("v2/").unwrap_or(name));
    if method.is_empty() {
        return Err("the path names no method".into());
    }
    method.clone_into(&mut repairer.place);
    let lists = entry("parameters").into_iter().chain(raw.get("parameters"));
    let mut listed = Vec::new();
    for param in lists.filter_map(Value::as_array).flatten() {
        let found = repairer.references.follow(param);
        listed.extend(found.map_err(|broken| warn_of_lost_params(repairer, &broken)));
    }
    if listed.iter().any(|param| param["in"] == "path") && method.replace(TYPE_ID, "").contains('{')
    {
        return Err("a portal's methods take no parameters in their path".into());
    }

    let mut operation = if method == "batch" && api == Api::V3 {
        batch()
    } else {
        let params = params(repairer, method, raw, &listed);
        operation::new(api, method, params, body(repairer, raw))
    };
    for (key, value) in raw.as_object().into_iter().flatten() {
        let sound = match key.as_str() {
            "summary" | "description" => value.is_string(),
            "deprecated" => value.is_boolean(),
            "operationId" => value.is_string() && repairer.expanded,
            ext::METHOD | ext::API => false,
            other => other.starts_with("x-"),
        };
        if sound {
            operation[key] = value.clone();
        }
    }
    Ok((operation::path(api, method), operation))
}

/// Portals declare an object and no reply, but `batch` is an array both ways.
fn batch() -> Value {
    let command = json!({
        "type": "object",
        "properties": { "method": { "type": "string" }, "query": schema::map(json!({})), "as": { "type": "string" } },
        "required": ["method", "query"],
    });
    let body = schema::wrap("result", schema::array(json!({})));
    let mut operation = operation::new(Api::V3, "batch", schema::array(command), body);
    operation[ext::BUILTIN] = true.into();
    operation[ext::AT] = json!([]);
    operation
}

fn warn_of_lost_params(repairer: &mut Repairer<'_>, broken: &Broken<'_>) {
    let message = format!(
        "{broken}, so what it declares is left out; pass that with `raw_param`, or add it in an overlay"
    );
    repairer.warnings.push(Warning::new(&repairer.place, message));
}

/// The schema of a request's or a reply's JSON content.
fn content<'a>(references: &References<'a>, owner: &'a Value) -> Result<&'a Value, Broken<'a>> {
    let content = &references.follow(owner)?["content"];
    let media = content.get("application/json").or_else(|| content.as_object()?.values().next());
    Ok(media.map_or(&Value::Null, |media| &media["schema"]))
}

/// The schema of a request's body, which must be written out even where `allOf` wraps a reference to it.
fn request_schema<'a>(
    references: &References<'a>,
    raw: &'a Value,
) -> Result<&'a Value, Broken<'a>> {
    let declared = references.follow(content(references, &raw["requestBody"])?)?;
    let parts = declared["allOf"].as_array().into_iter().flatten();
    match parts.filter(|part| has_shape(part)).collect::<Vec<_>>()[..] {
        [only] if !named::is_named_type(declared) && declared.get("$ref").is_none() => {
            references.follow(only)
        }
        _ => Ok(declared),
    }
}

fn params<'a>(
    repairer: &mut Repairer<'a>,
    method: &str,
    raw: &'a Value,
    listed: &[&'a Value],
) -> Value {
    let declared = request_schema(&repairer.references, raw).unwrap_or_else(|broken| {
        warn_of_lost_params(repairer, &broken);
        &Value::Null
    });
    let mut params = repairer.schema(declared);
    if !schema::is_opaque(&params) && params["type"] != "object" {
        let message = "the parameters are not an object, so the method has none; call it untyped";
        repairer.warnings.push(Warning::new(method, message));
    }
    let required = schema::strings(&params["required"]).map(Value::from).collect();
    let properties =
        params.get_mut("properties").and_then(Value::as_object_mut).map(std::mem::take);
    let mut params = schema::object(properties.unwrap_or_default(), required);
    // The example lists the entity's fields, which tells the entity where the reply does not.
    if let Some(example) =
        declared["properties"]["select"].get("example").filter(|example| example.is_array())
    {
        params["properties"]["select"]["example"] = example.clone();
    }
    // A portal reads nothing from the query string, so these belong in the body.
    for param in listed.iter().filter(|param| param["in"] == "query") {
        let Some(name) = param["name"].as_str().filter(|name| !schema::has_property(&params, name))
        else {
            continue;
        };
        params["properties"][name] = repairer.schema(&param["schema"]);
        if param["required"] == true {
            schema::require(&mut params, name);
        }
    }
    let is_closed = declared[MAX_PROPERTIES] == 0 || declared["additionalProperties"] == false;
    if is_closed && schema::properties(&params).next().is_none() {
        params[MAX_PROPERTIES] = 0.into();
    }
    params
}

fn body<'a>(repairer: &mut Repairer<'a>, raw: &'a Value) -> Value {
    let replies = raw["responses"].as_object().into_iter().flatten();
    let success = replies
        .filter(|(status, _)| status.starts_with('2') || *status == "default")
        .min_by_key(|reply| reply.0);
    let declared = match success.map(|(_, reply)| content(&repairer.references, reply)) {
        None => &Value::Null,
        Some(Ok(declared)) => declared,
        Some(Err(broken)) if raw[ext::BARE] == true => return schema::untyped(broken.to_string()),
        Some(Err(broken)) => return schema::wrap("result", schema::untyped(broken.to_string())),
    };
    if raw[ext::BARE] == true {
        return repairer.schema(declared);
    }
    let whole = repairer.references.follow(declared).unwrap_or(declared);
    // The `result` may come from the schema that this one extends.
    let extended = repairer.references.extends(whole).then(|| repairer.schema(whole));
    let stated = extended.as_ref().unwrap_or(whole);
    let is_envelope = |key: &String| matches!(key.as_str(), "result" | "time" | "total" | "next");
    let beside_result =
        schema::properties(stated).all(|(key, _)| is_envelope(key)) || raw.get(ext::AT).is_some();
    if schema::has_property(stated, "result") && beside_result {
        let body = extended.unwrap_or_else(|| repairer.schema(whole));
        let broken =
            || schema::wrap("result", schema::untyped("the reply's schema contradicts itself"));
        return if schema::has_property(&body, "result") { body } else { broken() };
    }
    if declared.is_null() {
        return schema::wrap("result", schema::untyped("the document declares no reply"));
    }
    // Later builds leave the envelope out of some declarations. The wire has it all the same.
    schema::wrap("result", repairer.schema(declared))
}
