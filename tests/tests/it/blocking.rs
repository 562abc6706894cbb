//! The client without `async`.

use b24::blocking::Client;
use b24_api::tasks::task;
use b24_sandbox::{Sandbox, json};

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
