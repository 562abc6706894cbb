//! Controllers outside REST on a self-hosted portal: D7 AJAX actions, and a site's own JSON routes.
//!
//! Declare one with `derive(Method)` and `action` or `route`, and send it through a [`Site`], which needs no REST
//! credential.
//!
//! ```no_run
//! use b24::controller::Site;
//!
//! #[derive(serde::Serialize, b24::Method)]
//! #[b24(route = "GET /api/stock/{sku}", effect = "read", output = i64, at = "left")]
//! struct Stock<'a> {
//!     sku: &'a str,
//! }
//!
//! # async fn run(key: &str) -> Result<(), b24::Error> {
//! let site = Site::builder("https://shop.example").api_key("X-Api-Key", key).build()?;
//! let left = site.send(Stock { sku: "A/7" }).await?;
//! # Ok(())
//! # }
//! ```

mod builder;
pub(crate) mod endpoint;
mod reply;

use std::{
    fmt,
    sync::{Arc, Mutex},
    time::Duration,
};

use http::{HeaderMap, HeaderValue};
use url::Url;

pub use self::builder::SiteBuilder;
use self::{endpoint::BoundEndpoint, reply::SiteReply};
use crate::{
    Effect, Error, Result, sync::lock, transport::sender::HttpSender, wire::payload::Read,
};

const CSRF_HEADER: &str = "x-bitrix-csrf-token";

/// A call of a controller that knows the type of its answer. `derive(Method)` implements it; do not implement it by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a controller's action or route",
    note = "derive `b24::Method` with `action = \"…\"` or `route = \"…\"`; REST methods go through `b24::Client`"
)]
pub trait Action {
    /// What the caller gets, already out of its envelope.
    type Output;

    #[doc(hidden)]
    fn prepare(self) -> BoundEndpoint;

    #[doc(hidden)]
    fn reader() -> Read<Self::Output>;
}

/// A connection to the controllers of one site. Clones are cheap and share it, with its CSRF token.
#[derive(Clone)]
pub struct Site(Arc<Shared>);

struct Shared {
    root: Url,
    sender: HttpSender,
    timeout: Duration,
    credentials: HeaderMap,
    /// The parts of `credentials` that a reply might echo.
    secrets: Vec<String>,
    csrf: Mutex<Option<HeaderValue>>,
}

impl Site {
    /// Starts setting up a connection to the site at `url`, such as `https://portal.example`.
    pub fn builder(url: impl AsRef<str>) -> SiteBuilder {
        SiteBuilder::new(url.as_ref())
    }

    /// Sends a call and returns its value. It is repeated only after `invalid_csrf`, once, with the fresh token.
    ///
    /// # Errors
    ///
    /// If the call breaks its own rules, is refused by the site, gets no reply, or the reply cannot be read.
    pub async fn send<A: Action>(&self, action: A) -> Result<A::Output> {
        let call = action.prepare();
        let mut secrets = self.0.secrets.clone();
        let reply = self.exchange(&call, &mut secrets).await;
        reply.and_then(|reply| reply.read(&call.endpoint, &secrets, A::reader())).map_err(|error| {
            let may_have_run = error.may_have_run() && call.endpoint.effect == Effect::Write;
            let error = error.with_may_have_run(may_have_run).in_controller(&call.endpoint.name());
            secrets.iter().fold(error, |error, secret| error.masking(secret))
        })
    }

    /// Adds each CSRF token that it meets to `secrets`.
    async fn exchange(&self, call: &BoundEndpoint, secrets: &mut Vec<String>) -> Result<SiteReply> {
        let reply = self.attempt(call, secrets).await?;
        let Some(fresh) = reply.fresh_csrf() else { return Ok(reply) };
        *lock(&self.0.csrf) = Some(fresh);
        let reply = self.attempt(call, secrets).await?;
        secrets.extend(reply.fresh_csrf().as_ref().and_then(text_of));
        Ok(reply)
    }

    async fn attempt(&self, call: &BoundEndpoint, secrets: &mut Vec<String>) -> Result<SiteReply> {
        let mut request = call.request(&self.0.root)?;
        let csrf = lock(&self.0.csrf).clone();
        secrets.extend(csrf.as_ref().and_then(text_of));
        request.headers_mut().extend(self.0.credentials.clone());
        if let Some(csrf) = csrf {
            request.headers_mut().insert(CSRF_HEADER, csrf);
        }
        self.0.sender.round_trip(request, self.0.timeout).await.map(SiteReply)
    }
}

fn text_of(header: &HeaderValue) -> Option<String> {
    header.to_str().ok().map(str::to_owned)
}

/// A header's value that `Debug` does not print. The error does not repeat it either.
fn sensitive(what: &str, value: &str) -> Result<HeaderValue> {
    let unusable =
        || Error::config(format!("the {what} is empty, or holds a character that a header cannot"));
    let mut header = HeaderValue::from_str(value)
        .ok()
        .filter(|header| !header.is_empty())
        .ok_or_else(unusable)?;
    header.set_sensitive(true);
    Ok(header)
}

impl fmt::Debug for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Site").field("url", &self.0.root.as_str()).finish_non_exhaustive()
    }
}
