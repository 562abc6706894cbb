//! The classic API.

mod basics;
mod batch;
mod chat;
mod crm_entity;
mod crm_item;
mod crm_metadata;
mod drive;
pub(crate) mod errors;
mod events;
mod filter;
mod filter_quirks;
mod list;
mod people;
mod proactive_filter;
mod task_items;
mod tasks;
pub(crate) mod values;

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Map, Value};

pub(crate) use self::tasks::attach_files;
use crate::data::Entity;
use crate::document::Catalog;
use crate::net::{self, Response};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Api, Call, Refusal, Request, Sandbox, php};

/// Returns the reply's `result`, with `next` and `total` still inside it, as a portal's methods do.
type Method = fn(&mut State, &Call) -> Outcome;

/// The classic description of a table that may have none on 3.0.
pub(crate) fn entity_of(table: &str) -> Option<Arc<Entity>> {
    match table {
        "tasks.task" => Some(tasks::FIELDS.clone()),
        "user" => Some(people::USER.clone()),
        _ => task_items::entity_of(table),
    }
}

fn built_in(name: &str) -> Option<Method> {
    let modules = [
        basics::method,
        tasks::method,
        task_items::method,
        crm_item::method,
        crm_entity::method,
        crm_metadata::method,
        people::method,
        drive::method,
        events::method,
        chat::method,
    ];
    modules.iter().find_map(|module| module(name))
}

pub(crate) fn answer(sandbox: &Sandbox, request: &Arc<Request>) -> Response {
    try_answer(sandbox, request).unwrap_or_else(|refusal| net::json(refusal.status, refusal.flat()))
}

fn try_answer(sandbox: &Sandbox, request: &Arc<Request>) -> Outcome<Response> {
    let state = sandbox.state();
    let transport = ["batch", "download", "upload"]
        .into_iter()
        .find(|name| request.method.eq_ignore_ascii_case(name));
    let method = transport
        .map_or_else(|| state.classic_name(&request.method), |name| Ok(name.to_owned()))?;
    let mut params = request.form_or_json();
    let caller = state.authenticate(request, &params)?;
    params.retain(|name, _| !matches!(name.as_str(), "auth" | "access_token"));
    let call =
        Call { api: Api::Classic, method, params: params.into(), request: request.clone(), caller };
    drop(state);
    let reply = match transport {
        Some("download") => return drive::download(&sandbox.state(), &call),
        Some("upload") => return Err(Refusal::not_simulated("a multipart upload")),
        Some(_) => Map::from_iter([
            ("result".to_owned(), batch::run(sandbox, &call)),
            ("time".to_owned(), sandbox.state().time_of(&call)),
        ]),
        None => {
            let mut cost = Duration::ZERO;
            let outcome = execute(sandbox, &call, &mut cost);
            let mut state = sandbox.state();
            state.charge(&call, cost);
            let mut reply = outcome?;
            reply.insert("time".to_owned(), state.time_of(&call));
            reply
        }
    };
    Ok(net::json(200, reply.into()))
}

/// Runs a command and returns `result`, `next` and `total`. Its operating time is added to `cost`.
fn execute(sandbox: &Sandbox, call: &Call, cost: &mut Duration) -> Outcome<Map<String, Value>> {
    let mut state = sandbox.state();
    if !state.has_classic_scope(&call.method) {
        return Err(Refusal::new(
            401,
            "insufficient_scope",
            "The request needs a scope that the credential lacks",
        ));
    }
    if !state.has_operating_time(call) {
        return Err(errors::out_of_time());
    }
    *cost += state.cost(&call.method);
    drop(state);
    let mut result = sandbox.run(call, |state| match built_in(&call.method) {
        Some(method) => method(state, call),
        None => Err(Refusal::not_simulated(format_args!("the classic `{}`", call.method))),
    })?;
    let mut lifted = Vec::new();
    if let Value::Object(map) = &mut result {
        lifted.extend(["next", "total"].into_iter().filter_map(|key| map.shift_remove_entry(key)));
        result = php::array(std::mem::take(map));
    }
    Ok([("result".to_owned(), result)].into_iter().chain(lifted).collect())
}

const SCOPES: [&str; 7] = ["crm", "task", "tasks", "user", "department", "disk", "im"];

impl State {
    /// The name under which a method is known: it is tried in lower case, then as written.
    fn classic_name(&self, written: &str) -> Outcome<String> {
        let lower = written.to_lowercase();
        let is_registered = |name| self.handlers.method(Api::Classic, name).is_some();
        if is_registered(written) && !is_registered(&lower) {
            return Ok(written.to_owned());
        }
        let is_described = || Catalog::from_specs().is_ok_and(|specs| specs.knows_classic(&lower));
        if is_registered(&lower) || built_in(&lower).is_some() || is_described() {
            return Ok(lower);
        }
        match lower.rsplit_once('.') {
            Some(("crm.item" | "crm.type" | "crm.category" | "tasks.task", action)) => Err(
                errors::refusal("22002", format_args!("Could not find description of {action}")),
            ),
            _ => Err(errors::method_not_found()),
        }
    }

    fn has_classic_scope(&self, method: &str) -> bool {
        match method.split('.').next().filter(|module| SCOPES.contains(module)) {
            Some("tasks") => self.settings.grants("task"),
            Some("user") => {
                ["user", "user_basic", "user_brief"].iter().any(|scope| self.settings.grants(scope))
            }
            module => module.is_none_or(|module| self.settings.grants(module)),
        }
    }

    pub(crate) fn granted_scopes(&self) -> Vec<String> {
        self.settings.scopes.clone().unwrap_or_else(|| {
            let mut scopes: Vec<_> =
                SCOPES.map(str::to_owned).into_iter().chain(self.catalog.scopes()).collect();
            scopes.sort();
            scopes.dedup();
            scopes
        })
    }
}

impl Call {
    /// A parameter of a method that ignores the case of names. Null if it is absent.
    fn any_case(&self, name: &str) -> &Value {
        let mut params = self.params.as_object().into_iter().flatten();
        params
            .rfind(|(key, _)| key.eq_ignore_ascii_case(name))
            .map_or(&Value::Null, |(_, value)| value)
    }

    /// A controller's argument, whose name is exact.
    fn required(&self, name: &str) -> Outcome<&Value> {
        self.param(name).ok_or_else(|| errors::missing(name))
    }
}
