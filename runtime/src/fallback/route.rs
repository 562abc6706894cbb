//! Which API answers a call.

use std::time::Duration;

use super::{Translation, no_equivalent, twins};
use crate::{Api, Call, Client, Error, ErrorKind, Result, wire::envelope::Envelope};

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
        let probe = self.turn_to_probe(call).await;
        let plan = self.plan(call).await?;
        if let Plan::Classic(translation) = plan {
            drop(probe);
            return translation.run(self).await;
        }
        let outcome = self.perform(&twins::widen(call)).await;
        let missing = outcome.as_ref().is_err_and(|error| self.learn_missing(call, error));
        if !missing && self.may_fall_back(call) && shows_presence(&outcome) {
            self.shared.fallback.note_present(&call.method);
        }
        drop(probe);
        if missing {
            tracing::debug!(method = call.method, "no such method on REST 3.0; translating");
            return Translation::of(self, call).await?.run(self).await;
        }
        outcome.map(|envelope| twins::fill(call, envelope))
    }

    /// Decides by what is known already, without trying 3.0.
    pub(crate) async fn plan(&self, call: &Call) -> Result<Plan> {
        let translate = match (call.api, self.options.pinned) {
            (Api::V2, Some(Api::V3)) => {
                let message = "this is a classic method, and the client is pinned to REST 3.0";
                return Err(call.blame(Error::new(ErrorKind::NoEquivalent, message)));
            }
            (Api::V3, Some(Api::V2)) if call.spec.fallback.is_null() => {
                return Err(
                    call.blame(no_equivalent("this method, and the client is pinned to it"))
                );
            }
            (Api::V3, Some(Api::V2)) => true,
            _ => self.may_fall_back(call) && self.shared.fallback.lacks(&call.method),
        };
        if !translate {
            return Ok(Plan::Native);
        }
        let translation = Translation::of(self, call).await.map_err(|error| call.blame(error))?;
        Ok(Plan::Classic(Box::new(translation)))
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
        call.api == Api::V3 && self.options.pinned.is_none() && !call.spec.fallback.is_null()
    }

    /// Lets one of the calls that start together find out what the portal has, while the others wait for it.
    async fn turn_to_probe(&self, call: &Call) -> Option<tokio::sync::MutexGuard<'_, ()>> {
        let memory = &self.shared.fallback;
        if !self.may_fall_back(call) || memory.has(&call.method) || memory.lacks(&call.method) {
            return None;
        }
        let turn = memory.probe.try_lock().ok();
        if turn.is_none() {
            drop(tokio::time::timeout(PATIENCE, memory.probe.lock()).await);
        }
        turn
    }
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
