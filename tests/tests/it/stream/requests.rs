//! What a walk costs, as the portal counts it.

use b24::{Api, Call};
use b24_sandbox::{Counts, json};

use super::{Route, Sort, checkpoints::in_runs, fill, ids, portal};

async fn cost(route: Route, all: &[i64]) -> Counts {
    let (portal, client) = portal(route.builder());
    fill(&portal, route.entity(), all.iter().copied());
    assert_eq!(ids(route.stream(&client, Sort::Up)).await, all, "{route:?}");
    let counts = portal.counts();
    println!(
        "{route:?}, {} rows: {} requests, {} commands",
        all.len(),
        counts.requests,
        counts.commands
    );
    assert_eq!(counts.counting_queries, 0);
    counts
}

fn dense(rows: i64) -> Vec<i64> {
    (1..=rows).collect()
}

fn sparse(rows: i64) -> Vec<i64> {
    let mut random = fastrand::Rng::with_seed(6);
    (0..rows).map(|index| index * 40 + random.i64(1..=40)).collect()
}

/// Both ends suggest a short list.
fn clustered(rows: i64) -> Vec<i64> {
    let gap = |index| if index < 60 || index > rows - 60 { 100_000 } else { 1 };
    (0..rows).scan(0, |id, index| Some(*id + gap(index)).inspect(|next| *id = *next)).collect()
}

#[tokio::test(start_paused = true)]
async fn twenty_thousand_classic_rows_take_ten_requests_at_most() {
    for all in [dense(20_000), sparse(20_000), clustered(20_000), dense(19_987), sparse(19_987)] {
        assert!(cost(Route::Classic, &all).await.requests <= 10);
    }
}

#[tokio::test(start_paused = true)]
async fn twenty_thousand_capped_rows_take_twelve_requests_at_most() {
    for all in [dense(20_000), clustered(20_000), sparse(19_987)] {
        assert!(cost(Route::Capped, &all).await.requests <= 12);
    }
    assert!(cost(Route::Wide, &dense(20_000)).await.requests <= 8);
}

#[tokio::test(start_paused = true)]
async fn a_portal_without_v3_costs_one_request_more() {
    assert!(cost(Route::Translated, &dense(5000)).await.requests <= 4);
}

#[tokio::test(start_paused = true)]
async fn a_short_list_takes_two_cheap_requests_at_most() {
    for route in [Route::Classic, Route::Items, Route::ClassicTasks, Route::Capped, Route::Wide] {
        for (rows, requests, commands) in
            [(0, 1, 2), (1, 1, 2), (50, 1, 2), (51, 2, 4), (130, 2, 7)]
        {
            let counts = cost(route, &sparse(rows)).await;
            assert!(counts.requests <= requests && counts.commands <= commands, "{counts:?}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_capped_walk_fetches_little_more_than_it_yields() {
    let (portal, client) = portal(Route::Classic.builder());
    fill(&portal, "crm.deal", 1..=3000);
    for (rows, commands) in [(0, 0), (10, 1), (120, 4)] {
        portal.clear_log();
        assert_eq!(
            ids(Route::Classic.stream(&client, Sort::Up).take(rows)).await,
            dense(rows as i64)
        );
        assert_eq!(portal.counts().commands, commands);
    }
}

#[tokio::test(start_paused = true)]
async fn a_long_list_without_a_spec_is_walked_by_key_only_where_that_is_proved() {
    let (portal, client) = portal(Route::Classic.builder());
    for (entity, method) in [("crm.deal", "crm.deal.list"), ("tasks.task", "tasks.task.list")] {
        fill(&portal, entity, 1..=2000);
        let stream =
            || client.stream(Call::new(Api::V2, method, json!({ "select": ["ID"] }))).raw();
        portal.clear_log();
        assert_eq!(ids(stream()).await, dense(2000));
        let counts = portal.counts();
        assert!(counts.requests == 3 && counts.counting_queries <= 3, "{counts:?}");
        assert_eq!(in_runs(1234, stream).await, dense(2000));
    }
    // The first ignores a filter, and the second would forget `ACTIVE` if it got one.
    for id in 1..=300 {
        portal.insert("department", json!({ "id": id, "name": "Sales" }));
        portal.insert("user", json!({ "id": id + 1, "name": "Someone", "active": id < 300 }));
    }
    for (method, params) in [("department.get", json!({})), ("user.get", json!({ "ACTIVE": "Y" }))]
    {
        assert_eq!(ids(client.stream(Call::new(Api::V2, method, params))).await, dense(300));
    }
}
