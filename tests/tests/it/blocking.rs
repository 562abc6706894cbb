//! The client without `async`.

use std::time::Duration;

use b24::{
    Api, Retry,
    blocking::{App, Client},
    oauth::{FileStore, TokenKey},
};
use b24_api::tasks::task;
use b24_sandbox::{Fault, Sandbox, json};
use b24_tests::{sandbox_app, sandbox_tokens};

fn portal_with_tasks() -> (Sandbox, Client) {
    let portal = Sandbox::start();
    for number in 0..130 {
        portal.insert("tasks.task", json!({"title": format!("Task {number}")}));
    }
    let client = Client::from_webhook(portal.webhook_url()).unwrap();
    (portal, client)
}

#[test]
fn threads_share_one_client() {
    let (_portal, client) = portal_with_tasks();
    std::thread::scope(|threads| {
        threads.spawn(|| assert_eq!(client.send(task::Get::new(3)).unwrap().id, Some(3)));
        threads.spawn(|| {
            assert_eq!(client.stream(task::List::new()).map(Result::unwrap).count(), 130)
        });
    });
}

#[tokio::test]
async fn it_works_inside_another_runtime() {
    let (_portal, client) = portal_with_tasks();
    for id in 1..=40 {
        assert_eq!(client.send(task::Get::new(id)).unwrap().id, Some(id));
    }
}

fn impatient() -> b24::ClientBuilder {
    b24::Client::builder().timeout(Duration::from_secs(20)).retry(Retry::never())
}

#[tokio::test]
async fn it_uses_no_connection_and_no_queue_of_the_runtime_that_it_blocks() {
    let portal = Sandbox::start();
    let settings = impatient().webhook(portal.webhook_url());
    let client = settings.plan(b24::Plan::standard().bucket(1, 5.0)).build().unwrap();
    client.call(Api::V2, "profile", ()).await.unwrap();
    let queued = [(); 3].map(|()| {
        let client = client.clone();
        tokio::spawn(async move { client.call(Api::V2, "profile", ()).await })
    });
    tokio::task::yield_now().await;
    let deal = json!({"fields": {"TITLE": "once"}});
    Client::new(client).unwrap().call(Api::V2, "crm.deal.add", deal).unwrap();
    for call in queued {
        call.await.unwrap().unwrap();
    }
}

#[tokio::test]
async fn it_waits_for_no_refresh_on_the_runtime_that_it_blocks() {
    let portal = Sandbox::start();
    let app = sandbox_app(&portal, impatient()).build().unwrap();
    let client = app.client_from(sandbox_tokens(&portal)).unwrap();
    portal.expire_access_tokens();
    portal.fail_next_to("oauth/token", Fault::DelayAfter(Duration::from_millis(300)));
    let refreshing = async {
        while portal.counts().refreshes == 0 {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    };
    tokio::select! {
        _ = client.call(Api::V2, "profile", ()) => {}
        () = refreshing => {}
    }
    Client::new(client).unwrap().call(Api::V2, "profile", ()).unwrap();
    assert_eq!((portal.counts().refreshes, portal.counts().failed_grants), (1, 0));
}

#[test]
fn an_app_needs_no_runtime() {
    let (portal, folder) = (Sandbox::start(), tempfile::tempdir().unwrap());
    let app = sandbox_app(&portal, impatient()).store(FileStore::new(folder.path()));
    let app = App::new(app.build().unwrap()).unwrap();
    let tokens = app.prove(app.exchange_code(portal.authorization_code(), None).unwrap()).unwrap();
    let key = TokenKey::portal(tokens.member_id());
    app.save(&key, &tokens).unwrap();
    portal.expire_access_tokens();
    app.client(&key).unwrap().call(Api::V2, "profile", ()).unwrap();
    app.shutdown();
    assert_ne!(app.load(&key).unwrap().unwrap(), tokens);
    app.remove(&key).unwrap();
    assert_eq!(app.load(&key).unwrap(), None);
}
