//! A prepared write goes out with the bytes and the key that were stored, so that the portal can recognise a repeat.

use crate::{Effect, Error, ErrorKind, Result, wire::outgoing::Outgoing};

pub(crate) struct Delivery {
    pub stored: Outgoing,
    /// The write may have run already.
    pub is_repeat: bool,
}

impl Delivery {
    /// What to send when routing has come to `routed`, which is another call if it was translated.
    pub(super) fn substitute(&self, routed: Outgoing) -> Result<Outgoing> {
        if routed.effect == Effect::Read {
            Ok(routed)
        } else if (routed.api, &routed.method) == (self.stored.api, &self.stored.method) {
            Ok(self.stored.clone())
        } else if self.is_repeat {
            Err(unknown_fate("it goes through the classic API, which has no idempotency key"))
        } else {
            Ok(routed)
        }
    }
}

pub(crate) fn unknown_fate(reason: &str) -> Error {
    Error::new(ErrorKind::UnknownFate, format!("the write is not sent again: {reason}"))
}
