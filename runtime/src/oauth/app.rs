use std::{
    collections::HashMap,
    fmt,
    sync::{Arc, Mutex},
};

use url::form_urlencoded;

use super::{
    AppBuilder, MemoryStore, Secret, TokenKey, TokenStore, Tokens, server::AuthServer,
    session::Session, store::Slot, tokens::root_of,
};
use crate::{
    Client, ClientBuilder, Error, ErrorKind, Result,
    client::{
        address::{self, Address},
        credential::Credential,
    },
    limit::Limits,
    random,
    sync::lock,
};

/// An OAuth app, on any number of portals. Clones are cheap and share it.
///
/// Its clients share connections, and those for one portal share that portal's limits.
#[derive(Clone)]
pub struct App(Arc<Inner>);

struct Inner {
    server: Arc<AuthServer>,
    store: Arc<dyn TokenStore>,
    clients: ClientBuilder,
    /// By `member_id`.
    limits: Mutex<HashMap<String, Arc<Limits>>>,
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
        Self(Arc::new(Inner { server: Arc::new(server), store, clients, limits: Mutex::default() }))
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
    /// # Errors
    ///
    /// [`ErrorKind::Store`] if the store fails, and [`ErrorKind::Config`] if `key` is another portal's.
    pub async fn save(&self, key: &TokenKey, tokens: &Tokens) -> Result<()> {
        if key.member_id() != tokens.member_id() {
            return Err(Error::config("the key and the tokens have different `member_id`s"));
        }
        let slot = self.slot(key);
        let _lock = slot.lock().await?;
        slot.save(tokens).await
    }

    /// The tokens stored under `key`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Store`] if the store fails.
    pub async fn load(&self, key: &TokenKey) -> Result<Option<Tokens>> {
        self.slot(key).load().await
    }

    /// Forgets the tokens under `key`, as after an uninstall.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Store`] if the store fails.
    pub async fn remove(&self, key: &TokenKey) -> Result<()> {
        let slot = self.slot(key);
        let _lock = slot.lock().await?;
        slot.remove().await
    }

    /// A client for the tokens stored under `key`, which it refreshes and saves as needed.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Reauthorize`] if there are none, and [`ErrorKind::Store`] if the store fails.
    pub async fn client(&self, key: &TokenKey) -> Result<Client> {
        let slot = self.slot(key);
        let tokens = slot.require().await?;
        self.assemble(slot, tokens)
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
        self.assemble(Slot { store: Arc::new(store), key }, tokens)
    }

    fn slot(&self, key: &TokenKey) -> Slot {
        Slot { store: self.0.store.clone(), key: key.clone() }
    }

    fn assemble(&self, slot: Slot, tokens: Tokens) -> Result<Client> {
        let Inner { server, clients, limits, .. } = &*self.0;
        let address = Arc::new(Address::new(tokens.root()?, clients.trust.clone())?);
        let member_id = tokens.member_id().to_owned();
        let limits = lock(limits).entry(member_id).or_insert_with(|| clients.limits()).clone();
        let session = Session::new(server.clone(), slot, address.clone(), tokens);
        let credential = Credential::OAuth(Arc::new(session));
        Ok(clients.assemble(server.line.clone(), address, credential, limits))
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
