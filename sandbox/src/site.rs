//! Controllers outside REST: D7 AJAX actions and a site's own JSON routes.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use crate::handlers::Handler;
use crate::net::{self, Response};
use crate::{Api, Call, Refusal, Request, Sandbox, php};

const AJAX_PATH: &str = "bitrix/services/main/ajax.php";
const COOKIE: &str = "PHPSESSID=sandbox0session";

#[derive(Default)]
pub(crate) struct Site {
    routes: Vec<Route>,
    csrf_generation: u32,
}

#[derive(Clone)]
struct Route {
    verb: String,
    pattern: String,
    handler: Handler<(u16, Value)>,
}

pub(crate) fn answer(sandbox: &Sandbox, request: &Arc<Request>) -> Response {
    if request.method == AJAX_PATH {
        return answer_action(sandbox, request);
    }
    let routes = sandbox.state().handlers.site.routes.clone();
    for route in
        routes.iter().rev().filter(|route| request.verb.as_str().eq_ignore_ascii_case(&route.verb))
    {
        if let Some(captured) = capture(&route.pattern, &request.method) {
            let mut params = request.form_or_json();
            params.extend(captured);
            let (status, body) = (route.handler)(sandbox, &call(request, &route.pattern, params));
            return net::reply(status, "application/json", body.to_string());
        }
    }
    net::html(404)
}

fn call(request: &Arc<Request>, method: &str, params: Map<String, Value>) -> Call {
    let (method, request) = (method.to_owned(), request.clone());
    Call { api: Api::Site, method, params: params.into(), request, caller: Default::default() }
}

fn capture(pattern: &str, path: &str) -> Option<Map<String, Value>> {
    let (mut captured, mut segments) = (Map::new(), path.split('/'));
    for expected in pattern.trim_matches('/').split('/') {
        let segment = segments.next()?;
        if let Some(name) = expected.strip_prefix('{').and_then(|name| name.strip_suffix('}')) {
            let query = format!("v={}", segment.replace('+', "%2B").replace('&', "%26"));
            captured.insert(name.to_owned(), php::parse_query(query.as_bytes()).remove("v")?);
        } else if expected != segment {
            return None;
        }
    }
    segments.next().is_none().then_some(captured)
}

/// A JSON body is ignored, as it is by an action that has not opted in.
fn answer_action(sandbox: &Sandbox, request: &Arc<Request>) -> Response {
    let query = request.query();
    let part = |name| query.get(name).map(php::to_text);
    let action = part("action").unwrap_or_default();
    let name = part("c").map_or(action.clone(), |component| format!("{component}.{action}"));
    let mut params = request.form();
    let token = params.shift_remove("sessid").map(|token| php::to_text(&token));
    params.retain(|key, _| {
        !(query.contains_key(key) && matches!(key.as_str(), "action" | "c" | "mode"))
    });

    let unknown = Refusal::new(200, "22002", format!("Could not find the action {name}"));
    if sandbox.state().handlers.method(Api::Site, &name).is_none() {
        return failure(&unknown, Value::Null);
    }
    if !request
        .header("cookie")
        .is_some_and(|cookies| cookies.split(';').any(|cookie| cookie.trim() == COOKIE))
    {
        return failure(&Refusal::new(401, "invalid_authentication", "Sign in first"), Value::Null);
    }
    if !matches!(request.verb.as_str(), "GET" | "POST") {
        return failure(
            &Refusal::new(200, "invalid_http_method", "Wrong HTTP method"),
            Value::Null,
        );
    }
    let csrf = sandbox.csrf_token();
    if request.header("x-bitrix-csrf-token").or(token.as_deref()) != Some(&csrf) {
        let response = failure(
            &Refusal::new(200, "invalid_csrf", "Invalid CSRF token"),
            json!({"csrf": csrf}),
        );
        return net::with_header(response, "x-bitrix-new-csrf", &csrf);
    }
    match sandbox.run(&call(request, &name, params), |_| Err(unknown)) {
        Ok(data) => net::json(200, json!({"status": "success", "data": data, "errors": []})),
        Err(refusal) => failure(&refusal, Value::Null),
    }
}

fn failure(refusal: &Refusal, custom_data: Value) -> Response {
    let code = refusal.code.parse::<i64>().map_or_else(|_| json!(refusal.code), Value::from);
    let error = json!({"message": refusal.message, "code": code, "customData": custom_data});
    net::json(refusal.status, json!({"status": "error", "data": null, "errors": [error]}))
}

/// The site around the portal. [`Sandbox::register`] adds D7 AJAX actions; a component's is `vendor:name.action`.
impl Sandbox {
    /// Adds a JSON route, such as `PUT` on `/api/orders/{id}`. The handler returns the status and the whole body.
    ///
    /// Its parameters join the query, the body and the path's. It checks any API key itself.
    pub fn route(
        &self,
        verb: &str,
        pattern: &str,
        handler: impl Fn(&Sandbox, &Call) -> (u16, Value) + Send + Sync + 'static,
    ) {
        let route = Route {
            verb: verb.to_owned(),
            pattern: pattern.to_owned(),
            handler: Arc::new(handler),
        };
        self.state().handlers.site.routes.push(route);
    }

    /// The `Cookie` header of a signed-in user.
    pub fn session_cookie(&self) -> String {
        COOKIE.to_owned()
    }

    /// The session's current CSRF token.
    pub fn csrf_token(&self) -> String {
        format!("sandbox0csrf{}", self.state().handlers.site.csrf_generation)
    }

    /// Replaces the CSRF token, so that the next action with the old one gets `invalid_csrf`.
    pub fn rotate_csrf_token(&self) {
        self.state().handlers.site.csrf_generation += 1;
    }
}
