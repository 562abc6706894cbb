//! The limiter and the token store on real Redis servers, which the tests start.

mod faults;
mod link;
mod server;

use std::{process::Command, time::Duration};

use b24::{
    limit::{Bucket, Limiter},
    oauth::{TokenKey, TokenStore, Tokens},
};
use b24_sandbox::{Fault, Sandbox};
use b24_tests::{Worker, sandbox_tokens};
use tokio::time::{sleep, timeout};

use self::server::Server;

fn run_all(mut workers: Vec<Worker>) -> Vec<String> {
    workers.iter_mut().for_each(Worker::signal);
    workers.iter_mut().flat_map(Worker::outcomes).collect()
}

/// A portal on the standard plan, and four workers whose token has expired.
async fn four_workers(server: &Server, calls: usize) -> (Sandbox, Vec<Worker>) {
    let portal = Sandbox::builder().rate_limit(50, 2.0).start().unwrap();
    let tokens = sandbox_tokens(&portal);
    server.store().save(&TokenKey::portal(tokens.member_id()), &tokens).await.unwrap();
    portal.expire_access_tokens();
    let (program, store) = (env!("CARGO_BIN_EXE_worker"), format!("{} b24", server.url()));
    let workers =
        (0..4).map(|_| Worker::spawn(Command::new(program), &portal, &store, calls)).collect();
    (portal, workers)
}

#[tokio::test]
async fn four_processes_share_one_bucket_and_one_refresh() {
    // Each worker's calls fit the bucket, and together they do not.
    let server = Server::start();
    let (portal, workers) = four_workers(&server, 14).await;
    assert_eq!(run_all(workers), ["ok"; 56]);
    let counts = portal.counts();
    assert_eq!((counts.refusals, counts.refreshes, counts.failed_grants), (0, 1, 0));
}

/// Kills a worker while the auth server holds its refresh, and runs the others.
async fn survivors_of_a_kill(hold: Fault) -> (Sandbox, Vec<String>) {
    let server = Server::start();
    let (portal, mut workers) = four_workers(&server, 2).await;
    portal.fail_next_to("oauth/token", hold);
    let mut victim = workers.remove(0);
    victim.signal();
    while !portal.requests().iter().any(|request| request.method == "oauth/token") {
        assert!(victim.is_running());
        sleep(Duration::from_millis(20)).await;
    }
    assert_eq!(server.run::<Vec<String>>(&["KEYS", "b24:lock:*"]).len(), 1);
    drop(victim);
    (portal, run_all(workers))
}

const HOUR: Duration = Duration::from_secs(3600);

#[tokio::test]
async fn the_others_refresh_when_the_holder_of_the_lock_is_killed() {
    let (portal, outcomes) = survivors_of_a_kill(Fault::DelayBefore(HOUR)).await;
    assert_eq!(outcomes, ["ok"; 6]);
    assert_eq!((portal.counts().refreshes, portal.counts().failed_grants), (1, 0));
}

#[tokio::test]
async fn the_others_are_told_when_it_took_the_new_pair_with_it() {
    let (_, outcomes) = survivors_of_a_kill(Fault::DelayAfter(HOUR)).await;
    assert_eq!(outcomes, ["Reauthorize"; 6]);
}

#[tokio::test]
async fn a_living_holder_keeps_its_lock_past_the_lease() {
    let server = Server::start();
    let (store, key) = (server.store().lease(Duration::from_secs(2)), TokenKey::portal("m"));
    let lock = store.lock(&key).await.unwrap();
    assert!(timeout(Duration::from_secs(3), store.lock(&key)).await.is_err());
    drop(lock);
    drop(store.lock(&key).await.unwrap());
}

#[tokio::test]
async fn the_stored_formats_stay_readable() {
    let (server, record) = (Server::start(), include_str!("../samples/tokens-1.json"));
    server.run::<()>(&["SET", "format:tokens:portal-a1-user-7", record]);
    let (store, key) = (server.store().prefix("format"), TokenKey::user("a1", 7));
    let tokens = store.load(&key).await.unwrap().unwrap();
    assert_eq!(tokens, serde_json::from_str::<Tokens>(record).unwrap());
    store.remove(&key).await.unwrap();
    assert_eq!(store.load(&key).await.unwrap(), None);

    let now = server.run::<(u64, u64)>(&["TIME"]).0;
    server.run::<()>(&["SET", "format:bucket:1:a.example", &format!("{}000000", now + 3 * 3600)]);
    let over = store.take(&Bucket::new("a.example", HOUR, HOUR)).await.unwrap();
    assert!(over > HOUR && over <= 2 * HOUR, "{over:?}");
}

#[tokio::test]
async fn a_bucket_takes_what_fits_and_can_be_filled() {
    let server = Server::start();
    let (limiter, bucket) = (server.store(), |host| Bucket::new(host, HOUR, 2 * HOUR));
    for fits in [true, true, true, false] {
        assert_eq!(limiter.take(&bucket("a")).await.unwrap().is_zero(), fits);
    }
    limiter.fill(&bucket("b")).await.unwrap();
    assert!(limiter.take(&bucket("b")).await.unwrap() > HOUR / 2);
}
