//! A request's bytes, with what the connection must know to send them safely.

use bytes::Bytes;
use serde_json::Value;

use crate::{Api, Call, Effect, Error, Result};

/// The parameter that names an offline queue. A portal reads it from the request alone, and not from a batch's commands.
pub(crate) const CONNECTOR: &str = "auth_connector";

/// A call as bytes.
#[derive(Clone)]
pub(crate) struct Outgoing {
    pub api: Api,
    pub method: String,
    pub effect: Effect,
    pub body: Bytes,
    /// The reply has no envelope.
    pub bare: bool,
    /// For a batch, the method of each command.
    pub commands: Vec<String>,
    /// The `Idempotency-Key`. The connection makes one for a write that can have one and has none.
    pub key: Option<String>,
    /// Values in `body` that no error may show.
    pub secrets: Vec<String>,
    /// The [`CONNECTOR`] that goes in the URL, since the body has no place for it.
    pub connector_in_url: Option<String>,
}

impl Outgoing {
    pub(crate) fn new(call: &Call, body: &Value) -> Self {
        let blank = Self::batch(call.api, call.effect, body, Vec::new());
        Self { method: call.method.clone(), bare: call.spec.bare, secrets: call.secrets(), ..blank }
    }

    /// A batch of `commands`, whose `effect` is a write if any of theirs is.
    pub(crate) fn batch(api: Api, effect: Effect, body: &Value, commands: Vec<String>) -> Self {
        let (method, body) = ("batch".to_owned(), body.to_string().into());
        let (key, secrets, connector_in_url) = (None, Vec::new(), None);
        Self { api, method, effect, body, bare: false, commands, key, secrets, connector_in_url }
    }

    /// Names the offline queue that the call belongs to, unless its parameters do.
    pub(crate) fn set_connector(&mut self, name: &str) {
        match (self.api, serde_json::from_slice(&self.body)) {
            (Api::V2, Ok(Value::Object(mut params))) => {
                params.entry(CONNECTOR).or_insert(name.into());
                self.body = Value::Object(params).to_string().into();
            }
            _ => self.connector_in_url = Some(name.to_owned()),
        }
    }

    pub(crate) fn is_v3_batch(&self) -> bool {
        self.api == Api::V3 && self.method == "batch"
    }

    /// The classic API ignores the header, and nobody knows whether a batch honours it.
    pub(crate) fn takes_key(&self) -> bool {
        self.api == Api::V3 && self.effect == Effect::Write && !self.is_v3_batch()
    }

    pub(crate) fn check_name(&self) -> Result<()> {
        let is_foreign = |c: char| c.is_control() || "/\\?#% ".contains(c);
        if self.method.trim_matches('.').is_empty() || self.method.contains(is_foreign) {
            return Err(Error::refused(
                "this is not a method's name; give one such as `tasks.task.get`",
            ));
        }
        Ok(())
    }
}
