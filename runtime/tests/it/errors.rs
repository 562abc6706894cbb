use std::time::Duration;

use b24::{
    __v1::Catalog,
    Api, Call, Client, Error, ErrorKind,
    oauth::{App, Tokens},
    transport::{Bytes, Sending, Transport, http},
};
use serde_json::json;

use crate::script::{SECRET, Script};

async fn error_of(status: u16, reply: impl Into<String>) -> Error {
    Script::new(status, reply).client().call(Api::V3, "a.b", ()).await.unwrap_err()
}

#[tokio::test(start_paused = true)]
async fn the_code_decides_the_kind() {
    let v3 =
        |class: &str| json!({"error": {"code": format!("BITRIX_REST_V3_{class}"), "message": "m"}});
    let flat = |code, description| json!({"error": code, "error_description": description});
    for (status, reply, kind) in [
        (400, v3("EXCEPTION_ENTITYNOTFOUNDEXCEPTION"), ErrorKind::NotFound),
        (404, v3("EXCEPTIONS_METHODNOTFOUNDEXCEPTION"), ErrorKind::MethodNotFound),
        (404, v3("EXCEPTION_RELATIONMETHODNOTFOUNDEXCEPTION"), ErrorKind::InvalidRequest),
        (401, v3("EXCEPTION_ACCESSDENIEDEXCEPTION"), ErrorKind::Unauthorized),
        (403, v3("EXCEPTION_ACCESSDENIEDEXCEPTION"), ErrorKind::AccessDenied),
        (429, v3("EXCEPTION_RATELIMITEXCEPTION"), ErrorKind::OperatingLimit),
        (503, flat(json!("QUERY_LIMIT_EXCEEDED"), ""), ErrorKind::RateLimited),
        (401, flat(json!("insufficient_scope"), ""), ErrorKind::InsufficientScope),
        (400, flat(json!(""), "Lead is not found"), ErrorKind::NotFound),
        (200, flat(json!("WRONG_ENCODING"), ""), ErrorKind::Server),
        (400, flat(json!(200040300010_u64), ""), ErrorKind::Other),
    ] {
        let error = error_of(status, reply.to_string()).await;
        assert_eq!((error.kind(), error.status()), (kind, Some(status)), "{reply}");
        assert!(reply.to_string().contains(error.code().unwrap()));
        assert_eq!(error.may_have_run(), kind == ErrorKind::Server, "{reply}");
    }
}

#[tokio::test]
async fn validation_details_are_kept_and_shown_as_text() {
    let validation =
        json!([{"message": "too\nlong\u{1b}[2J", "field": "title"}, {"message": "no"}]);
    let code = "BITRIX_REST_V3_EXCEPTION_VALIDATION_DTOVALIDATIONEXCEPTION";
    let error = error_of(
        400,
        json!({"error": {"code": code, "message": "bad", "validation": validation}}).to_string(),
    );
    let error = error.await;
    assert_eq!(serde_json::to_value(error.validation()).unwrap(), validation);
    assert_eq!(error.to_string(), format!("a.b: bad: title: too\\nlong\\u{{1b}}[2J; no [{code}]"));
}

#[tokio::test(start_paused = true)]
async fn a_foreign_reply_is_named_without_the_secret() {
    for (status, reply, words) in [
        (
            502,
            format!("<html><title>Bad Gateway for {SECRET}</title>"),
            "an HTML page titled \"Bad Gateway for ***\"",
        ),
        (200, String::new(), "an empty reply"),
        (200, r#"{"result":{"item":"#.to_owned(), "cut off"),
        (200, r#"{"status":"ok"}"#.to_owned(), "neither"),
        (500, r#"{"result":true}"#.to_owned(), "neither"),
        (500, format!("cannot POST /rest/api/1/{SECRET}/a.b"), "cannot POST /rest/api/1/***/a.b"),
    ] {
        let error = error_of(status, reply).await;
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::UnexpectedReply, true));
        assert!(format!("{error:?}").contains(words), "{error:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_silent_portal_times_out() {
    struct Silent;
    impl Transport for Silent {
        fn send(&self, _: http::Request<Bytes>) -> Sending<'_> {
            Box::pin(std::future::pending())
        }
    }
    let client = Client::builder()
        .webhook("https://portal.example/rest/1/k")
        .transport(Silent)
        .build()
        .unwrap();
    let started = tokio::time::Instant::now();
    let error =
        client.with_timeout(Duration::from_secs(3)).call(Api::V2, "a.b", ()).await.unwrap_err();
    assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::Timeout, true));
    assert_eq!(started.elapsed(), Duration::from_secs(3));
}

#[tokio::test]
async fn a_reply_past_the_cap_is_refused() {
    let builder = Client::builder().webhook("https://portal.example/rest/1/k").max_reply_size(10);
    let client = builder.transport(Script::new(200, r#"{"result":true}"#)).build().unwrap();
    assert_eq!(client.call(Api::V2, "a.b", ()).await.unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn plain_http_needs_loopback_or_an_opt_in() {
    let builder = |host| Client::builder().webhook(format!("http://{host}/rest/1/{SECRET}"));
    for host in ["localhost:8", "127.0.0.9", "[::1]"] {
        assert!(
            !format!("{:?} {:?}", builder(host), builder(host).build().unwrap()).contains(SECRET)
        );
    }
    for host in ["portal.example", "localhost.portal.example", "127.0.0.1.portal.example"] {
        assert_eq!(builder(host).build().unwrap_err().kind(), ErrorKind::Config);
        assert!(builder(host).allow_http(true).build().is_ok());
    }
    assert_eq!(
        builder("localhost").root_certificate("no PEM").build().unwrap_err().kind(),
        ErrorKind::Config
    );
}

#[tokio::test(start_paused = true)]
async fn a_batch_that_a_dead_token_stops_has_not_run() {
    let script = Script::answering(|request| match request.uri().path() {
        "/oauth/token/" => (400, json!({"error": "invalid_grant"}).to_string()),
        _ => (401, json!({"error": "expired_token"}).to_string()),
    });
    let app = App::builder("id", SECRET).auth_server("auth.example");
    let app = app.client(Client::builder().transport(script)).build().unwrap();
    let tokens = Tokens::new("member", "https://portal.example/rest/", "access");
    let mut batch = app.client_from(tokens.with_refresh_token("refresh")).unwrap().batch();
    for _ in 0..2 {
        batch.add(Call::new(Api::V3, "a.b.add", ()));
    }
    let results = batch.send().await;
    let errors: Vec<_> = results.errors().map(|(_, it)| (it.kind(), it.may_have_run())).collect();
    assert_eq!(errors, [(ErrorKind::Reauthorize, false); 2]);
}

#[tokio::test(start_paused = true)]
async fn a_secret_parameter_shows_in_no_error_and_no_prepared_call() {
    static CATALOG: Catalog = Catalog::new(&["v3 hook.delete\t{\"secret\":[\"id\"]}"]);
    let call = Call::new(Api::V3, "hook.delete", json!({"id": "an0th3rs3cr3t"}));
    let call = call.described_by(&CATALOG);
    let refusal = json!({"error": {"code": "X", "message": "no an0th3rs3cr3t here"}});
    let client = Script::new(400, refusal.to_string()).client();

    assert_eq!(client.send(call.clone()).await.unwrap_err().message(), "no *** here");
    assert!(!format!("{:?}", client.prepare(call.clone()).unwrap()).contains("an0th3r"));
    let mut batch = client.batch();
    batch.add(call.clone());
    batch.add(call);
    assert_eq!(batch.send().await.check().unwrap_err().message(), "no *** here");
}
