//! Decides which API answers a call, and in what form. Nothing here does I/O.

mod by_name;
mod cache;
mod capability;
mod router;
mod substitutes;
pub(crate) mod zones;

use std::borrow::Cow;

pub(crate) use self::router::{Decision, Router, is_beyond_v3};
use crate::{Call, Error, fallback::Translation, wire::envelope::Envelope};

/// How a call is answered.
pub(crate) enum Route {
    /// Without a request, since its filter matches nothing.
    NoRows,
    /// On its own API.
    Native,
    /// On its own API, as this call.
    Adjusted(Box<Call>),
    /// As this classic call.
    Classic(Box<Translation>),
}

impl Route {
    /// The call that goes out for `asked`, if any does. That of a translated list has no `start`.
    pub(crate) fn call<'a>(&'a self, asked: &'a Call) -> Option<Cow<'a, Call>> {
        match self {
            Self::NoRows => None,
            Self::Native => Some(substitutes::add_to_select(asked)),
            Self::Adjusted(call) => Some(Cow::Borrowed(call)),
            Self::Classic(translation) => Some(Cow::Borrowed(translation.call())),
        }
    }

    /// The one call whose reply answers `asked`, unless that takes none or several.
    pub(crate) fn command<'a>(&'a self, asked: &'a Call) -> Option<Cow<'a, Call>> {
        match self.translation() {
            Some(translation) if translation.steps().is_some() => None,
            Some(translation) => Some(Cow::Owned(translation.command())),
            None => self.call(asked),
        }
    }

    pub(crate) fn translation(&self) -> Option<&Translation> {
        match self {
            Self::Classic(translation) => Some(translation),
            Self::NoRows | Self::Native | Self::Adjusted(_) => None,
        }
    }

    /// The reply to a native call, with the fields that were read through substitutes. Any other reply is left as it is.
    pub(crate) fn restore_fields(&self, asked: &Call, reply: Envelope) -> Envelope {
        match self {
            Self::Native => substitutes::copy_back(asked, reply),
            Self::NoRows | Self::Adjusted(_) | Self::Classic(_) => reply,
        }
    }

    /// The error of the call that went out, as the API that was asked would have classified it.
    pub(crate) fn error(&self, error: Error) -> Error {
        match self.translation() {
            Some(translation) => translation.error(error),
            None => error,
        }
    }
}
