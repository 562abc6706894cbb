//! Redis restarts, fails over, goes silent and fills up.

use std::time::Duration;

use b24::{
    Api, Client, ErrorKind, Plan,
    limit::{Bucket, Limiter},
    oauth::{App, TokenKey, TokenStore},
    redis::Redis,
};
use b24_sandbox::{Fault, Sandbox};
use b24_tests::{sandbox_app, sandbox_tokens};
use tokio::time::{sleep, timeout};

use crate::{
    link::Link,
    server::{Server, free_port},
};

fn key(portal: &Sandbox) -> TokenKey {
    TokenKey::portal(portal.app().member_id)
}

fn app(portal: &Sandbox, redis: Redis) -> App {
    let settings = Client::builder().plan(Plan::enterprise()).limiter(redis.clone());
    sandbox_app(portal, settings).store(redis).build().unwrap()
}

/// An app that has saved new tokens, and a client that has used them.
async fn installed(portal: &Sandbox, redis: Redis) -> (App, Client) {
    let app = app(portal, redis);
    app.save(&key(portal), &sandbox_tokens(portal)).await.unwrap();
    let client = app.client(&key(portal)).await.unwrap();
    call(&client).await.unwrap();
    (app, client)
}

async fn call(client: &Client) -> Result<(), ErrorKind> {
    client.call(Api::V2, "profile", ()).await.map(drop).map_err(|error| error.kind())
}

async fn refresh(portal: &Sandbox, client: &Client) -> Result<(), ErrorKind> {
    portal.expire_access_tokens();
    call(client).await
}

async fn assert_stored_pair_is_live(portal: &Sandbox, server: &Server) {
    let newcomer = app(portal, server.store()).client(&key(portal)).await.unwrap();
    assert_eq!((refresh(portal, &newcomer).await, portal.counts().failed_grants), (Ok(()), 0));
}

#[tokio::test]
async fn calls_go_on_while_redis_is_down_and_no_token_is_spent() {
    let (portal, server) = (Sandbox::start(), Server::start());
    let link = Link::to(server.address()).await;
    let (_, client) = installed(&portal, Redis::open(&link.url).unwrap()).await;
    link.set_up(false);
    call(&client).await.unwrap();
    assert_eq!(refresh(&portal, &client).await, Err(ErrorKind::Store));
    assert_eq!(portal.counts().refreshes, 0);
    link.set_up(true);
    call(&client).await.unwrap();
    assert_eq!(portal.counts().refreshes, 1);
}

#[tokio::test]
async fn a_restart_from_a_snapshot_loses_no_pair() {
    let (portal, mut server) = (Sandbox::start(), Server::start());
    let (_, client) = installed(&portal, server.store()).await;
    server.run::<()>(&["SAVE"]);
    refresh(&portal, &client).await.unwrap();
    server.kill_and_restart();
    refresh(&portal, &client).await.unwrap();
    assert_stored_pair_is_live(&portal, &server).await;
}

#[tokio::test]
async fn a_worker_that_is_cut_off_past_its_lease_undoes_nothing() {
    for is_removed in [false, true] {
        let (portal, server) = (Sandbox::start(), Server::start());
        let link = Link::to(server.address()).await;
        let redis = Redis::open(&link.url).unwrap().lease(Duration::from_secs(1));
        let (a, client) = installed(&portal, redis).await;
        portal.fail_next_to("oauth/token", Fault::DelayAfter(Duration::from_secs(1)));
        let cut = async {
            while portal.counts().refreshes == 0 {
                sleep(Duration::from_millis(5)).await;
            }
            link.set_up(false);
        };
        assert_eq!(tokio::join!(refresh(&portal, &client), cut).0, Err(ErrorKind::Store));

        let b = app(&portal, server.store());
        let new = (!is_removed).then(|| sandbox_tokens(&portal).with_application_token("second"));
        match &new {
            Some(new) => b.save(&key(&portal), new).await.unwrap(),
            None => b.remove(&key(&portal)).await.unwrap(),
        }
        link.set_up(true);
        a.shutdown().await;
        assert_eq!(server.store().load(&key(&portal)).await.unwrap(), new);
    }
}

#[tokio::test]
async fn a_demoted_primary_is_left_for_the_new_one() {
    let (portal, old, new) = (Sandbox::start(), Server::start(), Server::start());
    let link = Link::to(old.address()).await;
    let (_, client) = installed(&portal, Redis::open(&link.url).unwrap()).await;
    let tokens = old.store().load(&key(&portal)).await.unwrap().unwrap();
    new.store().save(&key(&portal), &tokens).await.unwrap();
    old.run::<()>(&["REPLICAOF", "127.0.0.1", new.address().split_once(':').unwrap().1]);
    link.move_to(new.address());
    refresh(&portal, &client).await.unwrap();
    assert_stored_pair_is_live(&portal, &new).await;
}

#[tokio::test]
async fn a_silent_link_is_replaced_even_if_its_command_was_dropped() {
    let (portal, server) = (Sandbox::start(), Server::start());
    let link = Link::to(server.address()).await;
    let (_, client) = installed(&portal, Redis::open(&link.url).unwrap()).await;
    link.go_silent();
    refresh(&portal, &client).await.unwrap();

    let patient = Redis::open(&link.url).unwrap().timeout(Duration::from_secs(3600));
    let bucket = Bucket::new("a.example", Duration::ZERO, Duration::ZERO);
    patient.take(&bucket).await.unwrap();
    link.go_silent();
    assert!(timeout(Duration::from_secs(3), patient.take(&bucket)).await.is_err());
    timeout(Duration::from_secs(60), patient.take(&bucket)).await.unwrap().unwrap();
}

#[tokio::test]
async fn no_token_is_spent_while_redis_takes_no_writes() {
    let (portal, server) = (Sandbox::start(), Server::start());
    let (_, client) = installed(&portal, server.store()).await;
    let only_locks = ["ACL", "SETUSER", "default", "resetkeys", "~b24:lock:*", "%R~b24:*"];
    for (fault, cure) in [
        (&["CONFIG", "SET", "maxmemory", "1"][..], &["CONFIG", "SET", "maxmemory", "0"][..]),
        (&only_locks, &["ACL", "SETUSER", "default", "allkeys"]),
    ] {
        let before = portal.counts().refreshes;
        server.run::<()>(fault);
        assert_eq!(refresh(&portal, &client).await, Err(ErrorKind::Store));
        assert_eq!(portal.counts().refreshes, before);
        server.run::<()>(cure);
        call(&client).await.unwrap();
    }
}

#[tokio::test]
async fn a_blocking_call_needs_no_connection_of_the_runtime_that_it_blocks() {
    let (portal, server) = (Sandbox::start(), Server::start());
    let (app, client) = installed(&portal, server.store().timeout(Duration::from_secs(3600))).await;
    refresh(&portal, &client).await.unwrap();
    portal.expire_access_tokens();
    let client = b24::blocking::App::new(app).unwrap().client(&key(&portal)).unwrap();
    client.call(Api::V2, "profile", ()).unwrap();
    assert_eq!(portal.counts().refreshes, 2);
}

#[tokio::test]
async fn rediss_checks_the_server_and_presents_a_certificate() {
    let (folder, port) = (tempfile::tempdir().unwrap(), free_port());
    let identity = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
    let (certificate, key) = (identity.cert.pem(), identity.signing_key.serialize_pem());
    std::fs::write(folder.path().join("both.pem"), format!("{certificate}{key}")).unwrap();
    let options = format!(
        "--tls-port {port} --tls-cert-file both.pem --tls-key-file both.pem --tls-ca-cert-file both.pem --requirepass p4ssw0rd"
    );
    let server = Server::start_in(folder, &options);
    let redis = Redis::open(format!("rediss://:p4ssw0rd@127.0.0.1:{port}/3")).unwrap();

    let stranger = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap().cert.pem();
    let doubting = redis.clone().root_certificate(stranger).unwrap();
    let error = doubting.load(&TokenKey::portal("m")).await.unwrap_err().to_string();
    assert!(error.contains("self-signed") && !error.contains("p4ssw0rd"), "{error}");

    let both = std::fs::read(server.folder.path().join("both.pem")).unwrap();
    let redis = redis.root_certificate(certificate).unwrap().client_certificate(both).unwrap();
    let portal = Sandbox::start();
    let (_, client) = installed(&portal, redis).await;
    refresh(&portal, &client).await.unwrap();
}
