//! Prints, for several kinds of page, the microseconds that a typed `send` takes and those that parsing the same bytes
//! into a `serde_json::Value` takes. The first includes the whole client but for the socket.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use b24::transport::{Bytes, Sending, Transport, http};
use b24::{Client, Page, Plan, Request};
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
    compare(&portal, "50 classic deals", v2::crm::deal::List::new()).await?;
    compare(&portal, "50 deals", crm::deal::List::new().select_all()).await?;
    compare(&portal, "50 tasks", tasks::task::List::new().select_all()).await?;
    let narrow = tasks::task::List::new().select(|t| (t.id(), t.title(), t.created()));
    compare(&portal, "50 tasks, 3 fields", narrow).await
}

async fn compare<Row>(
    portal: &Sandbox,
    label: &str,
    request: impl Request<Output = Page<Row>> + Clone,
) -> Result {
    let result =
        Client::from_webhook(portal.webhook_url())?.send(request.clone().into_call()).await?;
    let page = Bytes::from(json!({ "result": result }).to_string());
    let client = Client::builder().webhook(portal.webhook_url()).plan(Plan::self_hosted());
    let client = client.transport(Replay(page.clone())).build()?;

    let (mut typed, mut untyped) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let (request, started) = (request.clone(), Instant::now());
        assert_eq!(black_box(client.send(request).await?).items.len(), ROWS);
        typed.push(started.elapsed());

        let started = Instant::now();
        black_box(serde_json::from_slice::<Value>(black_box(&page))?);
        untyped.push(started.elapsed());
    }
    println!("{label}\t{}\t{}", median_micros(typed), median_micros(untyped));
    Ok(())
}

fn median_micros(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e6
}
