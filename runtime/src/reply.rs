use std::time::Duration;

use jiff::Timestamp;

use crate::{
    Api,
    json::{decode::Decode, reader::Reader},
};

/// A call's value with what the portal said about the call. See [`Client::send_detailed`](crate::Client::send_detailed).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reply<T> {
    /// What `send` would return.
    pub value: T,
    /// The API that answered.
    pub api: Api,
    /// The portal's timings, unless the call needed no request.
    pub time: Option<Time>,
    /// For a classic list, how many rows match in all.
    pub total: Option<u64>,
    /// For a classic list, the `start` of the next page.
    pub next: Option<u64>,
}

/// The portal's own timing of a call. Any part may be missing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Time {
    /// When the portal took the request. Current builds cut it to whole seconds.
    pub start: Option<Timestamp>,
    /// When it finished.
    pub finish: Option<Timestamp>,
    /// From `start` to `finish`, so up to a second too long.
    pub duration: Option<Duration>,
    /// The time in the method itself.
    pub processing: Option<Duration>,
    /// The operating time that this method has used in the last ten minutes. Missing where there is no limit.
    pub operating: Option<Duration>,
    /// When the oldest minute of that time is forgotten.
    pub operating_reset_at: Option<Timestamp>,
}

impl Time {
    /// Timings are advice, so one that cannot be read is left out and does not fail the call.
    pub(crate) fn read(json: &Reader<'_>) -> Self {
        let span =
            |key| Duration::try_from_secs_f64(f64::decode(&mut json.member(key)?).ok()??).ok();
        let instant = |key| Timestamp::UNIX_EPOCH.checked_add(span(key)?).ok();
        Self {
            start: instant("start"),
            finish: instant("finish"),
            duration: span("duration"),
            processing: span("processing"),
            operating: span("operating"),
            operating_reset_at: instant("operating_reset_at"),
        }
    }
}
