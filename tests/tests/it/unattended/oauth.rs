use b24::{
    Client, ErrorKind,
    oauth::{App, MemoryStore, TokenKey, Tokens},
    transport::{Bytes, http},
};
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::{in_process, in_process_app, sandbox_app, sandbox_tokens};
use futures_util::future::join_all;
use tokio::time::{sleep, timeout};

use super::{Scripted, add_task, portal, read, reply, seconds};

/// An app with tokens stored under the key, and a client for them.
async fn installed(portal: &Sandbox) -> (App, TokenKey, Client) {
    let app = in_process_app(portal);
    let key = TokenKey::portal(portal.app().member_id);
    app.save(&key, &sandbox_tokens(portal).with_application_token("events")).await.unwrap();
    let client = app.client(&key).await.unwrap();
    (app, key, client)
}

fn slow_portal() -> Sandbox {
    Sandbox::builder().latency(seconds(1)).build().unwrap()
}

fn token_requests(portal: &Sandbox) -> usize {
    portal.requests().iter().filter(|request| request.method == "oauth/token").count()
}

#[tokio::test(start_paused = true)]
async fn a_user_authorises_the_app() {
    let portal = portal();
    let app = in_process_app(&portal);
    let (started, other) =
        (app.authorize(&portal.origin()).unwrap(), app.authorize("a.example").unwrap());
    assert!(other.url.starts_with("https://a.example/oauth/authorize/?client_id=local."));
    let visit = http::Request::get(&started.url).body(Bytes::new()).unwrap();
    let back = portal.handle(visit).await.unwrap();
    let query = back.headers()["location"].to_str().unwrap().split_once('?').unwrap().1;

    assert_eq!(app.redeem(query, &other.state).await.unwrap_err().kind(), ErrorKind::Unauthorized);
    assert_eq!(
        app.redeem("code=a&state=", &"".into()).await.unwrap_err().kind(),
        ErrorKind::Unauthorized
    );
    let tokens = app.redeem(query, &started.state).await.unwrap();
    assert_eq!((tokens.member_id(), tokens.user_id()), (&*portal.app().member_id, Some(1)));
    app.client_from(tokens).unwrap().send(add_task("a")).await.unwrap();
    assert_eq!(app.redeem(query, &started.state).await.unwrap_err().kind(), ErrorKind::Reauthorize);
}

/// Field report 12.
#[tokio::test(start_paused = true)]
async fn ten_refused_calls_share_one_refresh_on_either_api() {
    let portal = slow_portal();
    let (app, key, client) = installed(&portal).await;
    client.send(add_task("finds the method")).await.unwrap();
    portal.clear_log();
    portal.expire_access_tokens();
    join_all((0..10).map(|_| async { client.send(read()).await.unwrap() })).await;
    assert_eq!((portal.counts().refreshes, portal.counts().requests), (1, 21));
    sleep(seconds(3600)).await;
    join_all((0..10).map(|_| async { client.send(add_task("a")).await.unwrap() })).await;
    assert_eq!((portal.counts().refreshes, portal.rows("tasks.task").len()), (2, 11));

    let stored = app.load(&key).await.unwrap().unwrap();
    let last = portal.requests().pop().unwrap();
    let token = stored.access_token().expose();
    assert_eq!(last.header("authorization").unwrap(), format!("Bearer {token}"));
    assert!(!format!("{} {:?}", last.uri, last.body).contains(token));
    assert_eq!(stored.application_token().unwrap().expose(), "events");
}

/// Field report 12.
#[tokio::test(start_paused = true)]
async fn a_second_401_goes_to_the_caller_and_causes_no_storm() {
    let portal = slow_portal();
    let (_, _, client) = installed(&portal).await;
    portal.fail_randomly(1.0, Fault::ExpireTokens);
    for error in join_all((0..10).map(|_| async { client.send(read()).await.unwrap_err() })).await {
        assert_eq!((error.kind(), error.code()), (ErrorKind::Unauthorized, Some("expired_token")));
    }
    assert_eq!((portal.counts().refreshes, portal.counts().requests), (1, 21));
    for _ in 0..5 {
        client.send(read()).await.unwrap_err();
    }
    assert_eq!(portal.counts().refreshes, 2);
    portal.clear_faults();
    sleep(seconds(60)).await;
    client.send(read()).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn workers_on_one_store_take_each_others_tokens() {
    let (portal, store) = (slow_portal(), MemoryStore::new());
    let app = || sandbox_app(&portal, in_process(&portal)).store(store.clone()).build().unwrap();
    let key = TokenKey::user(portal.app().member_id, 1);
    app().save(&key, &sandbox_tokens(&portal)).await.unwrap();
    let clients = join_all((0..4).map(|_| async { app().client(&key).await.unwrap() })).await;
    portal.expire_access_tokens();
    join_all(clients[1..].iter().map(|client| async { client.send(read()).await.unwrap() })).await;
    assert_eq!(portal.counts().refreshes, 1);
    // The one that slept finds a newer pair, which has expired too.
    portal.expire_access_tokens();
    clients[0].send(read()).await.unwrap();
    assert_eq!((portal.counts().refreshes, portal.counts().failed_grants), (2, 0));
}

#[tokio::test(start_paused = true)]
async fn a_call_dropped_mid_refresh_loses_no_token() {
    let portal = portal();
    let (app, key, client) = installed(&portal).await;
    portal.expire_access_tokens();
    portal.fail_next_to("oauth/token", Fault::DelayAfter(seconds(5)));
    timeout(seconds(1), client.send(read())).await.unwrap_err();
    drop(client);
    app.client(&key).await.unwrap().send(read()).await.unwrap();
    assert_eq!(token_requests(&portal), 1);
}

#[tokio::test(start_paused = true)]
async fn a_dead_grant_is_told_from_an_outage() {
    let portal = portal();
    let (app, key, client) = installed(&portal).await;
    portal.expire_access_tokens();
    for _ in 0..4 {
        portal.fail_next_to("oauth/token", Fault::HtmlBefore(502));
    }
    for error in
        join_all((0..5).map(|_| async { client.send(add_task("a")).await.unwrap_err() })).await
    {
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::AuthUnavailable, false));
    }
    sleep(seconds(1)).await;
    client.send(read()).await.unwrap();

    portal.revoke_tokens();
    portal.clear_log();
    for _ in 0..3 {
        assert_eq!(client.send(read()).await.unwrap_err().kind(), ErrorKind::Reauthorize);
    }
    assert_eq!(token_requests(&portal), 1);
    app.save(&key, &sandbox_tokens(&portal)).await.unwrap();
    client.send(read()).await.unwrap();
    app.remove(&key).await.unwrap();
    assert_eq!(app.client(&key).await.unwrap_err().kind(), ErrorKind::Reauthorize);
}

#[tokio::test(start_paused = true)]
async fn received_tokens_are_proven_by_the_auth_server() {
    let portal = portal();
    let app = in_process_app(&portal);
    let (real, member_id) = (sandbox_tokens(&portal), portal.app().member_id);
    let claim = |member_id: &str| {
        Tokens::new(member_id, "https://other.example/rest/", real.access_token().clone())
    };
    let proven = app.prove(claim(&member_id).with_user_id(99)).await.unwrap();
    assert_eq!((proven.client_endpoint(), proven.user_id()), (real.client_endpoint(), Some(1)));

    let other_app =
        App::builder("other", "secret").auth_server(portal.origin()).client(in_process(&portal));
    for forged in [
        app.prove(claim("another-portal")).await,
        app.prove(Tokens::new(&member_id, real.client_endpoint(), "invented")).await,
        app.prove(real.clone().with_server_endpoint("https://other.example/rest/")).await,
        other_app.build().unwrap().prove(real.clone()).await,
    ] {
        assert_eq!(forged.unwrap_err().kind(), ErrorKind::Unauthorized);
    }
}

/// An app whose portals accept only the token `new`, and whose auth servers give this answer.
fn scripted(status: u16, answer: impl ToString) -> (Scripted, App) {
    let answer = answer.to_string();
    let script = Scripted::new(move |request| match request.headers().get("authorization") {
        None => reply(status, &answer),
        Some(bearer) if bearer == "Bearer new" => reply(200, json!({"result": true})),
        Some(_) => reply(401, json!({"error": "expired_token"})),
    });
    let builder =
        App::builder("id", "secret").auth_server("one.example").auth_server("two.example");
    let app = builder.client(script.builder("unused.example")).build().unwrap();
    (script, app)
}

fn old_tokens() -> Tokens {
    Tokens::new("m", "https://a.example/rest/", "old").with_refresh_token("refresh")
}

#[tokio::test(start_paused = true)]
async fn the_client_secret_goes_only_to_a_listed_server() {
    let issued = json!({"access_token": "new", "expires_in": "3600", "client_endpoint": "https://b.example/rest/"});
    let (script, app) = scripted(200, issued);
    for server in [
        "https://a.example/rest/",
        "https://two.example.other.example/",
        "two.example@a.example",
        "?",
    ] {
        let client = app.client_from(old_tokens().with_server_endpoint(server)).unwrap();
        assert_eq!(client.send(read()).await.unwrap_err().kind(), ErrorKind::Config);
        assert_eq!(
            app.exchange_code("code", Some(server)).await.unwrap_err().kind(),
            ErrorKind::Config
        );
    }
    let client =
        app.client_from(old_tokens().with_server_endpoint("http://two.example/x/rest/")).unwrap();
    client.send(read()).await.unwrap();
    assert_eq!(script.hosts()[3..], ["a.example", "a.example", "two.example", "b.example"]);
    assert_eq!(script.seen.lock().unwrap()[5].uri(), "https://two.example/oauth/token/");
    assert!(App::builder("id", "secret").auth_server("http://one.example").build().is_err());
    assert!(app.client_from(Tokens::new("m", "http://a.example/rest/", "old")).is_err());
}

#[tokio::test(start_paused = true)]
async fn each_answer_of_the_auth_server_has_its_kind() {
    for (status, answer, kind) in [
        (200, json!({"error": "wrong_client"}), ErrorKind::Config),
        (400, json!({"error": "bad_verification_code"}), ErrorKind::Reauthorize),
        (401, json!({"error": "NOT_INSTALLED"}), ErrorKind::Reauthorize),
        (401, json!({"error": "PAYMENT_REQUIRED"}), ErrorKind::PaymentRequired),
        (400, json!({"error": "PORTAL_DELETED"}), ErrorKind::Unavailable),
        (500, json!({"error": "PORTAL_DELETED"}), ErrorKind::Unavailable),
        (401, json!({"error": "WRONG_LICENSE"}), ErrorKind::PaymentRequired),
        (200, json!({"error": "QUERY_LIMIT_EXCEEDED"}), ErrorKind::AuthUnavailable),
        (500, json!({"error": "server_error"}), ErrorKind::AuthUnavailable),
        (200, json!({"expires_in": 3600}), ErrorKind::AuthUnavailable),
        (302, json!(null), ErrorKind::AuthUnavailable),
        (200, json!({"access_token": "new", "member_id": "another"}), ErrorKind::Reauthorize),
    ] {
        let client = scripted(status, answer).1.client_from(old_tokens()).unwrap();
        assert_eq!(client.send(read()).await.unwrap_err().kind(), kind);
    }
}

#[tokio::test(start_paused = true)]
async fn a_pair_is_taken_whatever_php_prints_around_it() {
    for body in ["\u{feff}\n{}", "Notice: x in a.php on line 2\n{}", "{}<br />Deprecated: y"] {
        let (_, app) = scripted(200, body.replace("{}", r#"{"access_token": "new"}"#));
        app.client_from(old_tokens()).unwrap().send(read()).await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn the_futures_can_move_between_threads() {
    let (app, key, client) = installed(&portal()).await;
    let handler = async move {
        let tokens = app.prove(app.load(&key).await?.unwrap()).await?;
        app.save(&key, &tokens).await?;
        let job = client.prepare(add_task("a"))?;
        client.send_prepared(&job).await?;
        app.client(&key).await?.resend_prepared(&job, seconds(0)).await?;
        app.remove(&key).await?;
        app.redeem("", tokens.access_token()).await
    };
    assert_eq!(tokio::spawn(handler).await.unwrap().unwrap_err().kind(), ErrorKind::Unauthorized);
}
