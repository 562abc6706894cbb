use std::time::Duration;

use b24::{Address, Binding, ErrorKind, File, Money, Multifield};
use proptest::{prelude::*, test_runner::RngSeed};
use serde_json::{Value, json};

use crate::{
    frozen::{
        model::{Colour, Order, State},
        order::*,
    },
    script::{SECRET, Script},
};

async fn get(item: &str) -> b24::Result<Order> {
    Script::new(200, format!(r#"{{"result":{{"item":{item}}}}}"#)).client().send(Get::new(1)).await
}

#[tokio::test]
async fn any_spelling_is_read() {
    let order = get(r#"{ "ID" : "5", "title": 17, "paid": "Y", "total": 12345678901234567.89, "due": "",
        "state": "paused", "tags": {"1": "a", "4": "\u0431"}, "parent": [], "parts": [{"id": 6.0}, []] }"#)
    .await
    .unwrap();
    assert_eq!((order.id, order.title.as_deref(), order.paid), (Some(5), Some("17"), Some(true)));
    assert_eq!(order.total.unwrap().to_string(), "12345678901234567.89");
    assert_eq!(order.state, Some(State::Unknown("paused".into())));
    assert_eq!(order.tags.as_deref().unwrap(), ["a", "б"]);
    assert!(order.due.is_none() && order.is_null("due") && order.is_null("parent"));
    assert_eq!(
        order.parts.unwrap().iter().map(|part| part.id).collect::<Vec<_>>(),
        [Some(6), None]
    );
    assert_eq!(
        serde_json::from_value::<Vec<Colour>>(json!(["45", 7])).unwrap(),
        [Colour::Red, Colour::Unknown(7)]
    );
}

#[tokio::test]
async fn nothing_that_came_is_lost() {
    let item =
        json!({"id": 1, "due": null, "parent": {"id": 2}, "UF_PRICE": "10.5|EUR", "novel": [1]});
    let order = get(&item.to_string()).await.unwrap();
    assert!(order.is_null("due") && !order.is_null("title"));
    assert_eq!(
        order.custom().get("UF_PRICE").unwrap(),
        Some(Money::new(b24::Decimal::new(105, 1), "EUR"))
    );
    assert_eq!(order.custom().get::<i64>("UF_PRICE").unwrap_err().path(), Some("$.UF_PRICE"));
    assert_eq!(order.unknown().keys().collect::<Vec<_>>(), ["novel"]);
    assert_eq!(serde_json::to_value(&order).unwrap(), item);
    assert_eq!(serde_json::from_value::<Order>(item).unwrap(), order);
    assert_ne!(get(r#"{"due":null}"#).await.unwrap(), get("[]").await.unwrap());
}

#[tokio::test]
async fn a_meaning_is_never_guessed() {
    for (item, path) in [
        (r#"{"parts":[{},{"id":"five"}]}"#, "$.result.item.parts[1].id"),
        (r#"{"id":1.5}"#, "$.result.item.id"),
        (r#"{"id":99999999999999999999}"#, "$.result.item.id"),
        (r#"{"paid":2}"#, "$.result.item.paid"),
        (r#"{"due":"2026-01-02 03:04:05"}"#, "$.result.item.due"),
        (r#"{"title":{"en":"a"}}"#, "$.result.item.title"),
        (r#"{"parent":[{"id":1}]}"#, "$.result.item.parent"),
        ("null", "$.result.item"),
    ] {
        let error = get(item).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.method(), error.path()),
            (ErrorKind::Decode, Some("shop.order.get"), Some(path))
        );
    }
    let deep = format!("{}{{}}{}", r#"{"parent":"#.repeat(5000), "}".repeat(5000));
    assert_eq!(get(&deep).await.unwrap_err().kind(), ErrorKind::Decode);
}

#[tokio::test]
async fn a_page_comes_with_what_is_beside_it() {
    let reply = r#"{"result":{"hasMore":true,"items":[{"id":1}]},"time":{"start":1,"operating":0.25,"finish":"?"}}"#;
    let reply = Script::new(200, reply).client().send_detailed(Tail::new()).await.unwrap();
    assert_eq!((reply.value[0].id, reply.value.meta.has_more), (Some(1), Some(true)));
    assert!(reply.value.meta.unknown().is_empty());
    let time = reply.time.unwrap();
    assert_eq!((time.operating, time.finish), (Some(Duration::from_millis(250)), None));

    let classic = Script::new(
        200,
        "\u{feff}{\"result\":{\"7\":{\"ID\":\"7\"}},\"total\":\"51\",\"next\":50}",
    );
    let page = classic.client().send(ClassicList::new("shop.order.list")).await.unwrap();
    assert_eq!((page[0].id, page.total, page.next), (Some(7), Some(51), Some(50)));

    for no_rows in ["null", r#"{"rows":[]}"#, r#"{"items":[null]}"#] {
        let script = Script::new(200, format!(r#"{{"result":{no_rows}}}"#));
        assert_eq!(
            script.client().send(List::new()).await.unwrap_err().kind(),
            ErrorKind::Decode,
            "{no_rows}"
        );
    }
}

#[test]
fn both_apis_spell_the_same_values() {
    fn read<T: serde::de::DeserializeOwned>(value: Value) -> T {
        serde_json::from_value(value).unwrap()
    }
    assert_eq!(read::<Money>(json!("7.50|USD")), read(json!({"sum": 7.5, "currencyId": "USD"})));
    assert_eq!(
        read::<Binding>(json!("T4e8_1")),
        read(json!({"entityTypeId": 1256, "entityId": 1}))
    );
    assert_eq!(
        read::<Address>(json!("Pier 3|1.5;2")),
        read(json!({"address": "Pier 3", "latitude": 1.5, "longitude": 2}))
    );
    assert_eq!(
        read::<Multifield>(
            json!({"ID": "3", "VALUE": "+1", "VALUE_TYPE": "WORK", "TYPE_ID": "PHONE"})
        ),
        read(json!({"id": 3, "value": "+1", "valueType": "WORK", "typeId": "PHONE"})),
    );
    assert_eq!(
        read::<File>(json!({"id": "3", "url": "/a", "downloadUrl": "/b"})),
        read(json!({"id": 3, "url": "/a", "urlMachine": "/b"})),
    );
}

#[tokio::test]
async fn debug_output_masks_what_the_value_keeps() {
    let link = format!("https://portal.example/rest/1/{SECRET}/download/?token=disk%7C{SECRET}");
    let order =
        get(&json!({"title": link, "clientSecret": SECRET, "UF_FILE": {"urlMachine": link}})
            .to_string())
        .await;
    let order = order.unwrap();
    assert_eq!(order.title.as_ref(), Some(&link));
    assert!(!format!("{order:?} {order:#?} {:?}", order.custom()).contains(SECRET));
}

fn any_json() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        r#"[\\"\]\[{}:, a\nя😀]{0,8}"#.prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 32, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::vec((r#"[\\"}a]{0,3}"#, inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(24), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_reader_steps_over_any_json(value in any_json(), pretty: bool) {
        let item = json!({"novel": value, "id": 9});
        let text = if pretty { format!("{item:#}") } else { item.to_string() };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
        let order = runtime.block_on(get(&text)).unwrap();
        prop_assert_eq!((&order.unknown()["novel"], order.id), (&value, Some(9)));
    }
}
