//! Commands run in order without a transaction, and the first failure is the whole reply.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use serde_json::Value;

use super::{errors, execute};
use crate::data::is_blank;
use crate::refusal::Outcome;
use crate::{Call, Sandbox, php};

struct Command<'a> {
    method: &'a str,
    query: &'a Value,
    alias: String,
}

/// Adds the operating time of the commands that ran to `cost`: it is charged to `batch`.
pub(super) fn run(sandbox: &Sandbox, call: &Call, cost: &mut Duration) -> Outcome {
    let commands = parse(sandbox, &call.params)?;
    let mut results: Vec<Value> = Vec::new();
    let mut positions = HashMap::new();
    for command in &commands {
        let referable = |alias: &str| {
            let result: &Value = results.get(*positions.get(alias)?)?;
            result.get("item").or(result.get("items")).filter(|value| !is_blank(value))
        };
        let params = php::entries(resolve(command.query, &referable)?);
        *cost += sandbox.state().cost(command.method);
        let result = execute(sandbox, &call.sibling(command.method, params.into()))?;
        positions.insert(command.alias.as_str(), results.len());
        results.push(result);
    }
    Ok(results.into())
}

/// Every top-level entry is a command, so `auth` in the body spoils the batch.
fn parse<'a>(sandbox: &Sandbox, body: &'a Value) -> Outcome<Vec<Command<'a>>> {
    let (mut commands, mut aliases) = (Vec::new(), HashSet::new());
    for (index, entry) in php::values(body).into_iter().enumerate() {
        let refuse = |problem| {
            errors::invalid_select(format_args!("Command {index} of the batch {problem}"))
        };
        let method = entry["method"].as_str().ok_or_else(|| refuse("has no `method`"))?;
        let query = entry
            .get("query")
            .filter(|query| php::is_array(query))
            .ok_or_else(|| refuse("has no `query`"))?;
        let alias = entry["as"].as_str().map_or_else(|| index.to_string(), str::to_owned);
        if method == "batch" {
            return Err(refuse("is a batch"));
        }
        if !aliases.insert(alias.clone()) {
            return Err(refuse("repeats an alias"));
        }
        if !sandbox.state().has_v3_method(method) {
            return Err(errors::method_not_found(method));
        }
        commands.push(Command { method, query, alias });
    }
    Ok(commands)
}

fn resolve<'a>(query: &Value, referable: &impl Fn(&str) -> Option<&'a Value>) -> Outcome {
    let broken =
        |path: &str| errors::invalid_select(format_args!("The reference `{path}` leads nowhere"));
    let follow = |path: &str| {
        let mut keys = path.split('.');
        let root = referable(keys.next()?)?;
        keys.try_fold(root, member)
    };
    if let Some(path) = query["$ref"].as_str() {
        return follow(path).cloned().ok_or_else(|| broken(path));
    }
    if let Some(path) = query["$refArray"].as_str() {
        let column = path.rsplit_once('.').and_then(|(list, field)| {
            follow(list)?
                .as_array()?
                .iter()
                .map(|row| member(row, field).cloned())
                .collect::<Option<Value>>()
        });
        return column.filter(|column| !is_blank(column)).ok_or_else(|| broken(path));
    }
    match query {
        Value::Array(items) => items.iter().map(|item| resolve(item, referable)).collect(),
        Value::Object(map) => {
            map.iter().map(|(key, value)| Ok((key.as_str(), resolve(value, referable)?))).collect()
        }
        scalar => Ok(scalar.clone()),
    }
}

fn member<'a>(value: &'a Value, key: &str) -> Option<&'a Value> {
    value
        .get(key)
        .or_else(|| value.get(key.parse::<usize>().ok()?))
        .filter(|member| !member.is_null())
}
