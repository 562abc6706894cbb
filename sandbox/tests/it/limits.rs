use std::time::Duration;

use b24_sandbox::{Dropped, Fault, Sandbox, json};
use tokio::time::{advance, timeout};

use crate::wire::*;

const SECOND: Duration = Duration::from_secs(1);

async fn add_deal(portal: &Sandbox, key: &str, title: &str) -> Result<Reply, Dropped> {
    send(
        portal,
        &format!("{V3}crm.deal.add"),
        &[("idempotency-key", key)],
        json!({"fields": {"title": title}}).to_string(),
    )
    .await
}

#[tokio::test(start_paused = true)]
async fn the_bucket_admits_a_burst_and_then_its_rate() {
    let portal = portal(|builder| builder.rate_limit(50, 2.0));
    portal.fill_bucket(48);
    let mut statuses = Vec::new();
    for wait in [0, 0, 0, 499, 1, 0] {
        advance(Duration::from_millis(wait)).await;
        statuses.push(v3(&portal, "tasks.task.list", json!({})).await.status);
    }
    assert_eq!((statuses, portal.counts().refusals), (vec![200, 200, 503, 503, 200, 503], 3));
}

#[tokio::test(start_paused = true)]
async fn operating_time_blocks_one_method_until_its_oldest_minute_expires() {
    let start = "2027-01-01T00:00:00Z".parse::<jiff::Timestamp>().unwrap();
    let portal = portal(|builder| {
        builder.starts_at(start).operating_limit(10 * SECOND).method_cost("*", 6 * SECOND)
    });
    classic(&portal, "profile", json!({})).await.result();
    advance(60 * SECOND).await;
    let crossing = classic(&portal, "profile", json!({})).await;
    assert_holds(
        &crossing.body["time"],
        json!({"operating": 12, "operating_reset_at": start.as_second() + 600}),
    );
    assert_eq!(classic(&portal, "profile", json!({})).await.error(), (429, "OPERATION_TIME_LIMIT"));
    let batch =
        classic(&portal, "batch", json!({"cmd": {"a": "profile", "b": "scope"}})).await.result();
    assert!(
        batch["result_error"]["a"]["error"] == "OPERATION_TIME_LIMIT"
            && batch["result"]["b"].is_array()
    );
    advance(540 * SECOND).await;
    assert_eq!(classic(&portal, "profile", json!({})).await.body["time"]["operating"], 12);
}

#[tokio::test(start_paused = true)]
async fn a_key_replays_a_finished_write_but_not_one_in_flight() {
    let portal = portal(|builder| builder);
    portal.fail_next(Fault::DropAfter);
    assert!(add_deal(&portal, "a", "One").await.is_err());
    let replay = add_deal(&portal, "a", "One").await.unwrap();
    assert_eq!(
        (replay.result(), replay.headers["idempotent-replayed"].as_bytes()),
        (json!({"id": 1}), &b"true"[..])
    );
    assert_eq!(add_deal(&portal, "a", "Two").await.unwrap().error(), (422, "IDEMPOTENCYKEYREUSED"));

    portal.fail_next(Fault::DelayAfter(30 * SECOND));
    assert!(timeout(SECOND, add_deal(&portal, "b", "Two")).await.is_err());
    assert_eq!(add_deal(&portal, "b", "Two").await.unwrap().result(), json!({"id": 3}));
}

#[tokio::test]
async fn an_older_portal_ignores_the_key() {
    let portal = portal(|builder| builder.idempotency(false));
    add_deal(&portal, "a", "One").await.unwrap();
    let again = add_deal(&portal, "a", "One").await.unwrap();
    assert!(again.result()["id"] == 2 && !again.headers.contains_key("idempotency-key"));
}

#[tokio::test(start_paused = true)]
async fn each_fault_runs_the_request_or_not_as_it_says() {
    for (fault, status, rows) in [
        (Fault::DropBefore, None, 0),
        (Fault::DropAfter, None, 1),
        (Fault::HtmlBefore(502), Some(502), 0),
        (Fault::HtmlAfter(504), Some(504), 1),
        (Fault::RateLimit, Some(503), 0),
        (Fault::OperatingLimit, Some(429), 0),
        (Fault::Redirect("/expired".into()), Some(302), 0),
        (Fault::DelayBefore(10 * SECOND), None, 1),
    ] {
        let portal = portal(|builder| builder);
        portal.fail_next_to("crm.deal.add", fault.clone());
        classic(&portal, "profile", json!({})).await.result();
        let reply = timeout(SECOND, add_deal(&portal, "a", "One")).await.ok().and_then(Result::ok);
        tokio::time::sleep(60 * SECOND).await;
        assert_eq!(
            (reply.map(|reply| reply.status), portal.rows("crm.deal").len()),
            (status, rows),
            "{fault:?}"
        );
        assert_eq!(portal.requests()[1].status, status);
    }
}

#[tokio::test]
async fn random_faults_follow_the_seed_and_the_log_is_bounded() {
    let statuses = async |seed| {
        let portal = portal(|builder| builder.seed(seed).log_capacity(30));
        portal.fail_randomly(0.5, Fault::HtmlBefore(502));
        for _ in 0..40 {
            classic(&portal, "profile", json!({})).await;
        }
        assert_eq!((portal.requests().len(), portal.counts().requests), (30, 40));
        portal.requests().iter().map(|request| request.status).collect::<Vec<_>>()
    };
    assert_eq!(statuses(1).await, statuses(1).await);
    assert_ne!(statuses(1).await, statuses(2).await);
}

#[tokio::test]
async fn a_renamed_portal_redirects_from_its_old_host() {
    let portal = portal(|builder| builder);
    let old = portal.webhook_url();
    portal.rename("http://localhost:0");
    let moved = send(&portal, &format!("{old}profile"), &[], String::new()).await.unwrap();
    let location = moved.headers["location"].to_str().unwrap();
    assert_eq!(
        (moved.status, location),
        (302, format!("{}profile", portal.webhook_url()).as_str())
    );
    assert_eq!(send(&portal, location, &[], String::new()).await.unwrap().status, 200);
}
