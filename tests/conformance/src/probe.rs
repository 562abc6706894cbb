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
use tokio::runtime::Runtime;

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

/// What a portal whose user has the server's zone says before a filter on a time.
const ZONES: [(&str, &str); 2] = [
    ("profile", r#"{"result":{"TIME_ZONE":""}}"#),
    ("server.time", r#"{"result":"2026-01-01T00:00:00+03:00"}"#),
];

struct Replay {
    probe: Probe,
    sent: Arc<Mutex<Vec<Value>>>,
}

impl Transport for Replay {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        let method = request.uri().path().rsplit('/').next().unwrap_or_default();
        let zone = ZONES.iter().find(|(name, _)| *name == method && *name != self.probe.method);
        if zone.is_none() {
            let body: Value =
                serde_json::from_slice(request.body()).expect("the client sends JSON");
            self.sent.lock().expect("one thread").push(json!({ "method": method, "body": body }));
        }
        let reply = Bytes::from(zone.map_or(self.probe.reply, |(_, reply)| reply));
        Box::pin(async { Ok(http::Response::new(reply.into())) })
    }
}

/// One exchange.
#[derive(Clone, Copy)]
pub struct Probe {
    /// Its position among the cases.
    pub number: usize,
    /// The API that the client is pinned to.
    pub api: Api,
    /// The method's name.
    pub method: &'static str,
    /// The body that answers it.
    pub reply: &'static str,
}

impl Probe {
    /// Sends `request` without the check of rows, and again with it. `leftovers` looks through its output.
    pub fn send<R: Request<Output: Serialize> + Clone>(
        self,
        request: R,
        leftovers: fn(&R::Output, &mut Vec<String>),
    ) {
        self.print(&|runtime, client| {
            runtime.block_on(client.send(request.clone())).map(|output| {
                let mut unknown = Vec::new();
                leftovers(&output, &mut unknown);
                (serde_json::to_value(output).expect("an output is JSON"), unknown)
            })
        });
    }

    fn print(self, send: &Sender<'_>) {
        let mut report = self.report(send, false);
        report["checked"] = self.report(send, true);
        report["number"] = self.number.into();
        println!("{report}");
    }

    fn report(self, send: &Sender<'_>, checks_rows: bool) -> Value {
        let sent = Arc::default();
        let client = Client::builder().webhook("https://portal.example/rest/1/conformance/");
        let client = client.pin(self.api).retry(Retry::never()).check_rows(checks_rows);
        let client = client.transport(Replay { probe: self, sent: Arc::clone(&sent) });
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_time().build().expect("a runtime");
        let mut report = match send(&runtime, &client.build().expect("a webhook")) {
            Ok((output, unknown)) => json!({ "output": output, "unknown": unknown }),
            Err(error) => json!({ "error": error.to_string() }),
        };
        report["sent"] = sent.lock().expect("one thread").clone().into();
        report
    }
}

/// Gives a request's output as JSON, and the keys that were unknown in it.
type Sender<'a> = dyn Fn(&Runtime, &Client) -> b24::Result<(Value, Vec<String>)> + 'a;
