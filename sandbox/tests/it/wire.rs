use b24_sandbox::bytes::Bytes;
use b24_sandbox::{Builder, Dropped, Sandbox, http, json};
use serde_json::Value;

pub const V3: &str = "/rest/api/1/sandbox0secret00/";
pub const CLASSIC: &str = "/rest/1/sandbox0secret00/";

pub fn portal(configure: impl FnOnce(Builder) -> Builder) -> Sandbox {
    configure(Sandbox::builder()).build().unwrap()
}

pub fn with_tasks(count: i64) -> Sandbox {
    let portal = portal(|builder| builder);
    (1..=count)
        .for_each(|n| _ = portal.insert("tasks.task", json!({"title": format!("Task {n}")})));
    portal
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: http::HeaderMap,
    pub bytes: Bytes,
    pub body: Value,
}

impl Reply {
    #[track_caller]
    pub fn result(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        self.body["result"].clone()
    }

    /// The status and the code, without 3.0's common prefix and suffix.
    #[track_caller]
    pub fn error(&self) -> (u16, &str) {
        let error = &self.body["error"];
        let code = error["code"]
            .as_str()
            .or(error.as_str())
            .unwrap_or_else(|| panic!("no error in {}", self.body));
        (
            self.status,
            code.trim_start_matches("BITRIX_REST_V3_EXCEPTION_").trim_end_matches("EXCEPTION"),
        )
    }
}

pub async fn send(
    portal: &Sandbox,
    path: &str,
    headers: &[(&str, &str)],
    body: String,
) -> Result<Reply, Dropped> {
    let is_json = body.starts_with(['{', '[']);
    let content_type =
        if is_json { "application/json" } else { "application/x-www-form-urlencoded" };
    let request = http::Request::post(path).header("content-type", content_type);
    let request =
        headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let (head, bytes) = portal.handle(request.body(body.into()).unwrap()).await?.into_parts();
    let body = serde_json::from_slice(&bytes).unwrap_or_default();
    Ok(Reply { status: head.status.as_u16(), headers: head.headers, bytes, body })
}

pub async fn v3(portal: &Sandbox, method: &str, params: Value) -> Reply {
    send(portal, &format!("{V3}{method}"), &[], params.to_string()).await.unwrap()
}

pub async fn classic(portal: &Sandbox, method: &str, params: Value) -> Reply {
    send(portal, &format!("{CLASSIC}{method}"), &[], params.to_string()).await.unwrap()
}

/// The ids of a list's rows, however they are serialized.
#[track_caller]
pub fn ids(rows: &Value) -> Vec<i64> {
    let id = |row: &Value| {
        row.get("id").unwrap_or(&row["ID"]).to_string().trim_matches('"').parse().unwrap()
    };
    rows.as_array().unwrap_or_else(|| panic!("{rows} is not a list")).iter().map(id).collect()
}

/// Asserts that `actual` has every member of `expected`.
#[track_caller]
pub fn assert_holds(actual: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(actual.get(key), Some(value), "`{key}` of {actual}");
    }
}
