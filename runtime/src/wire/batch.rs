//! One request to the portal's `batch` method, in the format of either API: its commands, and their outcomes.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::{
    encode,
    envelope::{Envelope, read_count},
    outgoing::{CONNECTOR, Outgoing},
    php,
};
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result, Time,
    error::mismatch::Mismatch,
    json::{placeholder::Placeholder, reader::Reader},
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
    pub(crate) fn from_value(value: &Value) -> Option<Self> {
        match Placeholder::from_value(value)? {
            Placeholder::Reference(target) => Self::deserialize(target).ok(),
            Placeholder::Query(_) => None,
        }
    }

    /// The placeholder, unless a key is one that a reference cannot name.
    pub(crate) fn into_value(self) -> Option<Value> {
        let is_word = |key: &String| {
            !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        self.keys.iter().all(is_word).then(|| Placeholder::Reference(&json!(self)).into_value())
    }

    pub(crate) fn classic(&self) -> String {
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

/// A call, encoded for a batch.
pub(crate) struct Command {
    pub(crate) api: Api,
    pub(crate) effect: Effect,
    pub(crate) method: String,
    /// The offline queue that it names. All the commands of a request must name the same.
    pub(crate) connector: Option<String>,
    /// The classic query string, or the 3.0 `query` object.
    query: Value,
}

impl Command {
    /// `None` if the call would not mean the same in a batch as alone.
    pub(crate) fn new(call: &Call) -> Option<Self> {
        let method = call.method.to_ascii_lowercase();
        let is_plain =
            method.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
        let is_barred = matches!(method.trim_matches('.'), "" | "batch" | "download" | "upload");
        // The error of a 3.0 batch goes to every command in it, and may repeat a secret of one.
        if !is_plain || is_barred || call.spec.bare || !call.secrets().is_empty() {
            return None;
        }
        let mut query = encode::body(call).ok()?;
        // A query string makes a number text, and a positional method refuses the id `"0"`.
        if call.spec.positional && query[0] == 0 {
            return None;
        }
        let connector = match query.get(CONNECTOR) {
            Some(name) => Some(name.as_str()?.to_owned()),
            None => None,
        };
        if call.api == Api::V2 {
            query = php::query(&query)?.into();
        } else {
            write_links(&mut query)?;
        }
        Some(Self {
            api: call.api,
            effect: call.effect,
            method: call.method.clone(),
            connector,
            query,
        })
    }

    /// Its share of the request, in bytes.
    pub(crate) fn size(&self) -> usize {
        self.query.as_str().map_or_else(|| self.query.to_string().len(), str::len)
    }
}

/// `None` if the caller's own data has a key that the portal would take for a reference.
fn write_links(value: &mut Value) -> Option<()> {
    if let Some(link) = Link::from_value(value) {
        *value = link.v3();
        return Some(());
    }
    match value {
        Value::Object(map) if map.keys().any(|key| key.starts_with("$ref")) => None,
        Value::Object(map) => map.values_mut().try_for_each(write_links),
        Value::Array(list) => list.iter_mut().try_for_each(write_links),
        _ => Some(()),
    }
}

/// What the reply to a batch says of one command.
pub(crate) struct CommandReply {
    /// `None` if the reply does not mention the command.
    pub outcome: Option<Result<Envelope>>,
    /// The command's own timing, which only the classic API gives, and also for a failure.
    pub time: Option<Time>,
}

/// The request for commands of one API. Only the classic API can go on after a failure, unless told to `halt`.
pub(crate) fn request(commands: &[Command], halt: bool) -> Outgoing {
    let api = commands.first().map_or(Api::V3, |command| command.api);
    let writes = commands.iter().any(|command| command.effect == Effect::Write);
    let effect = if writes { Effect::Write } else { Effect::Read };
    let methods = commands.iter().map(|command| command.method.clone()).collect();
    Outgoing::batch(api, effect, &body(api, commands, halt), methods)
}

/// One entry for each of `commands`.
pub(crate) fn read(reply: &Envelope, commands: &[Command]) -> Result<Vec<CommandReply>, Mismatch> {
    let replies = match reply.api {
        Api::V2 => read_classic(reply, commands),
        _ => read_v3(reply, commands.len()),
    };
    replies.map_err(|mismatch| mismatch.under("result"))
}

fn read_classic(reply: &Envelope, commands: &[Command]) -> Result<Vec<CommandReply>, Mismatch> {
    let read = |(entries, command): (Entries<'_>, &Command)| {
        let time = entries.time.map(|time| Time::read(&Reader::new(time)));
        let count = |text: Option<&str>| read_count(&mut Reader::new(text?));
        let (total, next) = (count(entries.total), count(entries.next));
        let success = |result: &str| {
            Ok(Envelope { total, next, time: time.clone(), ..Envelope::of_text(Api::V2, result) })
        };
        let failure = entries.error.map(|error| Err(command_error(error, command)));
        CommandReply { outcome: failure.or_else(|| entries.result.map(success)), time }
    };
    Ok(entries(&reply.result, commands.len())?.into_iter().zip(commands).map(read).collect())
}

fn command_error(json: &str, command: &Command) -> Error {
    let json: Value = serde_json::from_str(json).unwrap_or_default();
    let code = json.get("error").unwrap_or(&json);
    let error = Error::from_portal(code, &json["error_description"], 200);
    let may_have_run = command.effect == Effect::Write && error.kind() == ErrorKind::Server;
    error.with_may_have_run(may_have_run).in_method(Api::V2, &command.method)
}

fn body(api: Api, commands: &[Command], halt: bool) -> Value {
    let named = commands.iter().enumerate().map(|(position, command)| (alias(position), command));
    if api == Api::V3 {
        let entry = |(name, Command { method, query, .. }): (String, &Command)| json!({ "method": method, "query": query, "as": name });
        return named.map(entry).collect();
    }
    let entry = |(name, Command { method, query, .. }): (String, &Command)| {
        (name, format!("{method}?{}", query.as_str().unwrap_or_default()).into())
    };
    let mut body =
        json!({ "halt": u8::from(halt), "cmd": named.map(entry).collect::<Map<_, _>>() });
    if let Some(name) = commands.first().and_then(|command| command.connector.as_deref()) {
        body[CONNECTOR] = name.into();
    }
    body
}

fn read_v3(reply: &Envelope, commands: usize) -> Result<Vec<CommandReply>, Mismatch> {
    let mut replies = Vec::new();
    Reader::new(&reply.result).members(&mut |_, json| {
        let envelope =
            Envelope { time: reply.time.clone(), ..Envelope::of_text(Api::V3, json.raw()) };
        replies.push(CommandReply { outcome: Some(Ok(envelope)), time: None });
        Ok(())
    })?;
    // Results are matched by position, so with one missing none can be placed.
    if replies.len() != commands {
        return Err(Mismatch::new(format!("{} results for {commands} commands", replies.len())));
    }
    Ok(replies)
}

/// One command's entries in the five maps of a classic reply.
#[derive(Clone, Default)]
struct Entries<'a> {
    result: Option<&'a str>,
    error: Option<&'a str>,
    total: Option<&'a str>,
    next: Option<&'a str>,
    time: Option<&'a str>,
}

fn entries(result: &str, commands: usize) -> Result<Vec<Entries<'_>>, Mismatch> {
    let mut all = vec![Entries::default(); commands];
    Reader::new(result).members(&mut |map, json| {
        if !json.is_container() {
            json.raw();
            return Ok(());
        }
        let mut index = 0..;
        json.members(&mut |name, json| {
            let position = name.map_or(index.next(), |name| name.strip_prefix('c')?.parse().ok());
            let (entries, entry) =
                (position.and_then(|at: usize| all.get_mut(at)), Some(json.raw()));
            match (map, entries) {
                (Some("result"), Some(entries)) => entries.result = entry,
                (Some("result_error"), Some(entries)) => entries.error = entry,
                (Some("result_total"), Some(entries)) => entries.total = entry,
                (Some("result_next"), Some(entries)) => entries.next = entry,
                (Some("result_time"), Some(entries)) => entries.time = entry,
                _ => {}
            }
            Ok(())
        })
    })?;
    Ok(all)
}
