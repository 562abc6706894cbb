//! Opens a reply: the result with its paging and timing, or the portal's error.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json, value::RawValue};

use super::body::{self, unexpected};
use crate::{
    Api, Call, Error, Result, Time,
    json::{decode::Decode, leniency::Leniency, reader::Reader},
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
    /// Rows that the portal sent have been taken out of `result`.
    pub has_dropped_rows: bool,
    /// Keys of the rows that were selected for the check of rows alone, and that the caller does not get.
    pub hidden: Vec<String>,
    /// Set where a field that cannot be read is not to fail its record.
    pub leniency: Option<Arc<Leniency>>,
}

#[derive(Deserialize)]
struct RawEnvelope<'a> {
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

impl RawEnvelope<'_> {
    /// An error may come with any status, and with an empty code.
    fn error(&self, status: u16) -> Option<Error> {
        let is_error = !matches!(self.error, Value::Null | Value::Bool(false));
        is_error.then(|| Error::from_portal(&self.error, &self.error_description, status))
    }
}

/// A refusal still counts in a body with a defect, so that a token is refreshed and a limit is waited for.
fn salvaged_error(status: u16, body: &[u8]) -> Option<Error> {
    let body::Salvaged { json, defect } = body::salvage(body)?;
    // Custom code can print the reply to a call of its own and go on, so the refusal must be the body's last word.
    let is_last = String::from_utf8_lossy(body::trim(body)).ends_with(&json);
    let error =
        serde_json::from_str::<RawEnvelope>(&json).ok()?.error(status).filter(|_| is_last)?;
    let (kind, message) = (error.kind(), format!("{} (the reply has {defect})", error.message()));
    Some(error.restated(kind, message))
}

impl Envelope {
    pub(crate) fn new(api: Api, result: &Value) -> Self {
        Self::of_text(api, result.to_string())
    }

    /// A reply whose `result` is this valid JSON.
    pub(crate) fn of_text(api: Api, result: impl Into<String>) -> Self {
        let (result, total, next, time) = (result.into(), None, None, None);
        Self {
            api,
            result,
            total,
            next,
            time,
            has_dropped_rows: false,
            hidden: Vec::new(),
            leniency: None,
        }
    }

    /// `bare` says that the whole body may be the result.
    pub(crate) fn open(api: Api, status: u16, body: &[u8], bare: bool) -> Result<Self> {
        let object = str::from_utf8(body::trim(body)).ok().filter(|text| text.starts_with('{'));
        let Some((text, reply)) =
            object.and_then(|text| Some((text, serde_json::from_str::<RawEnvelope>(text).ok()?)))
        else {
            return Err(salvaged_error(status, body).unwrap_or_else(|| unexpected(status, body)));
        };
        if let Some(error) = reply.error(status) {
            return Err(error);
        }
        let whole = || (bare || Reader::new(text).member("openapi").is_some()).then_some(text);
        let result =
            reply.result.map(RawValue::get).or_else(whole).filter(|_| (200..300).contains(&status));
        let count = |raw: Option<&RawValue>| read_count(&mut Reader::new(raw?.get()));
        Ok(Self {
            total: count(reply.total),
            next: count(reply.next),
            time: reply.time.map(|raw| Time::read(&Reader::new(raw.get()))),
            ..Self::of_text(api, result.ok_or_else(|| unexpected(status, body))?)
        })
    }

    /// What the portal would answer to a call whose filter matches nothing.
    pub(crate) fn for_no_rows(call: &Call) -> Self {
        let aggregates = call.spec.roles.aggregate.as_ref().and_then(|_| call.aggregates());
        let value = match aggregates.filter(|aggregates| !aggregates.is_empty()) {
            Some(aggregates) => over_no_rows(&aggregates),
            None if call.spec.returns_rows || call.effect == crate::Effect::Read => json!([]),
            None => json!(true),
        };
        let result = call.spec.at.iter().rev().fold(value, |inner, key| json!({ key: inner }));
        Self { total: (call.api == Api::V2).then_some(0), ..Self::new(call.api, &result) }
    }
}

fn over_no_rows(aggregates: &[(&str, &str)]) -> Value {
    let mut values = json!({});
    for (function, field) in aggregates {
        values[function][field] =
            if function.starts_with("count") { json!(0) } else { Value::Null };
    }
    values
}

pub(crate) fn read_count(json: &mut Reader<'_>) -> Option<u64> {
    i64::decode(json).ok()??.try_into().ok()
}
