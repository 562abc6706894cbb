//! Tells a list whose rows have gone from a portal that has begun to answer with nothing.

use super::{paged_call::PagedCall, pager::incomplete, raw_page::RawPage};
use crate::{
    Call, Effect, ErrorKind, Result, catalog::filter_name, pipeline::Pipeline, query::node::Node,
    wire::v3_filter,
};

/// Succeeds if the portal shows that it still answers truly: by listing other rows, or by denying the record `id`.
pub(super) async fn confirm(
    pipeline: &Pipeline,
    asked: &Call,
    paged: &PagedCall,
    id: Option<i64>,
) -> Result<()> {
    let reply = pipeline.send(&without_filter(paged)).await?;
    if RawPage::read(&reply, &paged.at, false)?.len() > 0 {
        return Ok(());
    }
    if let Some(get) = id.and_then(|id| get_call(asked, id)) {
        match pipeline.run_checked(&get).await {
            // REST 3.0 says of a deleted task that access is denied.
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::AccessDenied) => {
                return Ok(());
            }
            Err(error) if error.code().is_none() => return Err(error),
            _ => {}
        }
    }
    Err(incomplete(
        "the portal has begun to answer with no rows, and does not show that they were deleted",
    ))
}

/// The list's first page, with only the conditions that the method requires.
fn without_filter(paged: &PagedCall) -> Call {
    let mut call = paged.call.clone();
    let (spec, entity) = (call.spec, call.entity);
    let given = call.params.shift_remove(&spec.roles.filter).unwrap_or_default();
    let is_required = |key: &str| {
        spec.filter.required.iter().any(|field| field == key || filter_name(entity, field) == key)
    };
    let filter = call.query.filter.and(v3_filter::read(&given).unwrap_or_default());
    let required = filter
        .conjuncts()
        .iter()
        .filter(|part| matches!(part, Node::Is(is) if is_required(&is.field)));
    call.query.filter = Node::all(required.cloned());
    for (key, value) in given.as_object().into_iter().flatten() {
        if is_required(key.trim_start_matches('=')) {
            call.object_param(&spec.roles.filter)[key] = value.clone();
        }
    }
    call.params.shift_remove(&spec.roles.pagination);
    call.params.shift_remove(&spec.roles.start);
    (call.query.pagination, call.query.start) = (Vec::new(), None);
    call
}

/// The call that reads the record `id`, if the catalog has a `get` beside the method `list`.
fn get_call(list: &Call, id: i64) -> Option<Call> {
    let method = format!("{}.get", list.method.strip_suffix(".list")?);
    let (spec, type_id) =
        list.entity?.method(list.api, &method).filter(|(it, _)| it.effect == Effect::Read)?;
    let mut get = Call { type_id, ..Call::blank(list.api, method).with_spec(spec) };
    let is_id = |name: &&String| name.to_ascii_lowercase().ends_with("id");
    let ids = spec.params.iter().filter(is_id);
    get.params =
        ids.map(|name| (name.clone(), list.given(name).cloned().unwrap_or(id.into()))).collect();
    Some(get)
}
