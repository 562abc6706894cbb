//! `PREFIX:tokens:KEY` holds the tokens as JSON. `PREFIX:lock:KEY` holds its owner's random name, and expires.

use std::time::Duration;

use redis::cmd;
use tokio::{
    sync::oneshot,
    time::{sleep, timeout},
};

use super::{Redis, script};
use crate::{
    Pending,
    oauth::{Lock, TokenKey, TokenStore, Tokens},
    random,
};

const LOCK_POLL: Duration = Duration::from_millis(50);

/// Takes a free lock, or renews the owner's.
const HOLD: &str = "
local owner = redis.call('GET', KEYS[1])
if owner and owner ~= ARGV[1] then return 0 end
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return 1
";

const RELEASE: &str = "
if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end
";

impl TokenStore for Redis {
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>> {
        Box::pin(async move {
            let record: Option<Vec<u8>> =
                self.query(cmd("GET").arg(self.key("tokens", key))).await?;
            Ok(record.as_deref().map(Tokens::from_record).transpose()?)
        })
    }

    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()> {
        Box::pin(async move {
            let record = serde_json::to_string(tokens)?;
            Ok(self.query(cmd("SET").arg(self.key("tokens", key)).arg(record)).await?)
        })
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        Box::pin(async move { Ok(self.query(cmd("DEL").arg(self.key("tokens", key))).await?) })
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        Box::pin(async move {
            let (name, owner) = (self.key("lock", key), random::token()?);
            let (mut hold, mut release) = (script(HOLD, &name), script(RELEASE, &name));
            hold.arg(&owner).arg(self.lease.as_millis());
            release.arg(&owner);
            while !self.query::<bool>(&hold).await? {
                sleep(LOCK_POLL).await;
            }
            let (guard, dropped) = oneshot::channel();
            tokio::spawn(self.clone().keep(hold, release, dropped));
            Ok(Lock::new(guard))
        })
    }
}

impl Redis {
    /// Renews a lock until its guard is dropped, then releases it. If either fails, the lease ends it.
    async fn keep(self, hold: redis::Cmd, release: redis::Cmd, mut dropped: oneshot::Receiver<()>) {
        while timeout(self.lease / 3, &mut dropped).await.is_err() {
            if !self.query(&hold).await.unwrap_or(false) {
                tracing::warn!("cannot renew the lock on the tokens in Redis");
            }
        }
        let _: redis::RedisResult<()> = self.query(&release).await;
    }
}
