use std::fmt;

use super::{Client, Runtime};
use crate::{
    Result,
    oauth::{self, Authorization, Secret, TokenKey, Tokens},
};

/// An [`oauth::App`] whose methods block the thread. Clones share it, and may be used from many threads.
///
/// ```no_run
/// use b24::{blocking, oauth::{App, FileStore, TokenKey}};
///
/// # fn run(client_secret: String, member_id: &str) -> Result<(), b24::Error> {
/// let app = App::builder("local.65f0", client_secret).store(FileStore::new("tokens")).build()?;
/// let app = blocking::App::new(app)?;
/// let profile = app.client(&TokenKey::portal(member_id))?.call(b24::Api::V2, "profile", ())?;
/// app.shutdown();
/// # Ok(())
/// # }
/// ```
///
/// Each method does, and fails, as the async one of its name.
#[derive(Clone)]
pub struct App {
    inner: oauth::App,
    runtime: Runtime,
}

impl App {
    /// Wraps an app that was set up with [`oauth::App::builder`].
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if the background thread cannot be started.
    pub fn new(inner: oauth::App) -> Result<Self> {
        Ok(Self { inner, runtime: Runtime::start()? })
    }

    /// See [`oauth::App::authorize`].
    pub fn authorize(&self, portal: &str) -> Result<Authorization> {
        self.inner.authorize(portal)
    }

    /// See [`oauth::App::redeem`].
    pub fn redeem(&self, query: &str, state: &Secret) -> Result<Tokens> {
        self.wait(self.inner.redeem(query, state))
    }

    /// See [`oauth::App::exchange_code`].
    pub fn exchange_code(&self, code: impl Into<Secret>, server: Option<&str>) -> Result<Tokens> {
        self.wait(self.inner.exchange_code(code, server))
    }

    /// See [`oauth::App::prove`].
    pub fn prove(&self, tokens: Tokens) -> Result<Tokens> {
        self.wait(self.inner.prove(tokens))
    }

    /// See [`oauth::App::save`].
    pub fn save(&self, key: &TokenKey, tokens: &Tokens) -> Result<()> {
        self.wait(self.inner.save(key, tokens))
    }

    /// See [`oauth::App::load`].
    pub fn load(&self, key: &TokenKey) -> Result<Option<Tokens>> {
        self.wait(self.inner.load(key))
    }

    /// See [`oauth::App::remove`].
    pub fn remove(&self, key: &TokenKey) -> Result<()> {
        self.wait(self.inner.remove(key))
    }

    /// See [`oauth::App::client`].
    pub fn client(&self, key: &TokenKey) -> Result<Client> {
        Client::new(self.wait(self.inner.client(key))?)
    }

    /// See [`oauth::App::client_from`].
    pub fn client_from(&self, tokens: Tokens) -> Result<Client> {
        Client::new(self.inner.client_from(tokens)?)
    }

    /// See [`oauth::App::shutdown`].
    pub fn shutdown(&self) {
        self.wait(self.inner.shutdown());
    }

    /// The app inside, whose futures [`wait`](Self::wait) runs.
    #[must_use]
    pub fn as_async(&self) -> &oauth::App {
        &self.inner
    }

    /// Blocks until `future` is done, such as the verification of an event. See [`Client::wait`].
    pub fn wait<F: Future>(&self, future: F) -> F::Output {
        self.runtime.wait(future)
    }
}

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}
