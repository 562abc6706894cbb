//! Tells an older record of tokens from a newer one, since a store can go back to a snapshot.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::tokens::Tokens;
use crate::stored::digest::digest;

/// Where a pair came from. A record without one is the start of a chain of refreshes, saved at an unknown time.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
pub(crate) struct History {
    /// A digest of the access token that the chain of refreshes began with.
    chain: u64,
    /// How many refreshes lead from that token to this pair.
    refreshes: u64,
    /// When the app last saved the record other than by a refresh.
    saved_at: Option<Timestamp>,
}

impl Tokens {
    fn history(&self) -> History {
        let chain = || digest(self.access_token().expose());
        self.history.unwrap_or_else(|| History { chain: chain(), refreshes: 0, saved_at: None })
    }

    pub(super) fn has_same_pair(&self, other: &Self) -> bool {
        (self.access_token(), self.refresh_token()) == (other.access_token(), other.refresh_token())
    }

    /// Whether a store still holds what was loaded. A user's store may keep only the parts that are compared here.
    pub(crate) fn is_same_record(&self, other: &Self) -> bool {
        self.has_same_pair(other)
            && self.application_token == other.application_token
            && self.client_endpoint == other.client_endpoint
    }

    /// Whether refreshes led from `other` to this pair, which means that `other` is dead.
    pub(super) fn descends_from(&self, other: &Self) -> bool {
        let (own, other) = (self.history(), other.history());
        own.chain == other.chain && own.refreshes > other.refreshes
    }

    /// Marks this pair as the result of refreshing `old`.
    pub(super) fn following(mut self, old: &Self) -> Self {
        let old = old.history();
        self.history = Some(History { refreshes: old.refreshes.saturating_add(1), ..old });
        self
    }

    /// What to store when the app saves these tokens. `known` are the store's record and those in memory.
    ///
    /// A program may load a record, change its application token and save it while a refresh replaces the pair.
    pub(crate) fn saved_over(mut self, known: &[Self]) -> Self {
        // The time must rise even if another machine's clock is ahead.
        let tick = |last: Timestamp| last.checked_add(SignedDuration::from_micros(1)).ok();
        let earliest = known.iter().filter_map(|known| tick(known.history().saved_at?)).max();
        // A pair that was put together again from its parts is still a link of its chain.
        let same_pair = known.iter().filter(|known| known.has_same_pair(&self));
        self.history = same_pair.filter_map(|known| known.history).next().or(self.history);
        let descendants = known.iter().filter(|known| known.descends_from(&self));
        let mut tokens = match descendants.max_by_key(|known| known.history().refreshes) {
            Some(live) => {
                let mut live = live.clone();
                live.application_token = self.application_token.or(live.application_token);
                live
            }
            None => self,
        };
        let saved_at = Some(Timestamp::now()).max(earliest);
        tokens.history = Some(History { saved_at, ..tokens.history() });
        tokens
    }

    /// What the store should hold in place of `stored`, if these tokens are certainly newer in any part.
    pub(super) fn newer_than(&self, stored: &Self) -> Option<Self> {
        let (own, other) = (self.history(), stored.history());
        // A record with no time may have been written a moment ago, by an older release or straight to the store.
        let is_saved_later = other.saved_at.is_some() && own.saved_at > other.saved_at;
        if own.chain != other.chain {
            return is_saved_later.then(|| self.clone());
        }
        let is_refreshed_later = own.refreshes > other.refreshes;
        let mut merged = if is_refreshed_later { self } else { stored }.clone();
        let saved_last = if is_saved_later { self } else { stored };
        merged.application_token.clone_from(&saved_last.application_token);
        merged.history =
            Some(History { saved_at: own.saved_at.max(other.saved_at), ..merged.history() });
        (is_refreshed_later || is_saved_later).then_some(merged)
    }

    /// Whether nothing shows that `stored` replaced these tokens, so that they may be the only live pair.
    pub(super) fn may_outlive(&self, stored: &Self) -> bool {
        let (own, other) = (self.history(), stored.history());
        let is_later = |own: Option<Timestamp>, other| own.is_some() && other > own;
        own.chain != other.chain
            && other.saved_at <= own.saved_at
            && !is_later(self.expires_at(), stored.expires_at())
    }
}
