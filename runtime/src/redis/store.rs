//! `PREFIX:tokens:KEY` holds the tokens as JSON. `PREFIX:lock:KEY` holds its owner's random name, and expires.

use std::time::Duration;

use redis::cmd;
use tokio::{
    sync::oneshot,
    time::{sleep, timeout},
};

use super::{Redis, connection::BoxError, script};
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

/// Succeeds again if it is repeated after a lost answer.
const COMPARE_AND_SET: &str = "
local record = redis.call('GET', KEYS[1])
if record ~= ARGV[1] and record ~= ARGV[2] then return 0 end
redis.call('SET', KEYS[1], ARGV[2])
return 1
";

const RELEASE: &str = "
if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end
";

impl TokenStore for Redis {
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>> {
        Box::pin(async move {
            Ok(self.record(key).await?.as_deref().map(Tokens::from_record).transpose()?)
        })
    }

    fn compare_and_save<'a>(
        &'a self,
        key: &'a TokenKey,
        old: &'a Tokens,
        new: &'a Tokens,
    ) -> Pending<'a, bool> {
        Box::pin(async move {
            // The script compares bytes, and another release may have written the same tokens differently.
            let Some(record) = self.record(key).await? else { return Ok(false) };
            if !Tokens::from_record(&record)?.is_same_record(old) {
                return Ok(false);
            }
            let mut swap = script(COMPARE_AND_SET, &self.key("tokens", key));
            self.connection.query(swap.arg(record).arg(serde_json::to_string(new)?)).await
        })
    }

    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()> {
        Box::pin(async move {
            let record = serde_json::to_string(tokens)?;
            self.connection.query(cmd("SET").arg(self.key("tokens", key)).arg(record)).await
        })
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        Box::pin(
            async move { self.connection.query(cmd("DEL").arg(self.key("tokens", key))).await },
        )
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        Box::pin(async move {
            let (name, owner) = (self.key("lock", key), random::token()?);
            let (mut hold, mut release) = (script(HOLD, &name), script(RELEASE, &name));
            hold.arg(&owner).arg(self.lease.as_millis());
            release.arg(&owner);
            while !self.connection.query::<bool>(&hold).await? {
                sleep(LOCK_POLL).await;
            }
            let (guard, dropped) = oneshot::channel();
            let keeping = tokio::spawn(self.clone().keep(hold, release, dropped));
            Ok(Lock::new(guard).released_by(keeping))
        })
    }
}

impl Redis {
    async fn record(&self, key: &TokenKey) -> Result<Option<Vec<u8>>, BoxError> {
        self.connection.query(cmd("GET").arg(self.key("tokens", key))).await
    }

    /// Renews a lock until its guard is dropped, then releases it. If either fails, the lease ends it.
    async fn keep(self, hold: redis::Cmd, release: redis::Cmd, mut dropped: oneshot::Receiver<()>) {
        while timeout(self.lease / 3, &mut dropped).await.is_err() {
            if !self.connection.query(&hold).await.unwrap_or(false) {
                tracing::warn!("cannot renew the lock on the tokens in Redis");
            }
        }
        let _: Result<(), _> = self.connection.query(&release).await;
    }
}
