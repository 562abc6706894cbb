//! One renewal of a session's tokens.
//!
//! A refresh kills the old pair. So it happens under the store's lock, only if nobody else has done it, and only once the
//! store has shown that it takes writes. The lock can lapse, so the new pair is saved only over the one that it replaces.

use std::time::Duration;

use tokio::{
    sync::watch,
    time::{Instant, sleep},
};

use super::{Need, PAUSE, Renewal, Report, Session};
use crate::{Error, ErrorKind, Result, auth::tokens::Tokens, retry::backoff, sync::lock};

/// How long later calls share an outage of the auth server, unless it asks for longer.
const OUTAGE_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(15 * 60);
/// Failed saves after which waiting calls are told. Saving goes on.
const QUIET_SAVES: u32 = 3;
/// How often the stored record may change while the lock is held.
const MOST_CONFLICTS: u32 = 5;

impl Session {
    pub(super) async fn run_renewal(
        &self,
        need: Option<Need>,
        reporter: &watch::Sender<Report>,
    ) -> Report {
        self.entry
            .locked(async {
                let stored = self.sync_with_store(None).await?;
                let Some(need) = need.filter(|need| *stored.access_token() == need.refused) else {
                    return Ok(Renewal::Found);
                };
                {
                    let state = lock(&self.state);
                    match state.failure.as_ref().filter(|(_, until)| Instant::now() < *until) {
                        Some((error, _)) => return Err(error.clone()),
                        None if state.is_futile(need.call) => return Ok(Renewal::Futile),
                        None => {}
                    }
                }
                self.refresh(stored, reporter).await
            })
            .await
    }

    /// Leaves the store and this session with the same, newest tokens, and returns them. A `dead` pair gives way to the
    /// spare one, whatever their order.
    async fn sync_with_store(&self, dead: Option<&Tokens>) -> Result<Tokens> {
        for _ in 0..MOST_CONFLICTS {
            let stored = self.entry.require().await.inspect_err(|error| {
                if error.kind() == ErrorKind::Reauthorize {
                    self.note_overwritten(None);
                }
            })?;
            let newer = {
                let state = lock(&self.state);
                let is_dead = dead.is_some_and(|dead| dead.has_same_pair(&stored));
                state.newer_than(&stored).or_else(|| state.spare.clone().filter(|_| is_dead))
            };
            let Some(newer) = newer else {
                self.adopt(stored.clone());
                return Ok(stored);
            };
            if self.entry.compare_and_save(&stored, &newer).await? {
                if dead.is_none() {
                    tracing::warn!(key = %self.entry.key, "the store had older tokens; wrote the newer ones back");
                }
                self.note_overwritten(Some(newer.clone()));
                return Ok(newer);
            }
        }
        let message =
            format!("the tokens of {} keep changing while they are locked", self.entry.key);
        Err(Error::new(ErrorKind::Store, message))
    }

    async fn refresh(&self, stored: Tokens, reporter: &watch::Sender<Report>) -> Report {
        // Saving the record as it is finds a store that cannot be written to before the token is spent.
        if stored.refresh_token().is_some()
            && !self.entry.compare_and_save(&stored, &stored).await?
        {
            return self.sync_with_store(None).await.map(|_| Renewal::Found);
        }
        let mut outcome = self.server.refresh(&stored).await;
        let is_dead = |outcome: &Result<Tokens>| {
            outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Reauthorize)
        };
        if is_dead(&outcome) && stored.refresh_token().is_some() {
            // A worker that stalled until its lock lapsed may have spent the token, and be about to save.
            sleep(OUTAGE_PAUSE).await;
            if !self.sync_with_store(None).await?.has_same_pair(&stored) {
                return Ok(Renewal::Found);
            }
            let spare = lock(&self.state).spare.clone();
            if let Some(spare) = spare {
                outcome = self.server.refresh(&spare).await;
                lock(&self.state).spare.take_if(|_| is_dead(&outcome));
            }
        }
        let fresh = outcome.map_err(|error| self.note_failure(stored.scrub(error)))?;
        lock(&self.state).spare = Some(fresh.clone());
        if !self.save(&stored, reporter).await?.has_same_pair(&fresh) {
            tracing::info!(key = %self.entry.key, "other tokens were saved during the refresh; using those");
            return Ok(Renewal::Found);
        }
        tracing::info!(key = %self.entry.key, "refreshed the tokens");
        let mut state = lock(&self.state);
        (state.refreshed_at, state.unproven) = (Some(Instant::now()), state.unproven + 1);
        Ok(Renewal::Refreshed)
    }

    fn note_failure(&self, error: Error) -> Error {
        tracing::warn!(key = %self.entry.key, ?error, "cannot refresh the tokens");
        let pause = if error.kind() == ErrorKind::AuthUnavailable { OUTAGE_PAUSE } else { PAUSE };
        let pause = error.retry_after().unwrap_or_default().clamp(pause, LONGEST_PAUSE);
        lock(&self.state).failure = Some((error.clone(), Instant::now() + pause));
        error
    }

    /// Saves the spare pair over `dead`. It is the only copy, so this gives up only if the key has been removed.
    async fn save(&self, dead: &Tokens, reporter: &watch::Sender<Report>) -> Result<Tokens> {
        let mut failures = 0_u32;
        loop {
            let error = match self.sync_with_store(Some(dead)).await {
                Err(error) if error.kind() == ErrorKind::Store => error,
                outcome => return outcome,
            };
            let wait = backoff(Duration::from_millis(200), Duration::from_secs(2), failures);
            failures = failures.saturating_add(1);
            if failures == QUIET_SAVES {
                tracing::error!(
                    ?error,
                    "the new tokens are not saved, and are lost if this process ends; still trying"
                );
            }
            if failures >= QUIET_SAVES {
                let _ = reporter.send(Err(error));
            }
            sleep(wait).await;
        }
    }
}
