//! The vendor's SDKs as clients. They get a webhook alone, so they never turn to the vendor's OAuth host.

use std::path::{Path, PathBuf};
use std::process::Command;

use b24_sandbox::{Api, Sandbox};

fn from_env(name: &str) -> PathBuf {
    std::env::var_os(name)
        .unwrap_or_else(|| panic!("{name} is not set; run .ci/checks/40-sandbox"))
        .into()
}

fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join("sandbox").join(name)
}

/// Each script adds 120 deals and 60 tasks, and reads them back in every way that its SDK has.
fn drive(mut sdk: Command) {
    let portal = Sandbox::builder().tls().start().unwrap();
    let authority = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&authority, portal.ca_pem().unwrap()).unwrap();
    sdk.env_clear().env("PATH", from_env("PATH")).env("B24_WEBHOOK_URL", portal.webhook_url());
    let status = sdk
        .env("REQUESTS_CA_BUNDLE", authority.path())
        .env("NODE_EXTRA_CA_CERTS", authority.path())
        .status();
    assert!(status.unwrap().success(), "{sdk:?}");

    let deals = portal.rows("crm.deal");
    assert_eq!((deals.len(), portal.rows("tasks.task").len()), (120, 60));
    assert_eq!(deals[119]["title"], "Сделка 119 & a+b=[c]");
    let was_called = |api, method| {
        portal.requests().iter().any(|sent| sent.api == Some(api) && sent.method == method)
    };
    assert!(was_called(Api::Classic, "batch") && was_called(Api::V3, "tasks.task.list"));
}

#[test]
fn the_python_sdk_creates_reads_lists_and_batches() {
    let mut python = Command::new(from_env("B24_SDK_PYTHON"));
    python.arg(script("python_sdk.py"));
    drive(python);
}

#[test]
fn the_js_sdk_creates_reads_lists_and_batches() {
    // Node finds packages beside a script, so this one runs from the folder that they are installed in.
    let installed = from_env("B24_SDK_NODE_DIR").join("js_sdk.mjs");
    std::fs::copy(script("js_sdk.mjs"), &installed).unwrap();
    let mut node = Command::new("node");
    node.arg(installed);
    drive(node);
}
