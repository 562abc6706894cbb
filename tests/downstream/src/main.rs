//! A user's program with a build script. `.ci/checks/21-build-script` runs it on a real portal's document.

mod portal {
    include!(concat!(env!("OUT_DIR"), "/portal.rs"));
}

use b24::serde_json::{from_value, json};
use portal::tasks;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sandbox = b24_sandbox::Sandbox::builder().document(std::fs::read("portal.json")?).start()?;
    let user = sandbox.insert("user", json!({ "name": "Ada" }));
    for number in 1..=45 {
        sandbox.insert(
            "tasks.task",
            json!({ "title": format!("Task {number}"), "responsibleId": user }),
        );
    }
    let client = b24::Client::from_webhook(sandbox.webhook_url())?;

    let task = client
        .send(tasks::task::Get::new(42).select(|t| (t.title(), t.responsible().name())))
        .await?;
    assert_eq!(task.title.as_deref(), Some("Task 42"));
    assert_eq!(task.responsible.and_then(|user| user.name).as_deref(), Some("Ada"));

    let mut rows = client.stream(
        tasks::task::List::new()
            .select(|t| (t.id(), t.title()))
            .filter(|t| t.id().between(1, 900) | t.id().is_in([1200, 1300])),
    );
    let mut count = 0;
    while let Some(row) = rows.next().await {
        count += usize::from(row?.title.is_some());
    }
    assert_eq!(count, 45);

    let list = tasks::task::List::new()
        .select(|t| (t.id(), t.title()))
        .filter(|t| t.id().between(2, 3) | t.id().is_in([44, 1300]))
        .order(|t| t.id().asc());
    let ids: Vec<_> = client.send(list).await?.iter().filter_map(|task| task.id).collect();
    assert_eq!(ids, [2, 3, 44]);

    let probe: portal::model::tasks::Task = from_value(json!({ "addedLater": 7 }))?;
    println!("addedLater is {}", if probe.unknown().is_empty() { "a field" } else { "unknown" });
    Ok(())
}
