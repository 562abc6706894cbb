use std::{
    fmt,
    sync::{Arc, Mutex},
    time::Duration,
};

use http::{HeaderMap, HeaderName, header};
use url::Url;

use super::{Shared, Site, sensitive};
use crate::{Client, ClientBuilder, Error, Result, portal::address, transport::Transport};

/// Sets up a [`Site`]. It may have several credentials, or none.
#[derive(Clone)]
#[must_use]
pub struct SiteBuilder {
    url: String,
    connection: ClientBuilder,
    cookie: Option<String>,
    csrf: Option<String>,
    keys: Vec<(String, String)>,
    bearer: Option<String>,
}

impl SiteBuilder {
    pub(super) fn new(url: &str) -> Self {
        let (url, connection) = (url.trim().to_owned(), Client::builder());
        Self { url, connection, cookie: None, csrf: None, keys: Vec::new(), bearer: None }
    }

    /// Sends a signed-in user's `Cookie` header, such as `PHPSESSID=…`.
    pub fn cookie(mut self, cookie: impl Into<String>) -> Self {
        self.cookie = Some(cookie.into());
        self
    }

    /// Sends the session's CSRF token, its `sessid`. Without one, the first call spends a request to learn it.
    pub fn csrf_token(mut self, token: impl Into<String>) -> Self {
        self.csrf = Some(token.into());
        self
    }

    /// Sends `key` in the header `name`, such as `X-Api-Key`.
    pub fn api_key(mut self, name: impl Into<String>, key: impl Into<String>) -> Self {
        self.keys.push((name.into(), key.into()));
        self
    }

    /// Sends `Authorization: Bearer …`.
    pub fn bearer(mut self, token: impl Into<String>) -> Self {
        self.bearer = Some(token.into());
        self
    }

    /// As [`ClientBuilder::timeout`].
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { connection: self.connection.timeout(timeout), ..self }
    }

    /// As [`ClientBuilder::connect_timeout`].
    pub fn connect_timeout(self, timeout: Duration) -> Self {
        Self { connection: self.connection.connect_timeout(timeout), ..self }
    }

    /// As [`ClientBuilder::max_reply_size`].
    pub fn max_reply_size(self, bytes: usize) -> Self {
        Self { connection: self.connection.max_reply_size(bytes), ..self }
    }

    /// As [`ClientBuilder::allow_http`].
    pub fn allow_http(self, allow: bool) -> Self {
        Self { connection: self.connection.allow_http(allow), ..self }
    }

    /// As [`ClientBuilder::root_certificate`].
    pub fn root_certificate(self, pem: impl Into<Vec<u8>>) -> Self {
        Self { connection: self.connection.root_certificate(pem), ..self }
    }

    /// As [`ClientBuilder::client_certificate`].
    pub fn client_certificate(self, pem: impl Into<Vec<u8>>) -> Self {
        Self { connection: self.connection.client_certificate(pem), ..self }
    }

    /// As [`ClientBuilder::proxy`].
    pub fn proxy(self, url: impl AsRef<str>) -> Self {
        Self { connection: self.connection.proxy(url), ..self }
    }

    /// As [`ClientBuilder::transport`].
    pub fn transport(self, transport: impl Transport) -> Self {
        Self { connection: self.connection.transport(transport), ..self }
    }

    /// Makes the connection. Nothing is sent.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if the address, a credential or a certificate is unusable, or
    /// the address is plain HTTP beyond loopback.
    pub fn build(self) -> Result<Site> {
        let root = root(&self.url)?;
        self.connection.trust.check_scheme(&root)?;
        let (credentials, secrets) = (self.credentials()?, self.secrets());
        let csrf = self.csrf.map(|token| sensitive("CSRF token", token.trim())).transpose()?;
        let (sender, timeout) = (self.connection.sender()?, self.connection.options.timeout);
        Ok(Site(Arc::new(Shared {
            root,
            sender,
            timeout,
            credentials,
            secrets,
            csrf: Mutex::new(csrf),
        })))
    }

    fn credentials(&self) -> Result<HeaderMap> {
        let mut headers = HeaderMap::new();
        if let Some(cookie) = &self.cookie {
            headers.insert(header::COOKIE, sensitive("cookie", cookie.trim())?);
        }
        if let Some(token) = self.bearer.as_deref().map(str::trim) {
            sensitive("bearer token", token)?;
            headers.insert(
                header::AUTHORIZATION,
                sensitive("bearer token", &format!("Bearer {token}"))?,
            );
        }
        for (name, key) in &self.keys {
            let unusable = |_| {
                Error::config(
                    "the API key's header has no usable name; give one such as `X-Api-Key`",
                )
            };
            headers.insert(
                HeaderName::try_from(name).map_err(unusable)?,
                sensitive("API key", key.trim())?,
            );
        }
        Ok(headers)
    }

    /// Longest first, so that one which holds another is masked whole.
    fn secrets(&self) -> Vec<String> {
        let cookies = self.cookie.iter().flat_map(|header| header.split(';'));
        let values =
            cookies.map(|cookie| cookie.split_once('=').map_or(cookie, |(_, value)| value));
        let keys = self.keys.iter().flat_map(|(_, key)| key.split_whitespace().last());
        let all = values.chain(keys).chain(self.bearer.as_deref());
        let mut secrets: Vec<_> = all.map(|secret| secret.trim().to_owned()).collect();
        secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
        secrets
    }
}

/// No message repeats the address, in case a webhook's was pasted.
fn root(text: &str) -> Result<Url> {
    let invalid = |problem| {
        Error::config(format!("the site's address {problem}; it should look like https://HOST"))
    };
    let root = address::parse(text).map_err(|_| invalid("cannot be read"))?;
    if !matches!(root.scheme(), "http" | "https") {
        return Err(invalid("is not an HTTP address"));
    }
    if !root.username().is_empty()
        || root.password().is_some()
        || root.query().or(root.fragment()).is_some()
    {
        return Err(invalid("has a user name, a query or a fragment"));
    }
    if crate::redact::text(root.path()) != root.path() {
        return Err(invalid("is a webhook's, which controllers do not take"));
    }
    Ok(root)
}

impl fmt::Debug for SiteBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SiteBuilder").finish_non_exhaustive()
    }
}
