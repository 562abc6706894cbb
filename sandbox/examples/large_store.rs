//! Times what a test with a large portal pays for: `cargo run -p b24-sandbox --example large_store`.

use std::error::Error;
use std::time::Instant;

use b24_sandbox::{Sandbox, http, json};
use serde_json::Value;

const ROWS: usize = 200_000;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let mut since = Instant::now();
    let mut lap = |what: &str| {
        println!("{what}: {:.2?}", std::mem::replace(&mut since, Instant::now()).elapsed())
    };
    Sandbox::builder().build()?;
    lap("the first sandbox");
    let portal = Sandbox::builder().log_capacity(0).build()?;
    lap("a later sandbox");
    for number in 0..ROWS {
        portal.insert("crm.deal", json!({"title": format!("Deal {number}")}));
    }
    lap("inserting");

    let (classic, v3) =
        (portal.webhook_url(), portal.webhook_url().replace("/rest/", "/rest/api/"));
    for last in (0..ROWS).step_by(50) {
        post(
            &portal,
            &classic,
            json!({"select": ["ID", "TITLE"], "filter": {">ID": last}, "start": -1}),
        )
        .await?;
    }
    lap("a classic keyset walk");
    for last in (0..ROWS).step_by(50) {
        let pagination = json!({"offset": last % 2500, "limit": 50});
        let filter = json!([["id", ">", last - last % 2500]]);
        post(
            &portal,
            &v3,
            json!({"select": ["id", "title"], "filter": filter, "pagination": pagination}),
        )
        .await?;
    }
    lap("a 3.0 walk by offsets above an anchor");
    Ok(())
}

async fn post(portal: &Sandbox, base: &str, params: Value) -> Result<(), Box<dyn Error>> {
    let request = http::Request::post(format!("{base}crm.deal.list"))
        .header("content-type", "application/json");
    let reply = portal.handle(request.body(params.to_string().into())?).await?;
    reply
        .status()
        .is_success()
        .then_some(())
        .ok_or_else(|| String::from_utf8_lossy(reply.body()).into())
}
