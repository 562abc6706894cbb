//! A test's own code inside the portal. It runs with the state unlocked, so it may use the sandbox.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use crate::refusal::Outcome;
use crate::site::Site;
use crate::state::State;
use crate::{Api, Call, Refusal, Sandbox};

pub(crate) type Handler<T = Outcome> = Arc<dyn Fn(&Sandbox, &Call) -> T + Send + Sync>;

#[derive(Default)]
pub(crate) struct Handlers {
    methods: HashMap<(Api, String), Handler>,
    hook: Option<Handler<()>>,
    pub site: Site,
}

impl Handlers {
    pub(crate) fn method(&self, api: Api, name: &str) -> Option<Handler> {
        self.methods.get(&(api, name.to_owned())).cloned()
    }
}

/// Your own methods and hooks.
impl Sandbox {
    /// Adds a method, or replaces a built-in one. It works alone and in batches, behind the usual checks.
    ///
    /// The handler returns the reply's `result`. On the classic API, its `next` and `total` keys move to the top
    /// level. With [`Api::Site`] the method is a D7 AJAX action such as `acme:shop.Order.get`, the handler returns
    /// its `data`, and callers need [`Sandbox::session_cookie`] and [`Sandbox::csrf_token`].
    pub fn register(
        &self,
        api: Api,
        method: &str,
        handler: impl Fn(&Sandbox, &Call) -> Result<Value, Refusal> + Send + Sync + 'static,
    ) {
        self.state().handlers.methods.insert((api, method.to_owned()), Arc::new(handler));
    }

    /// Runs `hook` before every command, inside batches too, in place of any earlier hook.
    ///
    /// Use it to change rows in the middle of a walk, as another user would.
    pub fn before_command(&self, hook: impl Fn(&Sandbox, &Call) + Send + Sync + 'static) {
        self.state().handlers.hook = Some(Arc::new(hook));
    }

    /// Runs one command: the hook, then a planned refusal, a registered handler or `built_in`.
    pub(crate) fn run(&self, call: &Call, built_in: impl FnOnce(&mut State) -> Outcome) -> Outcome {
        let hook = self.state().handlers.hook.clone();
        if let Some(hook) = hook {
            hook(self, call);
        }
        let mut state = self.state();
        if let Some(refusal) = state.take_refusal(&call.method) {
            return Err(refusal);
        }
        state.log.counts.commands += 1;
        *state.log.runs.entry(call.method.clone()).or_default() += 1;
        state.events.begin(call);
        let Some(handler) = state.handlers.method(call.api, &call.method) else {
            return built_in(&mut state);
        };
        drop(state);
        handler(self, call)
    }
}
