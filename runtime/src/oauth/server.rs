//! Talks to the auth server. Only addresses that the app lists are ever asked, and no redirect is followed.

use std::time::Duration;

use serde_json::Value;
use tokio::time::{Instant, sleep};
use url::{Url, form_urlencoded};

use super::{Secret, Tokens, tokens::root_of};
use crate::{
    Error, ErrorKind, Result, Retry,
    client::{
        address,
        line::{self, Line},
    },
    json::decode::read,
    redact,
    retry::Budget,
};

const TIMEOUT: Duration = Duration::from_secs(20);

pub(super) struct AuthServer {
    pub client_id: String,
    pub client_secret: Secret,
    /// The roots that may be asked. The first is asked when none is named.
    pub allowed: Vec<Url>,
    pub line: Line,
    pub retry: Retry,
}

impl AuthServer {
    pub(super) async fn exchange_code(
        &self,
        code: &Secret,
        server: Option<&str>,
    ) -> Result<Tokens> {
        let server = self.choose(server)?;
        let reply = self.grant(server, "authorization_code", ("code", code)).await?;
        let (member_id, endpoint) = (text(&reply["member_id"]), text(&reply["client_endpoint"]));
        let (member_id, endpoint) = member_id.zip(endpoint).ok_or_else(incomplete)?;
        issued(&reply, server, member_id, endpoint)
    }

    /// The next pair. The old one is dead once this has been asked, so nothing that can be done without fails it.
    pub(super) async fn refresh(&self, old: &Tokens) -> Result<Tokens> {
        let refresh_token = old.refresh_token().ok_or_else(|| {
            let message = "the portal refuses the access token, and there is no refresh token";
            Error::new(ErrorKind::Reauthorize, message)
        })?;
        let server = self.choose(old.server_endpoint())?;
        let reply = self.grant(server, "refresh_token", ("refresh_token", refresh_token)).await?;
        let user_id = read::<i64>(&reply["user_id"]).filter(|id| *id > 0);
        // An install request can pair a true access token with the refresh token of someone else.
        if text(&reply["member_id"]).is_some_and(|member_id| member_id != old.member_id()) {
            let message = "the refresh token belongs to another portal; authorise the app again";
            return Err(Error::new(ErrorKind::Reauthorize, message));
        }
        let endpoint = text(&reply["client_endpoint"]).filter(|url| root_of(url).is_some());
        let endpoint = endpoint.unwrap_or_else(|| old.client_endpoint.clone());
        let mut new = issued(&reply, server, old.member_id().to_owned(), endpoint)?;
        new.refresh_token.get_or_insert_with(|| refresh_token.clone());
        new.scope = new.scope.or_else(|| old.scope.clone());
        new.user_id = user_id.or(old.user_id);
        new.application_token.clone_from(&old.application_token);
        Ok(new)
    }

    pub(super) async fn prove(&self, mut tokens: Tokens) -> Result<Tokens> {
        let forged = |why: &str| {
            Error::new(ErrorKind::Unauthorized, format!("the access token is not proven: {why}"))
        };
        let server =
            self.choose(tokens.server_endpoint()).map_err(|error| forged(error.message()))?;
        let url = address::under(server, ["rest", "app.info", ""]);
        let asked = self.ask(&url, &[], &[("auth", tokens.access_token())]).await;
        let reply = asked.map_err(|error| match error.kind() {
            ErrorKind::AuthUnavailable | ErrorKind::PaymentRequired => error,
            _ => forged("the auth server refuses it").with_source(&error),
        })?;
        let (info, install) = (&reply["result"], &reply["result"]["install"]);
        let (client_id, member_id) = (text(&info["client_id"]), text(&install["member_id"]));
        if client_id.ok_or_else(incomplete)? != self.client_id {
            return Err(forged("it belongs to another app"));
        }
        if member_id.ok_or_else(incomplete)? != tokens.member_id() {
            return Err(forged("it belongs to another portal"));
        }
        let root = ["client_endpoint", "uri", "domain"]
            .iter()
            .find_map(|key| root_of(&text(&install[key])?));
        tokens.client_endpoint = rest_address(&root.ok_or_else(incomplete)?);
        tokens.user_id = read(&info["user_id"]).filter(|id| *id > 0);
        tokens.scope = text(&install["scope"]).or_else(|| text(&info["scope"]));
        Ok(tokens.with_server_endpoint(rest_address(server)))
    }

    /// The listed server that `named` stands for. The name may come from a forged request, so it only selects.
    fn choose(&self, named: Option<&str>) -> Result<&Url> {
        let wanted = named.filter(|named| !named.is_empty()).map(root_of);
        let is_wanted = |server: &&Url| match &wanted {
            Some(root) => {
                root.as_ref().is_some_and(|root| address::host(root) == address::host(server))
            }
            None => true,
        };
        self.allowed.iter().find(is_wanted).ok_or_else(|| {
            Error::config(format!(
                "\"{}\" is not a listed auth server; if it is yours, list it with `auth_server`",
                redact::excerpt(named.unwrap_or_default(), 80)
            ))
        })
    }

    async fn grant(&self, server: &Url, kind: &str, proof: (&str, &Secret)) -> Result<Value> {
        let url = address::under(server, ["oauth", "token", ""]);
        let plain = [("grant_type", kind), ("client_id", &self.client_id)];
        self.ask(&url, &plain, &[("client_secret", &self.client_secret), proof]).await
    }

    /// Posts a form, which keeps secrets out of URLs. Repeating is harmless: a spent grant is merely refused.
    async fn ask(
        &self,
        url: &Url,
        plain: &[(&str, &str)],
        secrets: &[(&str, &Secret)],
    ) -> Result<Value> {
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(plain)
            .extend_pairs(secrets.iter().map(|(name, secret)| (name, secret.expose())))
            .finish();
        let mut budget = Budget::new(&self.retry);
        loop {
            let began = Instant::now();
            let error = match self.ask_once(url, form.clone()).await {
                Ok(reply) => return Ok(reply),
                Err(error) => {
                    secrets.iter().fold(error, |error, (_, secret)| error.without(secret.expose()))
                }
            };
            tracing::debug!(server = address::host(url), ?error, "the auth request failed");
            let is_outage = error.kind() == ErrorKind::AuthUnavailable;
            let wait = budget.after_fault(began.elapsed(), Duration::ZERO);
            sleep(wait.filter(|_| is_outage).ok_or(error)?).await;
        }
    }

    async fn ask_once(&self, url: &Url, form: String) -> Result<Value> {
        let request = line::post(url, "application/x-www-form-urlencoded").body(form.into())?;
        let outage = |what: &str| {
            let message = format!("the auth server {} {what}; try again later", address::host(url));
            Error::new(ErrorKind::AuthUnavailable, message)
        };
        let reply = self.line.round_trip(request, TIMEOUT).await.map_err(|error| {
            outage("gives no reply")
                .with_source(std::error::Error::source(&error).unwrap_or(&error))
        })?;
        let status = reply.status();
        let json: Value = serde_json::from_slice(reply.body()).unwrap_or_default();
        // An error may come with any status.
        if !json["error"].is_null() {
            return Err(refusal(&json, status.as_u16()));
        }
        if !status.is_success() || !json.is_object() {
            return Err(outage("does not answer as one").with_status(status.as_u16()));
        }
        Ok(json)
    }
}

fn refusal(reply: &Value, status: u16) -> Error {
    let error = Error::from_portal(&reply["error"], &reply["error_description"], status);
    let (kind, advice) = match error.code().unwrap_or_default().to_ascii_lowercase().as_str() {
        "invalid_grant" | "bad_verification_code" | "expired_token" | "invalid_token" => {
            (ErrorKind::Reauthorize, "the code or token is dead; authorise the app again")
        }
        "not_installed" | "application_not_found" => {
            (ErrorKind::Reauthorize, "the app was removed from the portal; install it again")
        }
        "invalid_client" | "wrong_client" => (
            ErrorKind::Config,
            "the app's id or secret is wrong, or the app is not installed on the portal",
        ),
        "invalid_scope" | "insufficient_scope" => {
            (ErrorKind::InsufficientScope, "the app's settings do not allow these scopes")
        }
        "payment_required" => {
            (ErrorKind::PaymentRequired, "the app's paid or trial period is over")
        }
        _ if status >= 500 || status == 429 => {
            (ErrorKind::AuthUnavailable, "the auth server has failed; try again later")
        }
        _ => (ErrorKind::Other, "the auth server refuses the request"),
    };
    let description = text(&reply["error_description"]).map(|text| format!(" ({text})"));
    error.restated(kind, format!("{advice}{}", description.unwrap_or_default()))
}

fn issued(reply: &Value, server: &Url, member_id: String, endpoint: String) -> Result<Tokens> {
    let access_token = text(&reply["access_token"]).ok_or_else(incomplete)?;
    let mut tokens =
        Tokens::new(member_id, endpoint, access_token).with_server_endpoint(rest_address(server));
    tokens.refresh_token = text(&reply["refresh_token"]).map(Secret::from);
    tokens.user_id = read(&reply["user_id"]).filter(|id| *id > 0);
    tokens.scope = text(&reply["scope"]);
    Ok(match read::<i64>(&reply["expires_in"]).and_then(|seconds| seconds.try_into().ok()) {
        Some(seconds) => tokens.with_expires_in(Duration::from_secs(seconds)),
        None => tokens,
    })
}

pub(super) fn rest_address(root: &Url) -> String {
    address::under(root, ["rest", ""]).into()
}

fn incomplete() -> Error {
    Error::new(ErrorKind::AuthUnavailable, "the auth server's reply lacks a part that is needed")
}

fn text(value: &Value) -> Option<String> {
    read::<String>(value).filter(|text| !text.is_empty())
}
