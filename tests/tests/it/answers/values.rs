//! Replies that must be read whole and right.

use b24::{Api, ErrorKind, Select, jiff::Timestamp};
use b24_api::{crm, model, v2};
use b24_sandbox::{Refusal, Sandbox, SmartProcess, json};

use super::{answer, connect, rows};
use crate::log::Log;

#[tokio::test(start_paused = true)]
async fn original_names_do_not_cost_the_selected_fields() {
    let (_portal, client) = connect(Sandbox::builder().demo_data());
    let raw = json!({ "entityTypeId": 2, "select": ["id", "title"], "useOriginalUfNames": "Y" });
    assert_eq!(client.call(Api::V2, "crm.item.list", raw).await.unwrap()["items"][0], json!([]));
    let list =
        v2::crm::item::List::new(2).select(|i| (i.id(), i.title())).use_original_uf_names(true);
    let found = rows(&client, list).await.unwrap();
    assert!(found[0]["id"] == 1 && found[0]["title"].is_string(), "{found}");
}

#[tokio::test(start_paused = true)]
async fn a_custom_field_is_found_by_either_of_its_names() {
    let (portal, client) = connect(Sandbox::builder());
    answer(
        &portal,
        "tasks.task.list",
        json!({ "tasks": [{ "id": "1", "ufAuto500100": "7", "ufMyField2": "x" }] }),
    );
    let list = v2::tasks::task::List::new;
    let task =
        client.send(list().select(|t| t.custom::<i64>("UF_AUTO_500100"))).await.unwrap().remove(0);
    for name in ["UF_AUTO_500100", "ufAuto500100"] {
        assert_eq!(task.custom().get::<i64>(name).unwrap(), Some(7));
    }
    assert_eq!(
        (task.custom().raw("UF_MY_FIELD_2"), task.custom().raw("UF_MYFIELD_2")),
        (Some(&json!("x")), None)
    );
    let other = client.send(list().filter(|t| t.custom::<i64>("UF_AUTO_500100").eq(8))).await;
    assert_eq!(other.unwrap_err().kind(), ErrorKind::FilterIgnored);

    let item: v2::model::crm::Item =
        serde_json::from_value(json!({ "ufCrm2_16": 1, "ufCrm_5_A2": 2, "UF_CRM_FEE": 3 }))
            .unwrap();
    let found = ["UF_CRM_2_16", "UF_CRM_5_A2", "ufCrmFee", "UF_CRM_21_6"]
        .map(|name| item.custom().get::<i64>(name).unwrap());
    assert_eq!(found, [Some(1), Some(2), Some(3), None]);
}

#[tokio::test(start_paused = true)]
async fn never_and_the_zero_date_are_read() {
    let (portal, client) = connect(Sandbox::builder());
    let deadlines = [
        "9999-12-31T00:00:00+01:00",
        "9999-12-31T23:59:59-05:00",
        "-0001-11-30T00:00:00+02:30",
        "0000-00-00 00:00:00",
    ];
    answer(
        &portal,
        "crm.activity.list",
        deadlines.iter().map(|at| json!({ "ID": "1", "DEADLINE": at })).collect(),
    );
    let page = client.send(v2::crm::activity::List::new()).await.unwrap();
    let read: Vec<_> = page.iter().map(|activity| activity.deadline).collect();
    assert_eq!(read, [Some(Timestamp::MAX), Some(Timestamp::MAX), None, None]);
    assert_eq!(
        serde_json::from_value::<v2::model::crm::Activity>(json!(page[0])).unwrap(),
        page[0]
    );
}

#[tokio::test(start_paused = true)]
async fn a_get_without_a_selection_reads_every_field() {
    for portal in [Sandbox::builder(), Sandbox::builder().without_v3()] {
        let (portal, client) = connect(portal);
        portal.insert("crm.deal", json!({ "title": "Roof", "opportunity": 70 }));
        let get = crm::deal::Get::new(1);
        let deal = client.send(get.clone()).await.unwrap();
        assert_eq!(
            (deal.title.as_deref(), deal.opportunity, &deal.company),
            (Some("Roof"), Some(70.into()), &None)
        );
        assert_eq!(
            client.send_prepared(&client.prepare(get.clone()).unwrap()).await.unwrap(),
            deal
        );
        let mut batch = client.batch();
        let [_, second] = [batch.add(get.clone()), batch.add(get.clone())];
        assert_eq!(batch.send().await.take(second).unwrap(), deal);
        assert_eq!(
            json!(client.send(get.select(|d| d.title())).await.unwrap()),
            json!({ "title": "Roof" })
        );
    }
}

#[tokio::test(start_paused = true)]
async fn it_does_so_where_the_portal_lacks_some_of_the_fields() {
    let (portal, client) = connect(Sandbox::builder());
    let loads = portal.add_smart_process(SmartProcess::new(1050, "Loads")).unwrap();
    portal.insert(&loads, json!({ "title": "Sand" }));
    let get = crm::smartprocess::item::Get::new(1050, 1);
    assert_eq!(client.pinned(Api::V3).send(get.clone()).await.unwrap().id, Some(1));
    for _ in 0..2 {
        portal.clear_log();
        assert_eq!(client.send(get.clone()).await.unwrap().title.as_deref(), Some("Sand"));
    }
    assert_eq!(portal.counts().requests, 1);
}

#[tokio::test(start_paused = true)]
async fn it_shares_a_request_with_writes_only_once_the_portal_has_taken_its_selection() {
    use crm::smartprocess::item;
    let (portal, client) = connect(Sandbox::builder());
    let loads = portal.add_smart_process(SmartProcess::new(1050, "Loads")).unwrap();
    portal.insert(&loads, json!({ "title": "Sand" }));
    let mut batch = client.batch();
    let added = batch.add(item::Add::new(1050, item::AddFields::new().title("Clay")));
    let read = batch.add(item::Get::new(1050, 1));
    let mut results = batch.send().await;
    assert_eq!((results.take(added).ok(), results.take(read).unwrap().id), (Some(2), Some(1)));

    portal.insert("crm.deal", json!({}));
    for requests in [2, 1] {
        portal.clear_log();
        let mut batch = client.batch();
        let _ = batch.add(crm::deal::Update::new(1, crm::deal::UpdateFields::new().title("Roof")));
        let _ = batch.add(crm::deal::Get::new(1));
        batch.send().await.check().unwrap();
        assert_eq!(portal.counts().requests, requests);
    }
}

/// A portal that sends a word as each deal's probability.
fn mistyping_portal() -> Sandbox {
    let portal = Sandbox::builder().webhook_secret("k3y5ecret").build().unwrap();
    let item = json!({ "id": 41, "probability": "high", "logo": { "urlMachine": portal.webhook_url() + "download", "url": "/f?key=k3y5ecret" } });
    answer(&portal, "crm.item.add", json!({ "item": item }));
    answer(&portal, "crm.item.list", json!({ "items": [item] }));
    portal
}

#[tokio::test(start_paused = true)]
async fn a_reply_that_cannot_be_read_is_kept_in_the_error() {
    let client = b24_tests::in_process(&mistyping_portal()).build().unwrap();
    let add = v2::crm::item::Add::new(2, v2::crm::item::AddFields::new());
    let mut batch = client.batch();
    let [_, second] = [batch.add(add.clone()), batch.add(add.clone())];
    let streamed = client.stream(v2::crm::item::List::new(2)).try_next().await.unwrap_err();
    let errors =
        [client.send(add).await.unwrap_err(), batch.send().await.take(second).unwrap_err()];
    for (error, id) in errors.iter().map(|error| (error, "/item/id")).chain([(&streamed, "/id")]) {
        let raw = error.raw_result().unwrap();
        assert_eq!(
            (error.kind(), serde_json::from_str::<serde_json::Value>(raw).unwrap().pointer(id)),
            (ErrorKind::Decode, Some(&json!(41)))
        );
        assert!(!raw.contains("k3y5ecret") && !format!("{error:?}").contains("41"), "{raw}");
    }
    assert!(errors.iter().all(b24::Error::may_have_run));

    let other = v2::crm::item::List::new(2).filter(|i| i.id().eq(7));
    let mut batch = client.batch();
    let [_, second] = [batch.add(other.clone()), batch.add(other.clone())];
    for error in
        [client.send(other).await.unwrap_err(), batch.send().await.take(second).unwrap_err()]
    {
        assert!(error.raw_result().unwrap().contains("key=***"), "{error}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_lenient_client_keeps_the_value_aside_and_warns_once() {
    #[derive(Debug, PartialEq, Select)]
    #[b24(entity = v2::model::crm::Item)]
    struct Odds {
        id: i64,
        probability: Option<i64>,
    }
    let (log, _guard) = Log::capture();
    let client = b24_tests::in_process(&mistyping_portal()).lenient_fields(true).build().unwrap();
    let item =
        client.send(v2::crm::item::Add::new(2, v2::crm::item::AddFields::new())).await.unwrap();
    assert_eq!(
        (item.id, item.probability, &item.unknown()["probability"]),
        (Some(41), None, &json!("high"))
    );
    assert_eq!(rows(&client, v2::crm::item::List::new(2)).await.unwrap()[0]["probability"], "high");
    assert_eq!(log.text().matches("cannot be read as its type").count(), 1);
    let odds = client.send(v2::crm::item::List::new(2).select_as::<Odds>()).await.unwrap();
    assert_eq!(odds.items, [Odds { id: 41, probability: None }]);
}

#[tokio::test(start_paused = true)]
async fn a_missing_task_is_not_a_blank_one() {
    let (portal, client) = connect(Sandbox::builder());
    let error = client.send(v2::tasks::task::Get::new(9)).await.unwrap_err();
    assert!(error.message().contains("holds none"), "{error}");
    portal.refuse_next("tasks.task.get", Refusal::new(400, "ERROR_CORE", "Broken"));
    assert_eq!(client.send(v2::tasks::task::Get::new(9)).await.unwrap_err().raw_result(), None);
    assert_eq!(serde_json::from_str::<model::tasks::Task>("[]").unwrap().id, None);
}
