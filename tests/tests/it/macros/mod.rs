//! The derives, end to end against the sandbox.

mod controllers;
mod entity;
mod hints;
mod like_generated;
mod lints;
mod lists;
mod method;
mod own_names;
mod select;
mod validation;

use b24::Client;
use b24_sandbox::Sandbox;
use serde_json::Value;

fn connect() -> (Sandbox, Client) {
    let portal = Sandbox::start();
    let client = Client::from_webhook(portal.webhook_url()).unwrap();
    (portal, client)
}

/// Makes `method` answer with `result`, whatever it is asked.
fn answer(portal: &Sandbox, api: b24_sandbox::Api, method: &str, result: Value) {
    portal.register(api, method, move |_, _| Ok(result.clone()));
}

fn last_body(portal: &Sandbox) -> String {
    String::from_utf8(portal.requests().pop().unwrap().body.to_vec()).unwrap()
}
