use std::sync::{Arc, Mutex};

use b24::{
    ErrorKind,
    oauth::{App, TokenKey, Tokens},
};
use b24_sandbox::json;

use super::{SECRET, Scripted, add_deal, read, redirect, reply, seconds};

/// `old.example` redirects to the same path at `origin`, and every other host answers.
fn moved_to(origin: &'static str) -> Scripted {
    Scripted::new(move |request| match request.uri().host() {
        Some("old.example") => redirect(&format!("{origin}{}", request.uri().path())),
        _ => reply(200, json!({"result": String::from_utf8_lossy(request.body())})),
    })
}

#[tokio::test(start_paused = true)]
async fn a_rename_in_the_cloud_is_followed_with_the_body_and_reported_once() {
    let (script, reports) =
        (moved_to("https://new.bitrix24.com.br"), Arc::new(Mutex::new(Vec::new())));
    let seen = reports.clone();
    let report = move |rename: &b24::Rename| {
        seen.lock().unwrap().push(format!("{} {}", rename.from, rename.to))
    };
    let client = script.builder("old.example").on_rename(report).build().unwrap();
    for _ in 0..2 {
        assert_eq!(client.send(add_deal("a")).await.unwrap(), r#"{"fields":{"TITLE":"a"}}"#);
    }
    assert_eq!(script.hosts(), ["old.example", "new.bitrix24.com.br", "new.bitrix24.com.br"]);
    assert_eq!(*reports.lock().unwrap(), ["old.example new.bitrix24.com.br"]);
    assert_eq!(client.portal(), "https://new.bitrix24.com.br/");
}

#[tokio::test(start_paused = true)]
async fn any_other_host_needs_a_listing_or_an_approval() {
    let builder = || moved_to("https://new.example").builder("old.example");
    for (builder, follows) in [
        (builder(), false),
        (builder().trust_host("NEW.example"), true),
        (builder().approve_rename(|rename| rename.to == "new.example"), true),
        (builder().approve_rename(|_| false), false),
    ] {
        assert_eq!(builder.build().unwrap().send(read()).await.is_ok(), follows);
    }
}

#[tokio::test(start_paused = true)]
async fn the_credential_goes_to_no_host_that_is_not_vetted() {
    for origin in [
        "http://new.bitrix24.com",
        "http://listed.example",
        "https://new.bitrix24.com:8443",
        "https://new.bitrix24.com.other.example",
        "https://new.bitrix24.example",
        "https://new-bitrix24.com",
        "https://new.bitrix24.com@other.example",
        "https://new.bitrix24.com/elsewhere",
        "ftp://new.bitrix24.com",
    ] {
        let script = moved_to(origin);
        let client = script.builder("old.example").trust_host("listed.example").build().unwrap();
        let error = client.send(add_deal("a")).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.may_have_run()),
            (ErrorKind::Unavailable, false),
            "{origin}"
        );
        assert!(script.hosts() == ["old.example"] && !format!("{error:?}").contains(SECRET));
    }
}

/// Field report 14.
#[tokio::test(start_paused = true)]
async fn a_redirect_on_the_same_host_fails_at_once() {
    for location in [
        "/activate.php".into(),
        String::new(),
        format!("https://a.bitrix24.com:444/rest/1/{SECRET}/profile"),
    ] {
        let script = Scripted::new(move |_| redirect(&location));
        let builder = script.builder("a.bitrix24.com").approve_rename(|_| true);
        let error = builder.build().unwrap().send(read()).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.status(), script.hosts().len()),
            (ErrorKind::Unavailable, Some(302), 1)
        );
        assert!(error.to_string().contains("unavailable"));
    }
}

#[tokio::test(start_paused = true)]
async fn a_loop_or_an_endless_chain_fails_and_leaves_the_address_alone() {
    let back_and_forth =
        |host: &str| if host.starts_with('a') { "b.bitrix24.de" } else { "a.bitrix24.de" }.into();
    let onwards = |host: &str| format!("x{host}");
    for (next, requests) in [(back_and_forth as fn(&str) -> String, 2), (onwards, 4)] {
        let script = Scripted::new(move |request| {
            redirect(&format!(
                "https://{}{}",
                next(request.uri().host().unwrap()),
                request.uri().path()
            ))
        });
        let client = script.builder("a.bitrix24.de").build().unwrap();
        assert!(client.send(read()).await.unwrap_err().to_string().contains("loop"));
        assert_eq!((script.hosts().len(), &*client.portal()), (requests, "https://a.bitrix24.de/"));
    }
}

#[tokio::test(start_paused = true)]
async fn an_app_stores_the_new_address() {
    let settings = moved_to("https://new.bitrix24.eu").builder("unused.example");
    let app =
        App::builder("id", "secret").auth_server("auth.example").client(settings).build().unwrap();
    let key = TokenKey::portal("m");
    app.save(&key, &Tokens::new("m", "https://old.example/rest/", "token")).await.unwrap();
    app.client(&key).await.unwrap().send(read()).await.unwrap();
    tokio::time::sleep(seconds(1)).await;
    assert_eq!(
        app.load(&key).await.unwrap().unwrap().client_endpoint(),
        "https://new.bitrix24.eu/rest/"
    );
}

#[tokio::test]
async fn a_sandbox_is_followed_on_loopback_if_it_is_listed() {
    let portal = b24_sandbox::Sandbox::start();
    let builder = b24::Client::builder().webhook(portal.webhook_url());
    let host = portal.origin().replace("http://127.0.0.1", "localhost");
    portal.rename(&format!("http://{host}"));
    builder.clone().build().unwrap().send(add_deal("a")).await.unwrap_err();
    builder.trust_host(host).build().unwrap().send(add_deal("a")).await.unwrap();
    assert_eq!(portal.rows("crm.deal").len(), 1);
}
