use b24::Api;
use b24_api::{crm::deal, tasks::task};
use b24_sandbox::json;

use super::{old_portal, traffic};

#[tokio::test]
async fn a_page_reads_each_kind_of_record_once_and_loses_none() {
    let (portal, client) = old_portal();
    let first = portal.rows("crm.deal").len() as u64;
    for number in 0..50 {
        let user = portal.insert("user", json!({ "name": format!("Seller {number}") }));
        let contact =
            |part| portal.insert("crm.contact", json!({ "name": format!("{number}{part}") }));
        let contacts = ["a", "b", "c"].map(contact);
        portal.insert("crm.deal", json!({ "assignedById": user, "contactsId": contacts }));
    }
    let list = deal::List::new().filter(|d| d.id().gt(first as i64)).select(|d| {
        (
            d.assigned_by().last_name(),
            d.created_by().first_name(),
            d.contacts().name(),
            d.stage().name(),
        )
    });
    let page = client.pinned(Api::V2).send(list).await.unwrap();

    assert_eq!(page.len(), 50);
    for (number, deal) in page.iter().enumerate() {
        let contacts = ["a", "b", "c"].map(|part| json!({ "name": format!("{number}{part}") }));
        assert_eq!(json!(deal.contacts), json!(contacts));
        assert_eq!(json!(deal.assigned_by), json!({ "lastName": number.to_string() }));
        assert_eq!(json!(deal.created_by), json!({ "firstName": "Ada" }));
    }
    // 51 users and 150 contacts, 50 to a command.
    let runs = ["user.get", "crm.item.list", "crm.status.list"].map(|method| portal.runs(method));
    assert_eq!(runs, [2, 1 + 3, 1]);
    assert_eq!(traffic(&portal), ["v2 crm.item.list", "v2 batch"]);
}

#[tokio::test]
async fn nested_relations_cost_a_read_for_each_level() {
    let (portal, client) = old_portal();
    let get = task::Get::new(2).select(|t| (t.title(), t.parent().responsible().email()));
    let task = client.pinned(Api::V2).send(get).await.unwrap();
    assert_eq!(json!(task.parent), json!({ "responsible": { "email": "ada@example.com" } }));
    assert_eq!(traffic(&portal), ["v2 tasks.task.get", "v2 tasks.task.list", "v2 user.get"]);
}

#[tokio::test]
async fn what_a_row_says_itself_is_not_read_again() {
    let (portal, client) = old_portal();
    let client = client.pinned(Api::V2);
    let tasks = client.send(task::List::new().select(|t| t.responsible().name())).await.unwrap();
    assert_eq!(json!(tasks[3]), json!({ "responsible": { "name": "Chen Wei" } }));
    let deal =
        client.send(deal::Get::new(2).select(|d| (d.company(), d.lead().title()))).await.unwrap();
    assert_eq!(json!(deal), json!({ "company": { "id": 2 }, "lead": null }));
    assert_eq!(traffic(&portal), ["v2 tasks.task.list", "v2 crm.item.get"]);
}

#[tokio::test]
async fn a_record_that_cannot_be_read_keeps_its_id() {
    let (portal, client) = old_portal();
    portal.update("crm.deal", 1, json!({ "companyId": 900 }));
    let get = deal::Get::new(1)
        .select(|d| (d.company().id(), d.company().can_read(), d.company().title()));
    let deal = client.send(get).await.unwrap();
    assert_eq!(json!(deal.company), json!({ "id": 900, "canRead": false }));
}
