use std::time::Duration;

use b24::{Api, Client, ErrorKind, Plan, Prepared};
use b24_api::tasks::task;
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::in_process;
use serde_json::Value;
use tokio::time::{Instant, timeout};

use super::{add_deal, add_task, portal, seconds};

const SAMPLE: &str = include_str!("../../samples/prepared-1.json");

fn queued<R>(prepared: &Prepared<R>) -> Prepared<R> {
    serde_json::from_str(&serde_json::to_string(prepared).unwrap()).unwrap()
}

fn vouching(portal: &Sandbox) -> Client {
    in_process(portal).plan(Plan::standard().honours_idempotency_keys()).build().unwrap()
}

#[tokio::test(start_paused = true)]
async fn the_first_format_is_still_read_written_and_sent_byte_for_byte() {
    let portal = portal();
    let (client, sample) = (vouching(&portal), serde_json::from_str::<Value>(SAMPLE).unwrap());
    let prepared: Prepared<task::Add> = serde_json::from_str(SAMPLE).unwrap();
    assert_eq!(serde_json::to_value(&prepared).unwrap(), sample);
    assert_eq!(client.send_prepared(&prepared).await.unwrap().title.as_deref(), Some("Stored"));
    let request = &portal.requests()[0];
    assert_eq!(request.body, sample["body"].as_str().unwrap());
    assert_eq!(request.header("idempotency-key"), Some("order-17"));

    let too_old = client.resend_prepared(&prepared, seconds(100)).await.unwrap_err();
    assert_eq!(too_old.kind(), ErrorKind::UnknownFate);
    let newer = serde_json::from_str::<Prepared<task::Add>>(&SAMPLE.replacen('1', "2", 1));
    assert!(newer.unwrap_err().to_string().contains("version 2"));
}

#[tokio::test(start_paused = true)]
async fn a_job_whose_worker_died_mid_call_writes_once() {
    let portal = portal();
    let producer = in_process(&portal).build().unwrap();
    producer.send(add_task("shows that keys are honoured")).await.unwrap();
    let job = queued(&producer.prepare(add_task("once")).unwrap());
    let secret = portal.webhook_url().split('/').nth_back(1).unwrap().to_owned();
    assert!(!serde_json::to_string(&job).unwrap().contains(&secret));

    portal.fail_next(Fault::DelayAfter(seconds(55)));
    let (first, second) =
        (in_process(&portal).build().unwrap(), in_process(&portal).build().unwrap());
    timeout(seconds(1), first.send_prepared(&job)).await.unwrap_err();
    let task = second.resend_prepared(&job, Duration::ZERO).await.unwrap();
    assert_eq!(
        (task.id, portal.rows("tasks.task").len(), portal.counts().replays),
        (Some(2), 2, 1)
    );

    let started = Instant::now();
    assert_eq!(second.resend_prepared(&job, seconds(300)).await.unwrap().id, Some(2));
    assert_eq!(started.elapsed(), Duration::ZERO);
}

#[tokio::test(start_paused = true)]
async fn a_redelivery_that_could_write_twice_is_refused() {
    let portal = portal();
    let (stranger, client) = (in_process(&portal).build().unwrap(), vouching(&portal));
    let (task, deal) =
        (stranger.prepare(add_task("a")).unwrap(), client.prepare(add_deal("b")).unwrap());
    for error in [
        stranger.resend_prepared(&task, seconds(100)).await.unwrap_err(),
        client.resend_prepared(&deal, seconds(100)).await.unwrap_err(),
        client.pinned(Api::V2).resend_prepared(&task, seconds(100)).await.unwrap_err(),
    ] {
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::UnknownFate, true), "{error}");
    }
    assert_eq!((portal.runs("tasks.task.add"), portal.runs("crm.deal.add")), (0, 0));
}

#[tokio::test(start_paused = true)]
async fn a_stored_call_goes_through_the_fallback_but_only_once() {
    let portal = Sandbox::builder().without_v3().build().unwrap();
    let client = vouching(&portal);
    let add = queued(&client.prepare(add_task("classic")).unwrap());
    let id = client.send_prepared(&add).await.unwrap().id.unwrap();
    let again = vouching(&portal).resend_prepared(&add, seconds(100)).await.unwrap_err();
    assert_eq!((again.kind(), portal.rows("tasks.task").len()), (ErrorKind::UnknownFate, 1));

    portal.insert("tasks.task", json!({"title": "other"}));
    let list = task::List::new().select(|t| t.title()).filter(|t| t.id().eq(id));
    let page =
        client.resend_prepared(&queued(&client.prepare(list).unwrap()), Duration::ZERO).await;
    let titles: Vec<_> = page.unwrap().items.into_iter().map(|task| task.title.unwrap()).collect();
    assert_eq!(titles, ["classic"]);
}

#[tokio::test(start_paused = true)]
async fn a_filter_that_matches_nothing_stays_so() {
    let portal = portal();
    let client = vouching(&portal);
    let list = client.prepare(task::List::new().filter(|t| t.id().is_in([0_i64; 0]))).unwrap();
    assert!(client.send_prepared(&queued(&list)).await.unwrap().items.is_empty());
    assert_eq!(portal.counts().requests, 0);
}

#[tokio::test(start_paused = true)]
async fn the_user_may_give_the_key() {
    let portal = portal();
    let client = vouching(&portal);
    let keyed = |key: &str| client.prepare(add_task("once")).unwrap().with_key(key);
    for _ in 0..2 {
        assert_eq!(client.send_prepared(&keyed("order 17").unwrap()).await.unwrap().id, Some(1));
    }
    for key in ["", " a", "a\r\nb", "заказ", &"k".repeat(256)] {
        assert_eq!(keyed(key).unwrap_err().kind(), ErrorKind::InvalidRequest);
    }
    assert!(client.prepare(add_deal("classic")).unwrap().with_key("a").is_err());
}
