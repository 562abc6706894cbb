use std::{io, sync::atomic::Ordering::Relaxed};

use b24::{
    __v1::Catalog,
    Api, Call, Client, Error, Retry,
    oauth::{App, TokenKey, Tokens},
    redis::Redis,
    transport::Failure,
};
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::{in_process, sandbox_app, sandbox_tokens};

use super::{
    Answer, Request, SECRET, Scripted, add_task, portal, read, redirect, reply, seconds,
    stores::Flaky,
};
use crate::log::Log;

impl Log {
    fn add(&self, text: String) {
        self.0.lock().unwrap().extend(text.bytes());
    }

    fn add_error(&self, error: Error) {
        let chain =
            std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
        chain.for_each(|error| self.add(format!("{error} {error:?} {error:#?}\n")));
        self.add(format!(
            "{} {:?} {:?} {:?}\n",
            error.message(),
            error.code(),
            error.method(),
            error.validation()
        ));
    }

    /// Not even the first half of a secret may show.
    fn assert_free_of(&self, secrets: &[&str]) {
        let text = self.text();
        assert!(text.contains("***") && text.contains("the attempt failed"), "{text}");
        for secret in secrets {
            let leak = text.lines().find(|line| line.contains(&secret[..secret.len() / 2]));
            assert_eq!(leak, None);
        }
    }
}

const ACCESS: &str = "4cc3ss0pl4nt3d0t0k3n";
const REFRESH: &str = "r3fr3sh0pl4nt3d0t0k3n";
const CLIENT_SECRET: &str = "cl13nt0pl4nt3d0s3cr3t";
const CODE: &str = "c0d30pl4nt3d0gr4nt";

/// The whole request, then each of its secrets bare, where no shape gives it away.
fn echo(request: &Request) -> String {
    let bearer = request.headers().get("authorization").map(|value| value.to_str().unwrap());
    let whole = format!("{} {bearer:?} {:?}", request.uri(), request.body());
    let bare = [SECRET, ACCESS, REFRESH, CLIENT_SECRET, CODE]
        .into_iter()
        .filter(|secret| whole.contains(secret));
    format!("{} {whole}", bare.collect::<Vec<_>>().join(" "))
}

/// Every way to fail, each repeating what it was sent.
const FAILURES: [fn(String) -> Answer; 16] = [
    |echo| {
        reply(
            200,
            format!("Warning: {} {echo} in a.php on line 1 {{\"result\":1}}", "x".repeat(280)),
        )
    },
    |echo| reply(200, format!("{} {echo} {{\"error\":\"X\"}}", "x".repeat(288))),
    |echo| Err(Failure::not_sent(echo)),
    |echo| Err(Failure::interrupted(io::Error::other(io::Error::other(echo)))),
    |echo| reply(502, format!("<html><title>{echo}</title>")),
    |echo| reply(500, format!("{} {echo}", "x".repeat(108))),
    |echo| reply(200, format!("{{\"result\": \"{echo}")),
    |echo| reply(400, json!({"error": echo, "error_description": echo})),
    |echo| {
        reply(
            400,
            json!({"error": {"code": "X", "message": echo, "validation": [{"message": echo, "field": echo}]}}),
        )
    },
    |echo| reply(503, json!({"error": "QUERY_LIMIT_EXCEEDED", "error_description": echo})),
    |echo| reply(429, json!({"error": "OPERATION_TIME_LIMIT", "error_description": echo})),
    |echo| reply(401, json!({"error": "expired_token", "error_description": echo})),
    |echo| reply(400, json!({"error": "invalid_grant", "error_description": echo})),
    |echo| reply(200, json!({"result": {"item": {"id": echo}}})),
    |echo| redirect(&format!("https://other.example/rest/api/1/{SECRET}/tasks.task.add?{echo}")),
    |echo| reply(200, echo.repeat(1000)),
];

/// Field report 13.
#[tokio::test(start_paused = true)]
async fn no_error_path_shows_a_secret() {
    let (log, _guard) = Log::capture();
    let tokens = Tokens::new("m", "https://a.example/rest/", ACCESS).with_refresh_token(REFRESH);
    for (failure, at_auth_server) in
        FAILURES.into_iter().flat_map(|failure| [(failure, false), (failure, true)])
    {
        let script = Scripted::new(move |request| match request.uri().host() {
            Some("a.example") if at_auth_server => reply(401, json!({"error": "expired_token"})),
            _ => failure(echo(request)),
        });
        let settings = script.builder("a.example").max_reply_size(10_000);
        let builder =
            App::builder("id", CLIENT_SECRET).auth_server("auth.example").client(settings.clone());
        let app = builder.clone().build().unwrap();
        for client in [settings.clone().build().unwrap(), app.client_from(tokens.clone()).unwrap()]
        {
            log.add_error(client.send(add_task("a")).await.unwrap_err());
            log.add(format!("{client:?} {:?} {}\n", client.usage(), client.portal()));
        }
        log.add_error(app.exchange_code(CODE, None).await.unwrap_err());
        log.add_error(app.prove(tokens.clone()).await.unwrap_err());
        log.add(format!("{settings:?} {builder:?} {app:?} {tokens:#?}\n"));
    }
    let client = Scripted::new(|_| reply(200, "")).builder("a.example").build().unwrap();
    log.add_error(
        client
            .call(Api::V2, &format!("https://a.example/rest/1/{SECRET}/profile"), ())
            .await
            .unwrap_err(),
    );
    log.add(format!("{:?}", client.prepare(Call::new(Api::V2, "a.b", json!({"auth": ACCESS})))));
    log.add(format!("{:?}", Redis::open(format!("redis://:{SECRET}@redis.example"))));
    log.add_error(Redis::open(format!("redis://:{SECRET}@redis.example:x")).unwrap_err());
    log.assert_free_of(&[SECRET, ACCESS, REFRESH, CLIENT_SECRET, CODE]);
}

/// Field report 13, with the real HTTP stack and its own logs.
#[tokio::test]
async fn no_failure_on_a_socket_shows_a_secret() {
    let (log, _guard) = Log::capture();
    let builder = || Sandbox::builder().webhook_secret(SECRET);
    let (portal, untrusted) = (builder().start().unwrap(), builder().tls().start().unwrap());
    let settings = Client::builder().retry(Retry::never());
    for portal in [&portal, &untrusted] {
        portal.fail_next(Fault::DropAfter);
        let client = settings.clone().webhook(portal.webhook_url()).build().unwrap();
        log.add_error(client.send(read()).await.unwrap_err());
    }
    let (store, key) = (Flaky::default(), TokenKey::portal(portal.app().member_id));
    let (app, old) = (
        sandbox_app(&portal, settings).store(store.clone()).build().unwrap(),
        sandbox_tokens(&portal),
    );
    app.save(&key, &old).await.unwrap();
    portal.expire_access_tokens();
    portal.fail_next_to("oauth/token", Fault::DropBefore);
    store.is_full.store(true, Relaxed);
    for _ in 0..2 {
        log.add_error(app.client(&key).await.unwrap().send(read()).await.unwrap_err());
    }
    store.is_full.store(false, Relaxed);
    app.client(&key).await.unwrap().send(read()).await.unwrap();
    let new = app.load(&key).await.unwrap().unwrap();
    for tokens in [old, new] {
        log.assert_free_of(&[
            tokens.access_token().expose(),
            tokens.refresh_token().unwrap().expose(),
        ]);
    }
    log.assert_free_of(&[SECRET, &portal.app().client_secret]);
}

#[tokio::test(start_paused = true)]
async fn results_are_neither_masked_nor_logged() {
    let (log, _guard) = Log::capture();
    let result = json!({"DOWNLOAD_URL": format!("https://a.example/rest/1/{SECRET}/download/")});
    let answer = json!({"result": result});
    let client = Scripted::new(move |_| reply(200, &answer)).builder("a.example").build().unwrap();
    assert_eq!(client.send(read()).await.unwrap(), result);
    assert!(log.text().contains("the call succeeded") && !log.text().contains("DOWNLOAD_URL"));
}

#[tokio::test(start_paused = true)]
async fn a_call_has_a_span_and_the_ceiling_one_warning() {
    let (log, _guard) = Log::capture();
    let builder = Sandbox::builder().latency(seconds(1)).operating_limit(seconds(420));
    let portal = builder.method_cost("profile", seconds(60)).build().unwrap();
    let client = in_process(&portal).build().unwrap();
    portal.fail_next(Fault::HtmlBefore(502));
    for _ in 0..7 {
        client.send(read()).await.unwrap();
    }
    let text = log.text();
    let span = text.lines().find(|line| line.contains("close")).unwrap();
    for field in
        ["method=profile api=v2", "attempts=2 wait_ms=", "request_ms=2000", "operating_ms=60000"]
    {
        assert!(span.contains(field), "{span}");
    }
    assert_eq!(text.matches("nears its operating-time ceiling").count(), 1, "{text}");
}

#[tokio::test(start_paused = true)]
async fn a_failed_call_marks_its_span_as_opentelemetry_does() {
    let (log, _guard) = Log::capture();
    let portal = portal();
    let client = in_process(&portal).build().unwrap();
    client.send(read()).await.unwrap();
    assert!(!log.text().contains("otel.status_code"));
    client.call(Api::V2, "no.such.method", ()).await.unwrap_err();
    let text = log.text();
    let span = text.lines().rfind(|line| line.contains("close")).unwrap();
    let fields =
        r#"otel.status_code="ERROR" error.type=MethodNotFound http.response.status_code=404"#;
    assert!(span.contains(fields), "{span}");
}

#[tokio::test(start_paused = true)]
async fn a_successor_is_mentioned_once() {
    let (log, _guard) = Log::capture();
    let catalog = Catalog::leak("v2 profile\t{\"successor\":\"main.profile.get\"}".into());
    let portal = portal();
    for _ in 0..3 {
        in_process(&portal).build().unwrap().send(read().described_by(catalog)).await.unwrap();
    }
    assert_eq!(log.text().matches("main.profile.get").count(), 1);
}
