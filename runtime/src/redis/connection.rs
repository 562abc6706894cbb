//! The connection to Redis, which is replaced whenever a command on it does not succeed.
//!
//! The `redis` crate's own manager reconnects only after an I/O error. That leaves a connection that has gone silent, and a
//! primary that has become a read-only replica, in use for good.

use std::{
    sync::{Arc, OnceLock},
    time::Duration,
};

use redis::{AsyncConnectionConfig, ConnectionAddr, FromRedisValue, aio::MultiplexedConnection};
use tokio::{net::TcpStream, task::AbortHandle};

use crate::{
    Error, Result,
    sync::{PerRuntime, Queue, timeout},
    transport::tls::{self, Tls},
};

pub(super) type BoxError = Box<dyn std::error::Error + Send + Sync>;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub(super) struct Connection {
    client: redis::Client,
    /// b24 does TLS itself, since the `redis` crate's needs a rustls provider to be chosen for the whole program.
    tls: Option<Arc<Tls>>,
    root_certificates: Vec<Vec<u8>>,
    client_certificate: Option<Vec<u8>>,
    pub connect_timeout: Duration,
    pub timeout: Duration,
    connections: Arc<PerRuntime<SharedConnection>>,
}

#[derive(Default)]
struct SharedConnection {
    open: OnceLock<Open>,
    /// The first command connects, and the others wait for it.
    connecting: Queue,
}

struct Open {
    connection: MultiplexedConnection,
    driver: Option<AbortHandle>,
}

impl Drop for Open {
    /// On a silent connection the driver would wait for its answers for ever.
    fn drop(&mut self) {
        self.driver.iter().for_each(AbortHandle::abort);
    }
}

/// Discards a connection when it is dropped, which also covers a command that its caller gave up on.
struct InUse<'a> {
    connections: &'a PerRuntime<SharedConnection>,
    shared: Option<Arc<SharedConnection>>,
}

impl Drop for InUse<'_> {
    fn drop(&mut self) {
        self.shared.iter().for_each(|shared| self.connections.discard(shared));
    }
}

impl Connection {
    pub(super) fn new(url: &str) -> Result<Self> {
        // `#insecure` is left to the `redis` crate, if the program has turned that on.
        let secure = url.split_once("://").filter(|(scheme, _)| {
            matches!(&*scheme.to_ascii_lowercase(), "rediss" | "valkeys") && !url.contains('#')
        });
        let plain = secure.map(|(_, rest)| format!("redis://{rest}"));
        // The cause is left out because the URL may hold a password.
        let client = redis::Client::open(plain.as_deref().unwrap_or(url)).map_err(|_| {
            Error::config(
                "the Redis URL should look like redis://HOST:6379/0, or rediss:// for TLS",
            )
        })?;
        Ok(Self {
            client,
            tls: secure.map(|_| Tls::new(&[], None).map(Arc::new)).transpose()?,
            root_certificates: Vec::new(),
            client_certificate: None,
            connect_timeout: DEFAULT_TIMEOUT,
            timeout: DEFAULT_TIMEOUT,
            connections: Arc::default(),
        })
    }

    pub(super) fn add_certificates(
        &mut self,
        root: Option<Vec<u8>>,
        client: Option<Vec<u8>>,
    ) -> Result<()> {
        if self.tls.is_none() {
            return Err(Error::config(
                "a certificate needs a Redis URL that starts with rediss://",
            ));
        }
        self.root_certificates.extend(root);
        self.client_certificate = client.or(self.client_certificate.take());
        let tls = Tls::new(&self.root_certificates, self.client_certificate.as_deref())?;
        (self.tls, self.connections) = (Some(Arc::new(tls)), Arc::default());
        Ok(())
    }

    /// Runs a command that is harmless to repeat. A break shows only when the connection is used, so a failure on an
    /// old one is followed by a try on a new one.
    pub(super) async fn query<T: FromRedisValue>(
        &self,
        command: &redis::Cmd,
    ) -> Result<T, BoxError> {
        let shared = self.connections.get_or(SharedConnection::default);
        let is_old = shared.open.get().is_some();
        match self.query_on(shared, command).await {
            Err(_) if is_old => {
                self.query_on(self.connections.get_or(SharedConnection::default), command).await
            }
            outcome => outcome,
        }
    }

    async fn query_on<T: FromRedisValue>(
        &self,
        shared: Arc<SharedConnection>,
        command: &redis::Cmd,
    ) -> Result<T, BoxError> {
        let late = |limit: Duration| move |_| format!("Redis gives no answer within {limit:?}");
        let limit = self.connect_timeout;
        let mut open = timeout(limit, self.open(&shared)).await.map_err(late(limit))??;
        let mut in_use = InUse { connections: &self.connections, shared: Some(shared) };
        let answer = timeout(self.timeout, command.query_async(&mut open)).await;
        let answer = answer.map_err(late(self.timeout))??;
        in_use.shared = None;
        Ok(answer)
    }

    async fn open(&self, shared: &SharedConnection) -> Result<MultiplexedConnection, BoxError> {
        if let Some(open) = shared.open.get() {
            return Ok(open.connection.clone());
        }
        let place = shared.connecting.join();
        place.turn().await;
        if let Some(open) = shared.open.get() {
            return Ok(open.connection.clone());
        }
        let explained =
            |error: BoxError| tls::setup_problem(&*error, true).map_or(error, Into::into);
        let open = place.hold(self.connect()).await.map_err(explained)?;
        Ok(shared.open.get_or_init(|| open).connection.clone())
    }

    async fn connect(&self) -> Result<Open, BoxError> {
        let config =
            AsyncConnectionConfig::new().set_connection_timeout(None).set_response_timeout(None);
        let info = self.client.get_connection_info();
        let (Some(tls), ConnectionAddr::Tcp(host, port)) = (&self.tls, info.addr()) else {
            let connection = self.client.get_multiplexed_async_connection_with_config(&config);
            return Ok(Open { connection: connection.await?, driver: None });
        };
        let socket = TcpStream::connect((host.as_str(), *port)).await?;
        socket.set_nodelay(true)?;
        let stream = tls.connect(host, socket).await?;
        let (connection, driver) =
            MultiplexedConnection::new_with_config(info.redis_settings(), stream, config).await?;
        Ok(Open { connection, driver: Some(tokio::spawn(driver).abort_handle()) })
    }
}
