//! One client's tokens, and their renewal.
//!
//! A refresh kills the old pair, so it happens under the store's lock, after a look at whether someone else has done it,
//! and in a task of its own, which saves the new pair even if the call that asked for it is dropped.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::{
    sync::oneshot,
    time::{Instant, sleep, timeout},
};
use tracing::{Instrument, instrument::WithSubscriber};
use url::Url;

use super::{
    Secret, Tokens,
    server::{AuthServer, rest_address},
    store::Slot,
};
use crate::{Error, ErrorKind, Result, client::address::Address, retry::backoff, sync::lock};

/// How long the auth server is left alone after a refresh that did not help. Refreshing too often gets an app blocked.
const REST: Duration = Duration::from_secs(60);
/// How long the calls that waited for a refresh share its outage, and not each meet it again.
const OUTAGE_REST: Duration = Duration::from_secs(1);
/// How long a call waits for a renewal.
const WAIT: Duration = Duration::from_secs(90);
/// Other workers may replace the tokens while a call is on its way.
const MOST_RENEWALS: u32 = 4;
/// Failed saves after which the call is told. Saving goes on.
const QUIET_SAVES: u32 = 3;

pub(crate) struct Session {
    server: Arc<AuthServer>,
    slot: Slot,
    address: Arc<Address>,
    state: Mutex<State>,
    renewing: Arc<tokio::sync::Mutex<()>>,
}

struct State {
    tokens: Tokens,
    refreshed_at: Option<Instant>,
    /// Refreshes since the portal last accepted a token.
    unproven: u32,
    /// The last refresh's error, and until when it stands for the next one's.
    failure: Option<(Error, Instant)>,
    /// Why a new pair is not saved yet.
    unsaved: Option<Error>,
}

/// What one call has done about refused tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Renewals {
    count: u32,
    refreshed_at: Option<Instant>,
}

enum Renewal {
    /// Someone else had got new tokens.
    Found,
    Refreshed,
    /// New tokens would be refused too.
    Futile,
}

/// Where a renewal's task sends its outcome, once.
struct Caller(Option<oneshot::Sender<Result<Renewal>>>);

impl State {
    fn note_refreshed(&mut self) {
        (self.refreshed_at, self.unproven) = (Some(Instant::now()), self.unproven + 1);
    }

    /// A call's second refusal ends it if new tokens have just failed to help. A later call may try once more, so that a
    /// passing fault does not stop the client for the whole rest.
    fn is_futile(&self, call: Renewals) -> bool {
        let allowed = if call.count > 1 { 1 } else { 2 };
        is_recent(call.refreshed_at) || is_recent(self.refreshed_at) && self.unproven >= allowed
    }
}

impl Caller {
    fn tell(&mut self, outcome: Result<Renewal>) {
        // The call may have been dropped.
        let _ = self.0.take().map(|caller| caller.send(outcome));
    }
}

impl Session {
    pub(super) fn new(
        server: Arc<AuthServer>,
        slot: Slot,
        address: Arc<Address>,
        tokens: Tokens,
    ) -> Self {
        let state = Mutex::new(State {
            tokens,
            refreshed_at: None,
            unproven: 0,
            failure: None,
            unsaved: None,
        });
        Self { server, slot, address, state, renewing: Arc::default() }
    }

    pub(crate) fn access_token(&self) -> Secret {
        lock(&self.state).tokens.access_token().clone()
    }

    pub(crate) fn note_accepted(&self) {
        lock(&self.state).unproven = 0;
    }

    /// Gets a token other than `refused`, or returns why not. That is `refusal` itself if a new token is no cure.
    pub(crate) async fn renew(
        self: &Arc<Self>,
        refused: Secret,
        refusal: Error,
        renewals: &mut Renewals,
    ) -> Result<()> {
        renewals.count += 1;
        if renewals.count > MOST_RENEWALS {
            return Err(refusal);
        }
        let late = |_| {
            let message = "the tokens are still being renewed; try again later";
            let unsaved = lock(&self.state).unsaved.clone();
            unsaved.unwrap_or_else(|| Error::new(ErrorKind::AuthUnavailable, message))
        };
        match timeout(WAIT, self.renewal(refused, *renewals)).await.map_err(late)?? {
            Renewal::Found => {}
            Renewal::Refreshed => renewals.refreshed_at = Some(Instant::now()),
            Renewal::Futile => return Err(refusal),
        }
        Ok(())
    }

    async fn renewal(self: &Arc<Self>, refused: Secret, call: Renewals) -> Result<Renewal> {
        lock(&self.state).unsaved.clone().map_or(Ok(()), Err)?;
        let turn = self.renewing.clone().lock_owned().await;
        if self.access_token() != refused {
            return Ok(Renewal::Found);
        }
        let (session, (sender, outcome)) = (self.clone(), oneshot::channel());
        spawn(async move {
            let mut caller = Caller(Some(sender));
            let outcome = session.replace(&refused, call, &mut caller).await;
            caller.tell(outcome);
            drop(turn);
        });
        let lost = |_| Error::new(ErrorKind::Store, "the task that renews the tokens was stopped");
        outcome.await.map_err(lost)?
    }

    async fn replace(
        &self,
        refused: &Secret,
        call: Renewals,
        caller: &mut Caller,
    ) -> Result<Renewal> {
        let _lock = self.slot.lock().await?;
        let stored = self.slot.require().await?;
        if stored.access_token() != refused {
            self.adopt(stored);
            return Ok(Renewal::Found);
        }
        {
            let state = lock(&self.state);
            if let Some((error, _)) =
                state.failure.as_ref().filter(|(_, until)| Instant::now() < *until)
            {
                return Err(error.clone());
            }
            if state.is_futile(call) {
                return Ok(Renewal::Futile);
            }
        }
        let fresh = match self.server.refresh(&stored).await {
            Ok(fresh) => fresh,
            Err(error) => return self.after_failure(&stored, stored.scrub(error)).await,
        };
        self.save(&fresh, caller).await;
        tracing::info!(key = %self.slot.key, "refreshed the tokens");
        lock(&self.state).note_refreshed();
        self.adopt(fresh);
        Ok(Renewal::Refreshed)
    }

    async fn after_failure(&self, tried: &Tokens, error: Error) -> Result<Renewal> {
        if error.kind() == ErrorKind::Reauthorize && tried.refresh_token().is_some() {
            // A worker that stalled until its lock lapsed may have spent the token, and be about to save.
            sleep(OUTAGE_REST).await;
            if let Some(newer) =
                self.slot.load().await?.filter(|now| now.access_token() != tried.access_token())
            {
                self.adopt(newer);
                return Ok(Renewal::Found);
            }
        }
        tracing::warn!(key = %self.slot.key, ?error, "cannot refresh the tokens");
        let rest = if error.kind() == ErrorKind::AuthUnavailable { OUTAGE_REST } else { REST };
        lock(&self.state).failure = Some((error.clone(), Instant::now() + rest));
        Err(error)
    }

    /// This is the only copy of the pair, so it never gives up.
    async fn save(&self, fresh: &Tokens, caller: &mut Caller) {
        let mut failures = 0_u32;
        while let Err(error) = self.slot.save(fresh).await {
            let wait = backoff(Duration::from_millis(200), Duration::from_secs(2), failures);
            failures = failures.saturating_add(1);
            if failures == QUIET_SAVES {
                tracing::error!(
                    ?error,
                    "the new tokens are not saved, and are lost if this process ends; still trying"
                );
                lock(&self.state).unsaved = Some(error.clone());
                caller.tell(Err(error));
            }
            sleep(wait).await;
        }
    }

    fn adopt(&self, tokens: Tokens) {
        let root = tokens.root().ok().filter(|root| self.address.trust.check_scheme(root).is_ok());
        let has_moved = {
            let mut state = lock(&self.state);
            let has_moved = state.tokens.client_endpoint() != tokens.client_endpoint();
            (state.tokens, state.failure, state.unsaved) = (tokens, None, None);
            has_moved
        };
        if let Some(root) = root.filter(|_| has_moved) {
            self.address.settle(&root);
        }
    }

    /// Writes the portal's new address into the stored tokens, for the day that the old one stops redirecting.
    pub(crate) fn store_root(&self, root: &Url) {
        let (slot, endpoint) = (self.slot.clone(), rest_address(root));
        spawn(async move {
            let update = async {
                let _lock = slot.lock().await?;
                let mut tokens = slot.require().await?;
                tokens.client_endpoint = endpoint;
                slot.save(&tokens).await
            };
            if let Err(error) = update.await {
                tracing::warn!(?error, "cannot store the portal's new address");
            }
        });
    }
}

fn is_recent(refreshed_at: Option<Instant>) -> bool {
    refreshed_at.is_some_and(|at| at.elapsed() < REST)
}

fn spawn(task: impl Future<Output = ()> + Send + 'static) {
    tokio::spawn(task.in_current_span().with_current_subscriber());
}
