//! Reads the headers of a reply.

use std::time::{Duration, SystemTime};

use http::header::{DATE, HeaderMap, HeaderName, LOCATION, RETRY_AFTER};

pub(crate) fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    Some(headers.get(name)?.to_str().ok()?.trim())
}

/// The target of a redirect. PHP sends a file's name unescaped, in whatever encoding it has, so the bytes are escaped here.
pub(crate) fn location(headers: &HeaderMap) -> Option<String> {
    let escape = |&byte: &u8| {
        if byte.is_ascii() { char::from(byte).to_string() } else { format!("%{byte:02X}") }
    };
    Some(headers.get(LOCATION)?.as_bytes().iter().map(escape).collect())
}

/// `Retry-After`, given in seconds or as a date. A date is compared with the server's own clock if the reply tells it.
pub(crate) fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let value = text(headers, RETRY_AFTER)?;
    if let Some(seconds) = value.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0) {
        return Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    let now = text(headers, DATE).and_then(date).unwrap_or_else(SystemTime::now);
    Some(date(value)?.duration_since(now).unwrap_or_default())
}

/// HTTP's three forms, and the one with an offset that PHP's `date('r')` writes.
fn date(text: &str) -> Option<SystemTime> {
    let with_offset = || {
        let parser = jiff::fmt::rfc2822::DateTimeParser::new().relaxed_weekday(true);
        let seconds = parser.parse_timestamp(text).ok()?.as_second().try_into().ok()?;
        SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(seconds))
    };
    httpdate::parse_http_date(text).ok().or_else(with_offset)
}
