use std::time::Duration;

use b24::{
    Api, Call, Client, ErrorKind, Pending, Plan, Retry,
    limit::{Bucket, Limiter, MemoryLimiter},
};
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::{in_process, in_process_app, sandbox_tokens};
use futures_util::future::join_all;
use tokio::time::{Instant, sleep, timeout};

use super::{Scripted, portal, read, reply, seconds};

fn standard() -> Sandbox {
    Sandbox::builder().rate_limit(50, 2.0).latency(Duration::from_millis(120)).build().unwrap()
}

/// Keeps `clients` as busy as they let themselves be.
async fn saturate(clients: &[Client], time: Duration) {
    let tasks = clients.iter().cycle().take(16).map(|client| async {
        loop {
            client.send(read()).await.unwrap();
        }
    });
    timeout(time, join_all(tasks)).await.unwrap_err();
}

#[tokio::test(start_paused = true)]
async fn a_saturated_client_gets_98_percent_of_the_rate_and_no_refusal() {
    for (plan, burst, rate) in [(Plan::default(), 50, 2.0), (Plan::enterprise(), 250, 5.0)] {
        let builder = Sandbox::builder().latency(Duration::from_millis(120));
        let portal = builder.rate_limit(burst, rate).build().unwrap();
        let client = in_process(&portal).plan(plan).build().unwrap();
        saturate(std::slice::from_ref(&client), seconds(120)).await;
        let (counts, permitted) = (portal.counts(), f64::from(burst) + 120.0 * rate);
        println!("{} of {permitted}", counts.requests);
        assert!(counts.requests as f64 >= 0.98 * permitted, "{counts:?}");
        assert_eq!((counts.refusals, client.usage().requests), (0, counts.requests));
    }
}

#[tokio::test(start_paused = true)]
async fn the_burst_goes_at_once_and_self_hosted_is_not_paced() {
    let script = Scripted::new(|_| reply(200, json!({"result": 1})));
    for (plan, calls) in [(Plan::standard(), 49), ("self-hosted".parse().unwrap(), 1000)] {
        let (client, started) =
            (script.builder("a.example").plan(plan).build().unwrap(), Instant::now());
        join_all((0..calls).map(|_| async { client.send(read()).await.unwrap() })).await;
        assert_eq!(started.elapsed(), Duration::ZERO);
    }
    for plan in [Plan::standard().bucket(0, 2.0), Plan::standard().bucket(5, f64::NAN)] {
        assert_eq!(
            script.builder("a.example").plan(plan).build().unwrap_err().kind(),
            ErrorKind::Config
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_client_makes_room_for_a_neighbour_and_takes_it_back() {
    let portal = standard();
    let clients = [in_process(&portal).build().unwrap()];
    let neighbour = async {
        for _ in 0..600 {
            portal.fill_bucket(1);
            sleep(seconds(1)).await;
        }
    };
    tokio::join!(neighbour, saturate(&clients, seconds(600)));
    let counts = portal.counts();
    println!("{counts:?}");
    assert!(counts.commands >= 540 && counts.refusals * 20 < counts.commands, "{counts:?}");
    assert_eq!(clients[0].usage().refusals, counts.refusals);
    saturate(&clients, seconds(120)).await;
    assert_eq!(clients[0].usage().rate, Some(2.0));
}

#[tokio::test(start_paused = true)]
async fn clients_share_a_bucket_through_a_limiter_or_an_app() {
    let (portal, limiter) = (standard(), MemoryLimiter::new());
    let clients = [(); 4].map(|()| in_process(&portal).limiter(limiter.clone()).build().unwrap());
    saturate(&clients, seconds(60)).await;
    sleep(seconds(30)).await;
    let app = in_process_app(&portal);
    saturate(&[(); 4].map(|()| app.client_from(sandbox_tokens(&portal)).unwrap()), seconds(60))
        .await;
    assert_eq!(portal.counts().refusals, 0);
    assert!(portal.counts().requests > 330);
}

#[tokio::test(start_paused = true)]
async fn a_client_paces_itself_when_its_limiter_hangs() {
    struct Hung;
    impl Limiter for Hung {
        fn take<'a>(&'a self, _: &'a Bucket) -> Pending<'a, Duration> {
            Box::pin(std::future::pending())
        }
        fn fill<'a>(&'a self, _: &'a Bucket) -> Pending<'a, ()> {
            Box::pin(std::future::pending())
        }
    }
    let portal = standard();
    saturate(&[in_process(&portal).limiter(Hung).build().unwrap()], seconds(60)).await;
    assert!(portal.counts().requests > 150 && portal.counts().refusals == 0);
}

#[tokio::test(start_paused = true)]
async fn dropped_calls_keep_no_place_in_the_queue() {
    let client = in_process(&standard()).build().unwrap();
    timeout(seconds(1), join_all((0..2000).map(|_| client.send(read())))).await.unwrap_err();
    timeout(seconds(1), client.send(read())).await.unwrap().unwrap();
}

/// A portal on which each `crm.item.update` costs `cost`.
fn costly(cost: Duration, ceiling: u64) -> Sandbox {
    let builder = Sandbox::builder().rate_limit(50, 2.0).latency(cost);
    let builder = builder.operating_limit(seconds(ceiling)).method_cost("crm.item.update", cost);
    // The portal's clock is years from ours.
    let portal = builder.starts_at("2031-05-05T10:00:17Z".parse().unwrap()).build().unwrap();
    portal.insert("crm.deal", json!({"id": 1, "title": "a"}));
    portal
}

fn update() -> Call {
    Call::new(
        Api::V2,
        "crm.item.update",
        json!({"entityTypeId": 2, "id": 1, "fields": {"title": "b"}}),
    )
}

/// Field report 11.
#[tokio::test(start_paused = true)]
async fn thousands_of_updates_slow_down_before_the_block() {
    for (cost, updates) in [(Duration::from_millis(600), 2000), (seconds(5), 300)] {
        let portal = costly(cost, 420);
        let (client, started) = (in_process(&portal).build().unwrap(), Instant::now());
        let job = (0..8).map(|_| async {
            for _ in 0..updates / 8 {
                client.send(update()).await.unwrap();
            }
        });
        join_all(job).await;
        let done = updates / 8 * 8;
        assert_eq!((portal.runs("crm.item.update"), portal.counts().refusals), (done.into(), 0));
        let windows = (cost * done).div_duration_f64(seconds(420)).ceil();
        println!("{:?} for {windows} windows", started.elapsed());
        assert!(started.elapsed() < seconds(600).mul_f64(windows), "{:?}", started.elapsed());
    }
}

#[tokio::test(start_paused = true)]
async fn calls_that_start_together_heed_what_the_first_ones_cost() {
    let portal = costly(seconds(1), 420);
    let client = in_process(&portal).build().unwrap();
    join_all((0..600).map(|_| async { client.send(update()).await.unwrap() })).await;
    assert_eq!(portal.counts().refusals, 0);
}

#[tokio::test(start_paused = true)]
async fn batched_commands_count_under_their_own_method() {
    let portal = costly(seconds(1), 420);
    let mut batch = in_process(&portal).build().unwrap().batch();
    let handles: Vec<_> = (0..1000).map(|_| batch.add(update())).collect();
    batch.send().await.check().unwrap();
    assert_eq!(
        (portal.runs("crm.item.update"), portal.counts().refusals),
        (handles.len() as u64, 0)
    );
}

#[tokio::test(start_paused = true)]
async fn a_blocked_method_is_waited_for_and_holds_up_no_other() {
    // The portal's ceiling is lower than the plan says.
    let portal = costly(seconds(60), 240);
    let client = in_process(&portal).build().unwrap();
    join_all((0..4).map(|_| async { client.send(update()).await.unwrap() })).await;
    let others = async {
        sleep(seconds(70)).await;
        timeout(seconds(61), client.send(read())).await.unwrap().unwrap();
        let [usage] = &client.usage().methods[..] else { panic!("{:?}", client.usage()) };
        assert_eq!(
            (&*usage.method, usage.operating, usage.held),
            ("crm.item.update", seconds(240), true)
        );
        let hasty = client.with_retry(Retry::default().patience(seconds(60)));
        let error = hasty.send(update()).await.unwrap_err();
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::OperatingLimit, false));
    };
    tokio::join!(others, async { client.send(update()).await.unwrap() });
    assert_eq!((portal.runs("crm.item.update"), portal.counts().refusals), (5, 1));
}

#[tokio::test(start_paused = true)]
async fn a_block_that_no_report_explains_is_soon_tried_again() {
    let portal = costly(seconds(1), 420);
    let client = in_process(&portal).build().unwrap();
    client.send(update()).await.unwrap();
    portal.fail_next(Fault::OperatingLimit);
    timeout(seconds(10), client.send(update())).await.unwrap().unwrap();
}

#[tokio::test(start_paused = true)]
async fn endless_refusals_end_in_their_error() {
    for (fault, kind, longest) in [
        (Fault::RateLimit, ErrorKind::RateLimited, 90),
        (Fault::OperatingLimit, ErrorKind::OperatingLimit, 900),
    ] {
        let (portal, started) = (portal(), Instant::now());
        portal.fail_randomly(1.0, fault);
        let error = in_process(&portal).build().unwrap().send(update()).await.unwrap_err();
        assert_eq!((error.kind(), error.may_have_run()), (kind, false));
        assert!(
            (11..30).contains(&portal.counts().requests) && started.elapsed() <= seconds(longest)
        );
    }
}

#[tokio::test(start_paused = true)]
async fn absurd_timings_do_no_harm() {
    for time in [
        json!({"operating": 1e18, "processing": 1e18, "finish": 1, "operating_reset_at": 2e11}),
        json!({"operating": 1000, "finish": 2e9, "operating_reset_at": 0}),
        json!({"operating": -4, "operating_reset_at": "soon"}),
    ] {
        let script = Scripted::new(move |_| reply(200, json!({"result": 1, "time": time})));
        let client = script.builder("a.example").build().unwrap();
        for _ in 0..3 {
            timeout(seconds(610), client.send(read())).await.unwrap().unwrap();
        }
    }
}
