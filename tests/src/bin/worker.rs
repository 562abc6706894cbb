//! One of several processes that share a store: `worker STORE ORIGIN CLIENT_ID CLIENT_SECRET MEMBER_ID CALLS`.
//!
//! It prints `ready`, waits for a line on its input, makes its calls all at once, and prints the outcome of each. A second
//! line makes it shut down without them.

use std::{error::Error, io::stdin, time::Duration};

use b24::{
    Api, Client,
    oauth::{App, FileStore, TokenKey},
    redis::Redis,
};
use tokio::{sync::oneshot, task::JoinSet};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [store, origin, client_id, client_secret, member_id, calls] = &arguments[..] else {
        return Err("expected six arguments".into());
    };
    let app = App::builder(client_id, client_secret.as_str()).auth_server(origin);
    let app = match store.split_once(' ').filter(|_| store.starts_with("redis:")) {
        Some((url, prefix)) => {
            let redis = Redis::open(url)?.prefix(prefix).lease(Duration::from_secs(2));
            app.store(redis.clone()).client(Client::builder().limiter(redis))
        }
        None => app.store(FileStore::new(store)),
    };
    let app = app.build()?;
    let client = app.client(&TokenKey::portal(member_id)).await?;
    println!("ready");
    stdin().read_line(&mut String::new())?;
    let (interrupt, interrupted) = oneshot::channel();
    std::thread::spawn(|| interrupt.send(stdin().read_line(&mut String::new())));

    let mut running = JoinSet::new();
    for _ in 0..calls.parse()? {
        let client = client.clone();
        running.spawn(async move { client.call(Api::V2, "profile", ()).await });
    }
    let outcomes = tokio::select! {
        outcomes = running.join_all() => outcomes,
        _ = interrupted => Vec::new(),
    };
    app.shutdown().await;
    for outcome in outcomes {
        println!("{}", outcome.map_or_else(|error| format!("{:?}", error.kind()), |_| "ok".into()));
    }
    Ok(())
}
