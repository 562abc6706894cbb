//! Uploads and downloads.

use b24::{Client, ErrorKind, Plan, Upload};
use b24_api::{v2::disk, v2::input::disk::NewEntry};
use b24_sandbox::{Fault, Sandbox};

async fn uploaded(content: &[u8]) -> (Sandbox, Client, String) {
    let portal = Sandbox::start();
    let client =
        Client::builder().webhook(portal.webhook_url()).plan(Plan::self_hosted()).build().unwrap();
    let storage = client.send(disk::storage::GetList::new()).await.unwrap()[0].id.unwrap();
    let upload = disk::storage::UploadFile::new(
        storage,
        NewEntry::new("plan.bin"),
        Upload::new("plan.bin", content),
    );
    let link = client.send(upload).await.unwrap().download_url.unwrap();
    (portal, client, link)
}

#[tokio::test]
async fn a_file_comes_back_as_it_went() {
    let content: Vec<u8> = (0..=255).cycle().take(700_000).collect();
    let (_portal, client, link) = uploaded(&content).await;
    assert_eq!(client.download(&link).await.unwrap().bytes().await.unwrap(), content);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.bin");
    assert_eq!(client.download(&link).await.unwrap().save(&path).await.unwrap(), 700_000);
    assert_eq!(std::fs::read(&path).unwrap(), content);

    let onto_a_folder = folder.path().join("taken");
    std::fs::create_dir(&onto_a_folder).unwrap();
    let error = client.download(&link).await.unwrap().save(onto_a_folder).await.unwrap_err();
    assert_eq!((error.kind(), std::fs::read_dir(&folder).unwrap().count()), (ErrorKind::Store, 2));
}

#[tokio::test]
async fn a_refusal_is_never_taken_for_the_file() {
    let (portal, client, link) = uploaded(b"plan").await;
    let expired = Fault::Reply(200, r#"{"error":"expired_token"}"#.into());
    for (fault, kind) in
        [(Fault::HtmlBefore(200), ErrorKind::UnexpectedReply), (expired, ErrorKind::Unauthorized)]
    {
        portal.fail_next(fault);
        assert_eq!(client.download(&link).await.unwrap_err().kind(), kind);
    }
    for link in ["", "file:///etc/hostname", "http://127.0.0.1:1/another-origin"] {
        assert_eq!(
            client.download(link).await.unwrap_err().kind(),
            ErrorKind::InvalidRequest,
            "{link}"
        );
    }
}
