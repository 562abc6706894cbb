//! Opens the `{status, data, errors}` envelope.

use http::HeaderValue;
use serde_json::Value;

use super::{endpoint::Endpoint, sensitive};
use crate::{
    Error, ErrorKind, Result, Violation,
    error::{classify::text, mismatch::Mismatch},
    json::{self, reader::Reader},
    redact,
    transport::headers,
    wire::{
        body::{self, unexpected},
        payload::Read,
    },
};

const INVALID_CSRF: &str = "invalid_csrf";

pub(super) struct SiteReply(pub http::Response<Vec<u8>>);

fn as_json(body: &[u8]) -> Option<Reader<'_>> {
    body::as_json(body).map(Reader::new)
}

fn member(json: &Reader<'_>, key: &str) -> Value {
    json.member(key).and_then(|mut value| value.deserialize().ok()).unwrap_or_default()
}

/// The entries of `errors`, which a site's own code may key by field, or give as bare messages.
fn errors(json: &Reader<'_>) -> Vec<(Option<String>, Value)> {
    match member(json, "errors") {
        Value::Array(list) => list.into_iter().map(|entry| (None, entry)).collect(),
        Value::Object(map) if !map.contains_key("message") => {
            let field = |key: String| key.parse::<u64>().is_err().then_some(key);
            map.into_iter().map(|(key, entry)| (field(key), entry)).collect()
        }
        none if none == false || json::is_empty(&none) => Vec::new(),
        only => vec![(None, only)],
    }
}

impl SiteReply {
    /// The token to try again with, if the action did not run for want of it.
    pub(super) fn fresh_csrf(&self) -> Option<HeaderValue> {
        let salvaged = || body::salvage(self.0.body()).map(|salvaged| salvaged.json);
        let json = body::as_json(self.0.body()).map(str::to_owned).or_else(salvaged)?;
        let errors = errors(&Reader::new(&json));
        let (_, refusal) = errors.iter().find(|(_, entry)| entry["code"] == INVALID_CSRF)?;
        let in_header = || self.0.headers().get("x-bitrix-new-csrf")?.to_str().ok();
        sensitive("CSRF token", refusal["customData"]["csrf"].as_str().or_else(in_header)?).ok()
    }

    pub(super) fn read<T>(
        &self,
        endpoint: &Endpoint,
        secrets: &[String],
        read: Read<T>,
    ) -> Result<T> {
        let status = self.0.status().as_u16();
        open(endpoint, status, self.0.body(), read).map_err(|error| {
            // Errors quote the start of a value, so one made from the body as it came could hold half a secret.
            let escaped = |secret: &String| [secret.clone(), secret.replace('/', "\\/")];
            let mask = |body: Vec<u8>, secret: String| redact::known_in_bytes(&body, &secret);
            let masked = secrets.iter().flat_map(escaped).fold(self.0.body().clone(), mask);
            let again = open(endpoint, status, &masked, read).err();
            let error = again.filter(|again| again.kind() == error.kind()).unwrap_or(error);
            error.with_retry_after(headers::retry_after(self.0.headers()))
        })
    }
}

fn open<T>(endpoint: &Endpoint, status: u16, body: &[u8], read: Read<T>) -> Result<T> {
    if (300..400).contains(&status) {
        let message = "the site redirects the call, perhaps to its sign-in page; check the address and the credential";
        return Err(Error::new(ErrorKind::Unavailable, message)
            .with_status(status)
            .with_may_have_run(true));
    }
    let succeeded = (200..300).contains(&status);
    let no_content = succeeded && body::trim(body).is_empty() && (endpoint.bare || status == 204);
    let Some(json) = as_json(if no_content { b"null" } else { body }) else {
        let error = unexpected(status, body);
        return Err(match kind_by_status(status) {
            // A web server's own page says nothing of any record.
            Some(ErrorKind::NotFound) => error,
            Some(kind) => error.with_kind(kind),
            None => error.with_may_have_run(true),
        });
    };
    let (word, errors) = (text(&member(&json, "status")).to_ascii_lowercase(), errors(&json));
    // A bare reply may be a record whose own `status` is "error".
    let refused = !errors.is_empty() && (!endpoint.bare || !word.is_empty());
    let mut raw = json.member("data").filter(|_| !endpoint.bare).unwrap_or_else(|| json.clone());
    let decoded = match (succeeded && !refused, &*word) {
        (true, _) if endpoint.bare || no_content => find(json, endpoint.at, read),
        (true, "success" | "ok") => {
            let data = json.member("data").unwrap_or_else(|| Reader::new("null"));
            find(data, endpoint.at, read).map_err(|mismatch| mismatch.under("data"))
        }
        (false, _) | (_, "error" | "denied") => return Err(refusal(&json, &word, errors, status)),
        _ => {
            let message = "expected `{status, data, errors}`; if this controller has no envelope, declare it `bare`";
            return Err(Error::new(ErrorKind::UnexpectedReply, message)
                .with_status(status)
                .with_may_have_run(true));
        }
    };
    decoded.map_err(|mismatch| {
        Error::decode(&mismatch).with_raw_result(raw.raw()).with_may_have_run(true)
    })
}

fn find<T>(mut json: Reader<'_>, at: &[&str], read: Read<T>) -> Result<T, Mismatch> {
    let Some((key, rest)) = at.split_first() else { return read(&mut json) };
    let inner =
        json.member(key).ok_or_else(|| Mismatch::new(format!("the key `{key}` is missing")))?;
    find(inner, rest, read).map_err(|mismatch| mismatch.under(key))
}

/// The first error gives the code and the message. Where there are more, or they name fields, each is a violation.
fn refusal(
    json: &Reader<'_>,
    word: &str,
    errors: Vec<(Option<String>, Value)>,
    status: u16,
) -> Error {
    let first = errors.first().map_or_else(|| member(json, "error"), |(_, entry)| entry.clone());
    let code = text(&first["code"]);
    let violations: Vec<_> = errors.into_iter().map(violation).collect();
    let by_field = violations.iter().any(|violation| violation.field.is_some());
    let kind = match &*code {
        "invalid_authentication" | INVALID_CSRF => ErrorKind::Unauthorized,
        "invalid_http_method" | "invalid_content_type" => ErrorKind::InvalidRequest,
        "22002" => ErrorKind::MethodNotFound,
        _ if word == "denied" => ErrorKind::AccessDenied,
        _ if status >= 500 => ErrorKind::Server,
        _ if by_field => ErrorKind::Validation,
        _ => kind_by_status(status)
            .or_else(|| kind_by_status(code.parse().ok()?))
            .unwrap_or(ErrorKind::Other),
    };
    let listed = by_field || violations.len() > 1;
    let said = [violation((None, first)).message, text(&member(json, "message"))];
    let message = said
        .iter()
        .find(|said| !listed && !said.is_empty())
        .map_or("the site refused the call", |said| said);
    // An action that fails halfway can still return data, or call itself a success.
    let ran = kind == ErrorKind::Server
        || matches!(word, "success" | "ok")
        || !json::is_empty(&member(json, "data"));
    Error::new(kind, message)
        .with_code(Some(code).filter(|code| !code.is_empty()))
        .with_status(status)
        .with_validation(if listed { violations } else { Vec::new() })
        .with_may_have_run(ran)
}

fn violation((key, entry): (Option<String>, Value)) -> Violation {
    let named =
        [&entry["field"], &entry["customData"]["field"]].into_iter().find_map(Value::as_str);
    let message = match &entry {
        Value::Object(_) => text(&entry["message"]),
        Value::Array(messages) => messages.iter().map(text).collect::<Vec<_>>().join("; "),
        message => text(message),
    };
    Violation { message, field: named.map(str::to_owned).or(key) }
}

fn kind_by_status(status: u16) -> Option<ErrorKind> {
    Some(match status {
        400 | 405 | 415 => ErrorKind::InvalidRequest,
        401 => ErrorKind::Unauthorized,
        403 => ErrorKind::AccessDenied,
        404 => ErrorKind::NotFound,
        422 => ErrorKind::Validation,
        429 => ErrorKind::RateLimited,
        _ => return None,
    })
}
