use b24::{
    ClientBuilder,
    oauth::{App, AppBuilder, Tokens},
};
use b24_sandbox::Sandbox;

/// The sandbox's app, which knows no auth server but the sandbox.
pub fn sandbox_app(portal: &Sandbox, settings: ClientBuilder) -> AppBuilder {
    let app = portal.app();
    App::builder(app.client_id, app.client_secret).auth_server(portal.origin()).client(settings)
}

/// A new pair of tokens for the sandbox's app.
pub fn sandbox_tokens(portal: &Sandbox) -> Tokens {
    let issued = portal.issue_tokens();
    let part = |key: &str| issued[key].as_str().unwrap_or_default();
    Tokens::new(part("member_id"), part("client_endpoint"), part("access_token"))
        .with_refresh_token(part("refresh_token"))
}
