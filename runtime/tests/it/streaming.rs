//! Streams of methods that no spec describes.

use b24::{Api, Call, ErrorKind};
use serde_json::{Value, json};

use crate::script::Script;

/// A classic list of the ids 1 to 190, which rounds `start` down to a multiple of `step` and takes no batch.
fn list(step: u64) -> Script {
    Script::answering(move |request| {
        let params: Value = serde_json::from_slice(request.body()).unwrap();
        if params.get("cmd").is_some() {
            return (400, json!({"error": "ERROR_CORE"}).to_string());
        }
        let start = params["start"].as_u64().unwrap_or(0) / step * step;
        let rows: Vec<_> = (start + 1..=190).take(50).map(|id| json!({ "ID": id })).collect();
        let next = Some(start + 50).filter(|next| *next < 190);
        (200, json!({"result": rows, "total": 190, "next": next}).to_string())
    })
}

#[tokio::test(start_paused = true)]
async fn every_row_from_the_callers_start_comes() {
    for step in [1, 50] {
        for start in [0, 30, 50, 100, 101, 150] {
            let call = Call::new(Api::V2, "a.list", json!({ "start": start }));
            let rows: Vec<Value> = list(step).client().stream(call).try_collect().await.unwrap();
            let ids = rows.iter().map(|row| row["ID"].as_u64().unwrap());
            assert!(ids.eq(start + 1..=190), "from {start} in steps of {step}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn rows_out_of_reach_are_an_error_and_not_the_end() {
    let tree = json!({"result": {"items": [{"id": 1}], "truncated": true}});
    for (script, call, count) in [
        (list(50), Call::new(Api::V2, "a.getlist", json!([7])), 50),
        (Script::new(200, tree.to_string()), Call::new(Api::V3, "a.tree.list", ()), 1),
    ] {
        let mut rows = script.client().stream(call);
        assert_eq!(rows.next_page().await.unwrap().unwrap().len(), count);
        assert_eq!(rows.try_next().await.unwrap_err().kind(), ErrorKind::Incomplete);
    }
}
