//! Batches against the sandbox.

mod failures;
mod references;

use b24::{Api, Call, Client};
use b24_api::{crm, tasks, v2};
use b24_sandbox::{Builder, Sandbox, json};
use serde_json::Value;

/// A portal with the tasks and the deals 1, 2 and 3.
fn portal(builder: Builder) -> (Sandbox, Client) {
    let portal = builder.build().unwrap();
    for id in 1..=3 {
        portal.insert(
            "tasks.task",
            json!({ "id": id, "title": format!("task {id}"), "responsibleId": 1 }),
        );
        portal.insert("crm.deal", json!({ "id": id, "title": format!("deal {id}") }));
    }
    let client = b24_tests::in_process(&portal).build().unwrap();
    (portal, client)
}

fn methods(portal: &Sandbox) -> Vec<String> {
    portal.requests().into_iter().map(|request| request.method).collect()
}

fn titles(portal: &Sandbox, entity: &str) -> Vec<Value> {
    portal.rows(entity).into_iter().skip(3).map(|row| row["title"].clone()).collect()
}

fn add_classic(title: impl b24::Arg<String, b24::marker::OrNull>) -> v2::crm::deal::Add {
    v2::crm::deal::Add::new(v2::crm::deal::AddFields::new().title(title))
}

fn add_deal(title: &str) -> crm::deal::Add {
    crm::deal::Add::new(crm::deal::AddFields::new().title(title))
}

fn add_task(title: &str) -> tasks::task::Add {
    tasks::task::Add::new(tasks::task::AddFields::new(title, 1, 1))
}

#[tokio::test(start_paused = true)]
async fn any_number_of_commands_is_chunked_in_order() {
    for (commands, requests) in [(0, 0), (1, 1), (50, 1), (51, 2), (101, 3)] {
        for is_classic in [true, false] {
            let (portal, client) = portal(Sandbox::builder());
            let mut batch = client.batch();
            let expected =
                Vec::from_iter((0..commands).map(|number| format!("№{number} a&b=c+d%20")));
            let add = |title: &String| {
                if is_classic { batch.add(add_classic(title)) } else { batch.add(add_deal(title)) }
            };
            let handles = Vec::from_iter(expected.iter().map(add));
            let mut results = tokio::spawn(batch.send()).await.unwrap();
            let ids =
                Vec::from_iter(handles.into_iter().map(|handle| results.take(handle).unwrap()));
            assert_eq!(ids, Vec::from_iter(4..4 + commands));
            assert_eq!(titles(&portal, "crm.deal"), expected);
            assert_eq!(portal.counts().requests, requests);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn reads_of_both_apis_are_grouped_and_writes_keep_their_place() {
    let (portal, client) = portal(Sandbox::builder());
    let mut batch = client.batch();
    let reads = [1, 2, 3]
        .map(|id| (batch.add(tasks::task::Get::new(id)), batch.add(v2::crm::deal::Get::new(id))));
    batch.add(crm::deal::Update::new(1, crm::deal::UpdateFields::new().title("changed")));
    let after = batch.add(v2::crm::deal::Get::new(1));
    let mut results = batch.send().await;
    results.check().unwrap();
    for (id, (task, deal)) in (1..).zip(reads) {
        assert_eq!(results.take(task).unwrap().title, Some(format!("task {id}")));
        assert_eq!(results.take(deal).unwrap().title, Some(format!("deal {id}")));
    }
    assert_eq!(results.take(after).unwrap().title.as_deref(), Some("changed"));
    assert_eq!(methods(&portal), ["batch", "batch", "crm.deal.update", "crm.deal.get"]);
}

#[tokio::test(start_paused = true)]
async fn a_value_that_would_change_in_a_batch_travels_alone() {
    let (portal, client) = portal(Sandbox::builder());
    for api in [b24_sandbox::Api::Classic, b24_sandbox::Api::V3] {
        portal.register(api, "acme.echo", |_, call| Ok(call.params().clone()));
    }
    let values = [
        (Api::V2, json!("see $result[c0][v]")),
        (Api::V2, json!(null)),
        (Api::V2, json!([])),
        (Api::V2, json!(false)),
        (Api::V2, json!({ "a]b": "1" })),
        (Api::V3, json!([{ "$ref": "c0.v" }])),
    ];
    for (api, value) in values {
        portal.clear_log();
        let mut batch = client.batch();
        let sent = [json!("secret"), json!("x"), value].map(|value| json!({ "v": value }));
        let handles = sent.clone().map(|params| batch.add(Call::new(api, "acme.echo", params)));
        let mut results = batch.send().await;
        assert_eq!(handles.map(|handle| results.take(handle).unwrap()), sent);
        assert_eq!(methods(&portal), ["batch", "acme.echo"]);
    }
}

#[tokio::test(start_paused = true)]
async fn typed_commands_are_batched_on_a_portal_that_lacks_them() {
    for builder in [Sandbox::builder().without_v3(), Sandbox::builder().hide("tasks.*")] {
        let (portal, client) = portal(builder);
        let mut batch = client.batch();
        let tasks = Vec::from_iter((0..40).map(|number| batch.add(add_task(&number.to_string()))));
        let mut results = batch.send().await;
        for (id, task) in (4..).zip(tasks) {
            let reply = results.take_detailed(task).unwrap();
            assert_eq!((reply.value.id, reply.api), (Some(id), Api::V2));
        }
        assert_eq!((titles(&portal, "tasks.task").len(), methods(&portal).len()), (40, 2));
    }
}

/// Field report 8.
#[tokio::test(start_paused = true)]
async fn a_v3_batch_is_a_plain_list_under_oauth() {
    let (portal, _) = portal(Sandbox::builder());
    let issued = portal.issue_tokens();
    let part = |key: &str| issued[key].as_str().unwrap();
    let tokens =
        b24::oauth::Tokens::new(part("member_id"), part("client_endpoint"), part("access_token"));
    let client = b24_tests::in_process_app(&portal).client_from(tokens).unwrap();
    let mut batch = client.batch();
    let handles = [1, 2].map(|id| batch.add(tasks::task::Get::new(id)));
    let mut results = batch.send().await;
    assert_eq!(handles.map(|task| results.take(task).unwrap().id), [Some(1), Some(2)]);
    let request = portal.requests().pop().unwrap();
    assert_eq!(request.json().as_array().map(Vec::len), Some(2));
    assert!(request.header("authorization").unwrap().starts_with("Bearer "));
}
