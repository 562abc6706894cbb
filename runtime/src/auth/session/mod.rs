//! The tokens under one key, as all of an app's clients for that key share them.
//!
//! Calls only start a renewal and wait for it. The renewal itself runs in a task, one at a time; see [`renewal`].

mod renewal;

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use tokio::{
    sync::watch,
    time::{Instant, timeout},
};
use url::Url;

use super::{
    entry::StoreEntry,
    secret::Secret,
    server::{AuthServer, rest_address},
    tasks::{self, Tasks, Ticket},
    tokens::Tokens,
};
use crate::{Error, ErrorKind, Result, portal::address::PortalAddress, sync::lock};

/// How long the auth server is left alone after a refresh that did not help. Refreshing too often gets an app blocked.
const PAUSE: Duration = Duration::from_secs(60);
/// How long a call waits for a renewal.
const WAIT: Duration = Duration::from_secs(90);
/// Other workers may replace the tokens while a call is on its way.
const MOST_RENEWALS: u32 = 4;
/// How often a session in use compares its tokens with the store's. After a store goes back to a snapshot, other workers
/// have no live pair until this one writes its own back.
const CHECK_INTERVAL: Duration = Duration::from_secs(60);

pub(crate) struct Session {
    server: Arc<AuthServer>,
    tasks: Tasks,
    entry: StoreEntry,
    pub(crate) address: Arc<PortalAddress>,
    state: Mutex<State>,
}

struct State {
    /// What calls are signed with.
    tokens: Tokens,
    /// A pair that may be live and is not in the store: a new one that is not saved yet, or one that gave way to a stored
    /// pair of unknown age. It is kept until that one is seen to work.
    spare: Option<Tokens>,
    refreshed_at: Option<Instant>,
    /// Refreshes since the portal last accepted a token.
    unproven: u32,
    /// The last refresh's error, and until when it stands for the next one's.
    failure: Option<(Error, Instant)>,
    /// The renewal that is under way.
    renewal: Option<watch::Receiver<Report>>,
    checked_at: Instant,
}

/// A renewal's outcome, or why the pair that it got is not saved yet.
type Report = Result<Renewal>;

#[derive(Clone, Copy)]
enum Renewal {
    /// Someone else had got new tokens.
    Found,
    Refreshed,
    /// New tokens would be refused too.
    Futile,
}

/// What one call has done about refused tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Renewals {
    count: u32,
    refreshed_at: Option<Instant>,
}

/// A call's request for a token other than `refused`.
struct Need {
    refused: Secret,
    call: Renewals,
}

impl State {
    /// A call's second refusal ends it if new tokens have just failed to help. A later call may try once more, so that a
    /// passing fault does not stop the client for the whole pause.
    fn is_futile(&self, call: Renewals) -> bool {
        let is_recent = |at: Option<Instant>| at.is_some_and(|at| at.elapsed() < PAUSE);
        let allowed = if call.count > 1 { 1 } else { 2 };
        is_recent(call.refreshed_at) || is_recent(self.refreshed_at) && self.unproven >= allowed
    }

    /// What the store should hold in place of `stored`, if this session knows of something newer.
    fn newer_than(&self, stored: &Tokens) -> Option<Tokens> {
        let is_unsaved =
            |spare: &&Tokens| spare.descends_from(stored) || spare.descends_from(&self.tokens);
        let unsaved = self.spare.as_ref().filter(is_unsaved);
        unsaved.unwrap_or(&self.tokens).newer_than(stored)
    }

    /// A task that has died leaves its channel closed.
    fn running_renewal(&self) -> Option<watch::Receiver<Report>> {
        let mut reports = self.renewal.clone().filter(|reports| reports.has_changed().is_ok())?;
        reports.mark_unchanged();
        Some(reports)
    }
}

impl Session {
    pub(crate) fn new(
        server: Arc<AuthServer>,
        tasks: Tasks,
        entry: StoreEntry,
        address: PortalAddress,
        tokens: Tokens,
    ) -> Arc<Self> {
        let state = Mutex::new(State {
            tokens,
            spare: None,
            refreshed_at: None,
            unproven: 0,
            failure: None,
            renewal: None,
            checked_at: Instant::now(),
        });
        Arc::new(Self { server, tasks, entry, address: Arc::new(address), state })
    }

    pub(crate) fn access_token(&self) -> Secret {
        lock(&self.state).tokens.access_token().clone()
    }

    /// The portal has answered a call that was signed with `token`.
    pub(crate) fn note_accepted(self: &Arc<Self>, token: &Secret) {
        let is_check_due = {
            let state = &mut *lock(&self.state);
            state.unproven = 0;
            if state.tokens.access_token() == token {
                state.spare.take_if(|spare| !spare.descends_from(&state.tokens));
            }
            let is_due = state.checked_at.elapsed() >= CHECK_INTERVAL;
            if is_due {
                state.checked_at = Instant::now();
            }
            is_due
        };
        if is_check_due {
            let session = self.clone();
            self.tasks.ticket().spawn(async move {
                if let Ok(Some(stored)) = session.entry.load().await {
                    drop(session.reconcile(stored));
                }
            });
        }
    }

    /// Takes what was just loaded from the store, unless this session has something newer, which it then writes back.
    /// Returns the newer of the two.
    pub(crate) fn reconcile(self: &Arc<Self>, stored: Tokens) -> Tokens {
        let mut state = lock(&self.state);
        let newer = state.newer_than(&stored);
        // A renewal that is under way has a later view of the store.
        if state.running_renewal().is_some() {
            return newer.unwrap_or(stored);
        }
        match newer {
            Some(newer) => {
                self.start_renewal(&mut state, self.tasks.ticket(), None);
                newer
            }
            None => {
                drop(state);
                self.adopt(stored.clone());
                stored
            }
        }
    }

    /// Every pair that this session holds.
    pub(crate) fn known_tokens(&self) -> Vec<Tokens> {
        let state = lock(&self.state);
        state.spare.iter().chain([&state.tokens]).cloned().collect()
    }

    /// The app has saved `tokens`, or has removed the key. Either overrules all that this session knew.
    pub(crate) fn note_overwritten(&self, tokens: Option<Tokens>) {
        tokens.into_iter().for_each(|tokens| self.adopt(tokens));
        lock(&self.state).spare = None;
    }

    /// Gets a token other than `refused`, or returns why not. That is `refusal` itself if a new token would not help.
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
            Error::new(ErrorKind::AuthUnavailable, message)
        };
        match timeout(WAIT, self.wait_for_renewal(refused, *renewals)).await.map_err(late)?? {
            Renewal::Found => {}
            Renewal::Refreshed => renewals.refreshed_at = Some(Instant::now()),
            Renewal::Futile => return Err(refusal),
        }
        Ok(())
    }

    async fn wait_for_renewal(self: &Arc<Self>, refused: Secret, call: Renewals) -> Report {
        loop {
            let (mut reports, is_own) = {
                let mut state = lock(&self.state);
                if *state.tokens.access_token() != refused {
                    return Ok(Renewal::Found);
                }
                match state.running_renewal() {
                    Some(reports) => (reports, false),
                    None => {
                        let ticket = self.tasks.ticket_to_refresh()?;
                        let need = Need { refused: refused.clone(), call };
                        (self.start_renewal(&mut state, ticket, Some(need)), true)
                    }
                }
            };
            reports.changed().await.map_err(|_| tasks::stopped())?;
            let report = reports.borrow().clone();
            // Another call's failure is this one's too, but only the token shows whether its success is.
            if is_own || report.is_err() {
                return report;
            }
        }
    }

    /// Without a `need`, the renewal only brings the store up to date.
    fn start_renewal(
        self: &Arc<Self>,
        state: &mut State,
        ticket: Ticket,
        need: Option<Need>,
    ) -> watch::Receiver<Report> {
        let (session, (reporter, reports)) = (self.clone(), watch::channel(Ok(Renewal::Found)));
        ticket.spawn(async move {
            let report = session.run_renewal(need, &reporter).await;
            lock(&session.state).renewal = None;
            let _ = reporter.send(report);
        });
        state.renewal.insert(reports).clone()
    }

    /// Signs later calls with `tokens`, which the store holds.
    fn adopt(&self, tokens: Tokens) {
        let root = tokens.root().ok().filter(|root| self.address.trust.check_scheme(root).is_ok());
        let has_moved = {
            let state = &mut *lock(&self.state);
            let old = std::mem::replace(&mut state.tokens, tokens);
            let has_moved = old.client_endpoint != state.tokens.client_endpoint;
            if !old.is_same_record(&state.tokens) {
                state.failure = None;
            }
            let new = &state.tokens;
            let is_worth_keeping = |pair: &Tokens| {
                pair.descends_from(new) || !pair.has_same_pair(new) && pair.may_outlive(new)
            };
            state.spare = state.spare.take().into_iter().chain([old]).find(is_worth_keeping);
            has_moved
        };
        if let Some(root) = root.filter(|_| has_moved) {
            self.address.move_to(&root);
        }
    }

    /// Writes the portal's new address into the stored tokens, for the day that the old one stops redirecting.
    pub(crate) fn store_root(&self, root: &Url) {
        let (entry, endpoint) = (self.entry.clone(), rest_address(root));
        self.tasks.ticket().spawn(async move {
            let update = entry.locked(async {
                let stored = entry.require().await?;
                let mut moved = stored.clone();
                moved.client_endpoint = endpoint;
                entry.compare_and_save(&stored, &moved).await
            });
            if let Err(error) = update.await {
                tracing::warn!(?error, "cannot store the portal's new address");
            }
        });
    }
}
