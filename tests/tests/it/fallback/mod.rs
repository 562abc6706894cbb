//! 3.0 calls on portals that lack 3.0, or lack what the call needs.

mod crm;
mod differential;
mod field_reports;
mod generator;
mod one_pipeline;
mod relations;
mod routing;
mod subjects;
mod tasks;

use b24::{Api, Call, Client, ErrorKind, Plan, Request, Retry};
use b24_sandbox::{Builder, Sandbox};
use serde_json::Value;

/// A portal with the demo data, and a client of it that neither paces nor retries.
fn connect(portal: Builder) -> (Sandbox, Client) {
    let portal = portal.demo_data().build().unwrap();
    let client = b24_tests::in_process(&portal).plan(Plan::self_hosted()).retry(Retry::never());
    (portal, client.build().unwrap())
}

fn old_portal() -> (Sandbox, Client) {
    connect(Sandbox::builder().without_v3())
}

fn new_portal() -> (Sandbox, Client) {
    connect(Sandbox::builder())
}

/// An untyped 3.0 call that the catalog describes.
fn described(method: &str, params: Value) -> Call {
    Call::new(Api::V3, method, params).described_by(&b24_api::CATALOG)
}

/// The requests since this was last asked, such as `v3 tasks.task.get`.
fn traffic(portal: &Sandbox) -> Vec<String> {
    let line = |request: &b24_sandbox::Request| {
        let api = if request.api == Some(b24_sandbox::Api::Classic) { "v2" } else { "v3" };
        format!("{api} {}", request.method)
    };
    let lines = portal.requests().iter().map(line).collect();
    portal.clear_log();
    lines
}

/// The body of the latest request.
fn last_body(portal: &Sandbox) -> Value {
    portal.requests().last().unwrap().json()
}

/// Asserts that the classic API is not asked to do `request`, and that the error names `part`.
async fn assert_refused(request: impl Request, part: &str) {
    let (portal, client) = old_portal();
    let error = client.pinned(Api::V2).send(request).await.err().expect("a refusal");
    assert_eq!(error.kind(), ErrorKind::NoEquivalent, "{error}");
    assert!(error.message().contains(part), "{error}");
    assert!(traffic(&portal).iter().all(|line| line == "v2 crm.item.fields"));
}
