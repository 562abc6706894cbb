use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;

use crate::Builder;
use crate::data::Row;
use crate::net::Server;
use crate::state::{State, USER_ID};

/// A fake portal. Clones share it, and its server stops when the last of them is dropped.
#[derive(Clone)]
pub struct Sandbox {
    pub(crate) state: Arc<Mutex<State>>,
    pub(crate) server: Option<Arc<Server>>,
}

impl Sandbox {
    /// Starts a portal with both APIs, one user and no limits, on a free loopback port.
    ///
    /// It has a thread of its own, so it serves synchronous and asynchronous tests alike.
    ///
    /// # Panics
    ///
    /// If no loopback port can be opened. [`Builder::start`] returns the error instead.
    #[must_use]
    #[track_caller]
    pub fn start() -> Self {
        match Self::builder().start() {
            Ok(sandbox) => sandbox,
            Err(error) => panic!("{error}"),
        }
    }

    /// Describes another kind of portal.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// The scheme, host and port, such as `http://127.0.0.1:40123`.
    pub fn origin(&self) -> String {
        self.state().origin.clone()
    }

    /// The webhook, as a portal shows it.
    pub fn webhook_url(&self) -> String {
        let state = self.state();
        format!("{}/rest/{USER_ID}/{}/", state.origin, state.settings.webhook_secret)
    }

    /// The certificate of the throwaway authority that a client must trust, if the portal uses TLS.
    pub fn ca_pem(&self) -> Option<&str> {
        self.server.as_ref()?.ca_pem.as_deref()
    }

    /// Switches REST 3.0 on or off while the portal runs, keeping its records.
    pub fn set_v3(&self, available: bool) {
        self.state().settings.v3 = available;
    }

    /// A handler's panic fails its own request; the portal lives on.
    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A clone that does not keep the server running.
    pub(crate) fn detached(&self) -> Self {
        Self { state: self.state.clone(), server: None }
    }
}

/// Records. An entity is the prefix of its methods: `tasks.task`, `crm.deal`, `crm.smartprocess1038`, `user`.
/// Fields have their REST 3.0 names and forms, whichever API reads them. These calls raise no events.
impl Sandbox {
    /// Stores a record without validating it, and returns its id: the one in `fields`, or the next.
    ///
    /// # Panics
    ///
    /// If `fields` is not a JSON object.
    #[track_caller]
    pub fn insert(&self, entity: &str, fields: Value) -> i64 {
        let mut row = row(entity, fields);
        if entity == MY_COMPANY {
            row.set("isMyCompany", true);
        }
        self.state().seed(table(entity), row)
    }

    /// Changes the given fields of a record, and tells whether it exists.
    ///
    /// # Panics
    ///
    /// If `fields` is not a JSON object.
    #[track_caller]
    pub fn update(&self, entity: &str, id: i64, fields: Value) -> bool {
        let changes = row(entity, fields);
        self.state().amend(table(entity), id, changes)
    }

    /// Deletes a record, and tells whether it existed.
    pub fn remove(&self, entity: &str, id: i64) -> bool {
        self.state().store.remove(table(entity), id).is_some()
    }

    /// What a record holds: the values that were written or derived, without defaults.
    pub fn row(&self, entity: &str, id: i64) -> Option<Value> {
        self.state().store.get(table(entity), id).map(Row::to_json)
    }

    /// Every record, in id order and in the form of [`Sandbox::row`].
    pub fn rows(&self, entity: &str) -> Vec<Value> {
        let state = self.state();
        let rows = state
            .store
            .rows(table(entity))
            .filter(|row| entity != MY_COMPANY || row.flag("isMyCompany"));
        rows.map(Row::to_json).collect()
    }
}

const MY_COMPANY: &str = "crm.mycompany";

fn table(entity: &str) -> &str {
    if entity == MY_COMPANY { "crm.company" } else { entity }
}

#[track_caller]
fn row(entity: &str, fields: Value) -> Row {
    assert!(
        fields.is_object(),
        "the fields of a `{entity}` record must be a JSON object, not {fields}"
    );
    Row::from(fields)
}

impl fmt::Debug for Sandbox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sandbox").field("origin", &self.origin()).finish_non_exhaustive()
    }
}
