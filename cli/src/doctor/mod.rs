//! Examines a portal, by reading only.

mod checks;
mod expectation;
mod methods;
mod refusal;
mod report;
mod speed;
mod subject;
mod zones;

use std::time::Duration;

use b24::{Api, Client, ErrorKind, Retry};
use serde_json::{Value, json};

pub use self::subject::Subject;
use self::{
    methods::Methods,
    refusal::refused,
    report::{Item, Report},
};
use crate::{
    metadata::{
        reader::{Reader, read_call},
        values,
    },
    snapshot,
};

pub async fn examine(client: &Client, subject: &Subject) -> Report {
    // A fault is a finding. Only a full request bucket is waited for, since it says nothing of the portal.
    let client = &client.with_retry(Retry::default().faults(0).patience(Duration::ZERO));
    let mut report = Report::default();
    let connection = connection(client).await;
    let connected = !connection.iter().any(Item::is_fault);
    report.add("Connection", connection);
    if !connected {
        let skipped = subject.checks.iter().map(|check| check.skipped("there is no connection"));
        report.add("Your checks", skipped.collect());
        return report;
    }

    let reader = Reader::new(client);
    let (document, granted) = (snapshot::document(&reader).await, snapshot::scopes(&reader).await);
    drop(reader);
    match (document, &granted) {
        (Ok(document), Ok(granted)) => {
            let methods = Methods::new(subject, document.as_ref());
            report.add("Methods", methods.routes());
            report.add("Scopes", methods.scopes(granted));
        }
        (Err(failure), _) => {
            let cure = "let requests to /rest/api/ through any proxy in front of the portal, and try again";
            report.add("Methods", vec![Item::fail(methods::V3, failure.message(), cure)]);
        }
        (_, Err(error)) => report.add("Scopes", vec![refused("granted scopes", error)]),
    }
    report.add("Snapshot", drift(client, subject).await);
    report.add("Speed", speed::measure(client, &granted.unwrap_or_default()).await);
    let mut own = Vec::new();
    for check in &subject.checks {
        own.push(check.run(client).await);
    }
    report.add("Your checks", own);
    report
}

async fn connection(client: &Client) -> Vec<Item> {
    const REACHABLE: &str = "reachable";
    const CREDENTIAL: &str = "credential valid";
    let reached = Item::pass(REACHABLE, client.portal());
    let profile: Value = match client.send(read_call(Api::V2, "profile", &json!({}))).await {
        Ok(profile) => profile,
        // Only a portal sends an error code.
        Err(error) if error.code().is_some() && error.kind() != ErrorKind::Unavailable => {
            return vec![reached, refused(CREDENTIAL, &error)];
        }
        Err(error) => {
            return vec![
                refused(REACHABLE, &error),
                Item::skip(CREDENTIAL, "the portal does not answer"),
            ];
        }
    };
    let role =
        if values::flag(&profile["ADMIN"]) { "an administrator" } else { "not an administrator" };
    let credential = match &profile["ID"] {
        Value::Null => Item::fail(
            CREDENTIAL,
            "it belongs to no active user",
            "make a webhook as an active user",
        ),
        id => Item::pass(
            CREDENTIAL,
            format_args!("user {}, {role}", id.to_string().trim_matches('"')),
        ),
    };
    vec![reached, credential, zones::report(client, &profile).await]
}

async fn drift(client: &Client, subject: &Subject) -> Vec<Item> {
    const NAME: &str = "no breaking drift";
    let Some(saved) = &subject.saved else {
        return vec![Item::skip(NAME, "pass the snapshot with --spec").advice()];
    };
    let drift = match saved.drift(&subject.generated, client, &subject.shape).await {
        Ok(drift) => drift,
        Err(failure) => {
            return vec![Item::fail(
                NAME,
                failure.message(),
                "run `b24gen pull --check` once the cause is mended",
            )];
        }
    };
    let (breaking, compatible): (Vec<_>, Vec<_>) =
        drift.diff.0.iter().partition(|change| change.breaking);
    let mut items = vec![if breaking.is_empty() {
        Item::pass(NAME, "the portal has all that the client relies on")
    } else {
        Item::fail(
            NAME,
            "the portal has changed",
            "run `b24gen pull`, generate again and mend the code",
        )
        .about(breaking)
    }];
    if !drift.unchecked.is_empty() {
        let cure = "restore the credential's rights, or run `b24gen pull --prune`";
        items.push(
            Item::fail("all of it checked", "some parts cannot be read", cure)
                .about(drift.unchecked),
        );
    }
    items.push(if compatible.is_empty() {
        Item::pass("up to date", "the portal has nothing new").advice()
    } else {
        Item::fail("up to date", "the portal has moved on", "run `b24gen pull`")
            .about(compatible)
            .advice()
    });
    items
}
