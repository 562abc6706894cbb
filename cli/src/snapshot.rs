//! Asks a live portal for its snapshot.

use b24::{Api, Call, Client, Effect, ErrorKind};
use b24_codegen::document::Snapshot;
use indicatif::ProgressBar;
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Result},
    terminal,
};

pub async fn fetch(client: &Client) -> Result<Snapshot> {
    let mut snapshot = match read(client, Api::V3, "documentation").await {
        Ok(document) => Snapshot::from_value(document)
            .map_err(|error| Failure::new(format_args!("the portal's `documentation`: {error}")))?,
        Err(error) if error.status() == Some(404) => {
            // A wrong address gives a 404 too. Only a portal answers this.
            read(client, Api::V2, "scope").await?;
            terminal::warn(
                "the portal has no REST 3.0, so only what the classic API can answer is generated",
            );
            Snapshot::default()
        }
        Err(error) => return Err(error.into()),
    };
    add_field_lists(client, &mut snapshot).await?;
    Ok(snapshot)
}

async fn read(client: &Client, api: Api, method: &str) -> b24::Result<Value> {
    client.send(Call::new(api, method, json!({})).effect(Effect::Read)).await
}

async fn add_field_lists(client: &Client, snapshot: &mut Snapshot) -> Result {
    let prefixes = snapshot.described_prefixes();
    let progress =
        ProgressBar::new(prefixes.len() as u64).with_finish(indicatif::ProgressFinish::AndClear);
    // One call each: a 3.0 batch fails whole when one scope is missing.
    for prefix in prefixes {
        let problem = match read(client, Api::V3, &format!("{prefix}.field.list")).await.map(rows) {
            Ok(Some(rows)) => {
                snapshot.fields.insert(prefix, rows);
                None
            }
            Ok(None) => Some((prefix, "its `field.list` answers with no rows".to_owned())),
            Err(error) if concerns_one_method(&error) => Some((prefix, error.to_string())),
            Err(error) => return Err(error.into()),
        };
        if let Some((prefix, why)) = problem {
            progress.suspend(|| {
                terminal::warn(format_args!(
                    "the snapshot lacks the field details of {prefix}: {why}"
                ))
            });
        }
        progress.inc(1);
    }
    Ok(())
}

fn rows(mut result: Value) -> Option<Value> {
    let rows = result.get_mut("items").map(Value::take).unwrap_or(result);
    match rows {
        Value::Array(_) => Some(rows),
        // PHP writes a list with gaps in its keys as an object.
        Value::Object(keyed) if keyed.values().all(|row| row.get("name").is_some()) => {
            Some(keyed.into_iter().map(|(_, row)| row).collect())
        }
        _ => None,
    }
}

/// Whether the portal will say the same next time. After a passing fault the snapshot would lack
/// something by chance, and replace a better one.
fn concerns_one_method(error: &b24::Error) -> bool {
    use ErrorKind::*;
    matches!(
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

/// The snapshot as it is saved. A default value or a link in it could quote the webhook.
pub fn to_value(snapshot: Snapshot) -> Value {
    let mut value = snapshot.into_value();
    mask(&mut value);
    value
}

fn mask(value: &mut Value) {
    match value {
        Value::String(text) => *text = b24::__b24gen::mask_secrets(text).into_owned(),
        Value::Array(items) => items.iter_mut().for_each(mask),
        Value::Object(entries) => entries.values_mut().for_each(mask),
        _ => {}
    }
}
