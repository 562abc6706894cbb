use bytes::Bytes;
use http::{HeaderValue, StatusCode};
use serde_json::{Map, Value};

use crate::{Api, Request, php};

pub(crate) type Response = http::Response<Bytes>;

/// What a path addresses.
pub(crate) struct Target {
    pub api: Option<Api>,
    pub method: String,
    /// The user id and the secret.
    pub webhook: Option<(String, String)>,
}

impl Target {
    pub(crate) fn parse(path: &str) -> Self {
        let path = path.trim_matches('/');
        let Some(rest) = path.strip_prefix("rest/") else {
            let api = (!path.starts_with("oauth/")).then_some(Api::Site);
            return Self { api, method: path.to_owned(), webhook: None };
        };
        let (api, rest) =
            rest.strip_prefix("api/").map_or((Api::Classic, rest), |rest| (Api::V3, rest));
        let (webhook, method) = match rest.splitn(3, '/').collect::<Vec<_>>()[..] {
            [user, secret, method] => (Some((user.to_owned(), secret.to_owned())), method),
            _ => (None, rest),
        };
        let method = if api == Api::Classic {
            method.strip_suffix(".json").unwrap_or(method)
        } else {
            method
        };
        Self { api: Some(api), method: method.to_owned(), webhook }
    }
}

impl Request {
    pub(crate) fn query(&self) -> Map<String, Value> {
        php::parse_query(self.uri.query().unwrap_or_default().as_bytes())
    }

    fn has_body_of(&self, media_type: &str) -> bool {
        let declared = self.header("content-type").and_then(|value| value.split(';').next());
        self.verb != http::Method::GET
            && declared.is_some_and(|declared| declared.trim() == media_type)
    }

    /// The query and a form body, which wins.
    pub(crate) fn form(&self) -> Map<String, Value> {
        let mut params = self.query();
        if self.has_body_of("application/x-www-form-urlencoded") {
            params.extend(php::parse_query(&self.body));
        }
        params
    }

    /// The same with a JSON body. Broken JSON is no error: it just carries nothing.
    pub(crate) fn form_or_json(&self) -> Map<String, Value> {
        let mut params = self.form();
        if self.has_body_of("application/json") {
            params.extend(php::entries(self.json()));
        }
        params
    }
}

pub(crate) fn reply(status: u16, content_type: &str, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() =
        StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    with_header(response, "content-type", content_type)
}

pub(crate) fn json(status: u16, body: Value) -> Response {
    reply(status, "application/json; charset=utf-8", php::encode(body))
}

pub(crate) fn html(status: u16) -> Response {
    let reason = StatusCode::from_u16(status)
        .ok()
        .and_then(|status| status.canonical_reason())
        .unwrap_or("Error");
    let page = format!(
        "<html><head><title>{status} {reason}</title></head><body><h1>{reason}</h1></body></html>"
    );
    reply(status, "text/html", page)
}

pub(crate) fn redirect(location: &str) -> Response {
    with_header(html(302), "location", location)
}

pub(crate) fn with_header(mut response: Response, name: &'static str, value: &str) -> Response {
    if let Ok(value) = HeaderValue::from_str(value) {
        response.headers_mut().insert(name, value);
    }
    response
}
