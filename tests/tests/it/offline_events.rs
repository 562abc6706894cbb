//! The offline queue delivers at least once.

use std::{collections::BTreeSet, future::ready, time::Duration};

use b24::{
    Api, Client,
    events::{EventKind, OfflineEvent, OfflineQueue},
};
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::in_process_app;

async fn portal_with_events(deals: i64) -> (Sandbox, Client) {
    let portal = Sandbox::builder().seed(3).build().unwrap();
    let app = in_process_app(&portal);
    let client = app
        .client_from(app.exchange_code(portal.authorization_code(), None).await.unwrap())
        .unwrap();
    client
        .call(Api::V2, "event.bind", json!({"event": "ONCRMDEALADD", "event_type": "offline"}))
        .await
        .unwrap();
    (1..=deals).for_each(|id| portal.raise_event("ONCRMDEALADD", &json!({"FIELDS": {"ID": id}})));
    (portal, client)
}

fn deal(event: &OfflineEvent) -> i64 {
    let EventKind::Crm { id, .. } = event.kind() else { panic!("{event:?}") };
    id
}

async fn drain_into(queue: &OfflineQueue, seen: &mut Vec<i64>) -> b24::Result<usize> {
    let note = |event| {
        seen.push(deal(&event));
        ready(Ok::<(), ()>(()))
    };
    queue.drain(note).await.map(|drained| drained.handled)
}

#[tokio::test(start_paused = true)]
async fn a_crashed_consumer_loses_nothing() {
    let (_portal, client) = portal_with_events(200).await;
    let stall_at_150 = |event| async move {
        if deal(&event) == 150 {
            std::future::pending::<()>().await;
        }
        Ok::<(), ()>(())
    };
    let crashing = OfflineQueue::new(client.clone()).page_size(80);
    tokio::time::timeout(Duration::from_secs(600), crashing.drain(stall_at_150)).await.unwrap_err();

    let (queue, mut seen) = (OfflineQueue::new(client), Vec::new());
    drain_into(&queue, &mut seen).await.unwrap();
    assert_eq!(seen, (81..=200).collect::<Vec<_>>());
    assert_eq!(drain_into(&queue, &mut seen).await.unwrap(), 0);
}

#[tokio::test(start_paused = true)]
async fn failed_events_wait_for_a_replay() {
    let (_portal, client) = portal_with_events(9).await;
    let queue = OfflineQueue::new(client).page_size(2);
    let passing = |limit| move |event| ready(if deal(&event) > limit { Ok(()) } else { Err(()) });

    let first = queue.drain(passing(5)).await.unwrap();
    assert_eq!((first.handled, first.failed), (4, 5));
    assert_eq!(queue.drain(passing(0)).await.unwrap().handled, 0);
    let replay = queue.replay_failed(passing(3)).await.unwrap();
    assert_eq!((replay.handled, replay.failed), (2, 3));
    assert_eq!(queue.replay_failed(passing(0)).await.unwrap().handled, 3);
}

#[tokio::test(start_paused = true)]
async fn lost_replies_lose_no_event() {
    let (portal, client) = portal_with_events(300).await;
    portal.fail_randomly(0.3, Fault::DropAfter);
    let (queue, mut seen) = (OfflineQueue::new(client).page_size(10), Vec::new());
    let mut failures = 0;
    while drain_into(&queue, &mut seen).await.is_err() {
        failures += 1;
        assert!(failures < 200);
    }
    assert!(failures > 0);
    assert_eq!(BTreeSet::from_iter(seen), (1..=300).collect());
}
