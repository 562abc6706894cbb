use b24::{Entity, ErrorKind, Filter, Order, Page, Selection, jiff::Timestamp};
use b24_sandbox::{Api, json};
use serde::{Deserialize, Serialize};

use super::{answer, connect, last_body};

#[derive(Debug, Default, Deserialize, Entity, PartialEq)]
#[serde(default, rename_all = "camelCase")]
struct Invoice {
    id: u64,
    deal_id: Option<i64>,
    #[serde(rename(serialize = "unused", deserialize = "kind"), alias = "KIND")]
    r#type: String,
    #[b24(as = String)]
    state: Option<State>,
    #[serde(with = "b24::classic::unix")]
    sent_at: Option<Timestamp>,
    #[b24(relation, filterable = true)]
    customer: Option<Customer>,
    #[b24(relation)]
    parts: Vec<Self>,
    #[b24(relation)]
    owner: Option<Box<b24_api::model::tasks::User>>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum State {
    Paid,
}

#[derive(Debug, Deserialize, Entity, PartialEq)]
struct Customer {
    name: String,
}

#[derive(Default, Serialize, b24::Method)]
#[b24(name = "acme.invoice.list", effect = "read", output = Page<Invoice>, at = "items")]
struct List {
    select: Selection<Invoice>,
    #[serde(rename = "where")]
    filter: Filter<Invoice>,
    order: Order<Invoice>,
}

#[tokio::test]
async fn handles_use_serdes_keys_and_follow_relations() {
    let (portal, client) = connect();
    answer(
        &portal,
        Api::V3,
        "acme.invoice.list",
        json!({ "items": [{ "id": 1, "dealId": 4, "state": "paid" }] }),
    );
    let i = Invoice::fields();
    let sent = Timestamp::from_second(1_700_000_000).unwrap();

    let page = client
        .send(List {
            select: Selection::new().with((
                i.deal_id(),
                i.r#type(),
                i.parts().id(),
                i.owner().email(),
            )),
            filter: i.state().eq("paid")
                & i.customer().name().ne("Ann")
                & i.sent_at().gt(sent)
                & i.id().le(9),
            order: i.deal_id().desc(),
        })
        .await
        .unwrap();

    let expected = json!({
        "select": ["dealId", "kind", "parts.id", "owner.email", "state", "customer.name", "sentAt", "id"],
        "where": [["state", "=", "paid"], ["customer.name", "!=", "Ann"], ["sentAt", ">", 1_700_000_000], ["id", "<=", 9]],
        "order": { "dealId": "DESC" },
    });
    assert_eq!(last_body(&portal), expected.to_string());
    assert_eq!(page.items, [Invoice { deal_id: Some(4), ..Invoice::default() }]);
}

#[tokio::test]
async fn empty_queries_are_left_out_and_an_impossible_filter_costs_nothing() {
    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.invoice.list", json!({ "items": [[]] }));
    assert_eq!(client.send(List::default()).await.unwrap().len(), 1);
    assert_eq!(last_body(&portal), "{}");

    let none = List { filter: Invoice::fields().id().is_in([]), ..List::default() };
    assert!(client.send(none).await.unwrap().is_empty());
    assert_eq!(portal.counts().requests, 1);
}

#[tokio::test]
async fn a_struct_selects_from_a_derived_entity() {
    #[derive(Debug, PartialEq, b24::Select)]
    #[b24(entity = Invoice)]
    struct Row {
        id: u64,
        r#type: String,
        #[b24(serde)]
        state: State,
        customer: Name,
    }

    #[derive(Debug, PartialEq, b24::Select)]
    #[b24(entity = Customer)]
    struct Name {
        name: String,
    }

    let (portal, client) = connect();
    let row =
        json!({ "id": "4", "KIND": "credit", "state": "paid", "customer": { "name": "Ann" } });
    answer(&portal, Api::V3, "acme.invoice.list", json!({ "items": [row] }));

    let page = client.send(List::default().select_as::<Row>()).await.unwrap();

    assert_eq!(last_body(&portal), r#"{"select":["id","kind","state","customer.name"]}"#);
    let customer = Name { name: "Ann".into() };
    assert_eq!(page.items, [Row { id: 4, r#type: "credit".into(), state: State::Paid, customer }]);
}

#[derive(Debug, Deserialize, Entity, PartialEq)]
#[serde(rename_all = "camelCase")]
#[b24(params = "upper")]
pub struct Plan {
    pub id: i64,
    pub is_open: bool,
    #[b24(param = "CAPTION")]
    pub name: String,
}

#[derive(Serialize, b24::Method)]
#[b24(name = "acme.plan.close", api = "v2", filter(dialect = "logic"))]
struct Close {
    #[serde(skip)]
    filter: Filter<Plan>,
}

#[tokio::test]
async fn a_classic_write_spells_its_filter_and_refuses_one_that_is_always_true() {
    let (portal, client) = connect();
    answer(&portal, Api::Classic, "acme.plan.close", json!(true));
    let p = Plan::fields();

    client.send(Close { filter: p.is_open().eq(true) | p.name().contains("x") }).await.unwrap();
    let group = json!({ "logic": "OR", "1": { "=IS_OPEN": "Y" }, "2": { "%CAPTION": "x" } });
    let sent = portal.requests()[0].json();
    assert!(
        sent["filter"]["0"].as_object().unwrap().values().eq(group.as_object().unwrap().values()),
        "{sent}"
    );

    let error = client.send(Close { filter: !p.id().is_in([]) }).await.unwrap_err();
    assert_eq!((error.kind(), portal.counts().requests), (ErrorKind::Validation, 1));
}
