use std::{fmt, sync::Arc};

use super::{App, MemoryStore, Secret, TokenStore};
use crate::{
    Client, ClientBuilder, Error, Result,
    auth::{server::AuthServer, tokens::root_of},
};

const VENDORS_SERVERS: [&str; 2] = ["oauth.bitrix.info", "oauth.bitrix24.tech"];

/// Sets up an [`App`].
#[derive(Clone)]
#[must_use]
pub struct AppBuilder {
    client_id: String,
    client_secret: Secret,
    servers: Vec<String>,
    store: Arc<dyn TokenStore>,
    clients: ClientBuilder,
}

impl AppBuilder {
    pub(super) fn new(client_id: String, client_secret: Secret) -> Self {
        let (store, clients) = (Arc::new(MemoryStore::new()), Client::builder());
        Self { client_id, client_secret, servers: Vec::new(), store, clients }
    }

    /// Where tokens are kept. The default is a [`MemoryStore`], which loses them with the process.
    pub fn store(mut self, store: impl TokenStore) -> Self {
        self.store = Arc::new(store);
        self
    }

    /// Lists an auth server, by its host or its address. The client secret goes to listed servers only.
    ///
    /// The default list is `oauth.bitrix.info` and `oauth.bitrix24.tech`, and the first call replaces it. Tokens that
    /// name no server go to the first in the list.
    pub fn auth_server(mut self, server: impl Into<String>) -> Self {
        self.servers.push(server.into());
        self
    }

    /// The settings of the app's clients. Its transport and retries also serve the requests to the auth server.
    pub fn client(mut self, settings: ClientBuilder) -> Self {
        self.clients = settings;
        self
    }

    /// Makes the app. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if the id or the secret is empty, an auth server is not an HTTPS
    /// address, or the clients' settings are unusable.
    pub fn build(self) -> Result<App> {
        let Self { client_id, client_secret, mut servers, store, clients } = self;
        if client_id.is_empty() || client_secret.expose().is_empty() {
            return Err(Error::config("the app's client id and client secret must not be empty"));
        }
        if servers.is_empty() {
            servers.extend(VENDORS_SERVERS.map(String::from));
        }
        let root = |server: &String| {
            let root = root_of(server)
                .ok_or_else(|| Error::config("an auth server should look like https://HOST"))?;
            clients.trust.check_scheme(&root).map(|()| root)
        };
        let allowed = servers.iter().map(root).collect::<Result<_>>()?;
        let (sender, retry) = (clients.sender()?, clients.options.retry.clone());
        Ok(App::new(
            AuthServer { client_id, client_secret, allowed, sender, retry },
            store,
            clients,
        ))
    }
}

impl fmt::Debug for AppBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AppBuilder").field("client_id", &self.client_id).finish_non_exhaustive()
    }
}
