//! Learns from a method's own replies what no spec says: where its rows are, and how they are paged.

use b24_meta::PagingStyle;

use super::{
    checkpoint::Position,
    paged_call::{PAGE, PagedCall},
    raw_page::{self, RawPage, is_round},
    trials,
};
use crate::{
    Effect, Result,
    pipeline::{Pipeline, rows::require_shape},
};

/// Up to here, offsets end the list sooner than a trial would.
const SHORT_LIST: u64 = 5 * PAGE;

/// Sends the call as it was given, completes `paged` from the reply, and returns that first page.
pub(super) async fn paging(
    pipeline: &Pipeline,
    paged: &mut PagedCall,
    from: &Position,
) -> Result<RawPage> {
    let is_classic = paged.is_classic();
    let PagedCall { call, paging, at, skip, .. } = paged;
    let roles = &call.spec.roles;
    // Without a count, the reply would not say whether it is the last.
    if is_classic && *skip == 0 {
        call.params.shift_remove(&roles.start);
        call.query.start = None;
    }
    let reply = pipeline.send(call).await?;
    if !call.spec.returns_rows {
        let has_run = call.effect == Effect::Write;
        *at = raw_page::locate_rows(&call.method, &reply)
            .map_err(|error| error.with_may_have_run(has_run))?;
    }
    require_shape(call, &reply)?;
    let page = RawPage::read(&reply, at, true)?;
    call.effect = Effect::Read;
    let next = ["nextCursor", "afterCursor"].into_iter().find(|key| page.beside.contains_key(*key));
    let is_tail = call.has_cursor() || page.beside.contains_key("cursor");
    paging.style = Some(match next {
        _ if call.is_list || call.spec.positional => PagingStyle::None,
        _ if is_classic => PagingStyle::Start,
        Some(_) => PagingStyle::Cursor,
        None if is_tail => PagingStyle::Tail,
        None if page.flag("truncated") == Some(true) => PagingStyle::None,
        None => PagingStyle::Offset,
    });
    (paging.next, paging.truncated) = (next.map(str::to_owned), Some("truncated".to_owned()));
    let is_worth_a_trial = match from {
        Position::Start => page.total > Some(SHORT_LIST),
        from => matches!(from, Position::After(_)),
    };
    if paging.style == Some(PagingStyle::Start) && *skip == 0 {
        if page.total.is_none() && page.next.is_none() {
            trials::try_newest_first(pipeline, paged, &page).await?;
        } else if is_worth_a_trial {
            trials::try_classic_keyset(pipeline, paged, &page).await;
        }
    }
    Ok(page)
}

/// Gives a list that has no known key the id as one, as far as the method proves to take it.
///
/// Returns the list's first page, if that is still `first` or has been read on the way.
pub(super) async fn key(
    pipeline: &Pipeline,
    paged: &mut PagedCall,
    from: &Position,
    first: Option<RawPage>,
) -> Result<Option<RawPage>> {
    let has_offsets = matches!(paged.paging.style, Some(PagingStyle::Offset | PagingStyle::Start));
    let is_whole = |page: &RawPage| match paged.is_classic() {
        true => page.next.is_none() && page.total.is_none_or(|total| total <= page.len()),
        false => page.len() < paged.limit && (page.len() == 0 || !is_round(page.len())),
    };
    if paged.paging.key.is_some()
        || !has_offsets
        || *from == Position::Start && first.as_ref().is_some_and(is_whole)
    {
        return Ok(first);
    }
    let is_by_id = paged.direction_of("id").is_some();
    match from {
        _ if !is_by_id => {
            Ok(trials::try_tie_breaker(pipeline, paged, first.as_ref()).await?.or(first))
        }
        // The run that saved this position has made the trial.
        Position::After(_) if !paged.is_classic() => {
            paged.paging.key = Some("id".to_owned());
            Ok(None)
        }
        Position::Start if !paged.is_classic() && paged.skip == 0 => {
            trials::try_keyset(pipeline, paged, first).await
        }
        _ => Ok(first),
    }
}
