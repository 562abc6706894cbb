use std::{collections::HashMap, time::Duration};

use b24::{Api, Call, Client, Effect, Result};
use b24_api::tasks::task;
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::{in_process, sandbox_app, sandbox_tokens};
use futures_util::future::join_all;
use tokio::time::sleep;

use super::{add_deal, add_task, seconds};

const CALLS: usize = 10_000;
const WORKERS: usize = 25;

fn stormy_portal() -> Sandbox {
    let builder =
        Sandbox::builder().seed(24).rate_limit(50, 2.0).latency(Duration::from_millis(80));
    let builder =
        builder.operating_limit(seconds(420)).method_cost("*", Duration::from_millis(200));
    // Operating time is counted by the minute, so another starting time would give other figures.
    let portal = builder.starts_at("2027-01-05T10:00:00Z".parse().unwrap()).build().unwrap();
    portal.insert("tasks.task", json!({"title": "known"}));
    portal.insert("crm.deal", json!({"title": "known"}));
    for (chance, fault) in [
        (0.02, Fault::DropBefore),
        (0.03, Fault::DropAfter),
        (0.02, Fault::HtmlBefore(502)),
        (0.02, Fault::HtmlAfter(504)),
        (0.01, Fault::DelayBefore(seconds(59))),
        (0.01, Fault::DelayAfter(seconds(59))),
        (0.02, Fault::RateLimit),
        (0.002, Fault::OperatingLimit),
        (0.005, Fault::ExpireTokens),
    ] {
        portal.fail_randomly(chance, fault);
    }
    portal
}

/// Makes the call of this number. A write gives the id of the record that it titles so, and a read gives none.
async fn call(client: &Client, number: usize) -> Result<Option<i64>> {
    let title = number.to_string();
    Ok(match number % 8 {
        0 | 1 => client.send(add_task(&title)).await?.id,
        2 => client.send(add_deal(&title)).await?.as_i64(),
        3 => {
            let fields = json!({"title": title, "creatorId": 1, "responsibleId": 1});
            let batch = json!([{"method": "tasks.task.add", "query": {"fields": fields}}]);
            client.call(Api::V3, "batch", batch).await?[0]["item"]["id"].as_i64()
        }
        4 | 5 => {
            assert_eq!(client.send(task::Get::new(1)).await?.title.as_deref(), Some("known"));
            None
        }
        _ => {
            let get = Call::new(Api::V2, "crm.deal.get", json!({"id": 1})).effect(Effect::Read);
            assert_eq!(client.send(get).await?["TITLE"], "known");
            None
        }
    })
}

#[tokio::test(start_paused = true)]
async fn ten_thousand_calls_in_a_storm_duplicate_nothing_and_tell_the_truth() {
    fastrand::seed(24);
    let portal = stormy_portal();
    // The timeout is shorter than the delays, so the client gives up on requests that go on running.
    let app = sandbox_app(&portal, in_process(&portal).timeout(seconds(10))).build().unwrap();
    let client = &app.client_from(sandbox_tokens(&portal)).unwrap();
    let workers = (0..WORKERS).map(|first| async move {
        let mut outcomes = Vec::new();
        for number in (first..CALLS).step_by(WORKERS) {
            outcomes.push((number, call(client, number).await));
        }
        outcomes
    });
    let outcomes = join_all(workers).await.concat();
    sleep(seconds(60)).await;

    let mut written = HashMap::new();
    for row in [&portal.rows("tasks.task")[1..], &portal.rows("crm.deal")[1..]].concat() {
        let number: usize = row["title"].as_str().unwrap().parse().unwrap();
        assert_eq!(written.insert(number, row["id"].as_i64().unwrap()), None, "{number} ran twice");
    }
    let (mut unknown, mut failed) = (0, Vec::new());
    for (number, outcome) in &outcomes {
        match outcome {
            Ok(id) => {
                assert_eq!((id.as_ref(), id.is_some()), (written.get(number), number % 8 < 4))
            }
            Err(error) if error.may_have_run() => {
                assert!(number % 8 < 4, "{error}");
                unknown += 1;
            }
            Err(error) => {
                assert_eq!(written.get(number), None, "{error}");
                failed.push(error.to_string());
            }
        }
    }
    let counts = portal.counts();
    println!("{unknown} of unknown fate, {} failed, {counts:?}", failed.len());
    assert_eq!(outcomes.len(), CALLS);
    assert!((100..400).contains(&unknown) && failed.len() < 50, "{unknown} unknown, {failed:#?}");
    assert!(counts.replays > 50 && counts.refreshes > 20 && counts.refusals > 100, "{counts:?}");
    assert_eq!(counts.failed_grants, 0);
}
