//! A transport that answers from a script and records what it was sent.

use std::sync::{Arc, Mutex};

use b24::{
    Client, Request,
    transport::{Bytes, Sending, Transport, http},
};
use serde_json::Value;

pub const SECRET: &str = "pl4nt3ds3cr3t";

type Answer = dyn Fn(&http::Request<Bytes>) -> (u16, String) + Send + Sync;

#[derive(Clone)]
pub struct Script {
    answer: Arc<Answer>,
    seen: Arc<Mutex<Vec<http::Request<Bytes>>>>,
}

impl Script {
    pub fn new(status: u16, reply: impl Into<String>) -> Self {
        let reply = reply.into();
        Self::answering(move |_| (status, reply.clone()))
    }

    pub fn answering(
        answer: impl Fn(&http::Request<Bytes>) -> (u16, String) + Send + Sync + 'static,
    ) -> Self {
        Self { answer: Arc::new(answer), seen: Arc::default() }
    }

    pub fn client(&self) -> Client {
        let webhook = format!("https://portal.example/rest/1/{SECRET}/");
        Client::builder().webhook(webhook).transport(self.clone()).build().unwrap()
    }

    pub fn paths(&self) -> Vec<String> {
        self.seen.lock().unwrap().iter().map(|request| request.uri().path().to_owned()).collect()
    }

    pub fn bodies(&self) -> Vec<Value> {
        self.seen
            .lock()
            .unwrap()
            .iter()
            .map(|request| serde_json::from_slice(request.body()).unwrap())
            .collect()
    }
}

impl Transport for Script {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        let (status, body) = (self.answer)(&request);
        self.seen.lock().unwrap().push(request);
        let reply = http::Response::builder().status(status).body(Bytes::from(body).into());
        Box::pin(async { Ok(reply.unwrap()) })
    }
}

/// The body that `request` goes out with.
pub async fn body_of(request: impl Request) -> String {
    let script = Script::new(200, r#"{"result":[]}"#);
    let outcome = script.client().send(request).await.err();
    script.bodies().first().unwrap_or_else(|| panic!("nothing was sent: {outcome:?}")).to_string()
}

/// The error of a `request` that must not be sent.
pub async fn refusal(request: impl Request) -> b24::Error {
    let script = Script::new(200, r#"{"result":[]}"#);
    let error = script.client().send(request).await.err().expect("a refusal");
    assert_eq!(script.paths(), [""; 0]);
    error
}
