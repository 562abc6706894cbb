use std::time::Duration;

use b24::{Api, ErrorKind, Money, Multifield, Null, Upload};
use b24_api::crm::{company, contact, deal, mycompany, smartprocess::item};
use b24_sandbox::{CustomField, FieldType, Refusal, SmartProcess, json};

use super::{assert_refused, described, last_body, new_portal, old_portal, traffic};

#[tokio::test]
async fn a_window_reads_only_the_pages_that_hold_it() {
    let (portal, client) = old_portal();
    let client = client.pinned(Api::V2);
    for _ in 4..400 {
        portal.insert("crm.deal", json!({}));
    }
    let page = client.send(deal::List::new().offset(120).limit(1000)).await.unwrap();
    assert!(page.iter().map(|deal| deal.id.unwrap()).eq(121..=400));
    assert_eq!((page.total, portal.runs("crm.item.list")), (None, 6));
    assert_eq!(traffic(&portal), ["v2 crm.item.list", "v2 batch"]);

    client.send(deal::List::new().limit(5)).await.unwrap();
    assert_eq!(portal.counts().counting_queries, 0);
}

#[tokio::test]
async fn own_companies_are_out_of_reach_of_the_company_methods() {
    let (portal, client) = old_portal();
    let own = client.send(mycompany::Add::new(mycompany::AddFields::new("Ours"))).await.unwrap();
    assert_eq!(portal.rows("crm.mycompany").len(), 1);
    assert_eq!(
        client.send(company::Delete::new(own)).await.unwrap_err().kind(),
        ErrorKind::NotFound
    );
    assert_eq!(portal.runs("crm.item.delete"), 0);
    assert!(client.send(mycompany::Delete::new(own)).await.unwrap());
}

#[tokio::test]
async fn writing_phones_replaces_them_and_leaves_e_mails_alone() {
    let (portal, client) = old_portal();
    portal.update("crm.contact", 1, json!({ "email": [{ "value": "nora@example.com" }] }));
    let fields =
        contact::UpdateFields::new().phone([Multifield::new("+15550199").value_type("MOBILE")]);
    client.send(contact::Update::new(1, fields)).await.unwrap();
    let read = client.send(contact::Get::new(1).select(|c| (c.phone(), c.email()))).await.unwrap();
    let values = |rows: Option<Vec<Multifield>>| -> Vec<_> {
        rows.unwrap().into_iter().map(|row| row.value).collect()
    };
    assert_eq!(values(read.phone), ["+15550199"]);
    assert_eq!(values(read.email), ["nora@example.com"]);
}

#[tokio::test]
async fn a_photo_follows_its_record_and_a_failure_in_between_is_told() {
    let (portal, client) = old_portal();
    let add = || {
        contact::Add::new(contact::AddFields::new().name("Pia").photo(Upload::new("p.png", "x")))
    };
    let id = client.send(add()).await.unwrap();
    let read = client.send(contact::Get::new(id).select(|c| c.photo())).await.unwrap();
    assert!(read.photo.unwrap().id.is_some());

    portal.refuse_next("crm.contact.update", Refusal::new(400, "", "The file is too large"));
    let error = client.send(add()).await.unwrap_err();
    assert!(error.may_have_run() && error.message().contains(&(id + 1).to_string()), "{error}");
}

#[tokio::test(start_paused = true)]
async fn custom_fields_are_described_once_and_again_when_one_is_new() {
    let (portal, client) = old_portal();
    let client = client.pinned(Api::V2);
    let delivery = || deal::Get::new(1).select(|d| d.custom::<i64>("UF_CRM_1720019876534"));
    for _ in 0..2 {
        let deal = client.send(delivery()).await.unwrap();
        assert_eq!(deal.custom().get::<i64>("UF_CRM_1720019876534").unwrap(), Some(45));
    }
    assert_eq!(portal.runs("crm.item.fields"), 1);

    tokio::time::advance(Duration::from_secs(6)).await;
    portal.add_custom_field("crm.deal", CustomField::new("UF_CRM_FEE", FieldType::Money)).unwrap();
    let fee = deal::UpdateFields::new().custom("UF_CRM_FEE", Money::new(12, "EUR"));
    client.send(deal::Update::new(1, fee)).await.unwrap();
    assert_eq!(last_body(&portal)["fields"], json!({ "ufCrmFee": "12|EUR" }));
    assert_eq!(portal.runs("crm.item.fields"), 2);

    tokio::time::advance(Duration::from_secs(601)).await;
    client.send(delivery()).await.unwrap();
    assert_eq!(portal.runs("crm.item.fields"), 3);
}

#[tokio::test]
async fn a_field_that_a_smart_process_has_switched_off_does_not_vanish() {
    let (portal, client) = old_portal();
    let process = SmartProcess::new(1040, "Notes").setting("isSourceEnabled", false);
    portal.add_smart_process(process).unwrap();
    let add = |type_id| item::Add::new(type_id, item::AddFields::new().source_id("WEB"));
    assert_eq!(client.send(add(1040)).await.unwrap_err().kind(), ErrorKind::NoEquivalent);
    assert_eq!(client.send(add(1042)).await.unwrap_err().kind(), ErrorKind::MethodNotFound);
    assert_eq!(portal.runs("crm.item.add"), 0);
}

#[tokio::test]
async fn a_filter_that_the_portal_dropped_is_an_error() {
    let (portal, client) = old_portal();
    let hiding = |_: &_, _: &_| Ok(json!({ "items": [{ "id": 1 }], "total": 1 }));
    portal.register(b24_sandbox::Api::Classic, "crm.item.list", hiding);
    let error = client.send(deal::List::new().filter(|d| d.opportunity().gt(5))).await.unwrap_err();
    assert!(error.message().contains("hides `opportunity`"), "{error}");
}

#[tokio::test]
async fn text_is_searched_and_cleared_through_the_classic_api() {
    let (portal, client) = new_portal();
    let found =
        client.send(deal::List::new().filter(|d| d.title().contains("room"))).await.unwrap();
    assert_eq!(json!(found.items), json!([{ "id": 3 }]));
    client.send(deal::Update::new(1, deal::UpdateFields::new().comments(Null))).await.unwrap();
    assert_eq!(traffic(&portal), ["v2 crm.item.list", "v2 crm.item.update"]);
}

#[tokio::test]
async fn what_has_no_equivalent_is_named() {
    let list = deal::List::new;
    assert_refused(list().filter(|d| d.company().title().eq("Northwind")), "`company.title`").await;
    assert_refused(list().filter(|d| !d.source_id().eq("WEB")), "`sourceId`").await;
    assert_refused(list().filter(|d| d.observers_id().ne(2)), "`observersId`").await;
    assert_refused(list().select(|d| d.custom::<i64>("UF_CRM_TYPO")), "`UF_CRM_TYPO`").await;
    let write = |fields| described("crm.deal.update", json!({ "id": 1, "fields": fields }));
    assert_refused(write(json!({ "trackingSourceId": 3 })), "`trackingSourceId`").await;
    assert_refused(write(json!({ "opened": 1 })), "`opened`").await;
    assert_refused(write(json!({ "closeTime": "31.02.2027" })), "`closeTime`").await;
    assert_refused(write(json!({ "leadId": 1 })), "`leadId`").await;
    assert_refused(deal::Aggregate::new().select(|d| d.opportunity().sum()), "aggregate").await;
    let logo =
        company::UpdateFields::new().logo(Upload::from_url("l.png", "https://files.example/l"));
    assert_refused(company::Update::new(1, logo), "`logo`").await;
}
