//! What a portal has shown of itself.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

use tokio::time::Instant;

use super::described::Description;

/// A portal gains methods with its updates, so that it lacks one is believed for this long.
const ABSENCE: Duration = Duration::from_secs(60 * 60);

/// Shared by all clones of a client.
#[derive(Default)]
pub(crate) struct Memory {
    seen: Mutex<Seen>,
    /// The first call in it finds out whether a method exists, and the others wait for the answer.
    pub(super) probes: crate::sync::Queue,
}

#[derive(Default)]
struct Seen {
    no_v3_until: Option<Instant>,
    missing_until: HashMap<String, Instant>,
    present: HashSet<String>,
    descriptions: HashMap<String, Arc<Description>>,
    warnings: HashSet<String>,
}

impl Memory {
    fn seen(&self) -> MutexGuard<'_, Seen> {
        crate::sync::lock(&self.seen)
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
        seen.missing_until.insert(method.to_owned(), Instant::now() + ABSENCE);
    }

    pub(super) fn note_no_v3(&self) {
        let mut seen = self.seen();
        seen.present.clear();
        seen.no_v3_until = Some(Instant::now() + ABSENCE);
    }

    pub(super) fn description(&self, key: &str) -> Option<Arc<Description>> {
        self.seen().descriptions.get(key).cloned()
    }

    pub(super) fn note_description(&self, key: String, description: Description) {
        self.seen().descriptions.insert(key, Arc::new(description));
    }

    /// Whether this is the first warning about `subject`.
    pub(super) fn is_news(&self, subject: String) -> bool {
        self.seen().warnings.insert(subject)
    }
}
