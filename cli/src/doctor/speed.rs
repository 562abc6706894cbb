//! Latency, and how much operating time the usual heavy methods have left.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use b24::{Api, Client, ErrorKind};
use serde_json::json;

use super::{refusal::refused, report::Item};
use crate::metadata::reader::read_call;

const SAMPLES: usize = 3;
const SLOW: Duration = Duration::from_secs(1);
/// What a method may use in ten minutes, on plans that allow the least.
const OPERATING_LIMIT: Duration = Duration::from_secs(420);

pub async fn measure(client: &Client, granted: &BTreeSet<String>) -> Vec<Item> {
    vec![latency(client).await.advice(), operating_time(client, granted).await.advice()]
}

/// The best of several, since the client's own pacing may hold one back.
async fn latency(client: &Client) -> Item {
    const NAME: &str = "latency";
    let mut best = Duration::MAX;
    for _ in 0..SAMPLES {
        let began = Instant::now();
        if let Err(error) = client.send(read_call(Api::V2, "server.time", &json!({}))).await {
            return refused(NAME, &error);
        }
        best = best.min(began.elapsed());
    }
    let detail = format!("{} ms, the best of {SAMPLES} calls", best.as_millis());
    if best < SLOW {
        return Item::pass(NAME, detail);
    }
    Item::fail(NAME, detail, "send calls in batches, or run nearer to the portal")
}

/// A portal tells a method's operating time only in that method's reply, so each is asked for no rows.
async fn operating_time(client: &Client, granted: &BTreeSet<String>) -> Item {
    const NAME: &str = "operating time";
    let probes = [
        (
            "crm",
            "crm.item.list",
            json!({ "entityTypeId": 2, "select": ["id"], "filter": { "<id": 0 }, "start": -1 }),
        ),
        ("crm", "crm.deal.list", json!({ "select": ["ID"], "filter": { "<ID": 0 }, "start": -1 })),
        (
            "task",
            "tasks.task.list",
            json!({ "select": ["ID"], "filter": { "<ID": 1 }, "start": -1 }),
        ),
    ];
    let mut busiest = None;
    for (_, method, params) in probes.iter().filter(|(scope, ..)| granted.contains(*scope)) {
        match client.send_detailed(read_call(Api::V2, method, params)).await {
            Ok(reply) => {
                busiest = busiest.max(reply.time.and_then(|time| Some((time.operating?, method))))
            }
            Err(error) if error.kind() == ErrorKind::OperatingLimit => {
                return refused(NAME, &error);
            }
            // A user may lack the right to one probe, which says nothing of time.
            Err(_) => {}
        }
    }
    let Some((used, method)) = busiest else {
        return Item::skip(
            NAME,
            "the portal reports none for the CRM and task lists that this credential may call",
        );
    };
    let detail = format!(
        "{method} has used {:.1} s of about {} s in ten minutes",
        used.as_secs_f64(),
        OPERATING_LIMIT.as_secs()
    );
    if used < OPERATING_LIMIT / 2 {
        return Item::pass(NAME, detail);
    }
    Item::fail(NAME, detail, "select fewer fields, and walk lists by id rather than by offset")
}
