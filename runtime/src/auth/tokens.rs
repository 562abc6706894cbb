use std::{fmt, time::Duration};

use jiff::Timestamp;
use url::Url;

use super::{history::History, secret::Secret};
use crate::{Error, Result, portal::address, stored::version::Version};

/// What tokens are stored under. It rests on `member_id`, which survives a portal's rename.
///
/// It prints as a name that is safe for a file or a database key: `portal-MEMBER` or `portal-MEMBER-user-ID`.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct TokenKey {
    member_id: String,
    user_id: Option<i64>,
}

impl TokenKey {
    /// For the pair that the app works with on a portal, usually that of the administrator who installed it.
    pub fn portal(member_id: impl Into<String>) -> Self {
        Self { member_id: member_id.into(), user_id: None }
    }

    /// For one user's own pair.
    pub fn user(member_id: impl Into<String>, user_id: i64) -> Self {
        Self { member_id: member_id.into(), user_id: Some(user_id) }
    }

    /// The portal's lasting id.
    #[must_use]
    pub fn member_id(&self) -> &str {
        &self.member_id
    }

    /// The user, unless this is the portal's key.
    #[must_use]
    pub fn user_id(&self) -> Option<i64> {
        self.user_id
    }
}

impl fmt::Display for TokenKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("portal-")?;
        // The id may come from a forged request. Capitals are escaped for file systems that ignore case.
        for byte in self.member_id.bytes() {
            match byte {
                b'a'..=b'z' | b'0'..=b'9' => write!(f, "{}", char::from(byte))?,
                _ => write!(f, "_{byte:02x}")?,
            }
        }
        self.user_id.map_or(Ok(()), |user_id| write!(f, "-user-{user_id}"))
    }
}

/// One user's pair of tokens on one portal, with what is needed to use and refresh it.
///
/// `Debug` masks the tokens. Serialising writes them in plain text, in a versioned format.
#[derive(Clone, Debug, Eq)]
#[must_use]
pub struct Tokens {
    pub(crate) version: Version<1>,
    pub(crate) member_id: String,
    pub(crate) client_endpoint: String,
    pub(crate) access_token: Secret,
    pub(crate) refresh_token: Option<Secret>,
    pub(crate) expires_at: Option<Timestamp>,
    pub(crate) user_id: Option<i64>,
    pub(crate) server_endpoint: Option<String>,
    pub(crate) scope: Option<String>,
    pub(crate) application_token: Option<Secret>,
    pub(crate) history: Option<History>,
}

/// The history is left out, so that tokens which were saved and loaded again equal the originals.
impl PartialEq for Tokens {
    fn eq(&self, other: &Self) -> bool {
        self.is_same_record(other)
            && (&self.member_id, self.expires_at, self.user_id)
                == (&other.member_id, other.expires_at, other.user_id)
            && (&self.server_endpoint, &self.scope) == (&other.server_endpoint, &other.scope)
    }
}

impl Tokens {
    /// An access token for the portal whose REST address is `client_endpoint`, such as `https://HOST/rest/`.
    pub fn new(
        member_id: impl Into<String>,
        client_endpoint: impl Into<String>,
        access_token: impl Into<Secret>,
    ) -> Self {
        Self {
            version: Version,
            member_id: member_id.into(),
            client_endpoint: client_endpoint.into(),
            access_token: access_token.into(),
            refresh_token: None,
            expires_at: None,
            user_id: None,
            server_endpoint: None,
            scope: None,
            application_token: None,
            history: None,
        }
    }

    /// Adds the token that gets the next pair.
    pub fn with_refresh_token(mut self, token: impl Into<Secret>) -> Self {
        self.refresh_token = Some(token.into());
        self
    }

    /// Says how long the access token lasts from now.
    pub fn with_expires_in(mut self, lifetime: Duration) -> Self {
        self.expires_at = Timestamp::now().checked_add(lifetime).ok();
        self
    }

    /// Says whose tokens these are.
    pub fn with_user_id(mut self, user_id: i64) -> Self {
        self.user_id = Some(user_id);
        self
    }

    /// Names the auth server that issued them. It is used only if the app lists it.
    pub fn with_server_endpoint(mut self, endpoint: impl Into<String>) -> Self {
        self.server_endpoint = Some(endpoint.into());
        self
    }

    /// Adds the scopes, separated by commas.
    pub fn with_scope(mut self, scope: impl Into<String>) -> Self {
        self.scope = Some(scope.into());
        self
    }

    /// Adds the token that the portal's events are verified by. Refreshing keeps it.
    pub fn with_application_token(mut self, token: impl Into<Secret>) -> Self {
        self.application_token = Some(token.into());
        self
    }

    /// The portal's lasting id.
    #[must_use]
    pub fn member_id(&self) -> &str {
        &self.member_id
    }

    /// The portal's REST address.
    #[must_use]
    pub fn client_endpoint(&self) -> &str {
        &self.client_endpoint
    }

    /// The token that calls are signed with.
    #[must_use]
    pub fn access_token(&self) -> &Secret {
        &self.access_token
    }

    /// The token that gets the next pair. It works once.
    #[must_use]
    pub fn refresh_token(&self) -> Option<&Secret> {
        self.refresh_token.as_ref()
    }

    /// When the access token expires. A client does not go by this: it refreshes when the portal refuses the token.
    #[must_use]
    pub fn expires_at(&self) -> Option<Timestamp> {
        self.expires_at
    }

    /// The user whose rights the tokens carry.
    #[must_use]
    pub fn user_id(&self) -> Option<i64> {
        self.user_id
    }

    /// The auth server that issued them.
    #[must_use]
    pub fn server_endpoint(&self) -> Option<&str> {
        self.server_endpoint.as_deref()
    }

    /// The scopes as they were announced. The `scope` method gives the true list.
    #[must_use]
    pub fn scope(&self) -> Option<&str> {
        self.scope.as_deref()
    }

    /// The token that the portal's events are verified by.
    #[must_use]
    pub fn application_token(&self) -> Option<&Secret> {
        self.application_token.as_ref()
    }

    /// The portal's root: everything before `/rest/`.
    pub(crate) fn root(&self) -> Result<Url> {
        root_of(&self.client_endpoint).ok_or_else(|| {
            Error::config("the tokens' `client_endpoint` should look like https://HOST/rest/")
        })
    }

    /// Masks these tokens wherever `error` echoes them.
    pub(crate) fn scrub(&self, error: Error) -> Error {
        let secrets = [Some(&self.access_token), self.refresh_token(), self.application_token()];
        secrets.into_iter().flatten().fold(error, |error, secret| error.masking(secret.expose()))
    }
}

/// The root of a server that is named by its host, its root or its `/rest/` address.
pub(crate) fn root_of(endpoint: &str) -> Option<Url> {
    let url = address::parse(endpoint.trim()).ok()?;
    let origin = Url::parse(&url.origin().ascii_serialization()).ok()?;
    let path = url.path_segments()?.filter(|segment| !segment.is_empty());
    let mut root = origin;
    root.set_path(&path.take_while(|segment| *segment != "rest").collect::<Vec<_>>().join("/"));
    matches!(root.scheme(), "http" | "https").then_some(root)
}
