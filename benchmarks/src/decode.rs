//! Prints, for several kinds of page, the microseconds that a typed `send` takes and those that its peer takes. The peer
//! is parsing the same bytes into a `serde_json::Value`, or the same `send` without the check of rows. A `send` includes the
//! whole client but for the socket.

use std::error::Error;
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use b24::transport::{Bytes, Sending, Transport, http};
use b24::{Api, Client, ClientBuilder, ListRequest, Page, Plan, jiff::Timestamp};
use b24_api::{crm, tasks, v2};
use b24_sandbox::Sandbox;
use serde_json::{Value, json};

const ROWS: usize = 50;
const ROUNDS: usize = 2001;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Answers with these pages in turn, again and again.
struct Replay(Vec<Bytes>, AtomicUsize);

impl Transport for Replay {
    fn send(&self, _: http::Request<Bytes>) -> Sending<'_> {
        let page = &self.0[self.1.fetch_add(1, Relaxed) % self.0.len()];
        Box::pin(async { Ok(http::Response::new(page.clone().into())) })
    }
}

/// How the rows are asked for.
#[derive(Clone, Copy)]
enum Way {
    Send,
    Stream,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result {
    let portal = Sandbox::builder().start()?;
    for number in 1..=ROWS {
        let title = format!("Поставка {number}");
        portal.insert("crm.deal", json!({ "title": title, "opportunity": number as f64 * 10.5 }));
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
    against_unchecked(&portal, "50 classic deals, 2 conditions", recent.clone(), Way::Send).await?;
    against_unchecked(&portal, "the same in a stream", recent, Way::Stream).await?;
    let recent = deals().filter(|d| d.updated_time().gt(since) & d.opportunity().gt(0));
    let whole = recent.clone().select_all();
    against_unchecked(&portal, "50 deals, 2 conditions", whole, Way::Send).await?;
    let narrow = narrow.filter(|t| t.id().gt(0));
    against_unchecked(&portal, "50 tasks, 3 fields, 1 condition", narrow, Way::Send).await?;
    let others = recent.select(|d| (d.id(), d.title(), d.created_time()));
    let label = "50 deals, 3 fields, conditions on 2 others";
    against_unchecked(&portal, label, others.clone(), Way::Send).await?;
    against_unchecked(&portal, "the same in a stream", others, Way::Stream).await
}

trait List: ListRequest<Output = Page<<Self as ListRequest>::Row>> + Clone {}
impl<R: ListRequest<Output = Page<<R as ListRequest>::Row>> + Clone> List for R {}

fn builder(portal: &Sandbox) -> ClientBuilder {
    Client::builder().webhook(portal.webhook_url()).plan(Plan::self_hosted())
}

fn replaying(portal: &Sandbox, pages: &[Bytes]) -> ClientBuilder {
    builder(portal).transport(Replay(pages.to_vec(), AtomicUsize::new(0)))
}

/// The portal's replies to `request` as it goes out, which is with the fields that its rows are checked by.
async fn replies(portal: &Sandbox, request: &impl List, way: Way) -> Result<Vec<Bytes>> {
    let client = builder(portal).build()?;
    portal.clear_log();
    time(&client, request.clone(), way).await?;
    let mut pages = Vec::new();
    for sent in portal.requests() {
        let api = if sent.api == Some(b24_sandbox::Api::V3) { Api::V3 } else { Api::V2 };
        let result = client.call(api, &sent.method, sent.json()).await?;
        pages.push(json!({ "result": result }).to_string().into());
    }
    Ok(pages)
}

async fn time(client: &Client, request: impl List, way: Way) -> Result<Duration> {
    let started = Instant::now();
    let rows = match way {
        Way::Send => client.send(request).await?.items,
        Way::Stream => client.stream(request).try_collect().await?,
    };
    assert_eq!(black_box(rows).len(), ROWS);
    Ok(started.elapsed())
}

async fn against_value(portal: &Sandbox, label: &str, request: impl List) -> Result {
    let pages = replies(portal, &request, Way::Send).await?;
    let client = replaying(portal, &pages).build()?;
    let (mut typed, mut untyped) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        typed.push(time(&client, request.clone(), Way::Send).await?);
        let started = Instant::now();
        black_box(serde_json::from_slice::<Value>(black_box(&pages[0]))?);
        untyped.push(started.elapsed());
    }
    println!("value\t{label}\t{}\t{}", median_micros(typed), median_micros(untyped));
    Ok(())
}

async fn against_unchecked(portal: &Sandbox, label: &str, request: impl List, way: Way) -> Result {
    let pages = replies(portal, &request, way).await?;
    let checking = replaying(portal, &pages).build()?;
    let trusting = replaying(portal, &pages).check_rows(false).build()?;
    let (mut checked, mut unchecked) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        checked.push(time(&checking, request.clone(), way).await?);
        unchecked.push(time(&trusting, request.clone(), way).await?);
    }
    println!("unchecked\t{label}\t{}\t{}", median_micros(checked), median_micros(unchecked));
    Ok(())
}

fn median_micros(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e6
}
