//! Uploads a file to Drive, and creates a task that has it attached.

use std::error::Error;

use b24::{
    Upload,
    jiff::{Timestamp, ToSpan},
};
use b24_api::{
    tasks::task,
    v2::{disk::storage, input::disk::NewEntry, user},
};
use b24_sandbox::Sandbox;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let portal = Sandbox::start();
    let client = b24::Client::from_webhook(portal.webhook_url())?;

    // Drive is on the classic API only, and tasks are on 3.0. One client serves both.
    let me = client.send(user::Current::new()).await?.id.ok_or("the user has no id")?;
    let drives = client.send(storage::GetList::new()).await?;
    let drive = drives.first().and_then(|drive| drive.id).ok_or("the user has no drive")?;
    let content = Upload::new("brief.txt", "Two chairs, by Friday.");
    let file =
        client.send(storage::UploadFile::new(drive, NewEntry::new("brief.txt"), content)).await?;

    let fields =
        task::AddFields::new("Order the chairs", me, me).deadline(Timestamp::now() + 72.hours());
    let task_id = client.send(task::Add::new(fields)).await?.id.ok_or("the task has no id")?;
    client.send(task::file::Attach::new(task_id, [file.id.ok_or("the file has no id")?])).await?;

    let created = client.send(task::Get::new(task_id).select(|t| t.file_ids())).await?;
    println!("task {task_id} has {} file", created.file_ids.unwrap_or_default().len());
    Ok(())
}
