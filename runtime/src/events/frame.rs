//! The POST that opens an app's page, its install page or a widget inside the portal.

use std::{fmt, time::Duration};

use serde_json::Value;

use super::{install, parse_form, read, text};
use crate::{
    Error, Result,
    oauth::{App, Tokens},
};

/// A request that claims to open one of the app's pages.
#[derive(Clone)]
pub struct UnverifiedFrame(Frame);

/// A page request whose tokens the auth server has vouched for.
///
/// The placement and its options come through the user's browser, so they prove nothing about what the user may see.
/// Read records with [`tokens`](Self::tokens), and the portal checks the user's rights.
#[derive(Clone)]
pub struct Frame {
    tokens: Tokens,
    placement: String,
    options: Value,
    language: Option<String>,
}

impl UnverifiedFrame {
    /// Parses the request's query string, without the `?`, and its body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidRequest`](crate::ErrorKind::InvalidRequest) if a required field is missing, or either part
    /// is past the limits of [`parse_form`].
    pub fn parse(query: &str, body: &[u8]) -> Result<Self> {
        let (query, body) = (parse_form(query.as_bytes())?, parse_form(body)?);
        let field = |key: &str| text(&body[key]).or_else(|| text(&query[key]));
        let required = |key| {
            field(key).ok_or_else(|| Error::refused(format!("the page request has no `{key}`")))
        };
        let scheme = if field("PROTOCOL") == Some("0") { "http" } else { "https" };
        let endpoint = format!("{scheme}://{}/rest/", required("DOMAIN")?);
        let tokens = Tokens::new(required("member_id")?, endpoint, required("AUTH_ID")?);
        let extras = install::Extras {
            refresh_token: field("REFRESH_ID"),
            expires_in: read::<i64>(&body["AUTH_EXPIRES"])
                .map(|left| Duration::from_secs(left.unsigned_abs())),
            server_endpoint: field("SERVER_ENDPOINT"),
            scope: field("APPLICATION_SCOPE"),
            application_token: field("APPLICATION_TOKEN"),
        };
        let options = field("PLACEMENT_OPTIONS").map_or(Ok(Value::Null), serde_json::from_str);
        Ok(Self(Frame {
            tokens: install::complete(tokens, extras),
            placement: field("PLACEMENT").unwrap_or("DEFAULT").to_owned(),
            options: options.map_err(|_| Error::refused("`PLACEMENT_OPTIONS` is not JSON"))?,
            language: field("LANG").map(str::to_owned),
        }))
    }

    /// The portal that it claims to come from.
    #[must_use]
    pub fn member_id(&self) -> &str {
        self.0.tokens.member_id()
    }

    /// Asks the auth server to vouch for the request's access token. Nothing is stored.
    ///
    /// # Errors
    ///
    /// As for [`App::prove`].
    pub async fn verify_with(self, app: &App) -> Result<Frame> {
        Ok(Frame { tokens: app.prove(self.0.tokens).await?, ..self.0 })
    }

    /// For the install page: verifies, then saves the tokens as the portal's. The page must still call
    /// `BX24.installFinish()`, or the portal sends no events.
    ///
    /// # Errors
    ///
    /// As for [`App::prove`], and if the portal has tokens already and this user is not its administrator.
    pub async fn install(self, app: &App) -> Result<Frame> {
        Ok(Frame { tokens: install::install(app, self.0.tokens).await?, ..self.0 })
    }
}

impl Frame {
    /// The viewing user's tokens.
    pub fn tokens(&self) -> &Tokens {
        &self.tokens
    }

    /// Where the page is shown: `DEFAULT` for the app's own page, or a widget's placement.
    #[must_use]
    pub fn placement(&self) -> &str {
        &self.placement
    }

    /// The placement's context, such as the `ID` of the open deal; `null` if there is none.
    #[must_use]
    pub fn options(&self) -> &Value {
        &self.options
    }

    /// The user's language, such as `en`.
    #[must_use]
    pub fn language(&self) -> Option<&str> {
        self.language.as_deref()
    }
}

impl fmt::Debug for UnverifiedFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UnverifiedFrame")
            .field("member_id", &self.member_id())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Frame");
        out.field("member_id", &self.tokens.member_id())
            .field("placement", &self.placement)
            .finish_non_exhaustive()
    }
}
