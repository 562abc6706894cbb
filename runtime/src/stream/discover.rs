//! Learns from a method's own replies what no spec says: where its rows are, and how they are paged.

use b24_meta::{PagingStyle, Roles};
use serde_json::Value;

use super::{
    checkpoint::Position,
    paged_call::{PAGE, PagedCall},
    raw_page::{self, RawPage},
};
use crate::{
    Call, Effect, Result, pipeline::Pipeline, query::order::Direction, wire::batch::Command,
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
        *at = raw_page::locate_rows(&reply).map_err(|error| error.with_may_have_run(has_run))?;
    }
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
    if paging.style == Some(PagingStyle::Start) && *skip == 0 && is_worth_a_trial {
        try_keyset(pipeline, paged, &page).await;
    }
    Ok(page)
}

/// Gives `paged` a key if the method proves that it can be paged by one.
///
/// Classic methods drop what they do not understand, and some drop their other conditions once they get a `filter`. So the
/// rows past the first id are asked for backwards: they must come backwards, and be exactly one fewer in all.
async fn try_keyset(pipeline: &Pipeline, paged: &mut PagedCall, first: &RawPage) -> Option<()> {
    let (key, keys) =
        ["ID", "id"].into_iter().find_map(|key| Some((key, first.keys(key).ok()?)))?;
    let lowest = *keys.first().filter(|_| keys.is_sorted_by(|a, b| a < b))?;
    let names = if key == "id" { &["id", "ID"][..] } else { &["ID"] };
    let mut commands = Vec::new();
    for (name, start) in names.iter().flat_map(|name| [(name, 0), (name, -1)]) {
        let mut call = above(&paged.call, name, lowest)?;
        call.query.order = Some(vec![((*name).to_owned(), Direction::Descending)]);
        commands.push(Command::new(&call.with_start(start))?);
    }
    let answers = pipeline.connection.send_commands(&commands, false).await.ok()?;
    let read = |answer: Option<Result<_>>| RawPage::read(&answer?.ok()?, &paged.at, false).ok();
    let pages: Vec<Option<RawPage>> = answers.into_iter().map(read).collect();
    let proves = |pair: &[Option<RawPage>]| {
        let [Some(counted), Some(uncounted)] = pair else { return None };
        let keys = counted.keys(key).ok()?;
        let is_reversed = keys.len() > 1 && keys.is_sorted_by(|a, b| a > b);
        let is_one_fewer = counted.total? == first.total?.checked_sub(1)?;
        Some(is_reversed && is_one_fewer && uncounted.keys(key).ok()? == keys)
    };
    let (name, _) =
        names.iter().zip(pages.chunks(2)).find(|(_, pair)| proves(pair) == Some(true))?;
    paged.call = above(&paged.call, name, lowest.saturating_sub(1))?;
    (paged.paging.key, paged.key_param) = (Some(key.to_owned()), Some((*name).to_owned()));
    Some(())
}

/// `call` for the rows whose key `name` is above `bound`, unless it has an order or a filter that this could disturb.
fn above(call: &Call, name: &str, bound: i64) -> Option<Call> {
    let is_by_id = |order: &Value| order.to_string().eq_ignore_ascii_case(r#"{"id":"asc"}"#);
    let is_in_the_way =
        |(param, value): (&String, &Value)| match param.to_ascii_lowercase().as_str() {
            "filter" => param != "filter" || !value.is_object(),
            "order" => param != "order" || !is_by_id(value),
            other => other == "sort",
        };
    let has_usual_roles = call.spec.roles == Roles::default();
    if !has_usual_roles || call.params_with_query().iter().any(is_in_the_way) {
        return None;
    }
    let mut call = call.clone();
    call.object_param("filter")[format!(">{name}")] = bound.into();
    Some(call)
}
