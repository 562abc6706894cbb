//! Takes in the tokens that an installation brings.

use std::time::Duration;

use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    oauth::{App, TokenKey, Tokens},
};

/// The parts of a set of tokens that a request may leave out.
pub(super) struct Extras<'a> {
    pub refresh_token: Option<&'a str>,
    pub expires_in: Option<Duration>,
    pub server_endpoint: Option<&'a str>,
    pub scope: Option<&'a str>,
    pub application_token: Option<&'a str>,
}

pub(super) fn complete(tokens: Tokens, extras: Extras<'_>) -> Tokens {
    let tokens = extras.refresh_token.into_iter().fold(tokens, Tokens::with_refresh_token);
    let tokens = extras.expires_in.into_iter().fold(tokens, Tokens::with_expires_in);
    let tokens = extras.server_endpoint.into_iter().fold(tokens, Tokens::with_server_endpoint);
    let tokens = extras.scope.into_iter().fold(tokens, Tokens::with_scope);
    extras.application_token.into_iter().fold(tokens, Tokens::with_application_token)
}

/// Proves `claimed` and saves it as the portal's tokens.
///
/// Every employee who opens the app gets a genuine access token, and could post it with an application token of their
/// own. So only an administrator may replace what is stored.
pub(super) async fn install(app: &App, claimed: Tokens) -> Result<Tokens> {
    let mut tokens = app.prove(claimed).await?;
    let key = TokenKey::portal(tokens.member_id());
    if let Some(stored) = app.load(&key).await? {
        let profile = Call::new(Api::V2, "profile", ()).effect(Effect::Read);
        if super::read(&app.client_from(tokens.clone())?.send(profile).await?["ADMIN"])
            != Some(true)
        {
            let message = "the app is installed on this portal already, and only an administrator may install it again";
            return Err(Error::new(ErrorKind::Unauthorized, message));
        }
        // Older portals leave the application token out of a page request, and no event verifies without it.
        let kept = stored.application_token().filter(|_| tokens.application_token().is_none());
        tokens = kept.cloned().into_iter().fold(tokens, Tokens::with_application_token);
        if tokens.refresh_token().is_none() {
            let renewed = tokens.application_token().cloned();
            tokens = renewed.into_iter().fold(stored, Tokens::with_application_token);
        }
    }
    app.save(&key, &tokens).await?;
    Ok(tokens)
}
