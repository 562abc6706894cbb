//! One of several processes that share a Redis: `worker REDIS_URL PREFIX ORIGIN CLIENT_ID CLIENT_SECRET MEMBER_ID CALLS`.
//!
//! It prints `ready`, waits for a line on its input, makes its calls all at once, and prints the outcome of each.

use std::{error::Error, time::Duration};

use b24::{
    Api, Client,
    oauth::{App, TokenKey},
    redis::Redis,
};
use tokio::task::JoinSet;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [url, prefix, origin, client_id, client_secret, member_id, calls] = &arguments[..] else {
        return Err("expected seven arguments".into());
    };
    let redis = Redis::open(url)?.prefix(prefix).lease(Duration::from_secs(2));
    let app = App::builder(client_id, client_secret.as_str())
        .auth_server(origin)
        .store(redis.clone())
        .client(Client::builder().limiter(redis))
        .build()?;
    let client = app.client(&TokenKey::portal(member_id)).await?;
    println!("ready");
    std::io::stdin().read_line(&mut String::new())?;

    let mut running = JoinSet::new();
    for _ in 0..calls.parse()? {
        let client = client.clone();
        running.spawn(async move { client.call(Api::V2, "profile", ()).await });
    }
    for outcome in running.join_all().await {
        println!("{}", outcome.map_or_else(|error| format!("{:?}", error.kind()), |_| "ok".into()));
    }
    Ok(())
}
