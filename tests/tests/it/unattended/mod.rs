//! A client left running: limits, retries, OAuth and logs. The clock is paused wherever a test waits.

mod chaos;
mod limits;
mod logs;
mod oauth;
mod parked;
mod prepared;
mod refresh;
mod rename;
mod retries;
mod stores;

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use b24::{
    Api, Call, Client, ClientBuilder, Effect,
    transport::{Bytes, Failure, Sending, Transport, http},
};
use b24_api::tasks::task;
use b24_sandbox::{Sandbox, json};

fn seconds(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

fn portal() -> Sandbox {
    Sandbox::builder().build().unwrap()
}

fn read() -> Call {
    Call::new(Api::V2, "profile", ()).effect(Effect::Read)
}

fn add_task(title: &str) -> task::Add {
    task::Add::new(task::AddFields::new(title, 1, 1))
}

fn add_deal(title: &str) -> Call {
    Call::new(Api::V2, "crm.deal.add", json!({"fields": {"TITLE": title}}))
}

type Request = http::Request<Bytes>;
type Answer = Result<http::Response<String>, Failure>;

/// A transport that answers through a function, and keeps the requests.
#[derive(Clone)]
struct Scripted {
    answer: Arc<dyn Fn(&Request) -> Answer + Send + Sync>,
    seen: Arc<Mutex<Vec<Request>>>,
}

const SECRET: &str = "pl4nt3d0w3bh00k";

impl Scripted {
    fn new(answer: impl Fn(&Request) -> Answer + Send + Sync + 'static) -> Self {
        Self { answer: Arc::new(answer), seen: Arc::default() }
    }

    fn builder(&self, host: &str) -> ClientBuilder {
        Client::builder()
            .webhook(format!("https://{host}/rest/1/{SECRET}/"))
            .transport(self.clone())
    }

    fn hosts(&self) -> Vec<String> {
        let seen = self.seen.lock().unwrap();
        seen.iter().map(|request| request.uri().host().unwrap().to_owned()).collect()
    }
}

impl Transport for Scripted {
    fn send(&self, request: Request) -> Sending<'_> {
        let answer = (self.answer)(&request);
        self.seen.lock().unwrap().push(request);
        Box::pin(async { Ok(answer?.map(|body| Bytes::from(body).into())) })
    }
}

fn reply(status: u16, body: impl ToString) -> Answer {
    Ok(http::Response::builder().status(status).body(body.to_string()).unwrap())
}

fn redirect(location: &str) -> Answer {
    Ok(http::Response::builder()
        .status(302)
        .header("location", location)
        .body(String::new())
        .unwrap())
}
