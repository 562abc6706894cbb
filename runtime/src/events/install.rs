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
    let tokens = app.prove(claimed).await?;
    let key = TokenKey::portal(tokens.member_id());
    if app.load(&key).await?.is_some() {
        let profile = Call::new(Api::V2, "profile", ()).effect(Effect::Read);
        if super::read(&app.client_from(tokens.clone())?.send(profile).await?["ADMIN"])
            != Some(true)
        {
            let message = "the app is installed on this portal already, and only an administrator may install it again";
            return Err(Error::new(ErrorKind::Unauthorized, message));
        }
    }
    app.save(&key, &tokens).await?;
    Ok(tokens)
}
