//! Writes that must arrive as they were given.

use b24::{Api, ErrorKind, Multifield, Null, events::OfflineQueue};
use b24_api::{crm::deal, model, tasks::task, v2};
use b24_sandbox::{CustomField, FieldType, Sandbox, SmartProcess, json};
use b24_tests::{in_process_app, sandbox_tokens};

use super::{assert_refused, connect};

#[tokio::test(start_paused = true)]
async fn text_that_the_proactive_filter_would_break_travels_alone() {
    let (portal, client) = connect(Sandbox::builder());
    let raw = json!({ "cmd": ["crm.deal.add?fields[TITLE]=Please+select+a+plan+from+the+list"] });
    client.call(Api::V2, "batch", raw).await.unwrap();
    assert_eq!(portal.row("crm.deal", 1).unwrap()["title"], "Please sel ect a plan fr om the list");

    let alone = [
        "Please select a plan from the list",
        "FROM here, to WHERE?",
        "Update the whole set",
        "insert it into",
        "drop table",
        "create a view",
        "a <script> tag",
        "x onclick = y",
        "java\nscript:go",
        "a=data:text",
        "see ../../etc",
        "&#60;b",
    ];
    let together = [
        "A preselected plan from the list",
        "Updates were settled",
        "long = short",
        "Выбрать из списка",
    ];
    for (text, requests) in
        alone.iter().map(|text| (text, 2)).chain(together.iter().map(|text| (text, 1)))
    {
        portal.clear_log();
        let mut batch = client.batch();
        let add =
            |title: &str| v2::crm::deal::Add::new(v2::crm::deal::AddFields::new().title(title));
        let [_, second] = [batch.add(add("Plain")), batch.add(add(text))];
        let id = batch.send().await.take(second).unwrap();
        assert_eq!(
            (&portal.row("crm.deal", id).unwrap()["title"], portal.counts().requests),
            (&json!(text), requests)
        );
    }
}

/// An app with the default offline queue and one named `sync`, which both hear of new deals.
async fn app_with_queues() -> (Sandbox, b24::Client) {
    let portal = Sandbox::builder().build().unwrap();
    let client = in_process_app(&portal).client_from(sandbox_tokens(&portal)).unwrap();
    for client in [&client, &client.with_connector("sync")] {
        client
            .call(
                Api::V2,
                "event.bind",
                json!({ "event": "ONCRMDEALADD", "event_type": "offline" }),
            )
            .await
            .unwrap();
    }
    (portal, client)
}

async fn queue_lengths(client: &b24::Client) -> [usize; 2] {
    let list = v2::event::offline::List::new;
    [
        client.send(list()).await.unwrap().len(),
        client.send(list().auth_connector("sync")).await.unwrap().len(),
    ]
}

#[tokio::test(start_paused = true)]
async fn a_batched_command_reaches_the_queue_that_it_names() {
    let (portal, client) = app_with_queues().await;
    (1..=120).for_each(|id| portal.raise_event("ONCRMDEALADD", &json!({ "FIELDS": { "ID": id } })));
    client
        .call(
            Api::V2,
            "batch",
            json!({ "cmd": ["event.offline.get?auth_connector=sync&limit=100"] }),
        )
        .await
        .unwrap();
    let named: Vec<_> = client
        .stream(v2::event::offline::List::new().auth_connector("sync"))
        .try_collect()
        .await
        .unwrap();
    assert_eq!((queue_lengths(&client).await[0], named.len()), (20, 120));

    let (mut batch, get) = (client.batch(), v2::event::offline::Get::new);
    for request in
        [get().auth_connector("sync"), get().auth_connector("sync"), get().limit(1), get().limit(2)]
    {
        batch.add(request);
    }
    portal.clear_log();
    batch.send().await.check().unwrap();
    assert_eq!((portal.runs("event.offline.get"), portal.counts().requests), (4, 2));
    assert_eq!(queue_lengths(&client).await, [17, 20]);
}

#[tokio::test(start_paused = true)]
async fn a_connectors_writes_do_not_echo_in_its_queue() {
    let (_portal, client) = app_with_queues().await;
    let add = || deal::Add::new(deal::AddFields::new().title("Roof"));
    for sync in [client.with_connector("sync"), client.with_connector("sync").pinned(Api::V2)] {
        sync.send(add()).await.unwrap();
        sync.send_prepared(&client.prepare(add()).unwrap()).await.unwrap();
        let mut batch = sync.batch();
        [add(), add()].into_iter().for_each(|request| _ = batch.add(request));
        batch.send().await.check().unwrap();
    }
    assert_eq!(queue_lengths(&client).await, [8, 0]);
}

#[tokio::test(start_paused = true)]
async fn an_event_that_fails_again_waits_for_the_next_replay() {
    let (portal, client) = app_with_queues().await;
    portal.raise_event("ONCRMDEALADD", &json!({ "FIELDS": { "ID": 1 } }));
    let (fail, succeed) = (async |_| Err::<(), ()>(()), async |_| Ok::<(), ()>(()));
    for queue in [
        OfflineQueue::new(client.clone()),
        OfflineQueue::new(client.clone()).connector("sync").resume(false),
    ] {
        assert_eq!(queue.drain(fail).await.unwrap().failed, 1);
        for _ in 0..2 {
            assert_eq!(queue.replay_failed(fail).await.unwrap().failed, 1);
            assert_eq!(queue.drain(succeed).await.unwrap(), b24::events::Drained::default());
        }
        assert_eq!(queue.replay_failed(succeed).await.unwrap().handled, 1);
    }
    assert_eq!(queue_lengths(&client).await, [0, 0]);
}

#[tokio::test(start_paused = true)]
async fn a_multiple_field_is_emptied_or_the_call_fails() {
    let (portal, client) = connect(Sandbox::builder().without_v3());
    let loads = portal.add_smart_process(SmartProcess::new(1050, "Loads")).unwrap();
    for (entity, field) in [("crm.deal", "UF_CRM_TAGS"), (&loads, "UF_CRM_1_TAGS")] {
        portal
            .add_custom_field(entity, CustomField::new(field, FieldType::Integer).multiple())
            .unwrap();
        portal.insert(entity, json!({ field: [61, 62] }));
    }
    let raw = json!({ "entityTypeId": 2, "id": 1, "fields": { "ufCrmTags": [] } });
    client.call(Api::V2, "crm.item.update", raw).await.unwrap();
    assert_eq!(portal.row("crm.deal", 1).unwrap()["UF_CRM_TAGS"], json!([61, 62]));

    let error = client
        .send(deal::Update::new(
            1,
            deal::UpdateFields::new().custom::<Vec<i64>>("UF_CRM_TAGS", Null),
        ))
        .await
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::NoEquivalent && error.message().contains("crm.deal.update"),
        "{error}"
    );
    use b24_api::crm::smartprocess::item;
    client
        .send(item::Update::new(
            1050,
            1,
            item::UpdateFields::new().custom::<Vec<i64>>("UF_CRM_1_TAGS", Null),
        ))
        .await
        .unwrap();
    assert_eq!(portal.row(&loads, 1).unwrap()["UF_CRM_1_TAGS"], json!([]));
}

#[tokio::test(start_paused = true)]
async fn a_planned_duration_is_in_seconds_on_both_apis() {
    let (portal, client) = connect(Sandbox::builder().without_v3());
    for (unit, seconds) in [("days", 172_800), ("hours", 7_200), ("weeks", 604_800)] {
        let id = portal
            .insert("tasks.task", json!({ "plannedDuration": seconds, "durationType": unit }));
        let read = client.send(task::Get::new(id).select(|t| t.planned_duration())).await.unwrap();
        assert_eq!(json!(read), json!({ "id": id, "plannedDuration": seconds }));
    }
    let classic = client.send(v2::tasks::task::Get::new(1)).await.unwrap();
    assert_eq!(classic.duration_plan, Some(2));

    client
        .send(task::Update::new(1, task::UpdateFields::new().planned_duration(90_000)))
        .await
        .unwrap();
    assert_eq!(portal.row("tasks.task", 1).unwrap()["plannedDuration"], 90_000);
    let added = client
        .send(task::Add::new(task::AddFields::new("Roof", 1, 1).planned_duration(90_000)))
        .await
        .unwrap();
    assert_eq!(added.planned_duration, Some(90_000));
    let in_days = task::UpdateFields::new()
        .planned_duration(90_000)
        .duration_type(model::tasks::DurationUnit::Days);
    let error = client.send(task::Update::new(1, in_days)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoEquivalent);
}

#[tokio::test(start_paused = true)]
async fn an_import_sends_each_kind_of_multifield_under_its_own_key() {
    let (portal, client) = connect(Sandbox::builder());
    let rows = [
        Multifield::phone("+1555").value_type("WORK"),
        Multifield::email("ann@acme.co"),
        Multifield::phone("+1556"),
    ];
    let fields = v2::crm::item::ImportFields::new().name("Ann").fm(&rows);
    let id = client.send(v2::crm::item::Import::new(3, fields)).await.unwrap();
    let sent = portal.requests().pop().unwrap().json()["fields"].take();
    assert_eq!(
        (sent.get("fm"), &sent["PHONE"][0]),
        (None, &json!({ "VALUE": "+1555", "VALUE_TYPE": "WORK" }))
    );
    let contact = portal.row("crm.contact", id).unwrap();
    assert_eq!(
        (&contact["phone"][1]["value"], &contact["email"][0]["value"]),
        (&json!("+1556"), &json!("ann@acme.co"))
    );

    let mut batch = client.batch();
    let ann = batch.add(v2::crm::item::Get::new(3, id));
    let fields = v2::crm::item::ImportFields::new().name("Bo").fm(ann.field(|i| i.fm()));
    let copy = batch.add(v2::crm::item::Import::new(3, fields));
    assert_eq!(batch.send().await.take(copy).unwrap_err().kind(), ErrorKind::Validation);

    let item = b24_api::v2::input::crm::ImportedItem::new().fm(&rows);
    client.send(v2::crm::item::BatchImport::new(3, [item])).await.unwrap_err();
    assert_eq!(
        portal.requests().pop().unwrap().json()["data"][0]["EMAIL"][0]["VALUE"],
        "ann@acme.co"
    );
}

#[tokio::test(start_paused = true)]
async fn a_generated_write_refuses_a_filter_that_spares_nothing() {
    assert_refused(v2::event::offline::Get::new().filter(|_| b24::Filter::always()), "always true")
        .await;
    assert_refused(
        v2::event::offline::Get::new().filter(|e| e.id().gt(5) | e.id().le(5)),
        "always true",
    )
    .await;
}
