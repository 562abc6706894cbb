use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bytes::Bytes;
use jiff::Timestamp;

use crate::clock::{self, Clock};
use crate::document::Catalog;
use crate::limits::{Bucket, Limits};
use crate::log::Log;
use crate::net::Server;
use crate::state::{Settings, State};
use crate::{Error, Sandbox, demo, snapshot};

/// Describes a portal. By default it has both APIs, an administrator's webhook with every scope, and no limits.
#[derive(Clone)]
#[must_use]
pub struct Builder {
    settings: Settings,
    limits: Limits,
    document: Option<Bytes>,
    port: u16,
    tls: bool,
    demo: bool,
    bends_filters: bool,
    seed: u64,
    log_capacity: usize,
    starts_at: Option<Timestamp>,
}

impl Default for Builder {
    fn default() -> Self {
        let settings = Settings {
            v3: true,
            hidden: Default::default(),
            page_cap: usize::MAX,
            scopes: None,
            administrator: true,
            idempotency: true,
            webhook_secret: "sandbox0secret00".to_owned(),
            latency: Duration::ZERO,
            user_offset: clock::ZONE.seconds(),
        };
        Self {
            settings,
            limits: Limits::default(),
            document: None,
            port: 0,
            tls: false,
            demo: false,
            bends_filters: false,
            seed: 0,
            log_capacity: 1000,
            starts_at: None,
        }
    }
}

impl Builder {
    /// Takes the 3.0 methods from the content of a portal's OpenAPI document or of a snapshot, in place of the
    /// built-in specs. A snapshot also brings its custom fields, pipelines, stages and smart processes.
    pub fn document(mut self, content: impl Into<Vec<u8>>) -> Self {
        self.document = Some(content.into().into());
        self
    }

    /// Listens on this loopback port in place of a free one.
    pub fn port(mut self, port: u16) -> Self {
        self.port = port;
        self
    }

    /// Serves HTTPS, with a certificate from the authority in [`Sandbox::ca_pem`].
    pub fn tls(mut self) -> Self {
        self.tls = true;
        self
    }

    /// Fills the portal with a few users, tasks, deals, contacts and companies, and smart process 1038.
    /// A snapshot's own CRM gets no records.
    pub fn demo_data(mut self) -> Self {
        self.demo = true;
        self
    }

    /// Plays a portal that has the classic API alone.
    pub fn without_v3(mut self) -> Self {
        self.settings.v3 = false;
        self
    }

    /// Makes a 3.0 method unknown. A name that ends in `*` hides every method that starts with it.
    pub fn hide(mut self, method: impl Into<String>) -> Self {
        self.settings.hidden.insert(method.into());
        self
    }

    /// Silently cuts every 3.0 page to this many rows, at least one, where the method's own cap is higher.
    pub fn page_cap(mut self, rows: usize) -> Self {
        self.settings.page_cap = rows.max(1);
        self
    }

    /// Grants only these scopes. Tasks need `tasks` on 3.0 and `task` on the classic API.
    pub fn scopes(mut self, scopes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.scopes = Some(scopes.into_iter().map(Into::into).collect());
        self
    }

    /// Whether the calling user is an administrator.
    pub fn administrator(mut self, administrator: bool) -> Self {
        self.settings.administrator = administrator;
        self
    }

    /// Whether 3.0 writes honour `Idempotency-Key`. Older portals silently ignore it.
    pub fn idempotency(mut self, honoured: bool) -> Self {
        self.settings.idempotency = honoured;
        self
    }

    /// Sets the secret part of the webhook.
    pub fn webhook_secret(mut self, secret: impl Into<String>) -> Self {
        self.settings.webhook_secret = secret.into();
        self
    }

    /// Turns on the leaky bucket: `(50, 2.0)` on most cloud plans, `(250, 5.0)` on Enterprise.
    pub fn rate_limit(mut self, burst: u32, per_second: f64) -> Self {
        self.limits.bucket = Some(Bucket::new(burst, per_second));
        self
    }

    /// Limits the time that each method may spend in ten minutes, 420 s on a cloud portal.
    pub fn operating_limit(mut self, limit: Duration) -> Self {
        self.limits.operating = Some(limit);
        self
    }

    /// Sets the operating time that each call of a method, or of any method for `*`, is charged. Nothing waits.
    pub fn method_cost(mut self, method: impl Into<String>, cost: Duration) -> Self {
        self.limits.costs.insert(method.into(), cost);
        self
    }

    /// Holds back every reply for this long.
    pub fn latency(mut self, latency: Duration) -> Self {
        self.settings.latency = latency;
        self
    }

    /// Puts the calling user this many seconds east of UTC. By default the user is in the server's zone, +03:00.
    pub fn user_offset(mut self, seconds: i32) -> Self {
        self.settings.user_offset = seconds;
        self
    }

    /// Drops, negates or loosens one random condition of every list's filter, on both APIs. The seed decides which.
    pub fn bend_filters(mut self) -> Self {
        self.bends_filters = true;
        self
    }

    /// Seeds random faults and tokens.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Keeps this many requests in the log, in place of the last 1,000.
    pub fn log_capacity(mut self, requests: usize) -> Self {
        self.log_capacity = requests;
        self
    }

    /// Starts the portal's clock at this time in place of now.
    pub fn starts_at(mut self, time: Timestamp) -> Self {
        self.starts_at = Some(time);
        self
    }

    /// Starts the portal on loopback.
    ///
    /// # Errors
    ///
    /// If the document cannot be read, or the port cannot be opened.
    pub fn start(self) -> Result<Sandbox, Error> {
        let (port, tls) = (self.port, self.tls);
        let mut sandbox = self.build()?;
        sandbox.server = Some(Arc::new(Server::start(sandbox.detached(), port, tls)?));
        Ok(sandbox)
    }

    /// Makes the portal without a socket or a thread, to be reached through [`Sandbox::handle`].
    ///
    /// Build it inside the test's runtime, and it follows that runtime's clock, paused or not.
    ///
    /// # Errors
    ///
    /// If the document cannot be read.
    pub fn build(self) -> Result<Sandbox, Error> {
        let (catalog, crm) = match self.document.map(Catalog::from_document).transpose()? {
            Some((catalog, crm)) => (Arc::new(catalog), crm),
            None => (Catalog::from_specs()?, None),
        };
        let mut state = State {
            settings: Settings { v3: self.settings.v3 && !catalog.is_empty(), ..self.settings },
            catalog,
            // Nothing can listen on port 0, so a request that escapes to the network reaches no one.
            origin: "http://127.0.0.1:0".to_owned(),
            renamed: false,
            clock: Clock::starting_at(self.starts_at.unwrap_or_else(Timestamp::now)),
            rng: fastrand::Rng::with_seed(self.seed),
            bending: self.bends_filters.then(|| fastrand::Rng::with_seed(self.seed).into()),
            store: Default::default(),
            log: Log::with_capacity(self.log_capacity),
            limits: self.limits,
            faults: Default::default(),
            handlers: Default::default(),
            replies: Default::default(),
            grants: Default::default(),
            events: Default::default(),
            item_entities: Default::default(),
        };
        demo::install(&mut state);
        let sandbox = Sandbox { state: Arc::new(Mutex::new(state)), server: None };
        if self.demo {
            demo::fill(&sandbox);
        }
        match crm {
            Some(crm) => snapshot::install(&sandbox, &crm)?,
            None if self.demo => demo::fill_crm(&sandbox)?,
            None => {}
        }
        Ok(sandbox)
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("port", &self.port)
            .field("tls", &self.tls)
            .finish_non_exhaustive()
    }
}
