//! Requests that try whether a method takes a way of paging. Methods refuse or ignore what they do not, and neither harms.

use b24_meta::{Dialect, Field, PagingStyle, Roles};
use serde_json::Value;

use super::{
    paged_call::PagedCall,
    raw_page::{RawPage, is_round},
};
use crate::{
    Call, ErrorKind, Result,
    catalog::param_name,
    pipeline::{Pipeline, rows::require_shape},
    query::{
        node::{Node, Operator},
        order::Direction,
    },
    wire::{batch::Command, v3_filter},
};

/// A shorter list is taken to be whole, unless the caller has set its length.
const SHORTEST_CUT_PAGE: u64 = 10;

/// The page that `call` gives, or `None` if the method refuses it.
async fn attempt(pipeline: &Pipeline, paged: &PagedCall, call: &Call) -> Result<Option<RawPage>> {
    use ErrorKind::{InvalidRequest, Other, Server, Validation};
    match pipeline.send(call).await {
        Ok(reply) => require_shape(call, &reply)
            .and_then(|()| RawPage::read(&reply, &paged.at, true))
            .map(Some),
        Err(error) if matches!(error.kind(), InvalidRequest | Other | Server | Validation) => {
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// Whether the entity's id passes `test`, or there is no entity to ask.
fn allows_id(paged: &PagedCall, test: fn(&Field) -> bool) -> bool {
    let has_id = |entity: &crate::catalog::EntitySpec| {
        paged.identity().and_then(|id| entity.field(&id)).is_some_and(test)
    };
    paged.call.entity.is_none_or(has_id)
}

/// Sorts ties by id, without which a portal may order them differently on each page. Returns the first page in that order.
pub(super) async fn try_tie_breaker(
    pipeline: &Pipeline,
    paged: &mut PagedCall,
    first: Option<&RawPage>,
) -> Result<Option<RawPage>> {
    let shown = first.and_then(|page| {
        ["id", "ID"].into_iter().find(|key| page.len() > 0 && page.keys(key).is_ok())
    });
    let usual = if paged.is_classic() { "ID" } else { "id" };
    let key = paged.identity().unwrap_or_else(|| shown.unwrap_or(usual).to_owned());
    let mut ordered = paged.clone();
    if !allows_id(paged, |id| id.sortable) || !ordered.break_ties_by(&key) {
        return Ok(None);
    }
    paged.identity().iter().for_each(|key| ordered.select(key));
    let page = attempt(pipeline, paged, &ordered.call).await?;
    if page.is_some() {
        *paged = ordered;
    }
    Ok(page)
}

/// Gives a 3.0 list the key `id` if it proves to take one, and returns its first page.
///
/// The first three rows are asked for by their last id, in the opposite order. Only a method that honours both sends them so.
pub(super) async fn try_keyset(
    pipeline: &Pipeline,
    paged: &mut PagedCall,
    first: Option<RawPage>,
) -> Result<Option<RawPage>> {
    let spec = paged.call.spec;
    let takes = |role: &String| spec.params.is_empty() || spec.params.contains(role);
    let is_readable =
        paged.call.given(&spec.roles.filter).is_none_or(|given| v3_filter::read(given).is_some());
    let may_take = takes(&spec.roles.filter)
        && takes(&spec.roles.order)
        && spec.filter.dialect != Some(Dialect::Bare);
    if !may_take || !is_readable || !allows_id(paged, |id| id.filterable && id.sortable) {
        return Ok(first);
    }
    let first = match first {
        Some(page) => page,
        None => {
            paged.identity().iter().for_each(|key| paged.select(key));
            let call = paged.call.clone().with_window((0, paged.limit));
            let reply = pipeline.send(&call).await?;
            require_shape(&call, &reply)?;
            RawPage::read(&reply, &paged.at, true)?
        }
    };
    let descends = paged.direction_of("id") == Some(Direction::Descending);
    let keys = first
        .keys("id")
        .ok()
        .filter(|keys| keys.is_sorted_by(|a, b| a != b && (a > b) == descends));
    let may_be_cut = first.len() >= paged.limit || is_round(first.len());
    if let Some(&[a, b, c, ..]) = keys.as_deref().filter(|_| may_be_cut) {
        let mut call = paged.call.clone().with_window((0, 4));
        let (op, opposite) = if descends {
            (Operator::Gt, Direction::Ascending)
        } else {
            (Operator::Lt, Direction::Descending)
        };
        let bound = if descends { c.saturating_sub(1) } else { c.saturating_add(1) };
        call.query.filter = call.query.filter.and(Node::is("id", op, bound.into()));
        call.query.order = Some(vec![(param_name(call.entity, "id"), opposite)]);
        let page = attempt(pipeline, paged, &call).await?;
        if page.is_some_and(|page| page.keys("id").is_ok_and(|keys| keys == [c, b, a])) {
            paged.paging.key = Some("id".to_owned());
        }
    }
    Ok(Some(first))
}

/// Pages a classic list that gives no total by `LAST_ID`, if it then sends the rows below that id, as a chat's messages do.
pub(super) async fn try_newest_first(
    pipeline: &Pipeline,
    paged: &mut PagedCall,
    first: &RawPage,
) -> Result<()> {
    let bounds = ["LAST_ID", "FIRST_ID"].map(str::to_owned);
    let mut trial = paged.clone();
    let given = bounds.iter().filter_map(|name| trial.remove(name)).count();
    let has_limit = paged.call.params.keys().any(|name| name.eq_ignore_ascii_case("limit"));
    let mut keys = first.keys("id").unwrap_or_default();
    keys.sort_unstable();
    let Some(newest) =
        keys.pop().filter(|_| first.len() >= SHORTEST_CUT_PAGE || has_limit || given > 0)
    else {
        return Ok(());
    };
    trial.call.params.insert(bounds[0].clone(), newest.into());
    let older = attempt(pipeline, paged, &trial.call).await?.and_then(|page| page.keys("id").ok());
    if older
        .and_then(|ids| ids.into_iter().max())
        .is_some_and(|id| id < newest && keys.last().is_none_or(|next| id >= *next))
    {
        (paged.paging.style, paged.paging.bounds) = (Some(PagingStyle::Before), Some(bounds));
    }
    Ok(())
}

/// Gives a classic list a key if it proves that it can be paged by one.
///
/// Classic methods drop what they do not understand, and some drop their other conditions once they get a `filter`. So the
/// rows past the first id are asked for backwards: they must come backwards, and be exactly one fewer in all.
pub(super) async fn try_classic_keyset(
    pipeline: &Pipeline,
    paged: &mut PagedCall,
    first: &RawPage,
) -> Option<()> {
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
