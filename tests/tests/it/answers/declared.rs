//! Methods and entities that the derives describe.

use std::collections::BTreeMap;

use b24::{
    Entity, ErrorKind, Filter, Method, Order, Page, Request, Selection, classic::unix,
    jiff::Timestamp,
};
use b24_sandbox::{Sandbox, json};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{answer, assert_refused, connect};

#[derive(Debug, Default, Deserialize, Entity, Serialize)]
#[serde(default)]
struct Invoice {
    id: i64,
    #[serde(with = "unix")]
    sent: Option<Timestamp>,
    #[serde(
        serialize_with = "b24::classic::unix::serialize",
        deserialize_with = "b24::classic::unix::deserialize"
    )]
    paid: Option<Timestamp>,
    #[serde(with = "own")]
    due: Option<Timestamp>,
    #[b24(unchecked)]
    search: String,
    #[b24(relation, filterable = true, param = "BUYER")]
    buyer: Option<Buyer>,
}

#[derive(Debug, Default, Deserialize, Entity, Serialize)]
#[b24(params = "upper")]
#[serde(rename_all = "camelCase")]
struct Buyer {
    #[serde(with = "unix")]
    joined_at: Option<Timestamp>,
}

use b24::classic::unix as own;

/// The body that `request` goes out with.
async fn body(request: impl Request) -> Value {
    let (portal, client) = connect(Sandbox::builder());
    let error = client.send(request).await.err();
    portal.requests().pop().unwrap_or_else(|| panic!("{error:?}")).json()
}

fn instant() -> Timestamp {
    "2026-02-03T04:05:06.789Z".parse().unwrap()
}

#[tokio::test(start_paused = true)]
async fn a_write_needs_a_filter_that_spares_some_record_or_an_id() {
    #[derive(Serialize, Method)]
    #[b24(name = "acme.invoice.archive")]
    struct Archive {
        id: Option<i64>,
        filter: Option<Filter<Invoice>>,
    }
    #[derive(Serialize, Method)]
    #[b24(name = "acme.invoice.purge", api = "v2", effect = "write", output = Page<Invoice>)]
    struct Purge {
        #[serde(rename = "FILTER")]
        filter: Option<Value>,
    }
    #[derive(Serialize, Method)]
    #[b24(name = "acme.invoice.getlist", api = "v2", output = Value)]
    struct UndeclaredRead {
        filter: Value,
    }
    #[derive(Serialize, Method)]
    #[b24(name = "acme.invoice.cancel", api = "v2")]
    #[serde(rename_all = "SCREAMING_SNAKE_CASE")]
    struct Cancel {
        entity_type_id: i64,
        paid: bool,
        invoice_ids: Vec<i64>,
        filter: Option<Value>,
    }
    #[derive(Serialize, Method)]
    #[b24(name = "acme.invoice.discount", api = "v2")]
    struct Discount {
        filter: Value,
    }
    assert_refused(Discount { filter: json!({}) }, "always true").await;
    for filter in [json!({ "@ID": [] }), json!([["id", "in", []]])] {
        assert_refused(Discount { filter }, "empty list").await;
    }
    let cancel = |invoice_ids| Cancel { entity_type_id: 2, paid: true, invoice_ids, filter: None };
    assert_refused(cancel(vec![]), "always true").await;
    assert_eq!(body(cancel(vec![4])).await["INVOICE_IDS"], json!([4]));
    let id = || Invoice::fields().id();
    for filter in
        [None, Some(Filter::always()), Some(Filter::all([])), Some(id().gt(5) | id().le(5))]
    {
        assert_refused(Archive { id: None, filter }, "always true").await;
    }
    for filter in [None, Some(json!({})), Some(json!([])), Some(json!(null))] {
        assert_refused(Purge { filter }, "always true").await;
    }
    assert_eq!(body(Archive { id: Some(4), filter: None }).await, json!({ "id": 4 }));
    assert_eq!(
        body(Archive { id: None, filter: Some(id().eq(4)) }).await,
        json!({ "filter": [["id", "=", 4]] })
    );
    assert_eq!(
        body(Purge { filter: Some(json!({ "ID": 4 })) }).await,
        json!({ "FILTER": { "ID": 4 } })
    );
    assert_eq!(body(UndeclaredRead { filter: json!({}) }).await, json!({ "filter": {} }));
}

#[tokio::test(start_paused = true)]
async fn a_helper_tells_null_from_left_out() {
    #[derive(Serialize, Method)]
    #[b24(name = "acme.invoice.update")]
    struct Update {
        #[serde(with = "b24::classic::text")]
        total: Option<Option<i64>>,
    }
    assert_eq!(body(Update { total: None }).await, json!({}));
    assert_eq!(body(Update { total: Some(None) }).await, json!({ "total": null }));
    assert_eq!(body(Update { total: Some(Some(5)) }).await, json!({ "total": "5" }));
}

#[derive(Default, Serialize, Method)]
#[b24(name = "acme.invoice.list", effect = "read", output = Page<Invoice>, at = "items")]
struct List {
    select: Selection<Invoice>,
    filter: Filter<Invoice>,
    order: Order<Invoice>,
}

#[tokio::test(start_paused = true)]
async fn a_filter_spells_names_and_values_as_the_entity_does() {
    let (i, at) = (Invoice::fields(), instant());
    let filter = i.sent().gt(at) & i.paid().lt(at) & i.buyer().joined_at().ge(at);
    let select = Selection::new().with(i.buyer().joined_at());
    let expected = json!({
        "select": ["BUYER.JOINED_AT", "sent", "paid"],
        "filter": [["sent", ">", 1_770_091_506], ["paid", "<", 1_770_091_506], ["BUYER.JOINED_AT", ">=", 1_770_091_506]],
    });
    assert_eq!(body(List { select, filter, ..List::default() }).await, expected);
    assert_refused(List { filter: i.due().gt(at), ..List::default() }, "b24(form").await;
}

#[tokio::test(start_paused = true)]
async fn its_rows_are_checked_but_for_fields_with_a_meaning_of_their_own() {
    let (portal, client) = connect(Sandbox::builder());
    let row = json!({ "id": 1, "search": "", "buyer": { "joinedAt": 5 } });
    portal.register(b24_sandbox::Api::V3, "acme.invoice.list", move |_, _| {
        Ok(json!({ "items": [row] }))
    });
    let i = Invoice::fields();
    assert_eq!(
        client.send(List { filter: i.search().eq("roof"), ..List::default() }).await.unwrap().len(),
        1
    );
    let error = client
        .send(List { filter: i.buyer().joined_at().gt(instant()), ..List::default() })
        .await
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::FilterIgnored && error.message().contains("`buyer.joinedAt`"),
        "{error}"
    );
}

#[tokio::test(start_paused = true)]
async fn serde_does_not_see_the_fields_that_were_selected_for_the_check() {
    let (portal, client) = connect(Sandbox::builder());
    let row = json!({ "id": 1, "sent": 5, "buyer": { "joinedAt": 5, "sent": 1 } });
    portal.register(b24_sandbox::Api::V3, "acme.invoice.list", move |_, _| {
        Ok(json!({ "items": [row] }))
    });
    let i = Invoice::fields();
    let (select, filter) = (Selection::new().with((i.id(), i.buyer())), i.sent().lt(instant()));
    let page = client.send(List { select, filter, ..List::default() }).await.unwrap();
    assert_eq!((page[0].id, page[0].sent, page[0].buyer.is_some()), (1, None, true));
}

#[tokio::test(start_paused = true)]
async fn no_record_is_invented_and_no_step_or_null_is_skipped() {
    macro_rules! outcome {
        ($result:tt, $($options:tt)*) => {{
            #[derive(Serialize, Method)]
            #[b24(name = "acme.get", api = "v2", effect = "read", $($options)*)]
            struct Get {}
            let (portal, client) = connect(Sandbox::builder());
            answer(&portal, "acme.get", json!($result));
            (client.send(Get {}).await.map(|output| json!(output)).map_err(|error| error.kind()), client, Get {})
        }};
    }
    const UNREADABLE: Result<Value, ErrorKind> = Err(ErrorKind::Decode);
    for wrapped in [
        json!({ "items": [] }),
        json!({ "items": [{ "id": 1 }] }),
        json!({ "items": { "4": { "id": 4 } } }),
        json!({ "data": { "items": [], "total": 0 } }),
    ] {
        let (sent, client, request) = outcome!(wrapped, output = Page<Invoice>);
        assert_eq!(sent, UNREADABLE, "{wrapped}");
        assert_eq!(client.stream(request).try_next().await.unwrap_err().kind(), ErrorKind::Decode);
    }
    assert_eq!(
        outcome!({ "4": { "id": 4 } }, output = Page<Invoice>).0.unwrap()["items"][0]["id"],
        4
    );
    assert_eq!(outcome!([], output = Invoice, at = "item").0, UNREADABLE);
    assert_eq!(outcome!([], output = b24_api::model::tasks::Task, at = "item").0, UNREADABLE);
    assert_eq!(outcome!([], output = Option<Invoice>, at = "item").0, Ok(json!(null)));
    assert_eq!(outcome!([], output = Vec<Invoice>, at = "items").0, Ok(json!([])));
    assert_eq!(outcome!([], output = Option<i64>, at = "id").0, Ok(json!(null)));
    assert_eq!(outcome!([], output = Page<Invoice>, at = "items").0.unwrap()["items"], json!([]));
    assert_eq!(outcome!({ "item": 5 }, output = i64, at = "item.id").0, UNREADABLE);
    let (sent, client, request) =
        outcome!({ "data": [{ "id": 1 }] }, output = Page<Invoice>, at = "data.items");
    assert_eq!(
        (sent, client.stream(request).try_next().await.unwrap_err().kind()),
        (UNREADABLE, ErrorKind::Decode)
    );
    assert_eq!(outcome!({ "items": [] }, output = Vec<b24_api::model::tasks::Task>).0, UNREADABLE);
    assert_eq!(outcome!([1, null, 2], output = Vec<i64>).0, UNREADABLE);
    assert_eq!(outcome!([1, null, 2], output = Option<Vec<i64>>).0, UNREADABLE);
    assert_eq!(outcome!([[1, null]], output = Vec<Vec<i64>>).0, UNREADABLE);
    assert_eq!(outcome!({ "a": [1, null] }, output = BTreeMap<String, Vec<i64>>).0, UNREADABLE);
    assert_eq!(outcome!([1, null, 2], output = Vec<Option<i64>>).0, Ok(json!([1, null, 2])));
}

#[tokio::test(start_paused = true)]
async fn nested_and_flattened_values_are_held_to_the_same_rules() {
    #[derive(Serialize)]
    enum When {
        Between(Timestamp, f64),
        At { time: Timestamp },
    }
    #[derive(Serialize, Method)]
    #[b24(name = "acme.visit.add")]
    struct Add {
        #[serde(flatten)]
        when: When,
        task: Option<b24_api::model::tasks::Task>,
        old: Option<b24_api::v2::model::tasks::Task>,
        extra: BTreeMap<&'static str, Value>,
        note: String,
    }
    let add = |when| Add {
        when,
        task: None,
        old: None,
        extra: BTreeMap::new(),
        note: instant().to_string(),
    };
    let whole = "2026-02-03T04:05:06+00:00";
    let mut task = b24_api::model::tasks::Task::default();
    task.deadline = Some(instant());
    let extra = BTreeMap::from([("at", json!(instant()))]);
    let expected = json!({
        "At": { "time": whole }, "task": { "deadline": whole }, "extra": { "at": whole }, "note": "2026-02-03T04:05:06.789Z",
    });
    assert_eq!(
        body(Add { task: Some(task), extra, ..add(When::At { time: instant() }) }).await,
        expected
    );
    assert_eq!(body(add(When::Between(instant(), 1.5))).await["Between"], json!([whole, 1.5]));
    assert_refused(add(When::Between(instant(), f64::NAN)), "finite").await;
    let mut old = b24_api::v2::model::tasks::Task::default();
    old.sorting = Some(f64::NAN);
    assert_refused(Add { old: Some(old), ..add(When::At { time: instant() }) }, "finite").await;
}

#[tokio::test(start_paused = true)]
async fn text_that_looks_like_a_time_goes_as_it_is() {
    #[derive(Serialize, Method)]
    #[b24(name = "acme.visit.add")]
    struct Add {
        boxed: Box<str>,
        borrowed: std::borrow::Cow<'static, str>,
        #[serde(with = "b24::classic::text")]
        helped: String,
    }
    let text = "2026-02-03T04:05:06.789+03:00";
    let add = Add { boxed: text.into(), borrowed: text.into(), helped: text.into() };
    assert_eq!(body(add).await, json!({ "boxed": text, "borrowed": text, "helped": text }));
}
