use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use b24::{
    Pending,
    oauth::{Lock, MemoryStore, TokenKey, TokenStore, Tokens},
};
use tokio::time::{Instant, sleep};

const LATENCY: Duration = Duration::from_millis(5);
const LEASE: Duration = Duration::from_secs(10);

/// One worker's link to a shared store, as a user would write it: four methods, records kept as JSON, and a lock that
/// lapses once its holder has been cut off for ten seconds. Clones share the link.
#[derive(Clone)]
pub struct RemoteStore {
    server: MemoryStore,
    down_since: Arc<Mutex<Option<Instant>>>,
}

impl RemoteStore {
    /// A link to `server` that is up.
    pub fn new(server: &MemoryStore) -> Self {
        Self { server: server.clone(), down_since: Arc::default() }
    }

    /// Cuts the link or restores it.
    pub fn set_down(&self, is_down: bool) {
        let mut since = self.down_since.lock().unwrap();
        *since = since.or(Some(Instant::now())).filter(|_| is_down);
    }

    fn down_for(&self) -> Option<Duration> {
        self.down_since.lock().unwrap().map(|since| since.elapsed())
    }

    async fn reach(&self) -> Result<&MemoryStore, &'static str> {
        sleep(LATENCY).await;
        self.down_for().map_or(Ok(&self.server), |_| Err("the link is down"))
    }
}

impl TokenStore for RemoteStore {
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>> {
        Box::pin(async { self.reach().await?.load(key).await })
    }

    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()> {
        Box::pin(async move {
            let tokens = serde_json::from_str(&serde_json::to_string(tokens)?)?;
            self.reach().await?.save(key, &tokens).await
        })
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        Box::pin(async { self.reach().await?.remove(key).await })
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        Box::pin(async {
            let held = self.reach().await?.lock(key).await?;
            let (link, (guard, dropped)) = (self.clone(), tokio::sync::oneshot::channel::<()>());
            tokio::spawn(async move {
                let lapse = async {
                    while link.down_for().is_none_or(|time| time < LEASE) {
                        sleep(Duration::from_secs(1)).await;
                    }
                };
                tokio::select! {
                    biased;
                    _ = dropped => {}
                    () = lapse => {}
                }
                drop(held);
            });
            Ok(Lock::new(guard))
        })
    }
}
