//! Picks a call's route, from the client's pin, the catalog, and what the portal has shown so far.

use std::{sync::Arc, time::Duration};

use tokio::time::Instant;

use super::{Route, cache::PortalCache, capability, zones};
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    fallback::{
        Translation,
        portal_fields::{FieldsRequest, KnownFields},
    },
    query::node::Node,
    sync::Place,
    wire::envelope::Envelope,
};

/// How long a call waits for another one's probe before it makes its own.
const PROBE_WAIT: Duration = Duration::from_secs(5);

/// Clones share the cache, and each has its own pin.
#[derive(Clone)]
pub(crate) struct Router {
    pub pinned: Option<Api>,
    pub cache: Arc<PortalCache>,
}

pub(crate) enum Decision {
    Ready(Route),
    /// The route depends on fields that the cache lacks. Fetch them, and ask again.
    NeedsFields(FieldsRequest),
    /// The same for the portal's time zones.
    NeedsZones,
}

impl Router {
    pub(crate) fn new(pinned: Option<Api>) -> Self {
        Self { pinned, cache: Arc::default() }
    }

    /// The route of a checked call. `began` is when it was first asked for.
    pub(crate) fn decide(&self, call: &Call, began: Instant) -> Result<Decision> {
        self.mention_successor(call);
        if call.query.filter == Node::False {
            return Ok(Decision::Ready(Route::NoRows));
        }
        self.check_pin(call)?;
        let is_required = self.must_translate(call);
        let is_better = || {
            !capability::dropped(call).is_empty()
                || call.query.selects_all_by_default && self.cache.lacks(&all_fields_of(call))
        };
        if is_required || self.may_fall_back(call) && is_better() {
            match self.translate(call, began) {
                Err(error) if !is_required && error.kind() == ErrorKind::NoEquivalent => {}
                outcome => return outcome,
            }
        }
        if !zones::is_shifted(call) {
            return Ok(Decision::Ready(self.native(call)));
        }
        Ok(self.cache.zones.shift(began).map_or(Decision::NeedsZones, |shift| {
            let mut shifted = call.clone();
            shifted.query.time_shift = Some(shift);
            Decision::Ready(Route::Adjusted(Box::new(shifted)))
        }))
    }

    fn translate(&self, call: &Call, began: Instant) -> Result<Decision> {
        let known = KnownFields::new(&self.cache.fields, began);
        let translation = Translation::new(call, &known);
        if let Some(request) = known.into_missing() {
            return Ok(Decision::NeedsFields(request));
        }
        let mut translation = translation?;
        if translation.call().query.filter == Node::False {
            return Ok(Decision::Ready(Route::NoRows));
        }
        if zones::is_shifted(translation.call()) {
            let Some(shift) = self.cache.zones.shift(began) else {
                return Ok(Decision::NeedsZones);
            };
            translation.shift_times(shift);
        }
        Ok(Decision::Ready(Route::Classic(Box::new(translation))))
    }

    /// Whether 3.0 may have refused a selection that the caller never made. A portal's settings can remove or hide a field.
    pub(crate) fn is_default_selection_refused(call: &Call, error: &Error) -> bool {
        call.query.selects_all_by_default
            && matches!(error.kind(), ErrorKind::InvalidRequest | ErrorKind::Validation)
    }

    /// Whether it may yet do so, since the portal has not been seen to take that selection.
    pub(crate) fn may_refuse_default_selection(&self, call: &Call, route: &Route) -> bool {
        sends_default_selection(call, route) && !self.cache.has(&all_fields_of(call))
    }

    /// Caches what a reply to `call` on `route` shows of that.
    pub(crate) fn note_reply(&self, call: &Call, route: &Route) {
        if sends_default_selection(call, route) {
            self.cache.note_present(&all_fields_of(call));
        }
    }

    /// The route of a call whose default selection was refused: the classic API gives the fields that exist, and 3.0 at least its usual ones.
    pub(crate) fn decide_without_selection(&self, call: &Call, began: Instant) -> Result<Decision> {
        if self.may_fall_back(call) {
            self.cache.note_missing(&all_fields_of(call));
            return self.translate(call, began);
        }
        if self.cache.is_first_warning(format!("{} select", call.method)) {
            tracing::warn!(
                method = call.method,
                "the portal refuses some field, so only the default ones are read; use `select`"
            );
        }
        let mut bare = call.clone();
        (bare.query.select, bare.query.selects_all_by_default) = (None, false);
        Ok(Decision::Ready(Route::Adjusted(Box::new(bare))))
    }

    /// The call's own API, with a warning for each selected field that will be missing.
    pub(crate) fn native(&self, call: &Call) -> Route {
        for field in capability::dropped(call) {
            if self.cache.is_first_warning(format!("{} {field}", call.method)) {
                tracing::warn!(
                    method = call.method,
                    field,
                    "REST 3.0 never returns this selected field"
                );
            }
        }
        Route::Native
    }

    /// Whether a translation that failed with `error` can go to 3.0 after all. The two APIs have different scopes, and
    /// 3.0 can answer all but the fields that it drops.
    pub(crate) fn may_retry_natively(&self, call: &Call, error: &Error) -> bool {
        error.kind() == ErrorKind::InsufficientScope
            && call.effect == Effect::Read
            && !self.must_translate(call)
    }

    /// Whether a native call that failed with `error` did not run, and is now known to need the classic API.
    pub(crate) fn may_retry_translated(&self, call: &Call, error: &Error) -> bool {
        absence(error).is_some() && self.may_fall_back(call) && self.cache.lacks(&call.method)
    }

    /// Caches what the outcome of `call`, sent alone, shows of the portal's methods.
    pub(crate) fn note_outcome(&self, call: &Call, outcome: &Result<Envelope>) {
        if let Err(error) = outcome {
            self.note_failure(call, error);
        }
        let is_missing = outcome.as_ref().is_err_and(|error| absence(error).is_some());
        if !is_missing && self.may_fall_back(call) && shows_presence(outcome) {
            self.cache.note_present(&call.method);
        }
    }

    /// Caches that the portal lacks 3.0 or the method of `call`, if `error` says so.
    ///
    /// The error may be that of a whole batch, which names the missing method only in its message.
    pub(crate) fn note_failure(&self, call: &Call, error: &Error) {
        if call.api != Api::V3 || self.pinned.is_some() {
            return;
        }
        let names_method = || {
            let mut words = error.message().split(|c: char| !c.is_alphanumeric() && c != '.');
            error.method().is_none_or(|method| method == call.method)
                || words.any(|word| word.trim_matches('.') == call.method)
        };
        match absence(error) {
            Some(Absence::Api) => self.cache.note_no_v3(),
            Some(Absence::Method) if names_method() => self.cache.note_missing(&call.method),
            _ => {}
        }
    }

    /// Lets one of the calls that start together find out what the portal has, while the others wait for it.
    pub(crate) async fn turn_to_probe(&self, call: &Call) -> Option<Place> {
        let is_known = || self.cache.has(&call.method) || self.cache.lacks(&call.method);
        if !self.may_fall_back(call) || call.query.filter == Node::False || is_known() {
            return None;
        }
        let place = self.cache.probes.join();
        if place.is_first() {
            return Some(place);
        }
        let _ = tokio::time::timeout(PROBE_WAIT, place.turn()).await;
        None
    }

    /// Says, once in a process, that a classic method has a 3.0 successor.
    fn mention_successor(&self, call: &Call) {
        let successor = call.spec.successor.as_deref();
        if let Some(successor) = successor.filter(|_| self.pinned != Some(Api::V2)) {
            call.spec.successor_notice.get_or_init(|| {
                tracing::info!(
                    method = call.method,
                    successor,
                    "REST 3.0 has a successor to this classic method"
                );
            });
        }
    }

    /// Refuses a call that only the other API could answer.
    fn check_pin(&self, call: &Call) -> Result<()> {
        let message = match (self.pinned, call.api) {
            (Some(Api::V3), Api::V2) => "this is a classic method".to_owned(),
            (Some(Api::V2), Api::V3) if !is_translatable(call) => {
                "this REST 3.0 method has no classic equivalent".to_owned()
            }
            (Some(Api::V3), Api::V3) if is_translatable(call) => {
                match capability::beyond_v3(call) {
                    Some(part) => format!("REST 3.0 cannot {part}"),
                    None => return Ok(()),
                }
            }
            _ => return Ok(()),
        };
        let message = format!("{message}, and the client is pinned to one API");
        Err(Error::new(ErrorKind::NoEquivalent, message).with_hint(call.api_hint))
    }

    fn must_translate(&self, call: &Call) -> bool {
        match self.pinned {
            Some(api) => api == Api::V2 && is_translatable(call),
            None => is_beyond_v3(call) || is_translatable(call) && self.cache.lacks(&call.method),
        }
    }

    fn may_fall_back(&self, call: &Call) -> bool {
        self.pinned.is_none() && is_translatable(call)
    }
}

/// Whether `call` needs the classic API on every portal.
pub(crate) fn is_beyond_v3(call: &Call) -> bool {
    is_translatable(call) && capability::beyond_v3(call).is_some()
}

/// What the cache calls the reading of every field through the method of `call`.
fn all_fields_of(call: &Call) -> String {
    format!("{} *", call.method)
}

fn sends_default_selection(call: &Call, route: &Route) -> bool {
    call.query.selects_all_by_default && call.api == Api::V3 && matches!(route, Route::Native)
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
