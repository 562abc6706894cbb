//! A user's program, which `.ci/checks/90-install` builds on each kind of installation.

#[cfg(feature = "build-script")]
mod built {
    include!(concat!(env!("OUT_DIR"), "/portal.rs"));
}

use b24::serde_json::json;
use b24_sandbox::Sandbox;

/// Reads a task and its responsible through one generated client, with 3.0 and by the fallback.
macro_rules! read_through {
    ($api:ident) => {
        for portal in [Sandbox::builder(), Sandbox::builder().without_v3()] {
            let sandbox = portal.start()?;
            let user = sandbox.insert("user", json!({ "name": "Ada" }));
            sandbox.insert("tasks.task", json!({ "id": 7, "title": "Ship", "responsibleId": user }));
            let client = b24::Client::from_webhook(sandbox.webhook_url())?;
            let get = $api::tasks::task::Get::new(7).select(|t| (t.title(), t.responsible().name()));
            let task = client.send(get).await?;
            assert_eq!(task.title.as_deref(), Some("Ship"));
            assert_eq!(task.responsible.and_then(|user| user.name).as_deref(), Some("Ada"));
        }
        println!("{} works", stringify!($api));
    };
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    read_through!(b24_api);
    read_through!(portal_api);
    #[cfg(feature = "build-script")]
    read_through!(built);
    Ok(())
}
