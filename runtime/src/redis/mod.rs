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

mod connection;
mod limiter;
mod store;

use std::{fmt, time::Duration};

use self::connection::Connection;
use crate::Result;

/// A Redis server as a [`Limiter`](crate::limit::Limiter) and a [`TokenStore`](crate::oauth::TokenStore). Clones share
/// one connection, which is made when it is first needed, and again after any failure and once a minute.
///
/// While Redis is down, each client paces itself alone and goes on with the tokens that it has, and a call that needs
/// the store fails with [`ErrorKind::Store`](crate::ErrorKind::Store). A lock whose holder dies comes free with its
/// [`lease`](Self::lease).
#[derive(Clone)]
pub struct Redis {
    connection: Connection,
    prefix: String,
    lease: Duration,
}

impl Redis {
    /// The server at `url`, such as `redis://:PASSWORD@HOST:6379/0`, or `rediss://…` for TLS. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if `url` is not a Redis address.
    pub fn open(url: impl AsRef<str>) -> Result<Self> {
        let connection = Connection::new(url.as_ref().trim())?;
        Ok(Self { connection, prefix: "b24".into(), lease: Duration::from_secs(10) })
    }

    /// How long a command may take. The default is one second.
    ///
    /// Whatever this is, a call waits at most 2 seconds for the limiter, and 15 for the token store.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.connection.timeout = timeout;
        self
    }

    /// How long connecting may take, with TLS and signing in. The default is one second.
    #[must_use]
    pub fn connect_timeout(mut self, timeout: Duration) -> Self {
        self.connection.connect_timeout = timeout;
        self
    }

    /// As [`ClientBuilder::root_certificate`](crate::ClientBuilder::root_certificate).
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if `pem` is unreadable, or the URL is not `rediss://`.
    pub fn root_certificate(mut self, pem: impl Into<Vec<u8>>) -> Result<Self> {
        self.connection.add_certificates(Some(pem.into()), None).map(|()| self)
    }

    /// As [`ClientBuilder::client_certificate`](crate::ClientBuilder::client_certificate).
    ///
    /// # Errors
    ///
    /// As for [`root_certificate`](Self::root_certificate).
    pub fn client_certificate(mut self, pem: impl Into<Vec<u8>>) -> Result<Self> {
        self.connection.add_certificates(None, Some(pem.into())).map(|()| self)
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
