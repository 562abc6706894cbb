//! Prints, for several kinds of page, the microseconds that a typed `send` takes and those that its peer takes. The peer
//! is parsing the same bytes into a `serde_json::Value`, or the same `send` without the check of rows. A `send` includes the
//! whole client but for the socket.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use b24::transport::{Bytes, Sending, Transport, http};
use b24::{Client, Page, Plan, Request, jiff::Timestamp};
use b24_api::{crm, tasks, v2};
use b24_sandbox::Sandbox;
use serde_json::{Value, json};

const ROWS: usize = 50;
const ROUNDS: usize = 2001;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Answers every request with the same page.
struct Replay(Bytes);

impl Transport for Replay {
    fn send(&self, _: http::Request<Bytes>) -> Sending<'_> {
        Box::pin(async { Ok(http::Response::new(self.0.clone().into())) })
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result {
    let portal = Sandbox::builder().start()?;
    for number in 1..=ROWS {
        let title = format!("Поставка {number}");
        portal.insert("crm.deal", json!({ "title": title, "opportunity": number }));
        portal.insert("tasks.task", json!({ "title": title, "creatorId": 1, "responsibleId": 1 }));
    }
    let (classic, deals, tasks) =
        (v2::crm::deal::List::new, crm::deal::List::new, tasks::task::List::new);
    against_value(&portal, "50 classic deals", classic()).await?;
    against_value(&portal, "50 deals", deals().select_all()).await?;
    against_value(&portal, "50 tasks", tasks().select_all()).await?;
    let narrow = tasks().select(|t| (t.id(), t.title(), t.created()));
    against_value(&portal, "50 tasks, 3 fields", narrow.clone()).await?;

    let since = Timestamp::UNIX_EPOCH;
    let recent = classic().filter(|d| d.date_modify().gt(since) & d.stage_id().eq("NEW"));
    against_unchecked(&portal, "50 classic deals, 2 conditions", recent).await?;
    let recent = deals().filter(|d| d.updated_time().gt(since) & d.opportunity().gt(0));
    against_unchecked(&portal, "50 deals, 2 conditions", recent.clone().select_all()).await?;
    against_unchecked(&portal, "50 tasks, 3 fields", narrow.filter(|t| t.id().gt(0))).await?;
    let unselected = recent.select(|d| (d.id(), d.title(), d.created_time()));
    against_unchecked(&portal, "50 deals, 3 fields, 2 conditions on others", unselected).await
}

/// A client that is answered with the portal's reply to `request`, and that reply.
async fn replaying(
    portal: &Sandbox,
    request: impl Request,
    checks_rows: bool,
) -> Result<(Client, Bytes)> {
    let builder = || {
        let builder = Client::builder().webhook(portal.webhook_url());
        builder.plan(Plan::self_hosted()).check_rows(checks_rows)
    };
    let client = builder().build()?;
    let api = client.send_detailed(request).await?.api;
    // The check selects more fields, so the page is the reply to the request as it went out.
    let sent = portal.requests().pop().ok_or("nothing was sent")?;
    let result = client.call(api, &sent.method, sent.json()).await?;
    let page = Bytes::from(json!({ "result": result }).to_string());
    Ok((builder().transport(Replay(page.clone())).build()?, page))
}

async fn time_send<Row>(
    client: &Client,
    request: impl Request<Output = Page<Row>>,
) -> Result<Duration> {
    let started = Instant::now();
    assert_eq!(black_box(client.send(request).await?).items.len(), ROWS);
    Ok(started.elapsed())
}

async fn against_value<Row>(
    portal: &Sandbox,
    label: &str,
    request: impl Request<Output = Page<Row>> + Clone,
) -> Result {
    let (client, page) = replaying(portal, request.clone(), true).await?;
    let (mut typed, mut untyped) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        typed.push(time_send(&client, request.clone()).await?);
        let started = Instant::now();
        black_box(serde_json::from_slice::<Value>(black_box(&page))?);
        untyped.push(started.elapsed());
    }
    println!("value\t{label}\t{}\t{}", median_micros(typed), median_micros(untyped));
    Ok(())
}

async fn against_unchecked<Row>(
    portal: &Sandbox,
    label: &str,
    request: impl Request<Output = Page<Row>> + Clone,
) -> Result {
    let (checking, _) = replaying(portal, request.clone(), true).await?;
    let (trusting, _) = replaying(portal, request.clone(), false).await?;
    let (mut checked, mut unchecked) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        checked.push(time_send(&checking, request.clone()).await?);
        unchecked.push(time_send(&trusting, request.clone()).await?);
    }
    println!("unchecked\t{label}\t{}\t{}", median_micros(checked), median_micros(unchecked));
    Ok(())
}

fn median_micros(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e6
}
