//! Reads a portal's metadata: many calls at a time, with progress, and free of secrets.

use std::fmt::{self, Display};

use b24::{Api, Call, Client, Effect, ErrorKind};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

/// As many calls as one request takes, so that progress moves with each request.
const BATCH: usize = 50;

/// Something that a pull could not read.
pub struct Gap {
    what: String,
    why: String,
    /// Whether the earlier snapshot's word on it stands in.
    pub kept: bool,
}

impl Gap {
    pub fn new(what: impl Display, why: impl Display, kept: bool) -> Self {
        Self { what: what.to_string(), why: why.to_string(), kept }
    }

    pub fn what(&self) -> &str {
        &self.what
    }
}

impl Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, why, kept } = self;
        if *kept {
            write!(f, "cannot read {what}, so what the earlier snapshot says is kept: {why}")
        } else {
            write!(f, "the snapshot lacks {what}: {why}")
        }
    }
}

/// Whether the portal will say the same next time. After a passing fault a snapshot would lack
/// something by chance.
pub fn is_lasting(error: &b24::Error) -> bool {
    use ErrorKind::*;
    error.status() == Some(404)
        || matches!(
            error.kind(),
            InsufficientScope
                | AccessDenied
                | PaymentRequired
                | MethodNotFound
                | NotFound
                | InvalidRequest
                | Validation
                | Server
                | Other
        )
}

pub fn read_call(api: Api, method: &str, params: &Value) -> Call {
    Call::new(api, method, params).effect(Effect::Read)
}

pub struct Reader<'a> {
    client: &'a Client,
    progress: ProgressBar,
}

impl<'a> Reader<'a> {
    pub fn new(client: &'a Client) -> Self {
        let style = ProgressStyle::with_template("reading {msg} {wide_bar} {pos}/{len} calls");
        let progress = ProgressBar::new(0).with_finish(ProgressFinish::AndClear);
        Self {
            client,
            progress: progress.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        }
    }

    /// Says what is read next, and in how many calls.
    pub fn announce(&self, what: &'static str, calls: usize) {
        self.progress.set_message(what);
        self.progress.inc_length(calls as u64);
    }

    pub async fn one(&self, api: Api, method: &str, params: &Value) -> b24::Result<Value> {
        let outcome = self.client.send(read_call(api, method, params)).await;
        self.progress.inc(1);
        outcome.map(masked)
    }

    /// Every row of a classic list that is documented to come whole, even if it comes in pages.
    pub async fn rows(&self, method: &str) -> b24::Result<Value> {
        let (mut rows, mut start) = (Vec::new(), Some(0));
        while let Some(from) = start {
            let reply = self
                .client
                .send_detailed(read_call(Api::V2, method, &json!({ "start": from })))
                .await?;
            rows.extend(crate::metadata::values::rows(&reply.value).cloned());
            start = reply.next.filter(|next| *next > from && *next <= rows.len() as u64);
        }
        self.progress.inc(1);
        Ok(masked(rows.into()))
    }

    /// The outcome of each call, sent in batches. It fails as a whole on a passing fault.
    pub async fn all(
        &self,
        api: Api,
        calls: &[(String, Value)],
    ) -> b24::Result<Vec<b24::Result<Value>>> {
        let mut outcomes = Vec::new();
        for chunk in calls.chunks(BATCH) {
            let mut batch = self.client.batch();
            let handles: Vec<_> = chunk
                .iter()
                .map(|(method, params)| batch.add(read_call(api, method, params)))
                .collect();
            let mut results = batch.send().await;
            for handle in handles {
                match results.take(handle) {
                    Err(error) if !is_lasting(&error) => return Err(error),
                    outcome => outcomes.push(outcome.map(masked)),
                }
            }
            self.progress.inc(chunk.len() as u64);
        }
        Ok(outcomes)
    }
}

/// A label, a default value or a link could quote the webhook.
fn masked(mut value: Value) -> Value {
    fn mask(value: &mut Value) {
        match value {
            Value::String(text) => *text = b24::__b24gen::mask_secrets(text).into_owned(),
            Value::Array(items) => items.iter_mut().for_each(mask),
            Value::Object(entries) => entries.values_mut().for_each(mask),
            _ => {}
        }
    }
    mask(&mut value);
    value
}
