//! A list that answers with nothing for some requests, wherever in a walk they fall.

use std::ops::Range;

use b24::{Api, Call, Effect, ErrorKind};
use b24_sandbox::{Sandbox, json};
use serde_json::Value;

use super::connect;

const ROWS: i64 = 3_333;

#[derive(Clone, Copy, Debug, PartialEq)]
enum List {
    /// It takes a filter and an order on the id.
    Keyed,
    /// The same, but its own order has one row out of place.
    KeyedWithOwnOrder,
    /// Its rows have no id.
    Plain,
}

fn number(value: &Value) -> Option<i64> {
    value.to_string().trim_matches('"').parse().ok()
}

/// The numbers of the rows that meet the call's filter, in its order.
fn matching(list: List, params: &Value) -> Vec<i64> {
    let mut rows: Vec<i64> = (1..=ROWS).collect();
    if list == List::Plain {
        return rows;
    }
    let filter = &params["filter"];
    let bound = |op: &str| {
        let classic = number(&filter[format!("{op}id")]);
        classic.or(number(&filter[0][2]).filter(|_| filter[0][1] == op))
    };
    rows.retain(|id| bound(">").is_none_or(|at| *id > at) && bound("<").is_none_or(|at| *id < at));
    match params["order"]["id"].as_str() {
        Some("DESC") => rows.reverse(),
        None if list == List::KeyedWithOwnOrder => rows.sort_by_key(|id| *id == 4),
        _ => {}
    }
    rows
}

/// Walks a list that no spec knows, which answers `nothing` in the requests `outage`.
async fn walk(
    api: Api,
    list: List,
    outage: Range<u64>,
    nothing: Value,
) -> Result<Vec<i64>, ErrorKind> {
    let (portal, client) = connect(Sandbox::builder());
    let served = if api == Api::V3 { b24_sandbox::Api::V3 } else { b24_sandbox::Api::Classic };
    portal.register(served, "acme.part.list", move |portal, call| {
        if outage.contains(&portal.counts().requests) {
            return Ok(if api == Api::V3 {
                json!({ "items": nothing })
            } else {
                json!({ "items": nothing, "total": 0 })
            });
        }
        let (params, key) = (call.params(), if list == List::Plain { "number" } else { "id" });
        let start = number(&params["start"]).or(number(&params["pagination"]["offset"]));
        let (rows, start) = (matching(list, params), start.unwrap_or(0).max(0) as usize);
        let limit = number(&params["pagination"]["limit"]).unwrap_or(50).min(50) as usize;
        let page: Value = rows.iter().skip(start).take(limit).map(|n| json!({ key: n })).collect();
        let mut result = json!({ "items": page });
        if api == Api::V2 {
            result["total"] = rows.len().into();
            if start + 50 < rows.len() {
                result["next"] = (start + 50).into();
            }
        }
        Ok(result)
    });
    let call = Call::new(api, "acme.part.list", json!({})).effect(Effect::Read);
    let rows: Vec<Value> = client.stream(call).try_collect().await.map_err(|error| error.kind())?;
    Ok(rows.iter().filter_map(|row| row["id"].as_i64().or(row["number"].as_i64())).collect())
}

#[tokio::test(start_paused = true)]
async fn a_list_in_an_order_of_its_own_loses_no_row_to_a_keyset() {
    for api in [Api::V2, Api::V3] {
        let rows = walk(api, List::KeyedWithOwnOrder, 0..0, Value::Null).await.unwrap();
        assert!(rows.into_iter().eq(1..=ROWS), "{api:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn every_row_comes_once_or_the_walk_fails() {
    let lists = [
        (Api::V2, List::Keyed),
        (Api::V3, List::Keyed),
        (Api::V2, List::Plain),
        (Api::V3, List::Plain),
    ];
    let (mut wrong, mut recovered) = (Vec::new(), 0);
    for ((api, list), nothing) in
        lists.into_iter().flat_map(|list| [(list, json!([])), (list, json!(null))])
    {
        for outage in (2..=4).flat_map(|first| [1, 2, 3, 1000].map(|length| first..first + length))
        {
            match walk(api, list, outage.clone(), nothing.clone()).await {
                Ok(rows) if rows.iter().copied().eq(1..=ROWS) => recovered += 1,
                Err(ErrorKind::Incomplete) => {}
                other => wrong.push(format!(
                    "{api:?} {list:?} {nothing} {outage:?}: {:?}",
                    other.map(|rows| rows.len())
                )),
            }
        }
    }
    assert!(wrong.is_empty() && recovered > 0, "{wrong:#?}");
}
