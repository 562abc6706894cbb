//! One request bucket and one token store for many processes, on Redis. It needs the feature `redis`.
//!
//! ```no_run
//! use b24::{Client, oauth::App, redis::Redis};
//!
//! # fn run(client_secret: String) -> Result<(), b24::Error> {
//! let redis = Redis::open("redis://127.0.0.1/")?;
//! let app = App::builder("local.65f0", client_secret)
//!     .store(redis.clone())
//!     .client(Client::builder().limiter(redis))
//!     .build()?;
//! # Ok(())
//! # }
//! ```

mod limiter;
mod store;

use std::{fmt, sync::Arc, time::Duration};

use redis::{
    RedisResult,
    aio::{ConnectionManager, ConnectionManagerConfig},
};
use tokio::sync::OnceCell;

use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(1);

/// A Redis server as a [`Limiter`](crate::limit::Limiter) and a [`TokenStore`](crate::oauth::TokenStore). Clones share
/// one connection, which is made when it is first needed and again when it breaks.
///
/// While Redis is down, each client paces itself alone and goes on with the tokens that it has, and a call that needs
/// the store fails with [`ErrorKind::Store`](crate::ErrorKind::Store). A lock whose holder dies comes free with its
/// [`lease`](Self::lease).
#[derive(Clone)]
pub struct Redis {
    client: redis::Client,
    connection: Arc<OnceCell<ConnectionManager>>,
    prefix: String,
    lease: Duration,
}

impl Redis {
    /// The server at `url`, such as `redis://:PASSWORD@HOST:6379/0`. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if `url` is not a Redis address.
    pub fn open(url: impl AsRef<str>) -> Result<Self> {
        // The cause is left out because the URL may hold a password.
        let client = redis::Client::open(url.as_ref().trim()).map_err(|_| {
            Error::config(
                "the Redis URL should look like redis://HOST:6379/0; rediss:// needs a TLS feature of the `redis` crate",
            )
        })?;
        Ok(Self {
            client,
            connection: Arc::default(),
            prefix: "b24".into(),
            lease: Duration::from_secs(10),
        })
    }

    /// What every key starts with; the default is `b24`.
    ///
    /// Each app's tokens need a prefix of their own. A bucket is shared by all who call a portal from one IP address.
    #[must_use]
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.prefix = prefix.into();
        self
    }

    /// How long a lock outlives its holder, from one second to 45. The default is 10. A living holder keeps renewing it.
    #[must_use]
    pub fn lease(mut self, lease: Duration) -> Self {
        self.lease = lease.clamp(Duration::from_secs(1), Duration::from_secs(45));
        self
    }

    fn key(&self, kind: &str, name: impl fmt::Display) -> String {
        format!("{}:{kind}:{name}", self.prefix)
    }

    async fn connection(&self) -> RedisResult<ConnectionManager> {
        // The callers do the retrying, and each knows what to do without Redis.
        let config = ConnectionManagerConfig::new()
            .set_number_of_retries(0)
            .set_connection_timeout(Some(TIMEOUT))
            .set_response_timeout(Some(TIMEOUT));
        let connect = || ConnectionManager::new_with_config(self.client.clone(), config);
        self.connection.get_or_try_init(connect).await.cloned()
    }

    /// Runs a command that is harmless to repeat. A break shows only when the connection is used, so it is tried twice.
    async fn query<T: redis::FromRedisValue>(&self, command: &redis::Cmd) -> RedisResult<T> {
        let mut connection = self.connection().await?;
        match command.query_async(&mut connection).await {
            Err(error) if error.is_io_error() && !error.is_timeout() => {
                command.query_async(&mut connection).await
            }
            outcome => outcome,
        }
    }
}

/// A Lua script on one key. It is sent whole each time, which a restarted server needs and a few requests a second allow.
fn script(source: &str, key: &str) -> redis::Cmd {
    let mut command = redis::cmd("EVAL");
    command.arg(source).arg(1).arg(key);
    command
}

impl fmt::Debug for Redis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Redis").field("prefix", &self.prefix).finish_non_exhaustive()
    }
}
