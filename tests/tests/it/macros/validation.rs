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
