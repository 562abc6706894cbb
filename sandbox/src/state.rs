use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::clock::Clock;
use crate::crm::{self, ItemType, MethodFamily};
use crate::data::{Entity, Store};
use crate::document::Catalog;
use crate::events::Events;
use crate::faults::Faults;
use crate::handlers::Handlers;
use crate::limits::Limits;
use crate::log::Log;
use crate::oauth::Grants;
use crate::{classic, v3};

/// The user behind the webhook and every token.
pub(crate) const USER_ID: i64 = 1;

/// How this portal differs from others.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub v3: bool,
    pub hidden: HashSet<String>,
    pub page_cap: usize,
    /// `None` grants every scope.
    pub scopes: Option<Vec<String>>,
    pub administrator: bool,
    pub idempotency: bool,
    pub webhook_secret: String,
    pub latency: std::time::Duration,
    /// The user's offset from UTC, in seconds.
    pub user_offset: i32,
}

impl Settings {
    /// By how many seconds a time acts earlier where the portal reads its own local text as the user's.
    pub(crate) fn time_shift(&self) -> i64 {
        i64::from(self.user_offset) - i64::from(crate::clock::ZONE.seconds())
    }

    pub(crate) fn grants(&self, scope: &str) -> bool {
        self.scopes.as_ref().is_none_or(|scopes| scopes.iter().any(|granted| granted == scope))
    }
}

type Revised = (u64, Arc<Entity>);

/// Everything that the portal knows. It is locked for one command at a time.
pub(crate) struct State {
    pub settings: Settings,
    pub catalog: Arc<Catalog>,
    pub origin: String,
    pub renamed: bool,
    pub clock: Clock,
    pub rng: fastrand::Rng,
    /// Set on a portal that bends filters. It picks the condition.
    pub bending: Option<RefCell<fastrand::Rng>>,
    pub store: Store,
    pub log: Log,
    pub limits: Limits,
    pub faults: Faults,
    pub handlers: Handlers,
    pub replies: v3::ReplyCache,
    pub grants: Grants,
    pub events: Events,
    /// Built from CRM metadata on demand, each with the store's revision at that time.
    pub item_entities: RefCell<HashMap<(ItemType, MethodFamily), Revised>>,
}

impl State {
    /// An entity by its key: a schema of the document, or one of the sandbox's own, which start with `#`.
    pub(crate) fn entity(&self, key: &str) -> Arc<Entity> {
        let found = match key.strip_prefix('#') {
            Some(own) => match ItemType::from_table(own) {
                Some(item_type) => Some(self.item_entity(item_type, MethodFamily::V3)),
                None => crm::shape(own),
            },
            None => self.catalog.entity(key),
        };
        found.unwrap_or_default()
    }

    /// The fullest description of a table's rows.
    pub(crate) fn entity_of(&self, table: &str) -> Arc<Entity> {
        let found = match ItemType::from_table(table) {
            Some(item_type) => Some(self.item_entity(item_type, MethodFamily::V3)),
            None => self.catalog.entity_of(table).or_else(|| classic::entity_of(table)),
        };
        found.unwrap_or_default()
    }

    /// Seeded hexadecimal text, for tokens and the like.
    pub(crate) fn random_hex(&mut self) -> String {
        format!("{:032x}", self.rng.u128(..))
    }
}
