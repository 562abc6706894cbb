use std::{
    collections::HashMap,
    fmt,
    sync::{Arc, Mutex},
};

use url::form_urlencoded;

use super::{AppBuilder, MemoryStore, Secret, TokenKey, TokenStore, Tokens};
use crate::{
    Client, ClientBuilder, Error, ErrorKind, Result,
    auth::{
        entry::StoreEntry, server::AuthServer, session::Session, tasks::Tasks, tokens::root_of,
    },
    connection::credential::Credential,
    limit::Limits,
    portal::address::{self, PortalAddress},
    random,
    sync::lock,
};

/// An OAuth app, on any number of portals. Clones are cheap and share it.
///
/// Its clients share connections, those for one portal share that portal's limits, and those for one key share
/// their tokens.
#[derive(Clone)]
pub struct App(Arc<Inner>);

struct Inner {
    server: Arc<AuthServer>,
    store: Arc<dyn TokenStore>,
    clients: ClientBuilder,
    /// By `member_id`.
    limits: Mutex<HashMap<String, Arc<Limits>>>,
    /// Kept after their clients are dropped, since one may hold the only live copy of a pair.
    sessions: Mutex<HashMap<TokenKey, Arc<Session>>>,
    tasks: Tasks,
}

/// The start of a user's authorisation. See [`App::authorize`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Authorization {
    /// Where to send the user.
    pub url: String,
    /// Keep this in the user's session, for [`App::redeem`].
    pub state: Secret,
}

impl App {
    /// Starts setting up the app that has this id and secret.
    pub fn builder(client_id: impl Into<String>, client_secret: impl Into<Secret>) -> AppBuilder {
        AppBuilder::new(client_id.into(), client_secret.into())
    }

    pub(super) fn new(
        server: AuthServer,
        store: Arc<dyn TokenStore>,
        clients: ClientBuilder,
    ) -> Self {
        let (tasks, (limits, sessions)) =
            (Tasks::new(clients.has_default_transport()), Default::default());
        Self(Arc::new(Inner { server: Arc::new(server), store, clients, limits, sessions, tasks }))
    }

    /// The page of `portal`, such as `acme.bitrix24.com`, where a user authorises the app. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`] if `portal` is not an address.
    pub fn authorize(&self, portal: &str) -> Result<Authorization> {
        let root = root_of(portal).ok_or_else(|| {
            Error::config("a portal's address should look like acme.bitrix24.com")
        })?;
        let (mut url, state) =
            (address::under(&root, ["oauth", "authorize", ""]), random::token()?);
        url.query_pairs_mut()
            .append_pair("client_id", &self.0.server.client_id)
            .append_pair("state", &state);
        Ok(Authorization { url: url.into(), state: state.into() })
    }

    /// Gets the tokens of a user who has come back with the query string `query`. They are not saved yet.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unauthorized`] if the query lacks a code or has another `state`; otherwise as for
    /// [`exchange_code`](Self::exchange_code).
    pub async fn redeem(&self, query: &str, state: &Secret) -> Result<Tokens> {
        let pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
        let pairs: HashMap<_, _> = pairs.filter(|(_, value)| !value.is_empty()).collect();
        let get = |name: &str| pairs.get(name).map(AsRef::as_ref);
        let is_ours = get("state").is_some_and(|sent| Secret::new(sent) == *state);
        let code = get("code").filter(|_| is_ours).ok_or_else(|| {
            let message =
                "this is not the return from the authorisation that was started; start again";
            Error::new(ErrorKind::Unauthorized, message)
        })?;
        self.exchange_code(code, get("server_domain")).await
    }

    /// Gets tokens for a code, which works once and for 30 seconds. They are not saved yet.
    ///
    /// `server` is the `server_domain` that came with the code, if any did.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Reauthorize`] if the code is dead, [`ErrorKind::AuthUnavailable`] in an outage, and
    /// [`ErrorKind::Config`] if `server` is not listed or the app's id or secret is wrong.
    pub async fn exchange_code(
        &self,
        code: impl Into<Secret>,
        server: Option<&str>,
    ) -> Result<Tokens> {
        self.0.server.exchange_code(&code.into(), server).await
    }

    /// Asks a listed auth server whether tokens from an install or iframe request, which anyone can forge, are this
    /// app's on the portal that they name. The portal's address, the user and the scopes are replaced by the server's.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unauthorized`] if they are not, and [`ErrorKind::AuthUnavailable`] in an outage.
    pub async fn prove(&self, tokens: Tokens) -> Result<Tokens> {
        self.0.server.prove(tokens).await
    }

    /// Stores `tokens`, after any refresh that is under way. Keep a pair under one key only: a refresh kills its copies.
    ///
    /// If a refresh has replaced this very pair, the live pair stays, and only the application token is saved. Dropping the
    /// future does not stop the save.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Store`] if the store fails, and [`ErrorKind::Config`] if `key` is another portal's.
    pub async fn save(&self, key: &TokenKey, tokens: &Tokens) -> Result<()> {
        if key.member_id() != tokens.member_id() {
            return Err(Error::config("the key and the tokens have different `member_id`s"));
        }
        let (app, entry, tokens) = (self.clone(), self.entry(key), tokens.clone());
        let save = async move {
            let locked = entry.locked(async {
                // A record that cannot be read must not keep a new one out.
                let mut known = Vec::from_iter(entry.load().await.ok().flatten());
                known.extend(
                    app.session(&entry.key).iter().flat_map(|session| session.known_tokens()),
                );
                let tokens = tokens.saved_over(&known);
                entry.save(&tokens).await?;
                if let Some(session) = app.session(&entry.key) {
                    session.note_overwritten(Some(tokens));
                }
                Ok(())
            });
            locked.await
        };
        self.0.tasks.run(save).await
    }

    /// The tokens stored under `key`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Store`] if the store fails.
    pub async fn load(&self, key: &TokenKey) -> Result<Option<Tokens>> {
        Ok(match (self.entry(key).load().await?, self.session(key)) {
            (Some(stored), Some(session)) => Some(session.reconcile(stored)),
            (stored, _) => stored,
        })
    }

    /// Forgets the tokens under `key`, as after an uninstall.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Store`] if the store fails.
    pub async fn remove(&self, key: &TokenKey) -> Result<()> {
        let (app, entry) = (self.clone(), self.entry(key));
        let remove = async move {
            let locked = entry.locked(async {
                entry.remove().await?;
                let session = lock(&app.0.sessions).remove(&entry.key);
                session.iter().for_each(|session| session.note_overwritten(None));
                Ok(())
            });
            locked.await
        };
        self.0.tasks.run(remove).await
    }

    /// A client for the tokens stored under `key`, which it refreshes and saves as needed.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Reauthorize`] if there are none, and [`ErrorKind::Store`] if the store fails.
    pub async fn client(&self, key: &TokenKey) -> Result<Client> {
        let entry = self.entry(key);
        let tokens = self.load(key).await?.ok_or_else(|| entry.missing())?;
        let (member_id, new) = (tokens.member_id().to_owned(), self.new_session(entry, tokens)?);
        let session = lock(&self.0.sessions).entry(key.clone()).or_insert(new).clone();
        Ok(self.assemble(member_id, session))
    }

    /// A client for tokens that are not stored, such as a verified event's. A pair that it refreshes ends with it.
    ///
    /// Calls go to the address in `tokens`, so [`prove`](Self::prove) those that could be forged.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`] if that address is unusable.
    pub fn client_from(&self, tokens: Tokens) -> Result<Client> {
        let (store, key) = (MemoryStore::new(), TokenKey::portal(tokens.member_id()));
        store.insert(&key, &tokens);
        let member_id = tokens.member_id().to_owned();
        let session = self.new_session(StoreEntry { store: Arc::new(store), key }, tokens)?;
        Ok(self.assemble(member_id, session))
    }

    /// Waits until every refresh and save that is under way has ended. Call it before `main` returns, or a pair that the
    /// auth server has just issued is lost with the process.
    ///
    /// From now on the app and its clones start no refresh: a call that needs one fails with
    /// [`ErrorKind::AuthUnavailable`], and spends no token. A new pair is saved however long the store is down, so put this
    /// in a timeout if you must end by a deadline.
    pub async fn shutdown(&self) {
        self.0.tasks.shut_down().await;
    }

    fn entry(&self, key: &TokenKey) -> StoreEntry {
        StoreEntry { store: self.0.store.clone(), key: key.clone() }
    }

    fn session(&self, key: &TokenKey) -> Option<Arc<Session>> {
        lock(&self.0.sessions).get(key).cloned()
    }

    fn new_session(&self, entry: StoreEntry, tokens: Tokens) -> Result<Arc<Session>> {
        let Inner { server, clients, tasks, .. } = &*self.0;
        let address = PortalAddress::new(tokens.root()?, clients.trust.clone())?;
        Ok(Session::new(server.clone(), tasks.clone(), entry, address, tokens))
    }

    fn assemble(&self, member_id: String, session: Arc<Session>) -> Client {
        let Inner { server, clients, limits, .. } = &*self.0;
        let limits = lock(limits).entry(member_id).or_insert_with(|| clients.limits()).clone();
        let address = session.address.clone();
        clients.assemble(server.sender.clone(), address, Credential::OAuth(session), limits)
    }
}

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("App").field("client_id", &self.0.server.client_id).finish_non_exhaustive()
    }
}

impl fmt::Debug for Authorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let url = crate::redact::known(&self.url, self.state.expose());
        f.debug_struct("Authorization").field("url", &url).finish_non_exhaustive()
    }
}
