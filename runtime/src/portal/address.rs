//! Where a portal is, and how it may move.

use std::sync::{Arc, Mutex};

use url::{Position, Url};

use crate::{Error, ErrorKind, Result, sync::lock, transport::is_loopback};

/// What follows `NAME.bitrix24.` in the vendor's cloud. A list, since anyone may own the name in another zone.
const CLOUD_ZONES: [&str; 20] = [
    "by", "cn", "co", "com", "com.br", "com.tr", "de", "es", "eu", "fr", "id", "in", "it", "jp",
    "kz", "mx", "pl", "ru", "uk", "vn",
];
const MOST_REDIRECTS: usize = 3;

/// A portal's change of address.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Rename {
    /// The old host, with its port if that is unusual.
    pub from: String,
    /// The new one.
    pub to: String,
}

type Callback<T> = Option<Arc<dyn Fn(&Rename) -> T + Send + Sync>>;

/// Where a credential may be sent.
#[derive(Clone, Default)]
pub(crate) struct Trust {
    pub allow_http: bool,
    pub hosts: Vec<String>,
    pub approve: Callback<bool>,
    pub report: Callback<()>,
}

impl Trust {
    pub(crate) fn check_scheme(&self, url: &Url) -> Result<()> {
        if url.scheme() == "https" || url.scheme() == "http" && (self.allow_http || is_local(url)) {
            return Ok(());
        }
        Err(Error::config(
            "plain HTTP would show the credential to the network; use https://, or opt in with `allow_http`",
        ))
    }

    fn allows_move(&self, from: &Url, to: &Url) -> bool {
        let rename = Rename { from: host(from).to_owned(), to: host(to).to_owned() };
        let is_private =
            to.scheme() == "https" || to.scheme() == "http" && is_local(from) && is_local(to);
        is_private
            && (is_cloud(&rename.to)
                || self.hosts.iter().any(|host| host.eq_ignore_ascii_case(&rename.to))
                || self.approve.as_ref().is_some_and(|approve| approve(&rename)))
    }
}

/// A portal's root: everything before `/rest/`.
pub(crate) struct PortalAddress {
    root: Mutex<Url>,
    pub trust: Trust,
}

impl PortalAddress {
    pub(crate) fn new(root: Url, trust: Trust) -> Result<Self> {
        trust.check_scheme(&root)?;
        Ok(Self { root: Mutex::new(root), trust })
    }

    pub(crate) fn root(&self) -> Url {
        lock(&self.root).clone()
    }

    /// The root to try next, after the request for `asked` was redirected to `location`. `left` are the roots that
    /// have redirected this call, the last of them just now.
    pub(crate) fn follow(&self, asked: &Url, location: &str, left: &[Url]) -> Result<Url> {
        let unavailable = |message: &str| Err(Error::new(ErrorKind::Unavailable, message));
        let is_rename = |to: &Url| to.path() == asked.path() && !is_same_host(to, asked);
        let Some(to) = asked.join(location).ok().filter(is_rename) else {
            return unavailable(
                "the portal is unavailable: it redirects the call elsewhere; check its address and its licence",
            );
        };
        if left.len() > MOST_REDIRECTS || left.iter().any(|root| is_same_host(root, &to)) {
            return unavailable("the portal is unavailable: its redirects form a loop");
        }
        let origin = Url::parse(&to.origin().ascii_serialization()).ok();
        let Some(mut root) = origin.filter(|origin| self.trust.allows_move(asked, origin)) else {
            return unavailable(&format!(
                "the portal redirects to {}://{}, which is not trusted with the credential; if it has moved there, use the new address, or `trust_host` for HTTPS",
                to.scheme(),
                host(&to)
            ));
        };
        root.set_path(self.root().path());
        Ok(root)
    }

    /// Takes `root` for all later calls. Returns whether the host has changed.
    pub(crate) fn move_to(&self, root: &Url) -> bool {
        let old = std::mem::replace(&mut *lock(&self.root), root.clone());
        let rename = Rename { from: host(&old).to_owned(), to: host(root).to_owned() };
        if rename.from == rename.to {
            return false;
        }
        tracing::warn!(from = rename.from, to = rename.to, "the portal has a new address");
        if let Some(report) = &self.trust.report {
            report(&rename);
        }
        true
    }
}

/// The host, with the port if that is unusual.
pub(crate) fn host(url: &Url) -> &str {
    &url[Position::BeforeHost..Position::AfterPort]
}

/// Reads an address that may lack its scheme.
pub(crate) fn parse(text: &str) -> Result<Url, url::ParseError> {
    if text.contains("://") { Url::parse(text) } else { Url::parse(&format!("https://{text}")) }
}

/// `segments` under `root`, each escaped.
pub(crate) fn under<'a>(root: &Url, segments: impl IntoIterator<Item = &'a str>) -> Url {
    let mut url = root.clone();
    if let Ok(mut path) = url.path_segments_mut() {
        path.pop_if_empty().extend(segments);
    }
    url
}

fn is_local(url: &Url) -> bool {
    url.host_str().is_some_and(is_loopback)
}

/// On loopback, ports stand for hosts.
fn is_same_host(a: &Url, b: &Url) -> bool {
    a.host() == b.host() && (!is_local(a) || a.port() == b.port())
}

fn is_cloud(host: &str) -> bool {
    let zone = host.split_once('.').and_then(|(_, rest)| rest.strip_prefix("bitrix24."));
    zone.is_some_and(|zone| CLOUD_ZONES.contains(&zone))
}
