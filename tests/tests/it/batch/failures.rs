use std::time::Duration;

use b24::{Api, BatchResults, Call, ErrorKind, Retry};
use b24_api::{crm, v2};
use b24_sandbox::{Fault, Refusal, Sandbox, json};

use super::{add_classic, add_deal, methods, portal, titles};

fn kinds(results: &BatchResults) -> Vec<(usize, ErrorKind)> {
    results.errors().map(|(index, error)| (index, error.kind())).collect()
}

/// Field report 7.
#[tokio::test(start_paused = true)]
async fn one_failure_hides_no_other_outcome() {
    let (portal, client) = portal(Sandbox::builder());
    let mut batch = client.batch();
    let classic = [1, 99, 3].map(|id| batch.add(v2::crm::deal::Get::new(id)));
    let modern = [1, 99, 3].map(|id| batch.add(crm::deal::Get::new(id)));
    let mut results = batch.send().await;
    let expected = [Ok(Some(1)), Err(ErrorKind::NotFound), Ok(Some(3))];
    assert_eq!(
        classic.map(|deal| results.take(deal).map(|deal| deal.id).map_err(|it| it.kind())),
        expected
    );
    assert_eq!(
        modern.map(|deal| results.take(deal).map(|deal| deal.id).map_err(|it| it.kind())),
        expected
    );
    assert!(results.errors().all(|(_, error)| error.method() == Some("crm.deal.get")));
    assert_eq!(
        portal.requests().iter().filter(|it| it.api == Some(b24_sandbox::Api::Classic)).count(),
        1
    );
}

#[tokio::test(start_paused = true)]
async fn nothing_runs_after_a_halt() {
    let (portal, client) = portal(Sandbox::builder());
    let mut batch = client.batch().halt_on_error();
    let before = batch.add(add_classic("before"));
    batch.add(v2::crm::deal::Get::new(99));
    batch.add(add_classic("same request"));
    batch.add(add_deal("later request"));
    let mut results = batch.send().await;
    assert_eq!(
        kinds(&results),
        [(1, ErrorKind::NotFound), (2, ErrorKind::Skipped), (3, ErrorKind::Skipped)]
    );
    assert_eq!((results.take(before).unwrap(), results.may_have_run().count()), (4, 0));
    assert_eq!(results.check().unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(titles(&portal, "crm.deal"), ["before"]);
}

#[tokio::test(start_paused = true)]
async fn a_failed_v3_batch_names_the_writes_that_may_have_run() {
    let (portal, client) = portal(Sandbox::builder());
    let mut batch = client.batch();
    batch.add(add_deal("runs"));
    let read = batch.add(crm::deal::Get::new(1).select(|d| d.id()));
    batch.add(crm::deal::Delete::new(99));
    batch.add(add_deal("does not run"));
    let mut results = batch.send().await;
    assert_eq!(Vec::from_iter(results.may_have_run()), [0, 2, 3]);
    assert_eq!(results.take(read).unwrap().id, Some(1));
    assert_eq!(titles(&portal, "crm.deal"), ["runs"]);
}

#[tokio::test(start_paused = true)]
async fn an_unknown_method_fails_alone() {
    let (portal, client) = portal(Sandbox::builder());
    let mut batch = client.batch();
    batch.add(add_deal("first"));
    batch.add(Call::new(Api::V3, "acme.nothing.add", json!({})));
    batch.add(add_deal("second"));
    let results = batch.send().await;
    assert_eq!(
        (kinds(&results), results.may_have_run().count()),
        (vec![(1, ErrorKind::MethodNotFound)], 0)
    );
    assert_eq!(titles(&portal, "crm.deal"), ["first", "second"]);
}

#[tokio::test(start_paused = true)]
async fn a_lost_reply_costs_its_own_chunk_and_is_not_resent() {
    for (fault, may_have_run, stored) in
        [(Fault::DropAfter, 50..100, 120), (Fault::RateLimit, 0..0, 70)]
    {
        let (portal, client) = portal(Sandbox::builder());
        portal.fail_after(1, fault);
        let mut batch = client.with_retry(Retry::default().refusals(0)).batch();
        for _ in 0..120 {
            batch.add(add_classic("new"));
        }
        let results = batch.send().await;
        assert!(results.errors().map(|(index, _)| index).eq(50..100));
        assert!(results.may_have_run().eq(may_have_run));
        assert_eq!((titles(&portal, "crm.deal").len(), methods(&portal).len()), (stored, 3));
    }
}

#[tokio::test(start_paused = true)]
async fn a_batch_of_reads_is_retried() {
    let (portal, client) = portal(Sandbox::builder());
    portal.fail_next(Fault::DropAfter);
    let mut batch = client.batch();
    for id in [1, 2] {
        batch.add(v2::crm::deal::Get::new(id));
    }
    batch.send().await.check().unwrap();
    assert_eq!(methods(&portal), ["batch", "batch"]);
}

/// Field report 11.
#[tokio::test(start_paused = true)]
async fn commands_refused_for_operating_time_are_resent_or_reported_as_not_run() {
    for (retry, done) in [(Retry::default(), 100), (Retry::default().patience(Duration::ZERO), 50)]
    {
        let limited = Sandbox::builder().operating_limit(Duration::from_secs(295));
        let (portal, client) = portal(limited.method_cost("crm.deal.add", Duration::from_secs(10)));
        let mut batch = client.with_retry(retry).batch();
        for number in 0..100 {
            batch.add(add_classic(number.to_string()));
        }
        let results = batch.send().await;
        assert!(portal.counts().refusals > 0);
        assert_eq!(
            titles(&portal, "crm.deal"),
            Vec::from_iter((0..done).map(|number| number.to_string()))
        );
        assert_eq!(
            kinds(&results),
            Vec::from_iter((done..100).map(|index| (index, ErrorKind::OperatingLimit)))
        );
        assert_eq!(results.may_have_run().count(), 0);
    }
}

#[tokio::test(start_paused = true)]
async fn a_halting_batch_waits_at_a_refusal_and_goes_on_in_order() {
    let (portal, client) = portal(Sandbox::builder());
    portal.refuse_next("crm.deal.update", Refusal::new(429, "OPERATION_TIME_LIMIT", "Spent"));
    let mut batch = client.batch().halt_on_error();
    let deal = batch.add(add_classic("new"));
    let fields = v2::crm::deal::UpdateFields::new().title("renamed");
    batch.add(v2::crm::deal::Update::new(deal.value(), fields));
    let after = batch.add(v2::crm::deal::Get::new(deal.value()));
    let began = tokio::time::Instant::now();
    assert_eq!(batch.send().await.take(after).unwrap().title.as_deref(), Some("renamed"));
    assert_eq!((titles(&portal, "crm.deal").len(), methods(&portal).len()), (1, 2));
    assert!(began.elapsed() >= Duration::from_secs(1));
}
