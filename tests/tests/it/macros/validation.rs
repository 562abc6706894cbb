use b24::{ErrorKind, Violation};
use b24_sandbox::{Api, json};
use serde::Serialize;

use super::{answer, connect};

#[derive(Serialize, b24::Method)]
#[serde(rename_all = "camelCase")]
#[b24(name = "acme.invoice.add", validate = dates_in_order)]
struct Add<'a> {
    #[b24(required, length = ..=5, validate = starts_with("INV"))]
    number: &'a str,
    #[b24(required, range = 1..)]
    deal_id: Option<i64>,
    #[b24(range = 0.0..1.0)]
    discount: Option<f64>,
    #[b24(length = 1..=2)]
    tags: Vec<String>,
    from: u8,
    to: u8,
}

fn starts_with(text: &str, prefix: &str) -> Result<(), String> {
    if text.starts_with(prefix) { Ok(()) } else { Err(format!("must start with {prefix}")) }
}

fn dates_in_order(add: &Add) -> Vec<Violation> {
    Vec::from_iter((add.to < add.from).then(|| Violation::new("to", "is before `from`")))
}

#[tokio::test]
async fn all_failures_come_together_and_no_request_is_spent() {
    let (portal, client) = connect();
    let add = Add {
        number: "A-12345",
        deal_id: None,
        discount: Some(1.0),
        tags: Vec::new(),
        from: 2,
        to: 1,
    };

    let error = client.send(add).await.unwrap_err();

    assert_eq!(
        (error.kind(), error.may_have_run(), portal.counts().requests),
        (ErrorKind::Validation, false, 0)
    );
    assert_eq!(
        json!(error.validation()),
        json!([
            { "field": "number", "message": "the number of characters must be at most 5" },
            { "field": "number", "message": "must start with INV" },
            { "field": "dealId", "message": "is required" },
            { "field": "discount", "message": "must be at least 0 and less than 1" },
            { "field": "tags", "message": "the number of elements must be at least 1 and at most 2" },
            { "field": "to", "message": "is before `from`" },
        ])
    );
}

#[tokio::test]
async fn values_at_the_limits_pass() {
    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.invoice.add", json!(1));
    let add = Add {
        number: "INVяя",
        deal_id: Some(1),
        discount: None,
        tags: vec!["a".into()],
        from: 1,
        to: 1,
    };
    assert_eq!(client.send(add).await.unwrap(), 1);
}

type Patch<T> = Option<Option<T>>;

#[derive(Default, Serialize, b24::Method)]
#[b24(name = "acme.invoice.update")]
struct Update {
    #[b24(range = 1..)]
    deal: Option<Option<i64>>,
    #[b24(length = ..=2)]
    note: Patch<String>,
    #[b24(length = 1.., validate = is_not_cleared)]
    tags: Option<Option<Vec<u8>>>,
}

fn is_not_cleared<T>(value: &Option<T>) -> Result<(), &'static str> {
    value.as_ref().map(drop).ok_or("cannot be cleared")
}

#[tokio::test]
async fn limits_hold_for_the_value_of_a_field_that_may_be_null() {
    let (portal, client) = connect();
    answer(&portal, Api::V3, "acme.invoice.update", json!(true));
    let update = |deal, note: &str, tags| Update {
        deal: Some(Some(deal)),
        note: Some(Some(note.into())),
        tags: Some(Some(tags)),
    };
    let nulls = Update { deal: Some(None), note: Some(None), tags: Some(None) };
    for (update, expected) in [
        (Update::default(), &[][..]),
        (update(1, "ab", vec![1]), &[]),
        (update(0, "abc", vec![]), &["deal", "note", "tags"]),
        (nulls, &["tags"]),
    ] {
        let violations = match client.send(update).await {
            Ok(_) => Vec::new(),
            Err(error) => error.validation().to_vec(),
        };
        assert_eq!(Vec::from_iter(violations.into_iter().filter_map(|each| each.field)), expected);
    }
    assert_eq!(portal.counts().requests, 2);
}
