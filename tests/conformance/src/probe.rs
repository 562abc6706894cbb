//! The fixed part of the program that the runner writes: sends one typed request, and prints what happened as JSON.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use b24::{
    __v1::serde::Serialize,
    Api, Client, Request, Retry,
    serde_json::{self, Value, json},
    transport::{Bytes, Sending, Transport, http},
};

/// Lists the keys that were kept aside as unknown, at any depth.
pub trait Leftovers {
    /// Adds them to `found`.
    fn leftovers(&self, _found: &mut Vec<String>) {}
}

impl<T: Leftovers> Leftovers for Option<T> {
    fn leftovers(&self, found: &mut Vec<String>) {
        self.iter().for_each(|value| value.leftovers(found));
    }
}

impl<T: Leftovers> Leftovers for Box<T> {
    fn leftovers(&self, found: &mut Vec<String>) {
        T::leftovers(self, found);
    }
}

impl<T: Leftovers> Leftovers for Vec<T> {
    fn leftovers(&self, found: &mut Vec<String>) {
        self.iter().for_each(|value| value.leftovers(found));
    }
}

impl<T: Leftovers> Leftovers for BTreeMap<String, T> {
    fn leftovers(&self, found: &mut Vec<String>) {
        self.values().for_each(|value| value.leftovers(found));
    }
}

impl Leftovers for b24::File {
    fn leftovers(&self, found: &mut Vec<String>) {
        found.extend(self.unknown.keys().map(|key| format!("File.{key}")));
    }
}

struct Replay {
    reply: Bytes,
    sent: Arc<Mutex<Vec<Value>>>,
}

impl Transport for Replay {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        let method = request.uri().path().rsplit('/').next();
        let body: Value = serde_json::from_slice(request.body()).expect("the client sends JSON");
        self.sent.lock().expect("one thread").push(json!({ "method": method, "body": body }));
        Box::pin(async { Ok(http::Response::new(self.reply.clone().into())) })
    }
}

/// A client for one exchange.
pub struct Probe {
    runtime: tokio::runtime::Runtime,
    client: Client,
    sent: Arc<Mutex<Vec<Value>>>,
    number: usize,
}

impl Probe {
    /// A client that is pinned to `api` and is answered with `reply`.
    #[must_use]
    pub fn new(number: usize, api: Api, reply: &'static str) -> Self {
        let sent = Arc::default();
        let transport = Replay { reply: reply.into(), sent: Arc::clone(&sent) };
        let client = Client::builder().webhook("https://portal.example/rest/1/conformance/");
        let client =
            client.pin(api).retry(Retry::never()).transport(transport).build().expect("a webhook");
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_time().build().expect("a runtime");
        Self { runtime, client, sent, number }
    }

    /// Sends `request`. `leftovers` looks through its output.
    pub fn send<R: Request<Output: Serialize>>(
        self,
        request: R,
        leftovers: fn(&R::Output, &mut Vec<String>),
    ) {
        let outcome = self.runtime.block_on(self.client.send(request)).map(|output| {
            let mut unknown = Vec::new();
            leftovers(&output, &mut unknown);
            (serde_json::to_value(output).expect("an output is JSON"), unknown)
        });
        self.print(outcome);
    }

    fn print(self, outcome: b24::Result<(Value, Vec<String>)>) {
        let mut report = match outcome {
            Ok((output, unknown)) => json!({ "output": output, "unknown": unknown }),
            Err(error) => json!({ "error": error.to_string() }),
        };
        report["number"] = self.number.into();
        report["sent"] = self.sent.lock().expect("one thread").clone().into();
        println!("{report}");
    }
}
