//! The last step of a call: its rows are held against its filter.

use std::borrow::Cow;

use b24_meta::PagingStyle;

use super::Pipeline;
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    call::PageKey,
    row_check::{self, Count, RowCheck},
    wire::{envelope::Envelope, payload::Payload},
};

/// The size of every classic page, and the default of REST 3.0.
const PAGE: u64 = 50;
/// How many pages are read in search of a row that meets the filter.
const MAX_PAGES: usize = 200;

impl Pipeline {
    /// Selects what the check of the call's rows will need.
    pub(crate) fn prepare_row_check(&self, call: &mut Call) {
        if self.checks_rows {
            row_check::select_filtered_fields(call);
        }
    }

    pub(crate) fn row_check(&self, call: &Call) -> Option<RowCheck> {
        self.checks_rows.then(|| RowCheck::new(call, self.router.cache.zones.are_unknown()))?
    }

    /// The reply to `call` as its caller gets it.
    ///
    /// Where every row of a page is dropped, the next page is read: an empty one would say that no record matches.
    pub(crate) async fn verify(&self, call: &Call, mut reply: Envelope) -> Result<Envelope> {
        require_shape(call, &reply)?;
        if let Some(check) = self.row_check(call) {
            reply = self.first_page_with_rows(call, &check, reply).await?;
        }
        let (hidden, leniency) = (call.query.checked_keys.clone(), self.leniency.clone());
        Ok(Envelope { hidden, leniency, ..reply })
    }

    async fn first_page_with_rows(
        &self,
        call: &Call,
        check: &RowCheck,
        mut reply: Envelope,
    ) -> Result<Envelope> {
        let (mut asked, mut limit) = (Cow::Borrowed(call), u64::MAX);
        for page in 0..MAX_PAGES {
            let count = check.page(call, &mut reply, limit)?;
            reply.has_dropped_rows |= page > 0;
            if reply.has_dropped_rows {
                // The portal's total counts the dropped rows of every page.
                let has_seen_all = reply.next.is_none() && call.start()?.unwrap_or(0) == 0;
                reply.total = reply.total.filter(|_| has_seen_all).map(|_| count.kept);
            }
            if count.kept > 0 || count.sent == 0 {
                return Ok(reply);
            }
            let Some(next) = next_page(&asked, &reply, count)? else { return Ok(reply) };
            if call.api == Api::V3 {
                limit = number(call, PageKey::Limit)?.unwrap_or(PAGE);
            }
            reply = self.run_checked(&next).await?;
            asked = Cow::Owned(next);
        }
        Err(out_of_reach())
    }
}

/// Holds a declared method's reply to its `at`.
pub(crate) fn require_shape(call: &Call, reply: &Envelope) -> Result<()> {
    let payload = Payload { envelope: reply, at: &call.spec.at };
    let outcome = if call.spec.exact_at { payload.require_every_key() } else { Ok(()) };
    outcome.map_err(|mismatch| {
        Error::decode(&mismatch)
            .with_raw_result(&reply.result)
            .with_may_have_run(call.effect == Effect::Write)
    })
}

fn number(call: &Call, key: PageKey) -> Result<Option<u64>> {
    Ok(call.page_key(key)?.map(|number| number.max(0).unsigned_abs()))
}

/// The call for the page after `reply`, unless that is the last.
fn next_page(call: &Call, reply: &Envelope, count: Count) -> Result<Option<Call>> {
    let paging = &call.spec.paging;
    let next = match (paging.style, call.api) {
        (Some(PagingStyle::None), _) => return Ok(None),
        (Some(PagingStyle::Start) | None, Api::V2) => {
            match (reply.next, call.start()?.unwrap_or(0)) {
                (Some(next), start) if i64::try_from(next).is_ok_and(|next| next > start) => {
                    call.clone().with_start(next)
                }
                // An uncounted page does not say whether it is the last.
                (None, ..0) if count.sent >= PAGE => call.clone().with_start(PAGE),
                (None, _) => return Ok(None),
                (Some(_), _) => return Err(out_of_reach()),
            }
        }
        (Some(PagingStyle::Offset) | None, Api::V3) => {
            let limit = number(call, PageKey::Limit)?.unwrap_or(PAGE);
            let by_page = number(call, PageKey::Page)?
                .map(|page| page.saturating_sub(1).saturating_mul(limit));
            let offset =
                by_page.or(number(call, PageKey::Offset)?).unwrap_or(0).saturating_add(count.sent);
            if paging.aligned && count.sent < limit {
                return Ok(None);
            }
            call.clone().with_window((offset, if paging.aligned { limit } else { limit.max(PAGE) }))
        }
        _ if reply.total.is_some_and(|total| total <= count.sent) => return Ok(None),
        _ => return Err(out_of_reach()),
    };
    // A write is not repeated for the sake of its rows.
    if call.effect == Effect::Read {
        Ok(Some(next))
    } else {
        Err(out_of_reach().with_may_have_run(true))
    }
}

fn out_of_reach() -> Error {
    let message = "the portal returns more rows than the filter asks for, and none so far meets it; \
                   stream the request, or narrow its filter";
    Error::new(ErrorKind::Incomplete, message)
}
