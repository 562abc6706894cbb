//! Expansions pass lints that are off by default, whatever the user has imported.

#![deny(unused_qualifications, missing_debug_implementations)]
#![allow(unused_imports)]

use b24::{
    __private::{Probe, Related, unchecked},
    Api, Call, Filter, ListRequest, Order, Page, Request, Selection,
};
use b24_api::model::tasks::User;
use b24_sandbox::json;

use super::{answer, connect};

#[derive(Debug, serde::Deserialize, b24::Entity)]
#[b24(crate = b24)]
#[expect(dead_code)]
struct Invoice {
    id: i64,
    #[b24(relation)]
    owner: Option<User>,
}

#[derive(Debug, PartialEq, b24::Select)]
#[b24(crate = b24, entity = Invoice)]
struct Row {
    id: i64,
    owner: Option<Box<User>>,
    #[b24(custom = "UF_A")]
    plain: Option<i64>,
    #[b24(custom = "UF_B", serde)]
    own: u8,
    #[b24(skip)]
    seen: bool,
}

#[derive(Debug, Default, serde::Serialize, b24::Method)]
#[b24(crate = b24, name = "acme.invoice.list", output = Page<Invoice>, paging = "offset")]
struct List {
    select: Selection<Invoice>,
    filter: Option<Filter<Invoice>>,
    order: Order<Invoice>,
    #[b24(range = 1..)]
    depth: Option<u8>,
}

#[derive(Debug, serde::Serialize, b24::Method)]
#[b24(crate = b24, route = "GET /api/{id}")]
#[expect(dead_code)]
struct Route {
    #[b24(required, length = 1..)]
    id: String,
}

#[tokio::test]
async fn strictly_linted_declarations_work() {
    let (portal, client) = connect();
    answer(&portal, b24_sandbox::Api::V3, "acme.invoice.list", json!([{ "id": 1, "UF_B": 2 }]));
    let rows = client.send(List::default().select_as::<Row>()).await.unwrap();
    assert_eq!(rows.items, [Row { id: 1, owner: None, plain: None, own: 2, seen: false }]);
}
