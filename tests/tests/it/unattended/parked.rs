//! No call waits for another one to be polled. Every client here is on the default plan.

use std::{pin::Pin, sync::Mutex, time::Duration};

use b24::{
    Api, Client, ErrorKind,
    limit::MemoryLimiter,
    oauth::{MemoryStore, TokenKey, TokenStore},
    transport::{Body, Bytes, Sending, Transport, http},
};
use b24_api::tasks::task;
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::{RemoteStore, in_process, sandbox_app, sandbox_tokens};
use futures_util::{StreamExt, future::join_all, stream};
use tokio::time::{Instant, sleep, timeout};

use super::{Scripted, add_deal, read, reply, seconds};

const LATENCY: Duration = Duration::from_millis(120);

fn standard() -> b24_sandbox::Builder {
    Sandbox::builder().rate_limit(50, 2.0).latency(LATENCY)
}

fn with_tasks(builder: b24_sandbox::Builder, count: usize) -> Sandbox {
    let portal = builder.build().unwrap();
    (0..count).for_each(|_| _ = portal.insert("tasks.task", json!({"title": "known"})));
    portal
}

/// Polls `work` for a while, and returns it unfinished.
async fn park<F: Future>(work: F, after: Duration) -> Pin<Box<F>> {
    let mut work = Box::pin(work);
    assert!(timeout(after, &mut work).await.is_err(), "it finished before it was parked");
    work
}

#[tokio::test(start_paused = true)]
async fn a_call_in_the_body_of_a_buffered_loop_goes_at_the_buckets_rate() {
    for (calls, width, is_shared) in [(40, 8, false), (40, 8, true), (400, 300, false)] {
        let portal = with_tasks(standard(), 1);
        let builder = in_process(&portal);
        let builder = if is_shared { builder.limiter(MemoryLimiter::new()) } else { builder };
        let (client, started) = (builder.build().unwrap(), Instant::now());
        let gets = stream::iter(0..calls).map(|_| client.send(task::Get::new(1)));
        let mut gets = gets.buffer_unordered(width);
        while let Some(task) = timeout(seconds(600), gets.next()).await.unwrap() {
            task.unwrap();
            timeout(seconds(600), client.send(read())).await.unwrap().unwrap();
        }
        assert_eq!((portal.counts().requests, portal.counts().refusals), (2 * calls, 0));
        println!("{calls} of width {width}: {:?}", started.elapsed());
        assert!(started.elapsed() <= seconds(calls - 23), "{:?}", started.elapsed());
    }
}

#[tokio::test(start_paused = true)]
async fn a_thousand_parked_calls_cost_another_under_a_second_and_keep_their_order() {
    let script = Scripted::new(|_| reply(200, json!({"result": 1})));
    let client = script.builder("a.example").build().unwrap();
    let numbered = (0..1000).map(|number| client.call(Api::V2, "a.b", [number]));
    let parked = park(join_all(numbered), seconds(1)).await;
    timeout(seconds(1), client.send(read())).await.unwrap().unwrap();
    parked.await;
    let seen = script.seen.lock().unwrap();
    let numbers =
        seen.iter().filter_map(|sent| serde_json::from_slice::<[u32; 1]>(sent.body()).ok());
    assert!(numbers.eq((0..1000).map(|number| [number])));
}

#[tokio::test(start_paused = true)]
async fn a_parked_call_holds_up_no_other_of_a_blocked_method() {
    // The first is parked while it waits out the block, or while its trial request is in flight.
    for parked_after in [seconds(1), seconds(10)] {
        let portal = standard().build().unwrap();
        let client = in_process(&portal).build().unwrap();
        portal.fail_next(Fault::OperatingLimit);
        portal.fail_next(Fault::DelayBefore(seconds(30)));
        let first = park(client.send(read()), parked_after).await;
        portal.clear_faults();
        timeout(seconds(5), client.send(read())).await.unwrap().unwrap();
        first.await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn a_parked_probe_holds_up_no_other() {
    let portal = with_tasks(standard().without_v3(), 1);
    let client = in_process(&portal).build().unwrap();
    let probes = (0..3).map(|_| client.send(task::Get::new(1)));
    let parked = park(join_all(probes), LATENCY / 2).await;
    timeout(seconds(1), client.send(task::Get::new(1))).await.unwrap().unwrap();
    assert!(parked.await.iter().all(Result::is_ok));
}

#[tokio::test(start_paused = true)]
async fn parked_work_on_the_tokens_holds_up_no_other() {
    let (portal, server) = (standard().build().unwrap(), MemoryStore::new());
    let app = sandbox_app(&portal, in_process(&portal)).store(RemoteStore::new(&server));
    let (app, key) = (app.build().unwrap(), TokenKey::portal(portal.app().member_id));
    let tokens = sandbox_tokens(&portal);
    let _saving = park(app.save(&key, &tokens), Duration::from_millis(7)).await;
    sleep(seconds(1)).await;
    let client = app.client(&key).await.unwrap();

    portal.expire_access_tokens();
    let renewing = park(join_all((0..3).map(|_| client.send(read()))), LATENCY * 3 / 2).await;
    sleep(seconds(1)).await;
    let held = server.lock(&key).await.unwrap();
    let _locking = park(server.lock(&key), seconds(1)).await;
    drop(held);
    portal.expire_access_tokens();
    timeout(seconds(1), client.send(read())).await.unwrap().unwrap();
    assert!(renewing.await.iter().all(Result::is_ok));
    assert_eq!((portal.counts().refreshes, portal.counts().failed_grants), (2, 0));
}

#[tokio::test(start_paused = true)]
async fn a_write_that_is_parked_past_its_timeout_still_gets_its_reply() {
    struct Slow;
    impl Transport for Slow {
        fn send(&self, _: http::Request<Bytes>) -> Sending<'_> {
            let pieces = stream::iter([r#"{"result""#, ":7}"]).then(|piece| async move {
                sleep(LATENCY).await;
                Ok::<_, std::io::Error>(Bytes::from(piece))
            });
            Box::pin(async { Ok(http::Response::new(Body::from_stream(pieces))) })
        }
    }
    let client = Client::builder().webhook("https://a.example/rest/1/secret/").transport(Slow);
    let client = client.build().unwrap();
    let write = park(client.send(add_deal("a")), LATENCY / 2).await;
    sleep(seconds(600)).await;
    assert_eq!(write.await.unwrap(), 7);
}

type Job<'a> = Pin<Box<dyn Future<Output = ()> + 'a>>;

const TASKS: usize = 120;

/// A call, a batch or a stream, which checks its own answer. `written` gets the title of each write that succeeds.
fn job<'a>(
    client: &'a Client,
    kind: u8,
    title: String,
    written: &'a Mutex<Vec<String>>,
) -> Job<'a> {
    Box::pin(async move {
        let outcome = async {
            match kind {
                0 => assert_eq!(client.send(task::Get::new(1)).await?.id, Some(1)),
                1 => {
                    client.send(add_deal(&title)).await?;
                    written.lock().unwrap().push(title);
                }
                2 => {
                    let mut batch = client.batch();
                    (1..60).for_each(|id| drop(batch.add(task::Get::new(id))));
                    batch.send().await.check()?;
                }
                3 => {
                    let rows = client.stream(task::List::new().select(|task| task.id()));
                    assert_eq!(rows.try_collect::<Vec<_>>().await?.len(), TASKS);
                }
                _ => drop(join_all((0..30).map(|_| client.send(read()))).await),
            }
            Ok::<_, b24::Error>(())
        };
        // A call that is parked across several refreshes meets a dead token each time.
        if let Err(error) = outcome.await {
            assert_eq!(error.kind(), ErrorKind::Unauthorized, "{error:?}");
        }
    })
}

#[tokio::test(start_paused = true)]
async fn whatever_is_parked_or_dropped_a_polled_call_goes_soon_and_the_rest_resume() {
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        fastrand::seed(seed);
        let builder = standard().seed(seed);
        let portal = with_tasks(if seed % 3 == 0 { builder.without_v3() } else { builder }, TASKS);
        let settings = in_process(&portal).limiter(MemoryLimiter::new());
        let app = sandbox_app(&portal, settings).store(RemoteStore::new(&MemoryStore::new()));
        let (app, key) = (app.build().unwrap(), TokenKey::portal(portal.app().member_id));
        app.save(&key, &sandbox_tokens(&portal)).await.unwrap();
        let client = match seed % 2 {
            0 => in_process(&portal).build().unwrap(),
            _ => app.client(&key).await.unwrap(),
        };
        let (written, mut parked) = (Mutex::default(), Vec::<Job>::new());
        for step in 0..150 {
            match random.u8(..20) {
                0..8 => parked.push(job(&client, random.u8(..5), step.to_string(), &written)),
                8 | 9 if !parked.is_empty() => {
                    drop(parked.swap_remove(random.usize(..parked.len())))
                }
                10 => portal.fail_next_to("profile", Fault::OperatingLimit),
                11 if random.u8(..4) == 0 => portal.expire_access_tokens(),
                12 => sleep(seconds(random.u64(..100))).await,
                13..16 => {
                    // Nothing else is polled meanwhile, so it waits only for the bucket, a block or a refresh.
                    let alone = job(&client, 0, String::new(), &written);
                    assert!(timeout(seconds(10), alone).await.is_ok(), "seed {seed}, step {step}");
                }
                _ => {}
            }
            if !parked.is_empty() {
                let (index, time) = (random.usize(..parked.len()), random.u64(..400));
                if timeout(Duration::from_millis(time), &mut parked[index]).await.is_ok() {
                    drop(parked.swap_remove(index));
                }
            }
        }
        assert!(timeout(seconds(1800), join_all(parked)).await.is_ok(), "seed {seed}");
        let rows = portal.rows("crm.deal");
        let times = |title: &str| rows.iter().filter(|row| row["title"] == title).count();
        assert!(written.lock().unwrap().iter().all(|title| times(title) == 1), "seed {seed}");
        assert!(rows.iter().all(|row| times(row["title"].as_str().unwrap()) == 1), "seed {seed}");
        assert_eq!(portal.counts().failed_grants, 0, "seed {seed}");
    }
}
