//! Which API answers a call.

use std::time::Duration;

use super::{Translation, capability, twins};
use crate::{
    Api, Call, Client, Effect, Error, ErrorKind, Result, sync::Place, wire::envelope::Envelope,
};

/// How long a call waits for another one's probe before it makes its own.
const PATIENCE: Duration = Duration::from_secs(5);

/// How a call is to be sent.
pub(crate) enum Plan {
    /// As it is, on its own API.
    Native,
    /// As this classic call.
    Classic(Box<Translation>),
}

impl Client {
    /// A clone that uses `api` alone. See [`ClientBuilder::pin`](crate::ClientBuilder::pin).
    #[must_use]
    pub fn pinned(&self, api: Api) -> Self {
        let mut client = self.clone();
        client.options.pinned = Some(api);
        client
    }

    /// Answers a checked call on whichever API can.
    pub(crate) async fn route(&self, call: &Call) -> Result<Envelope> {
        let mut probe = self.turn_to_probe(call).await;
        if let Plan::Classic(translation) = self.plan(call).await? {
            probe = None;
            match translation.run(self).await {
                // The two APIs have different scopes, and 3.0 can answer all but the fields that it drops.
                Err(error)
                    if error.kind() == ErrorKind::InsufficientScope
                        && call.effect == Effect::Read
                        && !self.must_translate(call) =>
                {
                    self.warn_of_dropped(call);
                }
                outcome => return outcome,
            }
        }
        let widened = twins::widen(call);
        let outcome = match &probe {
            Some(place) => place.hold(self.perform(&widened)).await,
            None => self.perform(&widened).await,
        };
        let missing = outcome.as_ref().is_err_and(|error| self.learn_missing(call, error));
        if !missing && self.may_fall_back(call) && shows_presence(&outcome) {
            self.shared.fallback.note_present(&call.method);
        }
        drop(probe);
        if let Some(absence) = outcome.as_ref().err().filter(|_| missing) {
            tracing::debug!(method = call.method, "no such method on REST 3.0; translating");
            let explained = |error: Error| match error.kind() {
                ErrorKind::NoEquivalent => error.with_source(absence),
                _ => error,
            };
            return Translation::of(self, call).await.map_err(explained)?.run(self).await;
        }
        outcome.map(|envelope| twins::fill(call, envelope))
    }

    /// Decides by what is known already, without trying 3.0.
    pub(crate) async fn plan(&self, call: &Call) -> Result<Plan> {
        self.check_pin(call).map_err(|error| call.blame(error))?;
        if self.must_translate(call) {
            return Ok(Plan::Classic(Box::new(Translation::of(self, call).await?)));
        }
        if self.may_fall_back(call) && !capability::dropped(call).is_empty() {
            match Translation::of(self, call).await {
                Err(error) if error.kind() == ErrorKind::NoEquivalent => {}
                outcome => return outcome.map(|translation| Plan::Classic(Box::new(translation))),
            }
        }
        self.warn_of_dropped(call);
        Ok(Plan::Native)
    }

    /// Refuses a call that only the other API could answer.
    fn check_pin(&self, call: &Call) -> Result<()> {
        let message = match (self.options.pinned, call.api) {
            (Some(Api::V3), Api::V2) => "this is a classic method".to_owned(),
            (Some(Api::V2), Api::V3) if !is_translatable(call) => {
                "this REST 3.0 method has no classic equivalent".to_owned()
            }
            (Some(Api::V3), Api::V3) if is_translatable(call) => match capability::lacking(call) {
                Some(part) => format!("REST 3.0 cannot {part}"),
                None => return Ok(()),
            },
            _ => return Ok(()),
        };
        let message = format!("{message}, and the client is pinned to one API");
        Err(Error::new(ErrorKind::NoEquivalent, message))
    }

    fn must_translate(&self, call: &Call) -> bool {
        let is_beyond_v3 =
            || self.shared.fallback.lacks(&call.method) || capability::lacking(call).is_some();
        (is_translatable(call) && self.options.pinned == Some(Api::V2))
            || (self.may_fall_back(call) && is_beyond_v3())
    }

    fn warn_of_dropped(&self, call: &Call) {
        for field in capability::dropped(call) {
            if self.shared.fallback.is_news(format!("{} {field}", call.method)) {
                tracing::warn!(
                    method = call.method,
                    field,
                    "REST 3.0 never returns this selected field"
                );
            }
        }
    }

    /// Remembers what `error` says of the portal, and tells whether the call did not run and can be planned anew.
    ///
    /// The error may be that of a whole batch, which names the missing method only in its message.
    pub(crate) fn learn_missing(&self, call: &Call, error: &Error) -> bool {
        if call.api != Api::V3 || self.options.pinned.is_some() {
            return false;
        }
        let is_ours = || {
            let mut words = error.message().split(|c: char| !c.is_alphanumeric() && c != '.');
            error.method().is_none_or(|method| method == call.method)
                || words.any(|word| word.trim_matches('.') == call.method)
        };
        match absence(error) {
            Some(Absence::Api) => self.shared.fallback.note_no_v3(),
            Some(Absence::Method) if is_ours() => self.shared.fallback.note_missing(&call.method),
            _ => return false,
        }
        self.may_fall_back(call)
    }

    fn may_fall_back(&self, call: &Call) -> bool {
        self.options.pinned.is_none() && is_translatable(call)
    }

    /// Lets one of the calls that start together find out what the portal has, while the others wait for it.
    async fn turn_to_probe(&self, call: &Call) -> Option<Place> {
        let memory = &self.shared.fallback;
        if !self.may_fall_back(call) || memory.has(&call.method) || memory.lacks(&call.method) {
            return None;
        }
        let place = memory.probes.join();
        if place.is_first() {
            return Some(place);
        }
        let _ = tokio::time::timeout(PATIENCE, place.turn()).await;
        None
    }
}

fn is_translatable(call: &Call) -> bool {
    call.api == Api::V3 && !call.verbatim && call.spec.fallback.is_some()
}

enum Absence {
    Api,
    Method,
}

/// A portal without 3.0 hands the URL to the classic API, or its web server does not know it.
fn absence(error: &Error) -> Option<Absence> {
    let code = error.code().unwrap_or_default().to_ascii_uppercase();
    match error.kind() {
        _ if error.api() == Some(Api::V2) || error.may_have_run() => None,
        ErrorKind::MethodNotFound if code == "ERROR_METHOD_NOT_FOUND" => Some(Absence::Api),
        ErrorKind::MethodNotFound if code.starts_with("BITRIX_REST_V3_") => Some(Absence::Method),
        ErrorKind::UnexpectedReply if error.status() == Some(404) => Some(Absence::Api),
        _ => None,
    }
}

/// The method is looked up before anything else, so any other answer of the 3.0 handler proves it.
fn shows_presence(outcome: &Result<Envelope>) -> bool {
    outcome
        .as_ref()
        .err()
        .is_none_or(|error| error.code().is_some_and(|code| code.starts_with("BITRIX_REST_V3_")))
}
