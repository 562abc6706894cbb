//! Faults that people have met in other clients of the classic API.

use b24::Api;
use b24_api::{crm::deal, v2};
use b24_sandbox::json;

use super::{last_body, old_portal};

#[tokio::test]
async fn a_boolean_selects_the_same_rows_alone_and_in_a_batch() {
    let (portal, client) = old_portal();
    let client = client.pinned(Api::V2);
    let closed_to_others = (0..240).filter_map(|number| {
        let id = portal.insert("crm.deal", json!({ "opened": number % 2 == 0 }));
        (number % 2 == 1).then_some(id)
    });
    let expected: Vec<i64> = closed_to_others.collect();

    let translated = deal::List::new().filter(|d| d.opened().eq(false));
    let first = client.send(translated.clone()).await.unwrap();
    assert_eq!(last_body(&portal)["filter"]["=opened"], "N");
    assert!(first.iter().map(|deal| deal.id.unwrap()).eq(expected[..50].iter().copied()));
    let all = client.send(translated.limit(1000)).await.unwrap();
    assert_eq!(portal.requests().last().unwrap().method, "batch");
    assert_eq!(all.iter().map(|deal| deal.id.unwrap()).collect::<Vec<_>>(), expected);

    let native = v2::crm::deal::List::new().filter(|d| d.opened().eq(false));
    let all: Vec<_> = client.stream(native).try_collect().await.unwrap();
    assert_eq!(all.iter().map(|deal| deal.id.unwrap()).collect::<Vec<_>>(), expected);
}

#[tokio::test]
async fn a_positional_method_gets_its_arguments_in_order_and_nothing_else() {
    let (portal, client) = old_portal();
    let add = |task, seconds| {
        v2::task::elapsed_item::Add::new(task, v2::task::elapsed_item::AddFields::new(seconds))
    };
    client.send(add(3, 60)).await.unwrap();
    client.send(add(4, 90)).await.unwrap();

    let list = v2::task::elapsed_item::GetList::new(4).filter(|e| e.user_id().ne(2));
    let entries = client.send(list).await.unwrap();
    assert_eq!(entries.iter().map(|entry| entry.seconds).collect::<Vec<_>>(), [Some(90)]);
    let request = portal.requests().pop().unwrap();
    assert_eq!((request.uri.query(), request.json()), (None, json!([4, [], { "!USER_ID": 2 }])));
}

#[tokio::test]
async fn a_type_belongs_to_the_entity_and_not_to_the_name_of_its_field() {
    let (portal, client) = old_portal();
    portal.update("crm.contact", 1, json!({ "typeId": "CLIENT" }));
    let contact = client.send(v2::crm::contact::Get::new(1)).await.unwrap();
    assert_eq!(contact.type_id.as_deref(), Some("CLIENT"));

    portal.register(b24_sandbox::Api::Classic, "crm.activity.get", |_, _| {
        Ok(json!({ "TYPE_ID": "2" }))
    });
    let activity = client.send(v2::crm::activity::Get::new(1)).await.unwrap();
    assert_eq!(activity.type_id, Some(v2::model::crm::ActivityType::Call));
}
