//! One request to the portal's `batch` method: its commands, and their answers.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::php;
use crate::{
    Api, Call, Client, Effect, Error, ErrorKind, Result, Time,
    client::exchange::Outgoing,
    json::{mismatch::Mismatch, placeholder::Placeholder, reader::Reader},
    wire::{
        envelope::{Envelope, read_count},
        lower,
    },
};

/// The classic API's limit. REST 3.0 states none, and larger batches have not been seen to work.
pub(crate) const MAX_COMMANDS: usize = 50;

/// A reference that the portal resolves.
#[derive(Deserialize, Serialize)]
pub(crate) struct Link {
    /// The position of the earlier command in the same request.
    pub command: usize,
    /// The keys from its `result`; on 3.0, from its `item` or `items`.
    pub keys: Vec<String>,
    /// It stands for that field of every row.
    pub column: bool,
}

impl Link {
    pub(super) fn of(value: &Value) -> Option<Self> {
        match Placeholder::from_value(value)? {
            Placeholder::Reference(target) => Self::deserialize(target).ok(),
            Placeholder::Query(_) => None,
        }
    }

    /// The placeholder, unless a key is one that a reference cannot spell.
    pub(crate) fn into_value(self) -> Option<Value> {
        let is_word = |key: &String| {
            !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        self.keys.iter().all(is_word).then(|| Placeholder::Reference(&json!(self)).into_value())
    }

    pub(super) fn classic(&self) -> String {
        let keys: String = self.keys.iter().map(|key| format!("[{key}]")).collect();
        format!("$result[{}]{keys}", alias(self.command))
    }

    fn v3(&self) -> Value {
        let kind = if self.column { "$refArray" } else { "$ref" };
        json!({ kind: format!("{}.{}", alias(self.command), self.keys.join(".")) })
    }
}

/// Not a number, since PHP would then send the maps of the reply as lists at times.
fn alias(position: usize) -> String {
    format!("c{position}")
}

/// A call, spelt for a batch.
pub(crate) struct Command {
    pub(super) api: Api,
    pub(super) effect: Effect,
    pub(super) method: String,
    /// The classic query string, or the 3.0 `query` object.
    query: Value,
}

impl Command {
    /// `None` if the call would not mean the same in a batch as alone.
    pub(crate) fn of(call: &Call) -> Option<Self> {
        let method = call.method.to_ascii_lowercase();
        let is_plain =
            method.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
        let is_barred = matches!(method.trim_matches('.'), "" | "batch" | "download" | "upload");
        // The error of a 3.0 batch goes to every command in it, and may repeat a secret of one.
        if !is_plain || is_barred || call.spec.bare || !call.secrets().is_empty() {
            return None;
        }
        let mut query = lower::body(call).ok()?;
        if call.api == Api::V2 {
            query = php::query(&query)?.into();
        } else {
            spell_links(&mut query)?;
        }
        Some(Self { api: call.api, effect: call.effect, method: call.method.clone(), query })
    }

    /// Its share of the request, in bytes.
    pub(super) fn size(&self) -> usize {
        self.query.as_str().map_or_else(|| self.query.to_string().len(), str::len)
    }
}

/// `None` if the caller's own data has a key that the portal would take for a reference.
fn spell_links(value: &mut Value) -> Option<()> {
    if let Some(link) = Link::of(value) {
        *value = link.v3();
        return Some(());
    }
    match value {
        Value::Object(map) if map.keys().any(|key| key.starts_with("$ref")) => None,
        Value::Object(map) => map.values_mut().try_for_each(spell_links),
        Value::Array(list) => list.iter_mut().try_for_each(spell_links),
        _ => Some(()),
    }
}

/// What became of a command. `None` if the reply does not mention it.
pub(crate) type Answer = Option<Result<Envelope>>;

impl Client {
    /// Sends commands of one API as one request. Only the classic API can go on after a failure, unless told to `halt`.
    pub(crate) async fn send_commands(
        &self,
        commands: &[Command],
        halt: bool,
    ) -> Result<Vec<Answer>> {
        let api = commands.first().map_or(Api::V3, |command| command.api);
        let writes = commands.iter().any(|command| command.effect == Effect::Write);
        let effect = if writes { Effect::Write } else { Effect::Read };
        let methods = commands.iter().map(|command| command.method.clone()).collect();
        let outgoing = Outgoing::batch(api, effect, &body(api, commands, halt), methods);
        let reply = self.exchange(&outgoing).await?;
        let answers = match api {
            Api::V2 => self.classic_answers(&reply, commands),
            _ => v3_answers(&reply, commands.len()),
        };
        answers.map_err(|mismatch| {
            Error::decode(&mismatch.under("result"))
                .in_method(api, "batch")
                .with_may_have_run(writes)
        })
    }

    fn classic_answers(
        &self,
        reply: &Envelope,
        commands: &[Command],
    ) -> Result<Vec<Answer>, Mismatch> {
        let answer = |(parts, command): (Parts<'_>, &Command)| {
            let time = parts.time.map(|time| Time::read(&Reader::new(time)));
            if let Some(time) = &time {
                self.note_time(&command.method, time);
            }
            if let Some(error) = parts.error {
                return Some(Err(self.command_error(error, command)));
            }
            let count = |text: Option<&str>| read_count(&mut Reader::new(text?));
            let (total, next) = (count(parts.total), count(parts.next));
            Some(Ok(Envelope { api: Api::V2, result: parts.result?.to_owned(), total, next, time }))
        };
        Ok(parts(&reply.result, commands.len())?.into_iter().zip(commands).map(answer).collect())
    }

    fn command_error(&self, json: &str, command: &Command) -> Error {
        let json: Value = serde_json::from_str(json).unwrap_or_default();
        let code = json.get("error").unwrap_or(&json);
        let error = Error::from_portal(code, &json["error_description"], 200);
        if error.kind() == ErrorKind::OperatingLimit {
            self.note_blocked(&command.method, None);
        }
        let may_have_run = command.effect == Effect::Write && error.kind() == ErrorKind::Server;
        self.scrub(error.with_may_have_run(may_have_run).in_method(Api::V2, &command.method))
    }
}

fn body(api: Api, commands: &[Command], halt: bool) -> Value {
    let named = commands.iter().enumerate().map(|(position, command)| (alias(position), command));
    if api == Api::V3 {
        let spell = |(name, Command { method, query, .. }): (String, &Command)| json!({ "method": method, "query": query, "as": name });
        return named.map(spell).collect();
    }
    let spell = |(name, Command { method, query, .. }): (String, &Command)| {
        (name, format!("{method}?{}", query.as_str().unwrap_or_default()).into())
    };
    json!({ "halt": u8::from(halt), "cmd": named.map(spell).collect::<Map<_, _>>() })
}

fn v3_answers(reply: &Envelope, commands: usize) -> Result<Vec<Answer>, Mismatch> {
    let mut answers = Vec::new();
    Reader::new(&reply.result).members(&mut |_, json| {
        let (result, time) = (json.raw().to_owned(), reply.time.clone());
        answers.push(Some(Ok(Envelope { api: Api::V3, result, total: None, next: None, time })));
        Ok(())
    })?;
    // Answers are matched by position, so with one missing none can be placed.
    if answers.len() != commands {
        return Err(Mismatch::new(format!("{} results for {commands} commands", answers.len())));
    }
    Ok(answers)
}

/// One command's entries in the five maps of a classic reply.
#[derive(Clone, Default)]
struct Parts<'a> {
    result: Option<&'a str>,
    error: Option<&'a str>,
    total: Option<&'a str>,
    next: Option<&'a str>,
    time: Option<&'a str>,
}

fn parts(result: &str, commands: usize) -> Result<Vec<Parts<'_>>, Mismatch> {
    let mut all = vec![Parts::default(); commands];
    Reader::new(result).members(&mut |map, json| {
        if !json.is_container() {
            json.raw();
            return Ok(());
        }
        let mut index = 0..;
        json.members(&mut |name, json| {
            let position = name.map_or(index.next(), |name| name.strip_prefix('c')?.parse().ok());
            let (parts, entry) = (position.and_then(|at: usize| all.get_mut(at)), Some(json.raw()));
            match (map, parts) {
                (Some("result"), Some(parts)) => parts.result = entry,
                (Some("result_error"), Some(parts)) => parts.error = entry,
                (Some("result_total"), Some(parts)) => parts.total = entry,
                (Some("result_next"), Some(parts)) => parts.next = entry,
                (Some("result_time"), Some(parts)) => parts.time = entry,
                _ => {}
            }
            Ok(())
        })
    })?;
    Ok(all)
}
