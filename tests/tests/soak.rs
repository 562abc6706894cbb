//! A month of eight workers on one portal, under a paused clock. It has a program to itself, to count the heap.

use std::{alloc::System, cell::RefCell, collections::HashMap, time::Duration};

use b24::{
    Api, Call, Client, Effect, ErrorKind,
    limit::MemoryLimiter,
    oauth::{App, MemoryStore, TokenKey, TokenStore},
};
use b24_api::tasks::task;
use b24_sandbox::{Counts, Fault, Sandbox, json};
use b24_tests::{RemoteStore, in_process, sandbox_app, sandbox_tokens};
use fastrand::Rng;
use futures_util::future::join_all;
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use tokio::time::{Instant, sleep, timeout};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const DAY: Duration = Duration::from_secs(24 * 3600);
/// Beyond the default patience and every retry.
const HANG: Duration = Duration::from_secs(3600);

#[derive(Debug, Default)]
struct Tally {
    succeeded: u64,
    failed: u64,
    dropped: u64,
    outages: u64,
    rollbacks: u64,
}

struct World {
    portal: Sandbox,
    server: MemoryStore,
    key: TokenKey,
    workers: Vec<(App, RemoteStore)>,
    random: RefCell<Rng>,
    tally: RefCell<Tally>,
    /// Today's writes by title: whether each ran, where its caller was told.
    told: RefCell<HashMap<String, bool>>,
}

impl World {
    async fn new() -> Self {
        let builder = Sandbox::builder().seed(12).rate_limit(50, 2.0).log_capacity(1);
        let portal = builder.latency(Duration::from_millis(80)).build().unwrap();
        for fault in [Fault::DropBefore, Fault::DropAfter, Fault::HtmlAfter(504), Fault::RateLimit]
        {
            portal.fail_randomly(0.005, fault);
        }
        let (server, limiter) = (MemoryStore::new(), MemoryLimiter::new());
        let key = TokenKey::portal(portal.app().member_id);
        server.save(&key, &sandbox_tokens(&portal)).await.unwrap();
        let worker = |_| {
            let link = RemoteStore::new(&server);
            let app = sandbox_app(&portal, in_process(&portal).limiter(limiter.clone()));
            (app.store(link.clone()).build().unwrap(), link)
        };
        let (workers, random) = ((0..8).map(worker).collect(), Rng::with_seed(12).into());
        Self {
            portal,
            server,
            key,
            workers,
            random,
            tally: RefCell::default(),
            told: RefCell::default(),
        }
    }

    fn below(&self, bound: u64) -> u64 {
        self.random.borrow_mut().u64(..bound)
    }

    async fn call(&self, client: &Client) {
        let (kind, title) = (self.below(4), self.below(u64::MAX).to_string());
        let call = async {
            match kind {
                0 => {
                    client.send(task::Add::new(task::AddFields::new(&title, 1, 1))).await.map(drop)
                }
                1 => client
                    .call(Api::V2, "crm.deal.add", json!({"fields": {"TITLE": title}}))
                    .await
                    .map(drop),
                _ => client
                    .send(Call::new(Api::V2, "profile", ()).effect(Effect::Read))
                    .await
                    .map(drop),
            }
        };
        let limit = if self.below(10) == 0 { Duration::from_millis(self.below(300)) } else { HANG };
        let outcome = timeout(limit, call).await;
        let mut tally = self.tally.borrow_mut();
        let has_run = match outcome {
            Err(_) => {
                assert!(limit < HANG, "a call hangs");
                tally.dropped += 1;
                None
            }
            Ok(Ok(())) => {
                tally.succeeded += 1;
                Some(true)
            }
            Ok(Err(error)) => {
                tally.failed += 1;
                (!error.may_have_run()).then_some(false)
            }
        };
        self.told.borrow_mut().extend(has_run.filter(|_| kind < 2).map(|has_run| (title, has_run)));
    }

    /// Makes a client for each job, as an event handler does. Some jobs are bursts that fill the bucket.
    async fn work(&self, app: &App, until: Instant) {
        while Instant::now() < until {
            match app.client(&self.key).await {
                Ok(client) => {
                    let calls = if self.below(100) == 0 { 80 } else { 1 + self.below(3) };
                    join_all((0..calls).map(|_| self.call(&client))).await;
                }
                Err(error) => assert_eq!(error.kind(), ErrorKind::Store),
            }
            sleep(Duration::from_secs(self.below(3000))).await;
        }
    }

    /// Cuts workers off, most often in the middle of a slow refresh, and takes the store back to snapshots.
    async fn disturb(&self, until: Instant) {
        while Instant::now() < until {
            let snapshot = self.server.load(&self.key).await.unwrap().unwrap();
            let (refreshes, deadline) = (self.portal.counts().refreshes, Instant::now() + 2 * HANG);
            let delay = Duration::from_secs(2 + self.below(100));
            self.portal.fail_next_to("oauth/token", Fault::DelayAfter(delay));
            while self.portal.counts().refreshes == refreshes && Instant::now() < deadline {
                sleep(Duration::from_secs(1)).await;
            }
            self.workers.iter().for_each(|(_, link)| link.set_down(self.below(4) > 0));
            sleep(Duration::from_secs(self.below(600))).await;
            self.workers.iter().for_each(|(_, link)| link.set_down(false));
            self.tally.borrow_mut().outages += 1;
            sleep(Duration::from_secs(self.below(3 * 3600))).await;
            if self.below(3) == 0 {
                self.server.save(&self.key, &snapshot).await.unwrap();
                self.tally.borrow_mut().rollbacks += 1;
            }
        }
    }

    /// Checks the day's writes and deletes them.
    fn audit(&self) {
        let mut written = HashMap::new();
        for entity in ["tasks.task", "crm.deal"] {
            for row in self.portal.rows(entity) {
                let title = row["title"].as_str().unwrap().to_owned();
                assert_eq!(written.insert(title, ()), None, "a write ran twice");
                self.portal.remove(entity, row["id"].as_i64().unwrap());
            }
        }
        for (title, has_run) in self.told.take() {
            assert_eq!(written.contains_key(&title), has_run);
        }
    }

    /// Once each worker has looked at the store, a newcomer can use what it holds.
    async fn assert_no_pair_is_lost(&self) {
        for (app, _) in &self.workers {
            drop(app.client(&self.key).await.unwrap());
            sleep(Duration::from_secs(5)).await;
        }
        let app = sandbox_app(&self.portal, in_process(&self.portal)).store(self.server.clone());
        let client = app.build().unwrap().client(&self.key).await.unwrap();
        client.send(Call::new(Api::V2, "profile", ()).effect(Effect::Read)).await.unwrap();
    }
}

fn heap_in_use() -> isize {
    let stats = HEAP.stats();
    stats.bytes_allocated.cast_signed() - stats.bytes_deallocated.cast_signed()
}

/// Runs for `days`, and returns how much of the heap the workers then hold.
async fn soak(days: u32) -> (Tally, Counts, isize) {
    let (mut world, started) = (World::new().await, Instant::now());
    for day in 1..=days {
        let until = started + day * DAY;
        let work = join_all(world.workers.iter().map(|(app, _)| world.work(app, until)));
        tokio::join!(work, world.disturb(until - DAY / 4));
        world.audit();
        world.assert_no_pair_is_lost().await;
    }
    for (app, _) in &world.workers {
        timeout(HANG, app.shutdown()).await.unwrap();
    }
    sleep(HANG).await;
    assert_eq!(tokio::runtime::Handle::current().metrics().num_alive_tasks(), 0);
    let with_workers = heap_in_use();
    world.workers.clear();
    (world.tally.take(), world.portal.counts(), with_workers - heap_in_use())
}

#[tokio::test(start_paused = true)]
async fn thirty_days_lose_nothing_and_leak_nothing() {
    fastrand::seed(12);
    // The short run also fills what is made once in a process.
    let (.., held_at_first) = soak(2).await;
    let before = heap_in_use();
    let (tally, counts, held) = soak(30).await;
    let leaked = heap_in_use() - before;
    println!("{tally:?}, {counts:?}");
    println!(
        "the workers hold {held_at_first} bytes after 2 days and {held} after 30; {leaked} are leaked"
    );
    assert!(counts.refreshes > 500 && tally.outages > 100 && tally.rollbacks > 30);
    assert!(tally.dropped > 1000 && tally.succeeded > 20 * tally.failed);
    assert!(held < held_at_first * 3 / 2 && leaked < 4096);
}
