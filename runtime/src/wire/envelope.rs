//! Opens a reply: the result with its paging and timing, or the portal's error.

use serde::Deserialize;
use serde_json::{Value, json, value::RawValue};

use crate::{
    Api, Call, Error, ErrorKind, Result, Time,
    json::{decode::Decode, reader::Reader},
    redact,
};

/// A successful reply.
#[derive(Clone)]
pub(crate) struct Envelope {
    pub api: Api,
    /// Valid JSON.
    pub result: String,
    pub total: Option<u64>,
    pub next: Option<u64>,
    pub time: Option<Time>,
}

#[derive(Deserialize)]
struct Body<'a> {
    #[serde(borrow, default, deserialize_with = "even_if_null")]
    result: Option<&'a RawValue>,
    #[serde(default)]
    error: Value,
    #[serde(default)]
    error_description: Value,
    total: Option<&'a RawValue>,
    next: Option<&'a RawValue>,
    time: Option<&'a RawValue>,
}

fn even_if_null<'de, D: serde::Deserializer<'de>>(
    raw: D,
) -> Result<Option<&'de RawValue>, D::Error> {
    Deserialize::deserialize(raw).map(Some)
}

impl Envelope {
    pub(crate) fn of(api: Api, result: &Value) -> Self {
        Self { api, result: result.to_string(), total: None, next: None, time: None }
    }

    /// `bare` says that the whole body may be the result.
    pub(crate) fn open(api: Api, status: u16, body: &[u8], bare: bool) -> Result<Self> {
        // A stray byte-order mark from a PHP file comes before the JSON.
        let text = std::str::from_utf8(body).map(|text| text.trim_start_matches('\u{feff}').trim());
        let object = text.ok().filter(|text| text.starts_with('{'));
        let Some((text, reply)) =
            object.and_then(|text| Some((text, serde_json::from_str::<Body>(text).ok()?)))
        else {
            return Err(unexpected(status, body));
        };
        // An error may come with any status, and with an empty code.
        if !matches!(reply.error, Value::Null | Value::Bool(false)) {
            return Err(Error::from_portal(&reply.error, &reply.error_description, status));
        }
        let whole = || (bare || Reader::new(text).member("openapi").is_some()).then_some(text);
        let result =
            reply.result.map(RawValue::get).or_else(whole).filter(|_| (200..300).contains(&status));
        let count = |raw: Option<&RawValue>| read_count(&mut Reader::new(raw?.get()));
        Ok(Self {
            api,
            result: result.ok_or_else(|| unexpected(status, body))?.to_owned(),
            total: count(reply.total),
            next: count(reply.next),
            time: reply.time.map(|raw| Time::read(&Reader::new(raw.get()))),
        })
    }

    /// What the portal would answer to a call whose filter matches nothing.
    pub(crate) fn for_no_rows(call: &Call) -> Self {
        let value = match call
            .spec
            .roles
            .aggregate
            .as_ref()
            .and_then(|role| call.params.get(role)?.as_object())
        {
            Some(functions) => {
                functions.iter().map(|(name, fields)| (name, over_no_rows(name, fields))).collect()
            }
            None if call.spec.page || call.effect == crate::Effect::Read => json!([]),
            None => json!(true),
        };
        let result = call.spec.at.iter().rev().fold(value, |inner, key| json!({ key: inner }));
        Self { total: (call.api == Api::V2).then_some(0), ..Self::of(call.api, &result) }
    }
}

fn over_no_rows(function: &str, fields: &Value) -> Value {
    let value = if function.starts_with("count") { json!(0) } else { Value::Null };
    let fields = fields.as_array().into_iter().flatten().filter_map(Value::as_str);
    fields.map(|field| (field, value.clone())).collect()
}

pub(crate) fn read_count(json: &mut Reader<'_>) -> Option<u64> {
    i64::decode(json).ok()??.try_into().ok()
}

pub(crate) fn unexpected(status: u16, body: &[u8]) -> Error {
    let text = String::from_utf8_lossy(&body[..body.len().min(16 * 1024)]);
    let text = text.trim_start_matches('\u{feff}').trim();
    let what = match text.chars().next() {
        None => "an empty reply".to_owned(),
        Some('<') => {
            let title =
                text.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
            let title =
                title.map(|(title, _)| format!(" titled \"{}\"", redact::excerpt(title, 80)));
            format!("an HTML page{}, from a proxy or a stopped site", title.unwrap_or_default())
        }
        Some('{' | '[') if serde_json::from_slice::<&RawValue>(body).is_ok() => {
            "JSON that holds neither a successful `result` nor an `error`".to_owned()
        }
        Some('{' | '[') => "JSON that is cut off or broken".to_owned(),
        Some(_) => format!("the text \"{}\"", redact::excerpt(text, 120)),
    };
    Error::new(ErrorKind::UnexpectedReply, format!("expected the portal's answer, got {what}"))
        .with_status(status)
}
