//! Each way of paging, and what is kept of the caller's request.

use b24::{Api, Call, ErrorKind, Field, Rows};
use b24_api::{catalog, crm, main, note, tasks, v2};
use b24_sandbox::{Sandbox, json};
use serde_json::Value;

use super::{Route, Sort, checkpoints::in_runs, fill, ids, outcome, portal};

fn up_to(last: i64) -> Vec<i64> {
    (1..=last).collect()
}

fn described(api: Api, method: &str, params: Value) -> Call {
    Call::new(api, method, params).described_by(&b24_api::CATALOG)
}

/// Field report 2.
#[tokio::test(start_paused = true)]
async fn an_id_may_have_one_name_going_in_and_another_coming_out() {
    let (portal, client) = portal(Sandbox::builder());
    fill(&portal, "tasks.task", 1..=120);
    let list = v2::tasks::task::List::new().select(|task| task.title());
    let tasks: Vec<_> = client.stream(list).try_collect().await.unwrap();
    assert_eq!(Vec::from_iter(tasks.iter().filter_map(|task| task.id)), up_to(120));
}

/// Field report 4.
#[tokio::test(start_paused = true)]
async fn a_page_smaller_than_the_limit_is_not_the_end() {
    for cap in [50, 20, 1] {
        let (portal, client) = portal(Sandbox::builder().page_cap(cap));
        fill(&portal, "tasks.task", 1..=130);
        let list = || tasks::task::List::new().limit(1000);
        assert_eq!(ids(client.stream(list())).await, up_to(130));
        let by_title = list().order(|task| task.title().asc());
        assert_eq!(ids(client.stream(by_title)).await, Sort::Title.apply(1..=130), "{cap}");
    }
}

/// Field report 5.
#[tokio::test(start_paused = true)]
async fn a_descending_walk_repeats_no_row_at_the_edge_of_a_page() {
    let (portal, client) = portal(Sandbox::builder());
    fill(&portal, "crm.contact", 1..=120);
    let list = v2::crm::contact::List::new().order(|contact| contact.id().desc());
    assert_eq!(ids(client.stream(list)).await, Sort::Down.apply(1..=120));
}

/// Field report 6.
#[tokio::test(start_paused = true)]
async fn rows_are_found_under_any_key_without_a_spec() {
    let (portal, client) = portal(Sandbox::builder().page_cap(30));
    for (entity, api, method, params) in [
        ("tasks.task", Api::V2, "tasks.task.list", json!({ "order": { "ID": "asc" } })),
        ("crm.deal", Api::V2, "crm.item.list", json!({ "entityTypeId": 2, "start": -1 })),
        ("crm.lead", Api::V2, "crm.lead.list", json!({})),
        ("crm.quote", Api::V3, "crm.quote.list", json!({})),
        ("note.collection", Api::V3, "note.collection.list", json!({})),
    ] {
        fill(&portal, entity, 1..=150);
        let stream = || client.stream(Call::new(api, method, &params)).raw();
        assert_eq!(ids(stream()).await, up_to(150), "{method}");
        assert_eq!(in_runs(70, stream).await, up_to(150), "{method}");
    }
}

#[tokio::test(start_paused = true)]
async fn the_filter_and_the_selection_are_the_callers() {
    let (portal, client) = portal(Sandbox::builder().page_cap(50));
    fill(&portal, "crm.deal", 1..=400);
    let list = crm::deal::List::new().select(|deal| deal.title());
    let list = list.filter(|deal| deal.id().between(11, 130) | deal.id().gt(390));
    let rows: Vec<_> = client.stream(list).raw().try_collect().await.unwrap();
    let expected =
        (11..=130).chain(391..=400).map(|id| format!(r#"{{"title":"group {}"}}"#, id % 7));
    assert_eq!(rows, Vec::from_iter(expected));

    let bounded = json!({ "FILTER": { ">ID": 10, "<=ID": 130 }, "SELECT": ["TITLE"], "ORDER": {} });
    assert_eq!(
        ids(client.stream(described(Api::V2, "crm.deal.list", bounded))).await,
        up_to(130)[10..]
    );
    let either = json!({ "entityTypeId": 2, "filter": { "logic": "OR", "0": { "<id": 121 }, "1": { "id": 400 } } });
    let came = ids(client.stream(described(Api::V2, "crm.item.list", either))).await;
    assert_eq!(came, [up_to(120), vec![400]].concat());
    assert_eq!(portal.counts().counting_queries, 0);

    portal.clear_log();
    let nothing = crm::deal::List::new().filter(|deal| deal.id().is_in([]));
    assert_eq!((ids(client.stream(nothing)).await.len(), portal.counts().requests), (0, 0));
}

#[tokio::test(start_paused = true)]
async fn a_value_without_a_query_form_keeps_pages_out_of_batches() {
    let (portal, client) = portal(Sandbox::builder());
    for id in 2..=240 {
        portal.insert("user", json!({ "id": id, "name": "Someone", "active": id % 2 == 1 }));
    }
    let active = Vec::from_iter((1..=240).step_by(2));
    for params in [json!({ "FILTER": { "ACTIVE": true } }), json!({ "ACTIVE": true })] {
        assert_eq!(ids(client.stream(described(Api::V2, "user.get", params))).await, active);
    }
    assert!(portal.requests().iter().all(|request| request.method == "user.get"));
    let newest_first = described(Api::V2, "user.get", json!({ "sort": "ID", "order": "desc" }));
    assert_eq!(ids(client.stream(newest_first)).await, Sort::Down.apply(1..=240));
}

#[tokio::test(start_paused = true)]
async fn the_callers_offset_is_where_the_rows_begin() {
    for route in [Route::Wide, Route::Translated] {
        let (portal, client) = portal(route.builder());
        fill(&portal, "tasks.task", 1..=200);
        let list = tasks::task::List::new;
        assert_eq!(ids(client.stream(list().offset(73))).await, up_to(200)[73..]);
        assert_eq!(ids(client.stream(list().limit(20).page(3))).await, up_to(200)[40..]);
        assert_eq!(ids(client.stream(list().offset(200))).await, [0; 0]);
        let by_title = list().offset(73).order(|task| task.title().asc());
        assert_eq!(ids(client.stream(by_title)).await, Sort::Title.apply(1..=200)[73..]);
        assert_eq!(
            ids(client.stream(v2::tasks::task::List::new().start(100))).await,
            up_to(200)[100..]
        );
    }
}

#[tokio::test(start_paused = true)]
async fn offsets_stay_multiples_of_the_limit_where_the_method_insists() {
    let (portal, client) = portal(Sandbox::builder());
    for id in 1..=1000 {
        portal.insert(
            "catalog.product",
            json!({ "id": id, "iblockId": 3, "name": format!("{}", id % 7) }),
        );
    }
    let list =
        || catalog::product::List::new().select(|it| it.id()).filter(|it| it.iblock_id().eq(3));
    assert_eq!(ids(client.stream(list())).await, up_to(1000));
    assert_eq!(portal.counts().requests, 2);
    let by_name = list().order(|_| Field::<_, String, _, _>::unchecked("name").asc());
    assert_eq!(ids(client.stream(by_name)).await, Sort::Title.apply(1..=1000));
}

#[tokio::test(start_paused = true)]
async fn numbered_pages_and_plain_starts() {
    for rows in [100, 130] {
        let (portal, client) = portal(Sandbox::builder());
        fill(&portal, "tasks.task", [7]);
        for id in 1..=rows {
            portal.insert("task.elapseditem", json!({ "id": id, "taskId": 7, "seconds": 60 }));
            portal.insert("department", json!({ "id": id, "name": "Sales" }));
        }
        let times = || client.stream(v2::task::elapsed_item::GetList::new(7)).raw();
        assert_eq!(in_runs(70, times).await, up_to(rows));
        assert_eq!(ids(client.stream(v2::department::Get::new())).await, up_to(rows));
    }
}

#[tokio::test(start_paused = true)]
async fn both_dialects_of_cursor() {
    let (portal, client) = portal(Sandbox::builder().page_cap(20));
    fill(&portal, "note.collection", 1..=70);
    assert_eq!(in_runs(27, || client.stream(note::collection::List::new()).raw()).await, up_to(70));

    portal.register(b24_sandbox::Api::V3, "call.followup.list", |_, call| {
        let after = call.params()["pagination"]["afterCursor"]["id"].as_i64().unwrap_or(0);
        let last = (after + 20).min(70);
        let items = Vec::from_iter((after + 1..=last).map(|id| json!({ "id": id })));
        Ok(json!({ "items": items, "hasMore": last < 70, "afterCursor": { "id": last } }))
    });
    let calls = || client.stream(described(Api::V3, "call.followup.list", json!({}))).raw();
    assert_eq!(in_runs(27, calls).await, up_to(70));
}

#[tokio::test(start_paused = true)]
async fn a_tail_keeps_rows_that_share_a_value_at_the_edge_of_a_page() {
    let (portal, client) = portal(Sandbox::builder().page_cap(20));
    for id in 1..=70 {
        let time = format!("2026-03-01T10:00:{:02}+03:00", id / 8);
        portal.insert("main.eventlog", json!({ "id": id, "timestampX": time }));
    }
    let tail = main::eventlog::Tail::new;
    assert_eq!(in_runs(27, || client.stream(tail()).raw()).await, up_to(70));
    assert_eq!(
        ids(client.stream(tail().cursor(|it| it.id().before(61)))).await,
        Sort::Down.apply(1..=60)
    );

    let since = || {
        tail()
            .select(|it| it.id())
            .cursor(|it| it.timestamp_x().after(b24::jiff::Timestamp::UNIX_EPOCH))
    };
    assert_eq!(in_runs(27, || client.stream(since()).raw()).await, up_to(70));
    let (_, error) = outcome(client.stream(since().limit(5))).await;
    assert_eq!(error.unwrap().kind(), ErrorKind::Incomplete);
}

#[test]
fn a_stream_can_be_moved_anywhere() {
    fn is_portable<T: Send + Unpin + 'static>() {}
    is_portable::<Rows<b24_api::model::tasks::Task>>();
}
