//! Stopping and going on.

use std::time::Duration;

use b24::{Checkpoint, ErrorKind, Rows};
use b24_api::{crm, v2};
use b24_sandbox::{Sandbox, json};

use super::{Route, Sort, fill, id_of, ids, portal};

/// Reads the whole list in runs of `step` rows, with the checkpoint stored as text between them.
pub(super) async fn in_runs(step: usize, start: impl Fn() -> Rows<String>) -> Vec<i64> {
    let (mut came, mut saved) = (Vec::new(), serde_json::to_string(&start().checkpoint()).unwrap());
    loop {
        let checkpoint: Checkpoint = serde_json::from_str(&saved).unwrap();
        assert_eq!(checkpoint.rows(), came.len() as u64);
        let mut rows = start().resume(&checkpoint).unwrap();
        for _ in 0..step {
            let Some(row) = rows.try_next().await.unwrap() else { return came };
            came.push(id_of(&row));
        }
        saved = serde_json::to_string(&rows.checkpoint()).unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn a_checkpoint_is_exact_to_the_row() {
    for route in Route::ALL {
        let (portal, client) = portal(route.builder());
        fill(&portal, route.entity(), 1..=400);
        for (sort, step) in
            [(Sort::Up, 133), (Sort::Down, 100), (Sort::Title, 133), (Sort::Title, 100)]
        {
            let came = in_runs(step, || route.stream(&client, sort)).await;
            assert!(came == sort.apply(1..=400), "{route:?} {sort:?} {step}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn an_offset_checkpoint_finds_its_place_after_deletes_or_says_that_it_cannot() {
    for route in [Route::Classic, Route::Capped] {
        let (portal, client) = portal(route.builder());
        fill(&portal, "crm.deal", 1..=600);
        let (all, mut rows) = (Sort::Title.apply(1..=600), route.stream(&client, Sort::Title));
        for _ in 0..400 {
            rows.try_next().await.unwrap();
        }
        let rest = || route.stream(&client, Sort::Title).resume(&rows.checkpoint()).unwrap();
        all[..170].iter().for_each(|&id| assert!(portal.remove("crm.deal", id)));
        assert_eq!(ids(rest()).await, all[400..]);
        all[170..400].iter().for_each(|&id| assert!(portal.remove("crm.deal", id)));
        assert_eq!(rest().try_next().await.unwrap_err().kind(), ErrorKind::Incomplete);
    }
}

#[tokio::test(start_paused = true)]
async fn a_stored_checkpoint_is_read_by_its_own_request_alone() {
    let (portal, client) = portal(Sandbox::builder());
    fill(&portal, "crm.deal", 1..=5);
    let list = || crm::deal::List::new().filter(|deal| deal.id().is_in([5, 1, 4]));
    let stored = json!({ "version": 1, "request": 7_835_216_967_221_228_u64, "rows": 1, "position": { "after": 1 } });
    let mut rows = client.stream(list());
    rows.try_next().await.unwrap();
    assert_eq!(json!(rows.checkpoint()), stored);

    let checkpoint: Checkpoint = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(ids(client.stream(list()).resume(&checkpoint).unwrap()).await, [4, 5]);
    let narrower = list().filter(|deal| deal.id().gt(4));
    assert_eq!(
        client.stream(narrower).resume(&checkpoint).unwrap_err().kind(),
        ErrorKind::InvalidRequest
    );
    let later = stored.to_string().replace(r#""version":1"#, r#""version":2"#);
    assert!(
        serde_json::from_str::<Checkpoint>(&later).unwrap_err().to_string().contains("version 2")
    );
}

#[tokio::test(start_paused = true)]
async fn a_dropped_future_loses_no_row_and_repeats_no_request() {
    let (portal, client) = portal(Sandbox::builder().latency(Duration::from_secs(1)));
    fill(&portal, "crm.deal", 1..=130);
    let mut rows = client.stream(v2::crm::deal::List::new());
    let impatient = tokio::spawn(async move {
        let (mut pages, mut timeouts) = (Vec::new(), 0);
        loop {
            match tokio::time::timeout(Duration::from_millis(300), rows.next_page()).await {
                Ok(Ok(Some(page))) => pages.push(page.len()),
                Ok(end) => return (pages, timeouts, end.is_ok()),
                Err(_) => timeouts += 1,
            }
        }
    });
    assert_eq!(impatient.await.unwrap(), (vec![50, 80], 6, true));
    assert_eq!(portal.counts().requests, 2);
}

#[test]
fn every_stored_position_stays_readable() {
    for position in [
        json!("start"),
        json!({ "after": 7 }),
        json!({ "offset": { "offset": 50, "first": 11, "recent": [11, 12] } }),
        json!({ "page": { "cursor": { "id": 9 }, "seen": [13] } }),
    ] {
        let stored = json!({ "version": 1, "request": 5, "rows": 2, "position": position });
        assert_eq!(json!(serde_json::from_value::<Checkpoint>(stored.clone()).unwrap()), stored);
    }
}
