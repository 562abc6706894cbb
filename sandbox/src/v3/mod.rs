//! REST 3.0.

mod aggregate;
mod batch;
mod describe;
pub(crate) mod errors;
mod filter;
mod idempotency;
mod list;
mod select;
pub(crate) mod values;
mod view;
mod write;

use std::sync::Arc;

use serde_json::{Value, json};

use self::idempotency::Attempt;
pub(crate) use self::idempotency::{PendingCacheEntry, ReplyCache};
pub(crate) use self::view::View;
use crate::net::{self, Response};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Api, Call, Refusal, Request, Sandbox, classic, crm, php};

const DOCUMENTATION: [&str; 2] = ["documentation", "rest.documentation.openapi"];

pub(crate) fn answer(sandbox: &Sandbox, request: &Arc<Request>) -> Response {
    if !sandbox.state().settings.v3 {
        return net::json(404, classic::errors::method_not_found().flat());
    }
    try_answer(sandbox, request)
        .unwrap_or_else(|refusal| net::json(refusal.status, refusal.nested()))
}

fn try_answer(sandbox: &Sandbox, request: &Arc<Request>) -> Outcome<Response> {
    let mut state = sandbox.state();
    let mut call = admit(&state, request)?;
    if DOCUMENTATION.contains(&call.method.as_str())
        && state.handlers.method(Api::V3, &call.method).is_none()
    {
        drop(state);
        sandbox.run(&call, |_| Ok(Value::Null))?;
        return Ok(net::reply(
            200,
            "application/json; charset=utf-8",
            sandbox.state().served_document(),
        ));
    }
    let receipt = match state.begin_attempt(&call)? {
        Attempt::Replay(response) => return Ok(response),
        Attempt::Run(receipt) => receipt,
    };
    if !state.has_operating_time(&call) {
        return Err(errors::out_of_time());
    }
    let mut cost = state.cost(&call.method);
    drop(state);
    let result = if call.method == "batch" {
        batch::run(sandbox, &call, &mut cost)
    } else {
        call.params = php::entries(call.params).into();
        execute(sandbox, &call)
    };
    let mut state = sandbox.state();
    state.charge(&call, cost);
    let body = Value::from_iter([("result", result?), ("time", state.time_of(&call))]);
    let response = net::json(200, body);
    Ok(match receipt {
        Some(receipt) => receipt.attach(response),
        None => response,
    })
}

/// The method is looked up before the credential, so "not found" says nothing about the latter.
fn admit(state: &State, request: &Arc<Request>) -> Outcome<Call> {
    if request.method != "batch" && !state.has_v3_method(&request.method) {
        return Err(errors::method_not_found(&request.method));
    }
    let params = match serde_json::from_slice(&request.body) {
        Ok(params) if php::is_array(&params) => params,
        _ if request.body.is_empty() => json!({}),
        _ => return Err(errors::exception(400, "INVALIDJSON", "The body is not a JSON object")),
    };
    let mut credentials = request.query();
    for name in ["auth", "access_token"] {
        credentials.extend(params.get(name).map(|token| (name.to_owned(), token.clone())));
    }
    let caller =
        state.authenticate(request, &credentials).map_err(|_| errors::access_denied(401))?;
    Ok(Call {
        api: Api::V3,
        method: request.method.clone(),
        params,
        request: request.clone(),
        caller,
    })
}

fn execute(sandbox: &Sandbox, call: &Call) -> Outcome {
    sandbox.state().check_v3_scope(&call.method)?;
    sandbox.run(call, |state| simulate(state, call))
}

fn simulate(state: &mut State, call: &Call) -> Outcome {
    let method = state
        .catalog
        .method(&call.method)
        .cloned()
        .ok_or_else(|| errors::method_not_found(&call.method))?;
    if method.name == "rest.scope.list" || method.name == "scopes" {
        return Ok(state.scope_list(&call.params));
    }
    let mut view = View::new(state, call, method);
    if let Some(result) = crm::serve_v3(state, &mut view)? {
        return Ok(result);
    }
    view.check_params()?;
    let typed = view.method.entity.is_some();
    match view.action() {
        "list" | "get" if view.group().ends_with(".field") => view.describe(state),
        "list" | "tail" if typed && view.method.is_page => view.list(state),
        "get" if typed => view.get(state),
        "aggregate" if typed => view.aggregate(state),
        "add" if view.method.fields.is_some() => view.add(state),
        "update" if view.method.fields.is_some() => view.update(state),
        "delete" => view.delete(state),
        "attach" if call.method == "tasks.task.file.attach" => view.attach_files(state),
        _ => Err(Refusal::not_simulated(format_args!("`{}`", call.method))),
    }
}

impl State {
    pub(crate) fn has_v3_method(&self, name: &str) -> bool {
        let hides = |pattern: &String| {
            pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start))
        };
        let declared =
            || self.catalog.method(name).is_some_and(|method| self.crm_offers(name, method));
        !self.settings.hidden.iter().any(hides)
            && (DOCUMENTATION.contains(&name)
                || self.handlers.method(Api::V3, name).is_some()
                || declared())
    }

    /// Each dotted prefix of a method's name is a scope too.
    fn check_v3_scope(&self, name: &str) -> Outcome<()> {
        let Some(scope) = self.catalog.method(name).and_then(|method| method.scope.as_ref()) else {
            return Ok(());
        };
        let mut prefixes =
            name.match_indices('.').map(|(end, _)| &name[..end]).chain([name, scope]);
        if prefixes.any(|prefix| self.settings.grants(prefix)) {
            return Ok(());
        }
        Err(errors::exception(
            403,
            "INSUFFICIENTSCOPE",
            format_args!("The credential lacks the scope `{scope}`"),
        ))
    }
}
