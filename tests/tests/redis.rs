//! The limiter and the token store on a real Redis, whose address is in `B24_TEST_REDIS`.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, ChildStdout, Command, Stdio},
    time::Duration,
};

use b24::{
    Api, Client, ErrorKind, Plan,
    limit::{Bucket, Limiter},
    oauth::{TokenKey, TokenStore, Tokens},
    redis::Redis,
};
use b24_sandbox::{Fault, Sandbox};
use b24_tests::{sandbox_app, sandbox_tokens};
use tokio::{
    net::{TcpListener, TcpStream},
    sync::watch,
    time::{sleep, timeout},
};

fn address() -> String {
    std::env::var("B24_TEST_REDIS")
        .expect("B24_TEST_REDIS should be the HOST:PORT of an empty Redis")
}

fn url() -> String {
    format!("redis://{}/", address())
}

fn redis(prefix: &str) -> Redis {
    Redis::open(url()).unwrap().prefix(prefix)
}

fn raw<T: redis::FromRedisValue>(words: &[&str]) -> T {
    let mut connection = redis::Client::open(url()).unwrap().get_connection().unwrap();
    redis::cmd(words[0]).arg(&words[1..]).query(&mut connection).unwrap()
}

struct Worker {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Worker {
    /// Returns once the worker has loaded the stored tokens.
    fn spawn(portal: &Sandbox, prefix: &str, calls: usize) -> Self {
        let app = portal.app();
        let mut process = Command::new(env!("CARGO_BIN_EXE_worker"))
            .args([url(), prefix.into(), portal.origin(), app.client_id, app.client_secret])
            .args([app.member_id, calls.to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let (mut worker, mut line) = (Self { process, output }, String::new());
        worker.output.read_line(&mut line).unwrap();
        assert_eq!(line.trim(), "ready");
        worker
    }

    fn start(&mut self) {
        writeln!(self.process.stdin.as_mut().unwrap()).unwrap();
    }

    fn outcomes(&mut self) -> Vec<String> {
        (&mut self.output).lines().map(Result::unwrap).collect()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn run_all(mut workers: Vec<Worker>) -> Vec<String> {
    workers.iter_mut().for_each(Worker::start);
    workers.iter_mut().flat_map(Worker::outcomes).collect()
}

/// A portal on the standard plan, and four workers whose token has expired.
async fn four_workers(prefix: &str, calls: usize) -> (Sandbox, Vec<Worker>) {
    let portal = Sandbox::builder().rate_limit(50, 2.0).start().unwrap();
    let tokens = sandbox_tokens(&portal);
    redis(prefix).save(&TokenKey::portal(tokens.member_id()), &tokens).await.unwrap();
    portal.expire_access_tokens();
    let workers = (0..4).map(|_| Worker::spawn(&portal, prefix, calls)).collect();
    (portal, workers)
}

#[tokio::test]
async fn four_processes_share_one_bucket_and_one_refresh() {
    // Each worker's calls fit the bucket, and together they do not.
    let (portal, workers) = four_workers("share", 14).await;
    assert_eq!(run_all(workers), ["ok"; 56]);
    let counts = portal.counts();
    assert_eq!((counts.refusals, counts.refreshes, counts.failed_grants), (0, 1, 0));
}

/// Kills a worker while the auth server holds its refresh, and runs the others.
async fn survivors_of_a_kill(prefix: &str, hold: Fault) -> (Sandbox, Vec<String>) {
    let (portal, mut workers) = four_workers(prefix, 2).await;
    portal.fail_next_to("oauth/token", hold);
    let mut victim = workers.remove(0);
    victim.start();
    while !portal.requests().iter().any(|request| request.method == "oauth/token") {
        assert!(victim.process.try_wait().unwrap().is_none());
        sleep(Duration::from_millis(20)).await;
    }
    assert_eq!(raw::<Vec<String>>(&["KEYS", &format!("{prefix}:lock:*")]).len(), 1);
    drop(victim);
    (portal, run_all(workers))
}

const HOUR: Duration = Duration::from_secs(3600);

#[tokio::test]
async fn the_others_refresh_when_the_holder_of_the_lock_is_killed() {
    let (portal, outcomes) = survivors_of_a_kill("killed", Fault::DelayBefore(HOUR)).await;
    assert_eq!(outcomes, ["ok"; 6]);
    assert_eq!((portal.counts().refreshes, portal.counts().failed_grants), (1, 0));
}

#[tokio::test]
async fn the_others_are_told_when_it_took_the_new_pair_with_it() {
    let (_, outcomes) = survivors_of_a_kill("lost", Fault::DelayAfter(HOUR)).await;
    assert_eq!(outcomes, ["Reauthorize"; 6]);
}

#[tokio::test]
async fn a_living_holder_keeps_its_lock_past_the_lease() {
    let (store, key) = (redis("lease").lease(Duration::from_secs(2)), TokenKey::portal("m"));
    let lock = store.lock(&key).await.unwrap();
    assert!(timeout(Duration::from_secs(3), store.lock(&key)).await.is_err());
    drop(lock);
    drop(store.lock(&key).await.unwrap());
}

#[tokio::test]
async fn the_stored_formats_stay_readable() {
    let record = include_str!("samples/tokens-1.json");
    raw::<()>(&["SET", "format:tokens:portal-a1-user-7", record]);
    let (store, key) = (redis("format"), TokenKey::user("a1", 7));
    let tokens = store.load(&key).await.unwrap().unwrap();
    assert_eq!(tokens, serde_json::from_str::<Tokens>(record).unwrap());
    store.remove(&key).await.unwrap();
    assert_eq!(store.load(&key).await.unwrap(), None);

    let now = raw::<(u64, u64)>(&["TIME"]).0;
    raw::<()>(&["SET", "format:bucket:1:a.example", &format!("{}000000", now + 3 * 3600)]);
    let over = store.take(&Bucket::new("a.example", HOUR, HOUR)).await.unwrap();
    assert!(over > HOUR && over <= 2 * HOUR, "{over:?}");
}

#[tokio::test]
async fn a_bucket_takes_what_fits_and_can_be_filled() {
    let (limiter, bucket) = (redis("level"), |host| Bucket::new(host, HOUR, 2 * HOUR));
    for fits in [true, true, true, false] {
        assert_eq!(limiter.take(&bucket("a")).await.unwrap().is_zero(), fits);
    }
    limiter.fill(&bucket("b")).await.unwrap();
    assert!(limiter.take(&bucket("b")).await.unwrap() > HOUR / 2);
}

/// An address at which Redis can be reached while the switch is on.
async fn switched_redis() -> (String, watch::Sender<bool>) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("redis://{}/", listener.local_addr().unwrap());
    let (switch, state) = watch::channel(true);
    tokio::spawn(async move {
        while let Ok((mut near, _)) = listener.accept().await {
            let (mut state, mut far) =
                (state.clone(), TcpStream::connect(address()).await.unwrap());
            tokio::spawn(async move {
                tokio::select! {
                    biased;
                    _ = state.wait_for(|on| !on) => {}
                    _ = tokio::io::copy_bidirectional(&mut near, &mut far) => {}
                }
            });
        }
    });
    (url, switch)
}

#[tokio::test]
async fn calls_go_on_while_redis_is_down_and_no_token_is_spent() {
    let (portal, (url, switch)) = (Sandbox::start(), switched_redis().await);
    let redis = Redis::open(url).unwrap().prefix("down");
    let settings = Client::builder().plan(Plan::enterprise()).limiter(redis.clone());
    let app = sandbox_app(&portal, settings).store(redis).build().unwrap();
    let key = TokenKey::portal(portal.app().member_id);
    app.save(&key, &sandbox_tokens(&portal)).await.unwrap();
    let client = app.client(&key).await.unwrap();
    let call = || client.call(Api::V2, "profile", ());
    call().await.unwrap();

    switch.send_replace(false);
    call().await.unwrap();
    portal.expire_access_tokens();
    assert_eq!(call().await.unwrap_err().kind(), ErrorKind::Store);
    assert_eq!(portal.counts().refreshes, 0);

    switch.send_replace(true);
    call().await.unwrap();
    assert_eq!(portal.counts().refreshes, 1);
}
