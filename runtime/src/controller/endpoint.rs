//! Encodes a declared action or route as an HTTP request.

use bytes::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE, USER_AGENT};
use serde_json::{Map, Value};
use url::Url;

use crate::{
    Api, Call, Effect, Error, Result, check,
    derive_support::Checks,
    json::invalid::{Encoded, Invalid},
    transport::sender::AGENT,
    wire::php,
};

const AJAX_PATH: &str = "/bitrix/services/main/ajax.php";

/// What a struct's attributes say of its controller.
#[derive(Default)]
#[must_use]
pub struct Endpoint {
    verb: &'static str,
    /// Parameters stand in it as `{key}`.
    path: &'static str,
    /// The query that picks a D7 action. Empty for a route.
    selector: Vec<(&'static str, &'static str)>,
    in_query: &'static [&'static str],
    json: bool,
    needs_filter: bool,
    pub(super) effect: Effect,
    pub(super) at: &'static [&'static str],
    pub(super) bare: bool,
}

/// An endpoint with its parameters.
pub struct BoundEndpoint {
    pub(super) endpoint: Endpoint,
    /// Only its parameters and violations count.
    call: Call,
    /// Whether the parameters could be written at all.
    has_params: bool,
}

impl Endpoint {
    /// A site's own route.
    pub fn route(verb: &'static str, path: &'static str) -> Self {
        Self { verb, path, json: true, ..Self::default() }
    }

    /// A module's D7 action.
    pub fn action(action: &'static str) -> Self {
        Self {
            verb: "POST",
            path: AJAX_PATH,
            selector: vec![("action", action)],
            ..Self::default()
        }
    }

    /// A component's D7 action.
    pub fn component(component: &'static str, mode: &'static str, action: &'static str) -> Self {
        Self {
            selector: vec![("c", component), ("mode", mode), ("action", action)],
            ..Self::action(action)
        }
    }

    /// Says whether it only reads.
    pub fn effect(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    /// Gives the keys from `data` to the caller's value.
    pub fn at(self, at: &'static [&'static str]) -> Self {
        Self { at, ..self }
    }

    /// Names the parameters that go in the query, whatever the verb.
    pub fn in_query(self, in_query: &'static [&'static str]) -> Self {
        Self { in_query, ..self }
    }

    /// Sends an action's body as JSON.
    pub fn json(self) -> Self {
        Self { json: true, ..self }
    }

    /// Says that it is a write whose `filter` picks the records.
    pub fn needs_filter(self) -> Self {
        Self { needs_filter: true, ..self }
    }

    /// Says that a successful reply has no envelope.
    pub fn bare(self) -> Self {
        Self { bare: true, ..self }
    }

    /// Adds a declared struct's parameters, and what its rules found.
    pub fn with(self, params: Encoded, checks: Checks) -> BoundEndpoint {
        let (mut call, has_params) = (Call::blank(Api::V2, String::new()), params.is_ok());
        call.refuse(Invalid(checks.0));
        BoundEndpoint { endpoint: self, call: call.with_params(params), has_params }
    }

    /// For errors. It holds no parameter's value.
    pub(super) fn name(&self) -> String {
        match self.selector[..] {
            [(_, action)] => action.to_owned(),
            [(_, component), .., (_, action)] => format!("{component}.{action}"),
            [] => format!("{} {}", self.verb, self.path),
        }
    }
}

impl BoundEndpoint {
    /// The request, without credentials.
    pub(super) fn request(&self, root: &Url) -> Result<http::Request<Bytes>> {
        let (endpoint, mut call) = (&self.endpoint, self.call.clone());
        let path = if self.has_params { fill(endpoint.path, &mut call) } else { String::new() };
        check::standalone(&call)?;
        if endpoint.needs_filter {
            check::require_filter(&self.call, &endpoint.name())?;
        }

        let has_body = !matches!(endpoint.verb, "GET" | "DELETE");
        let (mut query, body): (Map<_, _>, Map<_, _>) = call
            .params
            .into_iter()
            .partition(|(key, _)| !has_body || endpoint.in_query.contains(&&**key));
        for (key, value) in &endpoint.selector {
            if query.insert((*key).to_owned(), (*value).into()).is_some() {
                return Err(Error::refused(format!(
                    "`{key}` picks the action, so no parameter in the query can have that name"
                )));
            }
        }
        let mut uri = format!("{}{path}", root.as_str().trim_end_matches('/'));
        if !query.is_empty() {
            uri = format!("{uri}?{}", form(query)?);
        }
        let head = http::Request::builder().method(endpoint.verb).uri(uri);
        let head = head.header(ACCEPT, "application/json").header(USER_AGENT, AGENT);
        let (content_type, body) = match (has_body, endpoint.json) {
            (false, _) => return Ok(head.body(Bytes::new())?),
            (true, false) => ("application/x-www-form-urlencoded", form(body)?),
            (true, true) if call.is_list => {
                ("application/json", Value::from_iter(body.into_values()).to_string())
            }
            (true, true) => ("application/json", Value::Object(body).to_string()),
        };
        Ok(head.header(CONTENT_TYPE, content_type).body(body.into())?)
    }
}

fn form(params: Map<String, Value>) -> Result<String> {
    let mut params = Value::Object(params);
    booleans_as_numbers(&mut params);
    php::form(&params).ok_or_else(|| {
        Error::refused(
            "a form or a query cannot carry a null, an empty list, a key that PHP would change, or over 1000 values; \
             leave such a value out with `None`, or send it in a JSON body",
        )
    })
}

/// The text `false` is true to PHP.
fn booleans_as_numbers(value: &mut Value) {
    match value {
        Value::Bool(flag) => *value = u8::from(*flag).into(),
        Value::Array(list) => list.iter_mut().for_each(booleans_as_numbers),
        Value::Object(map) => map.values_mut().for_each(booleans_as_numbers),
        _ => {}
    }
}

/// Moves parameters from `call` into the `{key}` places of `pattern`.
fn fill(pattern: &str, call: &mut Call) -> String {
    let mut pieces = pattern.split('{');
    let mut path = pieces.next().unwrap_or_default().to_owned();
    let places: Vec<_> = pieces.filter_map(|piece| piece.split_once('}')).collect();
    for (key, fixed) in &places {
        let text = match call.params.get(*key) {
            Some(Value::String(text)) => text.clone(),
            Some(scalar @ (Value::Number(_) | Value::Bool(_))) => scalar.to_string(),
            _ => String::new(),
        };
        // No encoding keeps these from changing which route is meant.
        if matches!(&*text, "" | "." | "..") {
            let message =
                "is part of the path, so it must be a number, or text other than ``, `.` and `..`";
            call.refuse(Invalid::new(message).under(key));
        }
        path = path + &php::escape(&text) + fixed;
    }
    call.params.retain(|name, _| places.iter().all(|(key, _)| key != name));
    path
}
