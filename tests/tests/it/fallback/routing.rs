use std::time::Duration;

use b24::{Api, Call, ErrorKind, Null};
use b24_api::{CATALOG, crm, tasks::task, v2};
use b24_sandbox::{Fault, Refusal, Sandbox, json};
use futures_util::future::try_join_all;

use super::{connect, described, new_portal, old_portal, traffic};

#[tokio::test(start_paused = true)]
async fn a_portal_without_3_0_costs_one_probe_an_hour() {
    let (portal, client) = old_portal();
    assert_eq!(client.send_detailed(task::Get::new(1)).await.unwrap().api, Api::V2);
    client.clone().send(crm::deal::Get::new(1)).await.unwrap();
    assert_eq!(traffic(&portal), ["v3 tasks.task.get", "v2 tasks.task.get", "v2 crm.item.get"]);

    portal.set_v3(true);
    tokio::time::advance(Duration::from_secs(3599)).await;
    assert_eq!(client.send_detailed(task::Get::new(1)).await.unwrap().api, Api::V2);
    tokio::time::advance(Duration::from_secs(2)).await;
    assert_eq!(client.send_detailed(task::Get::new(1)).await.unwrap().api, Api::V3);
}

#[tokio::test(start_paused = true)]
async fn calls_that_start_together_share_the_probe() {
    let (portal, client) = connect(Sandbox::builder().without_v3().latency(Duration::from_secs(1)));
    try_join_all((0..10).map(|_| client.send(task::Get::new(1)))).await.unwrap();
    assert_eq!(traffic(&portal).iter().filter(|line| line.starts_with("v3")).count(), 1);
}

#[tokio::test]
async fn a_missing_method_says_nothing_of_the_others() {
    let (portal, client) = connect(Sandbox::builder().hide("crm.deal.get"));
    for _ in 0..2 {
        client.send(crm::deal::Get::new(1)).await.unwrap();
    }
    client.send(crm::deal::List::new()).await.unwrap();
    assert_eq!(
        traffic(&portal),
        ["v3 crm.deal.get", "v2 crm.item.get", "v2 crm.item.get", "v3 crm.deal.list"]
    );
}

#[tokio::test]
async fn a_web_servers_404_means_that_there_is_no_3_0() {
    let (portal, client) = new_portal();
    portal.fail_next(Fault::HtmlBefore(404));
    client.send(task::Add::new(task::AddFields::new("Once", 1, 1))).await.unwrap();
    assert_eq!(traffic(&portal), ["v3 tasks.task.add", "v2 tasks.task.add"]);
}

#[tokio::test]
async fn no_other_error_falls_back() {
    let (portal, client) = new_portal();
    for (status, class) in
        [(404, "RELATIONMETHODNOTFOUND"), (403, "ACCESSDENIED"), (500, "INTERNAL_INTERNAL")]
    {
        let code = format!("BITRIX_REST_V3_EXCEPTION_{class}EXCEPTION");
        portal.refuse_next("tasks.task.delete", Refusal::new(status, code, "Method not found"));
        client.send(task::Delete::new(1)).await.unwrap_err();
    }
    for fault in [Fault::HtmlBefore(502), Fault::HtmlBefore(403), Fault::DropBefore] {
        portal.fail_next(fault);
        client.send(task::Delete::new(1)).await.unwrap_err();
    }
    assert_eq!(traffic(&portal), ["v3 tasks.task.delete"; 6]);
}

#[tokio::test]
async fn a_pinned_client_never_touches_the_other_api() {
    let (portal, client) = old_portal();
    let modern = client.pinned(Api::V3);
    let missing = modern.send(task::Get::new(1)).await.unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::MethodNotFound);
    let refusals = [
        modern.send(v2::rest::Profile::new()).await.unwrap_err(),
        modern.send(task::List::new().filter(|t| t.responsible_id().eq(2))).await.unwrap_err(),
        modern
            .send(task::Update::new(1, task::UpdateFields::new().deadline(Null)))
            .await
            .unwrap_err(),
    ];
    assert!(refusals.iter().all(|error| error.kind() == ErrorKind::NoEquivalent), "{refusals:?}");
    assert_eq!(traffic(&portal), ["v3 tasks.task.get"]);

    let (portal, _) = new_portal();
    let classic = b24_tests::in_process(&portal).pin(Api::V2).build().unwrap();
    classic.send(task::Get::new(1)).await.unwrap();
    let untranslatable = classic.send(task::access::Get::new(1)).await.unwrap_err();
    assert_eq!(untranslatable.kind(), ErrorKind::NoEquivalent);
    assert_eq!(traffic(&portal), ["v2 tasks.task.get"]);
}

#[tokio::test]
async fn a_method_without_a_translation_is_not_found() {
    let (portal, client) = old_portal();
    let error = client.send(crm::deal::Copy::new(1)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MethodNotFound);
    assert_eq!(traffic(&portal), ["v3 crm.deal.copy"]);
}

#[tokio::test]
async fn an_untyped_call_is_routed_like_a_typed_one() {
    let (portal, client) = new_portal();
    let params = json!({ "select": ["id", "status"], "filter": [["responsibleId", 2]] });
    let rows = json!([{ "id": 2, "status": "completed" }, { "id": 3, "status": "pending" }]);
    let result = client.send(described("tasks.task.list", params)).await.unwrap();
    assert_eq!(result, json!({ "items": rows }));
    assert_eq!(traffic(&portal), ["v2 tasks.task.list"]);
}

#[tokio::test]
async fn a_named_method_reaches_the_classic_api_only_with_parameters_that_it_reads() {
    let (portal, client) = new_portal();
    portal.register(b24_sandbox::Api::Classic, "acme.purge", |_, call| Ok(call.params().clone()));
    let purge = |params| client.send(Call::routed(&CATALOG, None, "acme.purge", params));
    for params in [
        json!({ "filter": [["id", 1]] }),
        json!({ "filter": { "logic": "or", "conditions": [["id", 1]] } }),
        json!({ "pagination": { "limit": 1 } }),
    ] {
        assert_eq!(purge(params).await.unwrap_err().kind(), ErrorKind::NoEquivalent);
    }
    assert_eq!(purge(json!({ "id": 1 })).await.unwrap(), json!({ "id": 1 }));
    client.send(Call::routed(&CATALOG, None, "profile", json!({}))).await.unwrap();
    assert_eq!(traffic(&portal), ["v3 acme.purge", "v2 acme.purge", "v2 profile"]);
}

#[tokio::test]
async fn batches_and_streams_are_translated_too() {
    let (portal, client) = old_portal();
    let deal = crm::deal::AddFields::new().title("Linked");
    let mut batch = client.pinned(Api::V2).batch();
    let company = batch.add(crm::company::Add::new(crm::company::AddFields::new("Acme")));
    let deal = batch.add(crm::deal::Add::new(deal.company_id(company.value())));
    let mut results = batch.send().await;
    let (company, deal) = (results.take(company).unwrap(), results.take(deal).unwrap());
    assert_eq!(portal.row("crm.deal", deal).unwrap()["companyId"], company);
    assert_eq!(traffic(&portal), ["v2 batch"]);

    for _ in 0..300 {
        portal.insert(
            "tasks.task",
            json!({ "title": "Bulk", "responsibleId": 3, "status": "declined" }),
        );
    }
    let declined = b24_api::model::tasks::Status::Declined;
    let list =
        task::List::new().select(|t| t.responsible().email()).filter(|t| t.status().eq(declined));
    let rows: Vec<_> = client.stream(list).try_collect().await.unwrap();
    assert_eq!(rows.len(), 300);
    assert_eq!(json!(rows[299]), json!({ "responsible": { "email": "chen@example.com" } }));
}

#[tokio::test]
async fn a_declared_twin_method_gets_the_same_parameters() {
    let (portal, client) = old_portal();
    portal.register(b24_sandbox::Api::Classic, "acme.old", |_, call| {
        Ok(json!({ "echo": call.params() }))
    });
    let fallback = json!({ "method": "acme.old", "same": true, "at": ["echo"] });
    let catalog = b24::__v1::Catalog::leak(format!(
        "v3 acme.new\t{}",
        json!({ "at": ["item"], "fallback": fallback })
    ));
    let call = Call::new(Api::V3, "acme.new", json!({ "n": 1 })).described_by(catalog);
    assert_eq!(client.send(call).await.unwrap(), json!({ "item": { "n": 1 } }));
}

#[tokio::test]
async fn a_native_filter_that_its_method_would_drop_is_refused_too() {
    let (portal, client) = new_portal();
    let epoch = b24::jiff::Timestamp::UNIX_EPOCH;
    let days = b24_api::timeman::record::List::new()
        .filter(|r| r.user_id().eq(1) & r.start_time().ne(epoch));
    let tasks = v2::tasks::task::List::new;
    let errors = [
        client.send(days).await.unwrap_err(),
        client.send(v2::user::Get::new().filter(|u| !u.name().like("A%"))).await.unwrap_err(),
        client.send(tasks().filter(|t| t.tag().ne("urgent"))).await.unwrap_err(),
        client.send(tasks().filter(|t| t.deadline().lt(epoch) | t.id().eq(1))).await.unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::InvalidRequest), "{errors:?}");
    assert_eq!(traffic(&portal), [""; 0]);
}
