//! No live pair of tokens is lost, whatever the store, the auth server or the program does around a refresh.

use std::{sync::atomic::Ordering::Relaxed, time::Duration};

use b24::{
    Client, ErrorKind,
    oauth::{App, MemoryStore, TokenKey, TokenStore, Tokens},
};
use b24_sandbox::{Fault, Sandbox};
use b24_tests::{RemoteStore, in_process, sandbox_app, sandbox_tokens};
use tokio::time::{sleep, timeout};

use super::{portal, read, seconds, stores::Flaky};

/// A portal, and a store that holds its tokens.
struct World {
    portal: Sandbox,
    server: MemoryStore,
    key: TokenKey,
}

struct Worker {
    app: App,
    client: Client,
    link: RemoteStore,
}

impl World {
    async fn new() -> Self {
        let (portal, server) = (portal(), MemoryStore::new());
        let key = TokenKey::portal(portal.app().member_id);
        server.save(&key, &sandbox_tokens(&portal).with_application_token("first")).await.unwrap();
        Self { portal, server, key }
    }

    async fn worker(&self) -> Worker {
        let link = RemoteStore::new(&self.server);
        let app = sandbox_app(&self.portal, in_process(&self.portal)).store(link.clone());
        let app = app.build().unwrap();
        Worker { client: app.client(&self.key).await.unwrap(), app, link }
    }

    async fn stored(&self) -> Tokens {
        self.server.load(&self.key).await.unwrap().unwrap()
    }

    async fn roll_back_to(&self, snapshot: &Tokens) {
        self.server.save(&self.key, snapshot).await.unwrap();
    }

    async fn refresh_through(&self, worker: &Worker) {
        self.portal.expire_access_tokens();
        worker.client.send(read()).await.unwrap();
    }

    /// Leaves `worker` with a new pair that it cannot save, and its lock lapsed.
    async fn cut_off_mid_refresh(&self, worker: &Worker) {
        self.portal.expire_access_tokens();
        self.portal.fail_next_to("oauth/token", Fault::DelayAfter(seconds(2)));
        let cut = async {
            sleep(seconds(1)).await;
            worker.link.set_down(true);
        };
        let error = tokio::join!(worker.client.send(read()), cut).0.unwrap_err();
        assert_eq!((error.kind(), self.portal.counts().refreshes), (ErrorKind::Store, 1));
        sleep(seconds(20)).await;
    }

    /// A new worker can refresh what is stored.
    async fn assert_stored_pair_is_live(&self) {
        self.refresh_through(&self.worker().await).await;
    }

    fn new_authorisation(&self) -> Tokens {
        sandbox_tokens(&self.portal).with_application_token("second")
    }
}

#[tokio::test(start_paused = true)]
async fn any_worker_that_has_the_newer_pair_writes_it_back() {
    for (refreshes, is_newcomer) in [(1, false), (3, false), (2, true)] {
        let world = World::new().await;
        let (snapshot, mut worker) = (world.stored().await, world.worker().await);
        for _ in 0..refreshes {
            world.refresh_through(&worker).await;
        }
        if is_newcomer {
            worker = world.worker().await;
        }
        world.roll_back_to(&snapshot).await;
        world.refresh_through(&worker).await;
        world.assert_stored_pair_is_live().await;
        assert_eq!(world.portal.counts().failed_grants, 0);
    }
}

#[tokio::test(start_paused = true)]
async fn it_does_so_before_its_token_expires_and_after_its_clients_are_dropped() {
    let world = World::new().await;
    let (snapshot, worker) = (world.stored().await, world.worker().await);
    world.refresh_through(&worker).await;
    let live = world.stored().await;

    world.roll_back_to(&snapshot).await;
    sleep(seconds(60)).await;
    worker.client.send(read()).await.unwrap();
    sleep(seconds(1)).await;
    assert_eq!(world.stored().await, live);

    world.roll_back_to(&snapshot).await;
    drop(worker.client);
    worker.app.client(&world.key).await.unwrap().send(read()).await.unwrap();
    worker.app.shutdown().await;
    assert_eq!((world.stored().await, world.portal.counts().refreshes), (live, 1));
}

#[tokio::test(start_paused = true)]
async fn a_new_authorisation_outlives_a_snapshot_of_the_old_one() {
    // The old pair is dead and of unknown age, or it is live and known to be older.
    for is_dead in [true, false] {
        let world = World::new().await;
        let worker = world.worker().await;
        match is_dead {
            true => world.portal.revoke_tokens(),
            false => worker.app.save(&world.key, &world.stored().await).await.unwrap(),
        }
        let snapshot = world.stored().await;
        worker.app.save(&world.key, &world.new_authorisation()).await.unwrap();
        world.roll_back_to(&snapshot).await;
        world.refresh_through(&worker).await;
        assert_eq!(world.stored().await.application_token().unwrap().expose(), "second");
        world.assert_stored_pair_is_live().await;
    }
}

#[tokio::test(start_paused = true)]
async fn an_older_authorisation_that_is_saved_on_purpose_wins() {
    let world = World::new().await;
    let (old, a, b) = (world.stored().await, world.worker().await, world.worker().await);
    a.app.save(&world.key, &world.new_authorisation()).await.unwrap();
    world.refresh_through(&a).await;
    b.app.save(&world.key, &old).await.unwrap();
    world.refresh_through(&a).await;
    assert_eq!(world.stored().await.application_token().unwrap().expose(), "first");
}

#[tokio::test(start_paused = true)]
async fn a_worker_that_was_cut_off_overwrites_no_new_authorisation() {
    let world = World::new().await;
    let (a, b) = (world.worker().await, world.worker().await);
    world.cut_off_mid_refresh(&a).await;
    let new = world.new_authorisation();
    b.app.save(&world.key, &new).await.unwrap();
    a.link.set_down(false);
    a.client.send(read()).await.unwrap();
    a.app.shutdown().await;
    assert_eq!(world.stored().await, new);
}

#[tokio::test(start_paused = true)]
async fn it_undoes_no_removal() {
    let world = World::new().await;
    let (a, b) = (world.worker().await, world.worker().await);
    world.cut_off_mid_refresh(&a).await;
    b.app.remove(&world.key).await.unwrap();
    a.link.set_down(false);
    assert_eq!(a.client.send(read()).await.unwrap_err().kind(), ErrorKind::Reauthorize);
    a.app.shutdown().await;
    assert_eq!(world.server.load(&world.key).await.unwrap(), None);
}

#[tokio::test(start_paused = true)]
async fn a_new_application_token_and_a_new_pair_are_both_kept_in_either_order() {
    for is_saved_first in [true, false] {
        let world = World::new().await;
        let (a, b) = (world.worker().await, world.worker().await);
        let updated = world.stored().await.with_application_token("second");
        match is_saved_first {
            true => world.cut_off_mid_refresh(&a).await,
            false => world.refresh_through(&a).await,
        }
        b.app.save(&world.key, &updated).await.unwrap();
        a.link.set_down(false);
        a.app.shutdown().await;
        world.assert_stored_pair_is_live().await;
        assert_eq!(world.stored().await.application_token().unwrap().expose(), "second");
    }
}

#[tokio::test(start_paused = true)]
async fn a_rollback_in_the_middle_of_a_refresh_loses_no_pair() {
    let world = World::new().await;
    let worker = world.worker().await;
    worker.app.save(&world.key, &world.stored().await).await.unwrap();
    let snapshot = world.stored().await;
    worker.app.save(&world.key, &world.new_authorisation()).await.unwrap();
    world.cut_off_mid_refresh(&worker).await;
    world.roll_back_to(&snapshot).await;
    worker.link.set_down(false);
    worker.app.shutdown().await;
    world.assert_stored_pair_is_live().await;
    assert_eq!(world.stored().await.application_token().unwrap().expose(), "second");
}

#[tokio::test(start_paused = true)]
async fn saving_a_spent_pair_keeps_the_live_one_that_only_the_app_holds() {
    let world = World::new().await;
    let (snapshot, worker) = (world.stored().await, world.worker().await);
    world.refresh_through(&worker).await;
    world.roll_back_to(&snapshot).await;
    worker.app.save(&world.key, &snapshot.with_application_token("second")).await.unwrap();
    world.assert_stored_pair_is_live().await;
}

#[tokio::test(start_paused = true)]
async fn a_pair_that_is_put_together_again_keeps_its_age() {
    let world = World::new().await;
    let (a, b) = (world.worker().await, world.worker().await);
    world.refresh_through(&a).await;
    world.portal.clear_log();
    let stored = world.stored().await;
    let rebuilt =
        Tokens::new(stored.member_id(), stored.client_endpoint(), stored.access_token().clone())
            .with_refresh_token(stored.refresh_token().unwrap().clone());
    world.cut_off_mid_refresh(&a).await;
    b.app.save(&world.key, &rebuilt.with_application_token("second")).await.unwrap();
    a.link.set_down(false);
    a.app.shutdown().await;
    world.refresh_through(&b).await;
    assert_eq!(world.stored().await.application_token().unwrap().expose(), "second");
    assert_eq!(world.portal.counts().failed_grants, 0);
}

#[tokio::test(start_paused = true)]
async fn a_new_pair_is_not_used_until_it_is_saved_and_is_not_lost() {
    let world = World::new().await;
    let worker = world.worker().await;
    world.cut_off_mid_refresh(&worker).await;
    assert_eq!(worker.client.send(read()).await.unwrap_err().kind(), ErrorKind::Store);
    assert_eq!(world.portal.runs("profile"), 0);
    drop(worker.client);
    assert!(timeout(seconds(600), worker.app.shutdown()).await.is_err());
    worker.link.set_down(false);
    worker.app.shutdown().await;
    world.assert_stored_pair_is_live().await;
}

#[tokio::test(start_paused = true)]
async fn a_shutdown_waits_for_a_refresh_and_lets_none_begin() {
    let world = World::new().await;
    let (old, worker) = (world.stored().await, world.worker().await);
    world.portal.expire_access_tokens();
    world.portal.fail_next_to("oauth/token", Fault::DelayAfter(seconds(5)));
    timeout(seconds(1), worker.client.send(read())).await.unwrap_err();
    worker.app.shutdown().await;
    assert_ne!(world.stored().await, old);

    worker.client.send(read()).await.unwrap();
    world.portal.expire_access_tokens();
    assert_eq!(worker.client.send(read()).await.unwrap_err().kind(), ErrorKind::AuthUnavailable);
    assert_eq!(world.portal.counts().refreshes, 1);
}

#[tokio::test(start_paused = true)]
async fn a_slow_refresh_outlives_its_caller() {
    for (delay, is_in_time) in [(22, true), (80, true), (500, false)] {
        let world = World::new().await;
        let worker = world.worker().await;
        world.portal.expire_access_tokens();
        world.portal.fail_next_to("oauth/token", Fault::DelayAfter(seconds(delay)));
        let outcome = worker.client.send(read()).await.map_err(|error| error.kind());
        assert_eq!(outcome.err(), (!is_in_time).then_some(ErrorKind::AuthUnavailable));
        sleep(seconds(delay)).await;
        world.assert_stored_pair_is_live().await;
        assert_eq!(world.portal.counts().failed_grants, 0);
    }
}

#[tokio::test(start_paused = true)]
async fn no_token_is_spent_while_the_store_takes_no_writes() {
    let (portal, store) = (portal(), Flaky::default());
    let app = sandbox_app(&portal, in_process(&portal)).store(store.clone()).build().unwrap();
    let key = TokenKey::portal(portal.app().member_id);
    app.save(&key, &sandbox_tokens(&portal)).await.unwrap();
    let client = app.client(&key).await.unwrap();
    portal.expire_access_tokens();
    store.is_full.store(true, Relaxed);
    assert_eq!(client.send(read()).await.unwrap_err().kind(), ErrorKind::Store);
    assert_eq!(portal.counts().refreshes, 0);
    store.is_full.store(false, Relaxed);
    client.send(read()).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn clients_made_for_each_event_do_not_each_try_a_dead_token() {
    let world = World::new().await;
    let worker = world.worker().await;
    world.portal.revoke_tokens();
    for _ in 0..10 {
        let error = worker.app.client(&world.key).await.unwrap().send(read()).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Reauthorize);
        sleep(Duration::from_millis(500)).await;
    }
    assert_eq!(world.portal.counts().failed_grants, 1);
}
