//! The difference between the zones of the user and of the server.
//!
//! Some classic lists turn a filter's time into the server's local text, and then read that text as the user's. The bound
//! then acts earlier by this difference, so it is sent later by as much.

use std::{sync::Mutex, time::Duration};

use jiff::{Timestamp, fmt::temporal::Pieces, tz::TimeZone};
use serde_json::Value;
use tokio::time::Instant;

use crate::{
    Api, Call, Effect, Error, ErrorKind, Result, json::decode::read, query::node::Condition,
    sync::lock, wire::envelope::Envelope,
};

/// The portal uses the offsets of the moment, which summer time changes.
const TTL: Duration = Duration::from_secs(10 * 60);

/// The user's offset less the server's, in seconds, with the time that it was asked for. `None` if the portal would not say.
#[derive(Default)]
pub(crate) struct ZonesCache(Mutex<Option<(Instant, Option<i64>)>>);

/// The calls whose replies tell the user's zone and the server's.
pub(crate) fn calls() -> [Call; 2] {
    ["profile", "server.time"].map(|method| Call::new(Api::V2, method, ()).effect(Effect::Read))
}

/// Whether `call` has a time that the portal would shift, and that is not corrected yet.
pub(crate) fn is_shifted(call: &Call) -> bool {
    let has_time = |is: &&Condition| is.operands().iter().any(|it| call.instant(is, it).is_some());
    call.spec.filter.user_time
        && call.query.time_shift.is_none()
        && call.query.filter.conditions().iter().any(has_time)
}

/// The user's offset from UTC in seconds, from the `result` of `profile`. Empty keys mean that the user has the server's.
fn user_offset(profile: &Value, server: i64, now: Timestamp) -> Option<i64> {
    read(&profile["TIME_ZONE_OFFSET"]).or_else(|| {
        match profile.as_object()?.get("TIME_ZONE").and_then(Value::as_str) {
            None | Some("") => Some(server),
            Some(name) => Some(TimeZone::get(name).ok()?.to_offset(now).seconds().into()),
        }
    })
}

/// The offsets from UTC of the user and of the server, in seconds, from the `result`s of `profile` and `server.time`.
#[must_use]
pub fn offsets(profile: &Value, server_time: &Value) -> Option<(i64, i64)> {
    let text = server_time.as_str()?;
    let server = Pieces::parse(text).ok()?.to_numeric_offset()?.seconds().into();
    let user = user_offset(profile, server, text.parse().ok()?)
        .filter(|user| user.unsigned_abs() < 24 * 60 * 60)?;
    Some((user, server))
}

impl ZonesCache {
    /// The seconds to add to a time, unless the portal must be asked. Ages count from `began`.
    pub(super) fn shift(&self, began: Instant) -> Option<i64> {
        let (asked_at, shift) = (*lock(&self.0))?;
        (began.saturating_duration_since(asked_at) < TTL).then(|| shift.unwrap_or(0))
    }

    /// Whether the portal was asked, and would not say.
    pub(crate) fn are_unknown(&self) -> bool {
        matches!(*lock(&self.0), Some((_, None)))
    }

    /// Keeps the portal's answers to [`calls`]. A failure that may pass fails the call that needs them.
    pub(crate) fn store(
        &self,
        profile: Result<Envelope>,
        server_time: Result<Envelope>,
    ) -> Result<()> {
        let result = |outcome: Result<Envelope>| match outcome {
            Ok(reply) => Ok(serde_json::from_str(&reply.result).unwrap_or_default()),
            Err(error) if is_refusal(&error) => Ok(Value::Null),
            Err(error) => Err(error),
        };
        let shift =
            offsets(&result(profile)?, &result(server_time)?).map(|(user, server)| user - server);
        if shift.is_none() {
            tracing::warn!(
                "the portal will not tell its time zones through `profile` and `server.time`; \
                 if the user's is not the server's, filters on times are off by the difference"
            );
        }
        *lock(&self.0) = Some((Instant::now(), shift));
        Ok(())
    }
}

fn is_refusal(error: &Error) -> bool {
    use ErrorKind::{AuthUnavailable, OperatingLimit, RateLimited, Reauthorize, Unavailable};
    let may_pass = matches!(
        error.kind(),
        AuthUnavailable | OperatingLimit | RateLimited | Reauthorize | Unavailable
    );
    !may_pass && (error.code().is_some() || matches!(error.status(), Some(403 | 404)))
}
