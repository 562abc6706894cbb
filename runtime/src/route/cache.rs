//! Which methods a portal has been seen to have or lack.

use std::{
    collections::{HashMap, HashSet},
    sync::{Mutex, MutexGuard},
    time::Duration,
};

use tokio::time::Instant;

use super::zones::ZonesCache;
use crate::{
    fallback::portal_fields::FieldsCache,
    sync::{Queue, lock},
};

/// A portal gains methods with its updates, so a missing method is tried again after this time.
const MISSING_METHOD_TTL: Duration = Duration::from_secs(60 * 60);

/// Shared by all clones of a client.
#[derive(Default)]
pub(crate) struct PortalCache {
    seen: Mutex<Seen>,
    pub fields: FieldsCache,
    pub zones: ZonesCache,
    /// The first call in it finds out whether a method exists, and the others wait for the answer.
    pub(super) probes: Queue,
}

#[derive(Default)]
struct Seen {
    no_v3_until: Option<Instant>,
    missing_until: HashMap<String, Instant>,
    present: HashSet<String>,
    warnings: HashSet<String>,
}

impl PortalCache {
    fn seen(&self) -> MutexGuard<'_, Seen> {
        lock(&self.seen)
    }

    pub(super) fn lacks(&self, method: &str) -> bool {
        let seen = self.seen();
        let mut deadlines = seen.no_v3_until.iter().chain(seen.missing_until.get(method));
        deadlines.any(|until| Instant::now() < *until)
    }

    pub(super) fn has(&self, method: &str) -> bool {
        self.seen().present.contains(method)
    }

    pub(super) fn note_present(&self, method: &str) {
        let mut seen = self.seen();
        if !seen.present.contains(method) {
            seen.present.insert(method.to_owned());
        }
    }

    pub(super) fn note_missing(&self, method: &str) {
        let mut seen = self.seen();
        seen.present.remove(method);
        seen.missing_until.insert(method.to_owned(), Instant::now() + MISSING_METHOD_TTL);
    }

    pub(super) fn note_no_v3(&self) {
        let mut seen = self.seen();
        seen.present.clear();
        seen.no_v3_until = Some(Instant::now() + MISSING_METHOD_TTL);
    }

    /// Whether this is the first warning about `subject`.
    pub(super) fn is_first_warning(&self, subject: String) -> bool {
        self.seen().warnings.insert(subject)
    }
}
