//! No silent wrong answer: what portals drop, bend or cut is put right, or is an error.

mod bent_filters;
mod declared;
mod filters;
mod outages;
mod row_check;
mod values;
mod walks;
mod writes;
mod zones;

use b24::{Api, Client, ErrorKind, ListRequest, Page, Prepared, Request};
use b24_sandbox::{Builder, Sandbox};
use serde_json::Value;

/// A portal, and a client of it with the default settings.
fn connect(portal: Builder) -> (Sandbox, Client) {
    let portal = portal.build().unwrap();
    let client = b24_tests::in_process(&portal).build().unwrap();
    (portal, client)
}

/// Makes the classic `method` answer with `result`, whatever it is asked.
fn answer(portal: &Sandbox, method: &str, result: Value) {
    portal.register(b24_sandbox::Api::Classic, method, move |_, _| Ok(result.clone()));
}

/// The ids in the reply to an untyped classic list, which shows what the portal makes of a filter.
async fn raw_ids(client: &Client, method: &str, params: Value) -> Vec<i64> {
    let result = client.call(Api::V2, method, params).await.unwrap();
    ids(result.get("items").or(result.get("tasks")).unwrap_or(&result))
}

fn ids(rows: &Value) -> Vec<i64> {
    let id = |row: &Value| {
        row.get("id").unwrap_or(&row["ID"]).to_string().trim_matches('"').parse().unwrap()
    };
    rows.as_array().unwrap().iter().map(id).collect()
}

/// The rows of a list of one page as JSON, on which `send`, a batch, a stream and a prepared call must agree.
async fn rows<R>(client: &Client, request: R) -> Result<Value, ErrorKind>
where
    R: ListRequest<Row: serde::Serialize, Output = Page<<R as ListRequest>::Row>> + Clone,
{
    let json = |rows: b24::Result<Vec<R::Row>>| {
        rows.map(|rows| serde_json::json!(rows)).map_err(|error| error.kind())
    };
    let sent = json(client.send(request.clone()).await.map(Vec::from));
    let mut batch = client.batch();
    let handles = [batch.add(request.clone()), batch.add(request.clone())];
    let mut results = batch.send().await;
    for handle in handles {
        assert_eq!(json(results.take(handle).map(Vec::from)), sent, "batched");
    }
    assert_eq!(json(client.stream(request.clone()).try_collect().await), sent, "streamed");
    let prepared = async {
        let stored = serde_json::to_string(&client.prepare(request)?).unwrap();
        client.send_prepared(&serde_json::from_str::<Prepared<R>>(&stored).unwrap()).await
    };
    assert_eq!(json(prepared.await.map(Vec::from)), sent, "prepared");
    sent
}

/// Asserts that `request` is refused without a request, with a message that has `words`.
async fn assert_refused(request: impl Request, words: &str) {
    let (portal, client) = connect(Sandbox::builder());
    let error = client.send(request).await.err().expect("a refusal");
    let kinds = [ErrorKind::InvalidRequest, ErrorKind::NoEquivalent, ErrorKind::Validation];
    assert!(kinds.contains(&error.kind()) && error.to_string().contains(words), "{error:?}");
    assert!(portal.requests().iter().all(|sent| sent.method == "crm.item.fields"), "{error}");
}
