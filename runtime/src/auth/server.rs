//! Talks to the auth server. Only addresses that the app lists are ever asked, and no redirect is followed.

use std::time::Duration;

use serde_json::Value;
use tokio::time::{Instant, sleep};
use url::{Url, form_urlencoded};

use super::{
    secret::Secret,
    tokens::{Tokens, root_of},
};
use crate::{
    Error, ErrorKind, Result, Retry,
    json::decode::read,
    portal::address,
    redact,
    retry::Budget,
    transport::{
        headers,
        sender::{self, HttpSender},
    },
    wire::body,
};

/// For requests that a person waits for.
const TIMEOUT: Duration = Duration::from_secs(60);
/// The reply to a refresh holds the only copy of the new pair, so it is waited for long after the caller has gone.
const REFRESH_TIMEOUT: Duration = Duration::from_secs(10 * 60);
/// A longer `Retry-After` ends the retries, and goes to the caller.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

pub(crate) struct AuthServer {
    pub client_id: String,
    pub client_secret: Secret,
    /// The roots that may be asked. The first is asked when none is named.
    pub allowed: Vec<Url>,
    pub sender: HttpSender,
    pub retry: Retry,
}

impl AuthServer {
    pub(crate) async fn exchange_code(
        &self,
        code: &Secret,
        server: Option<&str>,
    ) -> Result<Tokens> {
        let server = self.choose(server)?;
        let reply = self.grant(server, "authorization_code", ("code", code), TIMEOUT).await?;
        let (member_id, endpoint) = (text(&reply["member_id"]), text(&reply["client_endpoint"]));
        let (member_id, endpoint) = member_id.zip(endpoint).ok_or_else(incomplete)?;
        issued(&reply, server, member_id, endpoint)
    }

    /// The next pair. The old one is dead once this has been asked, so nothing that can be done without fails it.
    pub(crate) async fn refresh(&self, old: &Tokens) -> Result<Tokens> {
        let refresh_token = old.refresh_token().ok_or_else(|| {
            let message = "the portal refuses the access token, and there is no refresh token";
            Error::new(ErrorKind::Reauthorize, message)
        })?;
        let server = self.choose(old.server_endpoint())?;
        let proof = ("refresh_token", refresh_token);
        let reply = self.grant(server, "refresh_token", proof, REFRESH_TIMEOUT).await?;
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
        Ok(new.following(old))
    }

    pub(crate) async fn prove(&self, mut tokens: Tokens) -> Result<Tokens> {
        let forged = |why: &str| {
            Error::new(ErrorKind::Unauthorized, format!("the access token is not proven: {why}"))
        };
        let server =
            self.choose(tokens.server_endpoint()).map_err(|error| forged(error.message()))?;
        let url = address::under(server, ["rest", "app.info", ""]);
        let asked = self.ask(&url, &[], &[("auth", tokens.access_token())], TIMEOUT).await;
        let reply = asked.map_err(|error| match error.kind() {
            ErrorKind::AuthUnavailable | ErrorKind::PaymentRequired | ErrorKind::Unavailable => {
                error
            }
            // The server was not reached, so it has not judged the token.
            ErrorKind::Config if error.status().is_none() => error,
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

    async fn grant(
        &self,
        server: &Url,
        kind: &str,
        proof: (&str, &Secret),
        timeout: Duration,
    ) -> Result<Value> {
        let url = address::under(server, ["oauth", "token", ""]);
        let plain = [("grant_type", kind), ("client_id", &self.client_id)];
        self.ask(&url, &plain, &[("client_secret", &self.client_secret), proof], timeout).await
    }

    /// Posts a form, which keeps secrets out of URLs. Repeating is harmless: a spent grant is merely refused.
    async fn ask(
        &self,
        url: &Url,
        plain: &[(&str, &str)],
        secrets: &[(&str, &Secret)],
        timeout: Duration,
    ) -> Result<Value> {
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(plain)
            .extend_pairs(secrets.iter().map(|(name, secret)| (name, secret.expose())))
            .finish();
        let (mut budget, mut is_first) = (Budget::new(&self.retry), true);
        loop {
            let began = Instant::now();
            let error = match self.ask_once(url, form.clone(), timeout).await {
                Ok(reply) => return Ok(reply),
                Err(error) => {
                    secrets.iter().fold(error, |error, (_, secret)| error.masking(secret.expose()))
                }
            };
            tracing::debug!(server = address::host(url), ?error, "the auth request failed");
            let asked = error.retry_after().unwrap_or_default();
            let is_passing = error.kind() == ErrorKind::AuthUnavailable && asked <= LONGEST_WAIT;
            // A lost reply may have spent the token, and asking again at once is the only chance to get its pair.
            let last_chance = (is_first && error.may_have_run()).then_some(Duration::ZERO);
            let wait = budget.after_fault(began.elapsed(), asked).or(last_chance);
            let error = error.with_may_have_run(false);
            is_first = false;
            sleep(wait.filter(|_| is_passing).ok_or(error)?).await;
        }
    }

    async fn ask_once(&self, url: &Url, form: String, timeout: Duration) -> Result<Value> {
        let request = sender::post(url, "application/x-www-form-urlencoded").body(form.into())?;
        let server = format!("the auth server {}", address::host(url));
        let outage = |what: &str| {
            Error::new(ErrorKind::AuthUnavailable, format!("{server} {what}; try again later"))
        };
        let reply = self.sender.round_trip(request, timeout).await.map_err(|error| {
            if error.kind() == ErrorKind::Config {
                let message = format!("cannot reach {server}: {}", error.message());
                return error.restated(ErrorKind::Config, message);
            }
            outage("gives no reply")
                .with_source(std::error::Error::source(&error).unwrap_or(&error))
                .with_may_have_run(error.may_have_run())
        })?;
        let (status, json) = (reply.status(), json_of(reply.body()));
        // An error may come with any status.
        let error = if !json["error"].is_null() {
            refusal(&json, status.as_u16())
        } else if !status.is_success() || !json.is_object() {
            outage("does not answer as one").with_status(status.as_u16())
        } else {
            return Ok(json);
        };
        Err(error.with_retry_after(headers::retry_after(reply.headers())))
    }
}

/// The token is spent by now, so a pair is taken even from a body with a PHP warning in it.
fn json_of(reply: &[u8]) -> Value {
    let salvaged = || serde_json::from_str(&body::salvage(reply)?.json).ok();
    serde_json::from_slice(body::trim(reply)).ok().or_else(salvaged).unwrap_or_default()
}

fn refusal(reply: &Value, status: u16) -> Error {
    let error = Error::from_portal(&reply["error"], &reply["error_description"], status);
    let outage = (ErrorKind::AuthUnavailable, "the auth server has failed; try again later");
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
        "connection_error" => outage,
        // What the auth server says of the portal means what it does when the portal says it.
        _ if matches!(error.kind(), ErrorKind::Unavailable | ErrorKind::PaymentRequired) => {
            return error;
        }
        "user_access_error" => return error,
        _ if status >= 500 || status == 429 => outage,
        _ if matches!(error.kind(), ErrorKind::RateLimited | ErrorKind::Server) => outage,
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

pub(crate) fn rest_address(root: &Url) -> String {
    address::under(root, ["rest", ""]).into()
}

fn incomplete() -> Error {
    Error::new(ErrorKind::AuthUnavailable, "the auth server's reply lacks a part that is needed")
}

fn text(value: &Value) -> Option<String> {
    read::<String>(value).filter(|text| !text.is_empty())
}
