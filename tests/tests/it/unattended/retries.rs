use b24::{
    Api, Call, Client, ErrorKind, Plan, Retry,
    transport::{Failure, http},
};
use b24_sandbox::{Fault, Refusal, Sandbox, json};
use b24_tests::in_process;
use tokio::time::{Instant, sleep};

use super::{Scripted, add_deal, add_task, portal, read, reply, seconds};

/// A client that has made one 3.0 write, and so knows whether the portal honours keys.
async fn acquainted(portal: &Sandbox, plan: Plan) -> Client {
    let client = in_process(portal).plan(plan).build().unwrap();
    client.send(add_task("first")).await.unwrap();
    portal.clear_log();
    client
}

fn lost_replies() -> [Fault; 4] {
    let late = seconds(80);
    [Fault::DropAfter, Fault::HtmlAfter(504), Fault::DelayAfter(late), Fault::DelayBefore(late)]
}

/// Field report 1.
#[tokio::test(start_paused = true)]
async fn a_classic_write_of_unknown_fate_is_not_resent() {
    let portal = portal();
    let client = acquainted(&portal, Plan::standard()).await;
    for fault in lost_replies() {
        portal.fail_next(fault);
        let error = client.send(add_deal("once")).await.unwrap_err();
        assert!(error.may_have_run() && error.to_string().contains("may have run"), "{error}");
    }
    sleep(seconds(100)).await;
    assert_eq!((portal.counts().requests, portal.rows("crm.deal").len()), (4, 4));
    assert!(portal.requests().iter().all(|request| request.header("idempotency-key").is_none()));
}

/// Field report 1.
#[tokio::test(start_paused = true)]
async fn a_v3_write_is_resent_with_its_key_and_bytes_once_the_first_has_ended() {
    let portal = portal();
    let client = acquainted(&portal, Plan::standard()).await;
    let mut keys = std::collections::HashSet::new();
    for fault in lost_replies() {
        portal.clear_log();
        portal.fail_next(fault);
        let started = Instant::now();
        let task = client.send(add_task("once")).await.unwrap();
        assert!(started.elapsed() > seconds(60));
        let [first, second] = &portal.requests()[..] else { panic!("{:?}", portal.requests()) };
        assert_eq!((&first.body, &first.headers), (&second.body, &second.headers));
        assert!(keys.insert(first.header("idempotency-key").unwrap().to_owned()));
        assert_eq!(portal.rows("tasks.task").last().unwrap()["id"], task.id.unwrap());
    }
    assert_eq!(portal.rows("tasks.task").len(), 5);
}

#[tokio::test(start_paused = true)]
async fn it_is_not_resent_unless_that_is_known_to_be_safe() {
    let (old, new) = (Sandbox::builder().idempotency(false).build().unwrap(), portal());
    let impatient = Retry::default().patience(seconds(30));
    for (portal, client) in [
        (&old, acquainted(&old, Plan::standard()).await),
        (&new, in_process(&new).build().unwrap()),
        (&new, acquainted(&new, Plan::self_hosted()).await),
        (&new, acquainted(&new, Plan::standard()).await.with_retry(impatient)),
    ] {
        portal.clear_log();
        portal.fail_next(Fault::DropAfter);
        assert!(client.send(add_task("once")).await.unwrap_err().may_have_run());
        assert_eq!(portal.counts().requests, 1);
    }
}

#[tokio::test(start_paused = true)]
async fn a_batch_that_writes_is_never_resent() {
    let portal = portal();
    let client = acquainted(&portal, Plan::standard()).await;
    let fields = json!({"title": "once", "creatorId": 1, "responsibleId": 1});
    let add = json!({"method": "tasks.task.add", "query": {"fields": fields}});
    let batch =
        Call::new(Api::V3, "batch", json!([add, {"method": "tasks.task.get", "query": {"id": 1}}]));
    portal.fail_next(Fault::DropAfter);
    assert!(client.send(batch.clone()).await.unwrap_err().may_have_run());
    for (status, class) in [(400, "ENTITYNOTFOUND"), (429, "RATELIMIT")] {
        let code = format!("BITRIX_REST_V3_EXCEPTION_{class}EXCEPTION");
        portal.refuse_next("tasks.task.get", Refusal::new(status, code, "midway"));
        assert!(client.send(batch.clone()).await.unwrap_err().may_have_run());
    }
    assert_eq!(portal.runs("tasks.task.add"), 3);
    assert!(portal.requests().iter().all(|request| request.header("idempotency-key").is_none()));
}

#[tokio::test(start_paused = true)]
async fn an_unknown_fate_outlives_a_clean_refusal_and_bars_the_fallback() {
    let portal = portal();
    let client = acquainted(&portal, Plan::standard()).await;
    portal.fail_next(Fault::DropAfter);
    let downgrade = async {
        sleep(seconds(10)).await;
        portal.set_v3(false);
    };
    let error = tokio::join!(client.send(add_task("once")), downgrade).0.unwrap_err();
    assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::MethodNotFound, true));
    assert_eq!(portal.runs("tasks.task.add"), 1);
}

#[tokio::test(start_paused = true)]
async fn refusals_are_retried_for_writes_and_faults_for_reads() {
    let portal = portal();
    let client = in_process(&portal).build().unwrap();
    for fault in [Fault::RateLimit, Fault::OperatingLimit, Fault::HtmlBefore(429)] {
        portal.fail_next(fault);
    }
    client.send(add_deal("once")).await.unwrap();
    assert_eq!((portal.counts().requests, portal.rows("crm.deal").len()), (4, 1));
    let garbled =
        [Fault::Reply(200, "{\"resu".into()), Fault::Reply(502, r#"{"error":"x"}"#.into())];
    for fault in lost_replies().into_iter().chain(garbled) {
        portal.fail_next(fault);
        client.send(read()).await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn what_would_fail_again_is_not_retried() {
    let internal =
        json!({"error": {"code": "BITRIX_REST_V3_EXCEPTION_INTERNAL_INTERNALEXCEPTION"}});
    for (status, body) in [
        (500, internal.to_string()),
        (503, json!({"error": "OVERLOAD_LIMIT"}).to_string()),
        (401, json!({"error": "INVALID_CREDENTIALS"}).to_string()),
        (403, "<html>".to_owned()),
    ] {
        let script = Scripted::new(move |_| reply(status, &body));
        let error = script.builder("a.example").build().unwrap().send(read()).await.unwrap_err();
        assert_eq!((script.hosts().len(), error.may_have_run()), (1, false), "{error}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_dead_portal_fails_in_seconds() {
    for (retry, attempts) in [(Retry::default(), 4), (Retry::never(), 1)] {
        let script = Scripted::new(|_| Err(Failure::not_sent("connection refused")));
        let (client, started) =
            (script.builder("a.example").retry(retry).build().unwrap(), Instant::now());
        let error = client.send(add_deal("never")).await.unwrap_err();
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::Transport, false));
        assert!(script.hosts().len() == attempts && started.elapsed() < seconds(4));
    }
}

#[tokio::test(start_paused = true)]
async fn retry_after_is_heeded_within_the_patience() {
    for (wait, attempts, elapsed) in [(30, 2, 30), (u64::MAX, 1, 0)] {
        let script = Scripted::new(move |_| {
            let mut page = reply(503, "down for maintenance")?;
            page.headers_mut().insert("retry-after", wait.into());
            Ok(page)
        });
        let started = Instant::now();
        script.builder("a.example").build().unwrap().send(read()).await.unwrap_err();
        assert_eq!((script.hosts().len(), started.elapsed().as_secs()), (attempts, elapsed));
    }
}

#[tokio::test(start_paused = true)]
async fn retry_after_may_be_a_date_and_is_offered_to_the_caller() {
    let limits = [
        (503, "down for maintenance"),
        (503, r#"{"error":"QUERY_LIMIT_EXCEEDED"}"#),
        (429, r#"{"error":"OPERATION_TIME_LIMIT"}"#),
    ];
    for (value, (status, body)) in [
        "Sun, 06 Nov 1994 08:51:00 GMT",
        "Sunday, 06-Nov-94 08:51:00 GMT",
        "Sun Nov  6 08:51:00 1994",
        "Sun, 06 Nov 1994 11:51:00 +0300",
        "120",
    ]
    .into_iter()
    .flat_map(|value| limits.map(|limit| (value, limit)))
    {
        let script = Scripted::new(move |_| {
            let page = http::Response::builder().status(status).header("retry-after", value);
            Ok(page.header("date", "Sun, 06 Nov 1994 08:49:00 GMT").body(body.into()).unwrap())
        });
        let hasty = script.builder("a.example").retry(Retry::never()).build().unwrap();
        assert_eq!(hasty.send(read()).await.unwrap_err().retry_after(), Some(seconds(120)));
        let client = script.builder("a.example").build().unwrap();
        tokio::time::timeout(seconds(125), client.send(read())).await.ok();
        assert_eq!(script.hosts().len(), 3, "{value}, {body}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_redirected_write_may_have_run_unless_the_call_itself_has_moved() {
    for (status, location, may_have_run) in [
        (303, "/done", true),
        (303, "https://new.bitrix24.com{path}", true),
        (302, "/crm/deal/details/7/", true),
        (302, "{path}", true),
        (302, "", true),
        (301, "/", true),
        (302, "/bitrix/coupon_activation.php", false),
        (301, "https://untrusted.example{path}", false),
        (307, "/maintenance", false),
    ] {
        let script = Scripted::new(move |request| {
            let location = location.replace("{path}", request.uri().path());
            let page = http::Response::builder().status(status).header("location", location);
            Ok(page.body(String::new()).unwrap())
        });
        let client = script.builder("a.example").build().unwrap();
        let error = client.send(add_deal("once")).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.may_have_run(), script.hosts().len()),
            (ErrorKind::Unavailable, may_have_run, 1),
            "{status} {location}"
        );
        assert!(!client.send(read()).await.unwrap_err().may_have_run());
    }
}
