//! The user's own items keep their meaning, though they are named like those of `b24`, of `std` or of an expansion.

use b24::{Entity, ErrorKind};
use b24_api::{model, tasks::task};
use b24_sandbox::{Api, json};
use serde::{Deserialize, Serialize};

use super::{answer, connect, last_body};

#[derive(Serialize)]
struct Order<T>(T);

#[derive(Serialize)]
struct Filter<T>(T);

#[derive(Serialize)]
struct Selection<T>(T);

#[derive(Debug, Deserialize, PartialEq)]
struct Page<T> {
    body: T,
}

#[tokio::test]
async fn types_named_like_queries_and_pages_go_through_serde() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.shop.buy", effect = "write", output = Page<T>)]
    struct Buy<'a, T: serde::de::DeserializeOwned> {
        first: Order<&'a str>,
        second: Option<Order<T>>,
        lens: Option<Filter<u8>>,
        wine: Selection<bool>,
        #[serde(flatten)]
        rest: Order<serde_json::Value>,
    }

    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.shop.buy", json!({ "body": 5 }));
    let (first, second, wine) = (Order("tea"), Some(Order(2)), Selection(true));
    let buy = Buy { first, second, lens: None, wine, rest: Order(json!({ "gift": 1 })) };

    assert_eq!(client.send(buy).await.unwrap(), Page { body: 5 });
    assert_eq!(last_body(&portal), r#"{"first":"tea","second":2,"wine":true,"gift":1}"#);
}

#[tokio::test]
async fn they_stand_beside_typed_queries_and_take_no_role() {
    #[derive(Deserialize, Entity)]
    struct Item {
        id: i64,
    }

    #[derive(b24::Select)]
    #[b24(entity = Item)]
    struct Row {
        id: i64,
    }

    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.item.list", effect = "read", output = b24::Page<Item>)]
    struct List {
        wine: Selection<u8>,
        columns: b24::Selection<Item>,
        sort: b24::Order<Item>,
        purchase: Order<u8>,
    }

    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.item.list", json!([{ "id": 7 }]));
    let list = || {
        let (columns, sort) = (b24::Selection::new(), Item::fields().id().desc());
        List { wine: Selection(1), columns, sort, purchase: Order(2) }
    };

    assert_eq!(client.send(list()).await.unwrap()[0].id, 7);
    assert_eq!(client.send(list().select_as::<Row>()).await.unwrap()[0].id, 7);
    assert_eq!(
        last_body(&portal),
        r#"{"wine":1,"columns":["id"],"sort":{"id":"DESC"},"purchase":2}"#
    );
}

#[tokio::test]
async fn a_write_that_returns_a_page_of_the_users_still_needs_its_filter() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.site.publish", output = Page<u8>)]
    struct Publish {
        filter: Option<Filter<u8>>,
    }

    let (portal, client) = connect();
    let error = client.send(Publish { filter: None }).await.unwrap_err();
    assert_eq!((error.kind(), portal.counts().requests), (ErrorKind::InvalidRequest, 0));
}

#[tokio::test]
async fn an_alias_named_page_is_what_it_stands_for() {
    #[derive(Deserialize)]
    struct Beside {
        more: bool,
    }

    type Page<T> = b24::Page<T, Beside>;

    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.item.list", output = Page<i64>, at = "items")]
    struct List;

    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.item.list", json!({ "items": ["7"], "more": true }));
    let page = client.send(List).await.unwrap();
    assert_eq!((page.items, page.meta.more), (vec![7], true));
}

#[tokio::test]
async fn a_selection_may_be_named_as_a_type_that_it_holds() {
    #[derive(b24::Select)]
    #[b24(entity = model::tasks::Task)]
    struct User {
        creator: model::tasks::User,
        auditors: Vec<model::tasks::User>,
    }

    let (portal, client) = connect();
    let item = json!({ "creator": { "id": 1 }, "auditors": [{ "id": 2 }] });
    answer(&portal, Api::V3, "tasks.task.get", json!({ "item": item }));
    let row = client.send(task::Get::new(1).select_as::<User>()).await.unwrap();
    assert_eq!((row.creator.id, row.auditors[0].id), (Some(1), Some(2)));
}

#[tokio::test]
async fn the_handles_of_an_entity_hide_none_of_its_types() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct InvoiceFields(u8);

    #[derive(Deserialize, Entity)]
    #[expect(dead_code)]
    struct Invoice {
        extra: InvoiceFields,
        copies: Vec<Self>,
    }

    fn holds<T, F, S>(_: b24::Field<Invoice, T, F, S>) -> &'static str {
        std::any::type_name::<T>()
    }

    assert!(holds(Invoice::fields().extra()).ends_with("::InvoiceFields"));
    assert!(holds(Invoice::fields().copies()).ends_with("::Invoice>"));
}

#[expect(dead_code, non_upper_case_globals)]
mod beside_other_items {
    use b24_api::{model, tasks::task};
    use b24_sandbox::{Api, json};

    use super::{answer, connect, last_body};

    const this: () = ();
    const params: () = ();
    const checks: () = ();
    const payload: () = ();
    const json: () = ();
    const names: () = ();
    const handles: () = ();
    const field0: () = ();

    trait Everything {
        fn reader(&self) {}
    }

    impl<T> Everything for T {}

    #[derive(Debug, PartialEq, serde::Deserialize, serde::Serialize)]
    struct Option<T>(T);

    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Box<T>(T);

    fn is_even(option: &Option<u8>) -> Result<(), &'static str> {
        option.0.is_multiple_of(2).then_some(()).ok_or("is odd")
    }

    #[derive(serde::Serialize, b24::Method)]
    #[b24(name = "acme.pick", output = b24::Page<Box<u8>>)]
    struct Pick {
        #[b24(validate = is_even)]
        option: Option<u8>,
    }

    #[derive(b24::Select)]
    #[b24(entity = model::tasks::Task)]
    struct Row {
        #[b24(serde)]
        id: Option<u8>,
        #[b24(serde)]
        title: Box<String>,
    }

    #[tokio::test]
    async fn the_derives_work() {
        let (portal, client) = connect();
        answer(&portal, Api::V3, "acme.pick", json!([3]));
        answer(&portal, Api::V3, "tasks.task.get", json!({ "item": { "id": 1, "title": "a" } }));

        let error = client.send(Pick { option: Option(1) }).await.unwrap_err();
        assert_eq!(error.validation()[0].to_string(), "option: is odd");
        assert_eq!(client.send(Pick { option: Option(2) }).await.unwrap().items, [Box(3)]);
        assert_eq!(last_body(&portal), r#"{"option":2}"#);
        let row = client.send(task::Get::new(1).select_as::<Row>()).await.unwrap();
        assert_eq!((row.id, row.title), (Option(1), Box("a".to_owned())));
    }
}
