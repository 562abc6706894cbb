//! Credentials: the webhook, and an OAuth server for one application.

use std::collections::HashMap;
use std::fmt;
use std::time::Duration;

use serde_json::{Map, Value, json};

use crate::call::Caller;
use crate::net::{self, Response, Target};
use crate::refusal::Outcome;
use crate::state::{State, USER_ID};
use crate::{Refusal, Request, Sandbox, php};

pub(crate) const CLIENT_ID: &str = "local.sandbox.24";
const CLIENT_SECRET: &str = "sandbox0client0secret";
pub(crate) const MEMBER_ID: &str = "b24b24b24b24b24b24b24b24b24b2400";
pub(crate) const APPLICATION_TOKEN: &str = "sandbox0application0token";

const CODE_LIFE: Duration = Duration::from_secs(30);
const ACCESS_LIFE: Duration = Duration::from_secs(3600);
const REFRESH_LIFE: Duration = Duration::from_secs(180 * 24 * 3600);

/// The application that is installed on the portal.
#[derive(Clone)]
#[non_exhaustive]
pub struct App {
    /// Its OAuth client id.
    pub client_id: String,
    /// Its OAuth client secret.
    pub client_secret: String,
    /// The token that its events carry.
    pub application_token: String,
    /// The portal's permanent id.
    pub member_id: String,
    /// Where codes and refresh tokens are exchanged. The sandbox is its own auth host.
    pub token_url: String,
}

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("App").field("client_id", &self.client_id).finish_non_exhaustive()
    }
}

/// Codes and tokens, each with the time at which it dies.
#[derive(Default)]
pub(crate) struct Grants {
    codes: HashMap<String, Duration>,
    access: HashMap<String, Duration>,
    /// Also holds the access token of the same pair.
    refresh: HashMap<String, (Duration, String)>,
}

impl State {
    pub(crate) fn host(&self) -> &str {
        self.origin.split_once("://").map_or(&self.origin, |(_, host)| host)
    }

    /// Checks the credential. The refusal has the classic code, which 3.0 replaces with its own.
    pub(crate) fn authenticate(
        &self,
        request: &Request,
        params: &Map<String, Value>,
    ) -> Outcome<Caller> {
        let named = params
            .get("auth_connector")
            .cloned()
            .or_else(|| request.form().remove("auth_connector"));
        let connector = crate::php::to_text(&named.unwrap_or_default());
        let refuse = |code, message| Err(Refusal::new(401, code, message));
        if let Some((user, secret)) = Target::parse(request.uri.path()).webhook {
            if user != USER_ID.to_string() || secret != self.settings.webhook_secret {
                return refuse("INVALID_CREDENTIALS", "Invalid request credentials");
            }
            let base = format!("{}/rest/{user}/{secret}/download/?token=file%7C", self.origin);
            return Ok(Caller { is_app: false, connector, download_base: base.into() });
        }
        let bearer =
            request.header("authorization").and_then(|value| value.strip_prefix("Bearer "));
        let Some(token) =
            bearer.or_else(|| params.get("auth").or(params.get("access_token"))?.as_str())
        else {
            return refuse("NO_AUTH_FOUND", "Wrong authorization data");
        };
        match self.grants.access.get(token) {
            None => refuse("invalid_token", "The access token is unknown"),
            Some(dies) if *dies <= self.clock.elapsed() => {
                refuse("expired_token", "The access token has expired")
            }
            Some(_) => {
                let base = format!("{}/rest/download.json?auth={token}&token=file%7C", self.origin);
                Ok(Caller { is_app: true, connector, download_base: base.into() })
            }
        }
    }

    pub(crate) fn issue_tokens(&mut self) -> Value {
        let (access, refresh, now) = (self.random_hex(), self.random_hex(), self.clock.elapsed());
        self.grants.access.insert(access.clone(), now + ACCESS_LIFE);
        self.grants.refresh.insert(refresh.clone(), (now + REFRESH_LIFE, access.clone()));
        json!({
            "access_token": access,
            "refresh_token": refresh,
            "expires": self.clock.now().as_second().saturating_add_unsigned(ACCESS_LIFE.as_secs()),
            "expires_in": ACCESS_LIFE.as_secs(),
            "scope": self.granted_scopes().join(","),
            "domain": self.host(),
            "server_endpoint": format!("{}/rest/", self.origin),
            "client_endpoint": format!("{}/rest/", self.origin),
            "member_id": MEMBER_ID,
            "status": "L",
            "user_id": USER_ID,
        })
    }

    fn issue_code(&mut self) -> String {
        let code = self.random_hex();
        self.grants.codes.insert(code.clone(), self.clock.elapsed() + CODE_LIFE);
        code
    }

    fn grant(&mut self, params: &Map<String, Value>) -> Outcome {
        let param = |name| params.get(name).and_then(Value::as_str).unwrap_or_default();
        if param("client_id") != CLIENT_ID || param("client_secret") != CLIENT_SECRET {
            return Err(Refusal::new(400, "invalid_client", "Unknown client id or secret"));
        }
        let now = self.clock.elapsed();
        let dead = || {
            Refusal::new(
                400,
                "invalid_grant",
                "The code or refresh token is used up or has expired",
            )
        };
        match param("grant_type") {
            "authorization_code" => {
                self.grants
                    .codes
                    .remove(param("code"))
                    .filter(|dies| *dies > now)
                    .ok_or_else(dead)?;
                self.log.counts.code_exchanges += 1;
            }
            "refresh_token" => {
                let pair = self.grants.refresh.remove(param("refresh_token"));
                let (_, access) = pair.filter(|(dies, _)| *dies > now).ok_or_else(dead)?;
                self.grants.access.insert(access, Duration::ZERO);
                self.log.counts.refreshes += 1;
            }
            _ => return Err(Refusal::new(400, "invalid_request", "Unknown grant type")),
        }
        Ok(self.issue_tokens())
    }
}

pub(crate) fn answer(state: &mut State, request: &Request) -> Response {
    let params = request.form();
    match request.method.as_str() {
        "oauth/token" => match state.grant(&params) {
            Ok(tokens) => net::json(200, tokens),
            Err(refusal) => {
                state.log.counts.failed_grants += 1;
                net::json(refusal.status, refusal.flat())
            }
        },
        "oauth/authorize" if params.get("client_id").is_some_and(|id| id == CLIENT_ID) => {
            let query = php::build_query(&json!({
                "code": state.issue_code(),
                "state": params.get("state"),
                "domain": state.host(),
                "member_id": MEMBER_ID,
                "scope": state.granted_scopes().join(","),
                "server_domain": state.host(),
            }));
            net::redirect(&format!("{}/app/return?{query}", state.origin))
        }
        "oauth/authorize" => net::html(403),
        _ => net::html(404),
    }
}

/// OAuth. `/oauth/authorize/` consents at once and redirects with a code; `/oauth/token/` takes a query or a form.
impl Sandbox {
    /// The installed application's credentials.
    pub fn app(&self) -> App {
        App {
            client_id: CLIENT_ID.to_owned(),
            client_secret: CLIENT_SECRET.to_owned(),
            application_token: APPLICATION_TOKEN.to_owned(),
            member_id: MEMBER_ID.to_owned(),
            token_url: format!("{}/oauth/token/", self.origin()),
        }
    }

    /// A code as the user would bring it back. It works once, within 30 seconds.
    pub fn authorization_code(&self) -> String {
        self.state().issue_code()
    }

    /// A new, independent token pair, as the token server's JSON reply.
    pub fn issue_tokens(&self) -> Value {
        self.state().issue_tokens()
    }

    /// Ends the hour of every access token. Refresh tokens still work, once each.
    pub fn expire_access_tokens(&self) {
        self.state().grants.access.values_mut().for_each(|dies| *dies = Duration::ZERO);
    }

    /// Voids every code and token, so that the user must authorise again.
    pub fn revoke_tokens(&self) {
        self.state().grants = Grants::default();
    }
}
