//! Examines a portal, by reading only.

mod checks;
mod expectation;
mod methods;
mod report;
mod speed;

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    time::Duration,
};

use b24::{Api, Client, ErrorKind, Retry};
use b24_codegen::{Config, model::Model};
use serde_json::{Value, json};

use self::{
    checks::Check,
    methods::Methods,
    report::{Item, Report},
};
use crate::{
    drift::Saved,
    failure::Result,
    input::Shape,
    reading::{Reader, read_call},
    snapshot, survey,
};

/// What the portal is held against. All of it is read before the first call.
pub struct Subject {
    saved: Option<Saved>,
    shape: Shape,
    generated: Model,
    bundled: Model,
    checks: Vec<Check>,
}

impl Subject {
    pub fn load(spec: Option<&Path>, shape: Shape, check_files: &[PathBuf]) -> Result<Self> {
        let saved = spec.map(Saved::read).transpose()?;
        let bundled = Config::bundled().model()?;
        let mut generated = match &saved {
            Some(saved) => saved.model(&shape)?,
            None if shape == Shape::default() => bundled.clone(),
            None => shape.apply(Config::bundled()).model()?,
        };
        if saved.is_none() && !shape.is_classic() {
            // The bundled specs have `tasks.task.get` on both APIs, and whoever names it means 3.0's.
            let v3 = generated.requests.iter().filter(|request| !request.path.classic);
            let v3: HashSet<_> = v3.map(|request| request.method.clone()).collect();
            generated
                .requests
                .retain(|request| !request.path.classic || !v3.contains(&request.method));
        }
        let checks = checks::load(check_files, [&bundled, &generated])?;
        Ok(Self { saved, shape, generated, bundled, checks })
    }

    /// Whether the user has said which methods they use. Nobody uses all the bundled ones.
    fn is_chosen(&self) -> bool {
        self.saved.is_some() || self.shape.is_narrowed()
    }
}

pub async fn examine(client: &Client, subject: &Subject) -> Report {
    // A fault is a finding. Only a full request bucket is waited for, since it says nothing of the portal.
    let client = &client.with_retry(Retry::default().faults(0).patience(Duration::ZERO));
    let mut report = Report::default();
    let connection = connection(client).await;
    let connected = !connection.iter().any(|item| item.has_failed());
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
        if survey::flag(&profile["ADMIN"]) { "an administrator" } else { "not an administrator" };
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
    vec![reached, credential]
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

/// The item for a call that failed.
fn refused(name: &str, error: &b24::Error) -> Item {
    let cure = match error.kind() {
        ErrorKind::Transport => "check the host name and the network",
        ErrorKind::Config => "do as the message says: trying again will not help",
        ErrorKind::Timeout => "check the network and the portal's load, or raise --timeout",
        ErrorKind::UnexpectedReply => {
            "check that the URL is the portal's, and that no proxy or login page stands before /rest/"
        }
        ErrorKind::Unavailable => {
            "open the portal in a browser: it may be renamed, blocked or deleted"
        }
        ErrorKind::Unauthorized => {
            "copy the webhook again from Developer resources on the portal, or make a new one"
        }
        ErrorKind::PaymentRequired => {
            "renew the portal's plan or subscription, so that it covers REST"
        }
        ErrorKind::InsufficientScope => "add the method's scope to the webhook",
        ErrorKind::AccessDenied => {
            "give the webhook's user this right, or make the webhook as a user who has it"
        }
        ErrorKind::RateLimited => {
            "slow down the other programs at this address, or let them share a limiter"
        }
        ErrorKind::OperatingLimit => "wait ten minutes, and make this method's calls lighter",
        ErrorKind::MethodNotFound => {
            "check the method's name and its API; the portal may lack the module"
        }
        ErrorKind::Server => "try again later, and ask the portal's support if it lasts",
        _ => "correct the call as the portal's message says",
    };
    Item::fail(name, crate::failure::with_causes(error), cure)
}
