//! Events that a portal posts to a handler.

use std::{fmt, time::Duration};

use jiff::Timestamp;
use serde_json::Value;

use super::{EventKind, install, parse_form, read, text};
use crate::{
    Error, ErrorKind, Result,
    oauth::{App, Secret, TokenKey, Tokens},
    redact,
};

/// A request that claims to be an event. It shows only what is needed to find the token to check it with.
#[derive(Clone)]
pub struct UnverifiedEvent(Event);

/// An event that is known to come from its portal.
///
/// A portal does not send an event again, so store it, answer at once, and do the work afterwards.
#[derive(Clone)]
pub struct Event {
    name: String,
    member_id: String,
    form: Value,
}

impl UnverifiedEvent {
    /// Parses the body of the portal's POST.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidRequest`] if it is not an event's form, or is past the limits of [`parse_form`].
    pub fn parse(body: &[u8]) -> Result<Self> {
        let form = parse_form(body)?;
        let lacks = |key| {
            Error::refused(format!(
                "the body has no `{key}`; an event is a URL-encoded form, never JSON"
            ))
        };
        let name = text(&form["event"]).ok_or_else(|| lacks("event"))?.to_ascii_uppercase();
        let member_id =
            text(&form["auth"]["member_id"]).ok_or_else(|| lacks("auth[member_id]"))?.to_owned();
        Ok(Self(Event { name, member_id, form }))
    }

    /// The event that it claims to be.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The portal that it claims to come from.
    #[must_use]
    pub fn member_id(&self) -> &str {
        &self.0.member_id
    }

    /// Checks it, in constant time, against the token of an outgoing webhook, or one stored for this portal.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unauthorized`] if the tokens differ, or either is empty.
    pub fn verify(self, application_token: &str) -> Result<Event> {
        match text(&self.0.form["auth"]["application_token"]) {
            Some(given) if Secret::new(given) == Secret::new(application_token) => Ok(self.0),
            _ => Err(Error::new(
                ErrorKind::Unauthorized,
                "the event's application token is not this portal's",
            )),
        }
    }

    /// Checks it against the token that `app` stores for this portal.
    ///
    /// `ONAPPINSTALL` and `ONAPPUPDATE` bring a new token. For those the auth server is asked to vouch for the event's
    /// access token, and the tokens are then saved under [`TokenKey::portal`].
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unauthorized`] if the event is not genuine; any error of the store or the auth server.
    pub async fn verify_with(self, app: &App) -> Result<Event> {
        if matches!(self.0.kind(), EventKind::AppInstalled | EventKind::AppUpdated) {
            let unproven = || {
                Error::new(
                    ErrorKind::Unauthorized,
                    "the installation event carries no access token",
                )
            };
            let _saved = install::install(app, self.0.tokens().ok_or_else(unproven)?).await?;
            return Ok(self.0);
        }
        let stored = app.load(&TokenKey::portal(self.member_id())).await?;
        self.verify(stored.as_ref().and_then(Tokens::application_token).map_or("", Secret::expose))
    }
}

impl Event {
    /// Its name in upper case, such as `ONCRMDEALUPDATE`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is about.
    #[must_use]
    pub fn kind(&self) -> EventKind {
        EventKind::read(&self.name, self.data())
    }

    /// Its payload, in which every leaf is a string; `null` if it has none.
    #[must_use]
    pub fn data(&self) -> &Value {
        &self.form["data"]
    }

    /// The portal's lasting id, which survives a rename.
    #[must_use]
    pub fn member_id(&self) -> &str {
        &self.member_id
    }

    /// The portal's host.
    #[must_use]
    pub fn domain(&self) -> Option<&str> {
        text(&self.form["auth"]["domain"])
    }

    /// When the portal queued it.
    #[must_use]
    pub fn timestamp(&self) -> Option<Timestamp> {
        read(&self.form["ts"])
    }

    /// The subscription that it answers. This is not an id of the delivery.
    #[must_use]
    pub fn handler_id(&self) -> Option<i64> {
        read(&self.form["event_handler_id"])
    }

    /// Tokens to act with, if it has any. A change made by automation brings none.
    #[must_use]
    pub fn tokens(&self) -> Option<Tokens> {
        let auth = |key: &str| text(&self.form["auth"][key]);
        let tokens = Tokens::new(&self.member_id, auth("client_endpoint")?, auth("access_token")?);
        Some(install::complete(
            tokens,
            install::Extras {
                refresh_token: auth("refresh_token"),
                expires_in: read::<i64>(&self.form["auth"]["expires_in"])
                    .map(|s| Duration::from_secs(s.unsigned_abs())),
                server_endpoint: auth("server_endpoint"),
                scope: auth("scope"),
                application_token: auth("application_token"),
            },
        ))
    }
}

impl fmt::Debug for UnverifiedEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("UnverifiedEvent");
        out.field("name", &self.name())
            .field("member_id", &self.member_id())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Event");
        out.field("name", &self.name).field("member_id", &self.member_id);
        out.field("data", &redact::Masked(self.data())).finish_non_exhaustive()
    }
}
