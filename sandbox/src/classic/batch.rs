use std::collections::HashMap;
use std::time::Duration;

use serde_json::{Map, Value};

use super::{errors, execute, proactive_filter};
use crate::refusal::Outcome;
use crate::{Call, Sandbox, php};

const MAX_COMMANDS: usize = 50;

/// The five maps of the reply, each with the word that refers to it.
struct BatchReply([(&'static str, Value); 5]);

pub(super) fn run(sandbox: &Sandbox, call: &Call) -> Value {
    let halt = php::is_truthy(call.any_case("halt"));
    let mut maps = BatchReply(
        ["result", "error", "total", "next", "time"].map(|word| (word, Map::new().into())),
    );
    let mut costs: HashMap<String, Duration> = HashMap::new();
    for (position, (key, command)) in
        php::entries(call.any_case("cmd").clone()).into_iter().enumerate()
    {
        let Value::String(command) = command else { continue };
        let outcome = prepare(sandbox, call, &command, position, &maps).and_then(|command| {
            let mut reply =
                execute(sandbox, &command, costs.entry(command.method.clone()).or_default())?;
            reply.insert("time".to_owned(), sandbox.state().time_of(&command));
            Ok(reply)
        });
        let failed = outcome.is_err();
        let mut parts = outcome
            .unwrap_or_else(|refusal| Map::from_iter([("error".to_owned(), refusal.flat())]));
        for (word, map) in &mut maps.0 {
            if let Some(part) = parts.remove(*word) {
                map[&key] = part;
            }
        }
        if failed && halt {
            break;
        }
    }
    for (method, cost) in costs {
        sandbox.state().charge(&call.sibling(&method, Value::Null), cost);
    }
    let name = |word| if word == "result" { "result".to_owned() } else { format!("result_{word}") };
    maps.0.into_iter().map(|(word, map)| (name(word), php::array(php::entries(map)))).collect()
}

fn prepare(
    sandbox: &Sandbox,
    batch: &Call,
    command: &str,
    position: usize,
    maps: &BatchReply,
) -> Outcome<Call> {
    if position >= MAX_COMMANDS {
        return Err(errors::refusal("ERROR_BATCH_LENGTH_EXCEEDED", "Max batch length exceeded"));
    }
    // A command is read as a URL, so an unescaped `#` ends it.
    let command = command.split('#').next().unwrap_or_default();
    let (name, query) = command.split_once('?').unwrap_or((command, ""));
    if ["batch", "download", "upload"].iter().any(|barred| name.eq_ignore_ascii_case(barred)) {
        return Err(errors::refusal(
            "ERROR_BATCH_METHOD_NOT_ALLOWED",
            "Method is not allowed for batch usage",
        ));
    }
    let method = sandbox.state().classic_name(name)?;
    let mut params = Value::Object(php::parse_query(query.as_bytes()));
    maps.substitute(&mut params);
    proactive_filter::apply(&mut params);
    Ok(batch.sibling(&method, params))
}

impl BatchReply {
    /// References are replaced after URL-decoding, so nothing can escape them.
    fn substitute(&self, value: &mut Value) {
        match value {
            Value::Object(map) => map.values_mut().for_each(|inner| self.substitute(inner)),
            Value::Array(items) => items.iter_mut().for_each(|inner| self.substitute(inner)),
            Value::String(text) if text.contains('$') => *value = self.rewrite(text),
            _ => {}
        }
    }

    fn rewrite(&self, text: &str) -> Value {
        let (mut rewritten, mut rest) = (String::new(), text);
        while let Some(start) = rest.find('$') {
            rewritten.push_str(&rest[..start]);
            let token =
                rest[start..].split(|c: char| c.is_ascii_whitespace()).next().unwrap_or_default();
            let (replacement, taken) = match self.resolve(token) {
                Some(found) if token == text => return found.clone(),
                Some(found @ (Value::String(_) | Value::Number(_))) => {
                    (php::to_text(found), token.len())
                }
                Some(_) => (token.to_owned(), token.len()),
                None => ("$".to_owned(), 1),
            };
            rewritten.push_str(&replacement);
            rest = &rest[start + taken..];
        }
        (rewritten + rest).into()
    }

    /// A missing or null key is no error: the walk stops at the last container that it reached.
    fn resolve(&self, token: &str) -> Option<&Value> {
        let (_, root) = self.0.iter().find(|(word, _)| token[1..].starts_with(word))?;
        let keys =
            token.split('[').skip(1).filter_map(|part| part.split_once(']')).map(|(key, _)| key);
        let mut keys = keys.filter(|key| !key.is_empty()).peekable();
        keys.peek()?;
        let mut found = root;
        for key in keys {
            match found.get(key).or_else(|| found.get(key.parse::<usize>().ok()?)) {
                Some(inner) if !inner.is_null() => found = inner,
                _ => break,
            }
        }
        Some(found)
    }
}
