use std::{
    fs,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use b24::{
    Pending,
    oauth::{FileStore, Lock, MemoryStore, TokenKey, TokenStore, Tokens},
};
use tokio::time::timeout;

use super::seconds;

const SAMPLE: &str = include_str!("../../samples/tokens-1.json");

#[tokio::test]
async fn the_first_file_format_is_still_read_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let (store, path) =
        (FileStore::new(folder.path()), folder.path().join("portal-a1-user-7.json"));
    let key = TokenKey::user("a1", 7);
    fs::write(&path, SAMPLE).unwrap();
    let tokens = store.load(&key).await.unwrap().unwrap();
    assert_eq!(tokens.refresh_token().unwrap().expose(), "sample-refresh");
    store.save(&key, &tokens).await.unwrap();
    assert!(fs::read_to_string(&path).unwrap().lines().eq(SAMPLE.lines()));

    for (record, words) in [
        (SAMPLE.replacen('1', "2", 1), "version 2"),
        (SAMPLE.replace('7', "\"sample-access\""), "wrong type"),
        (SAMPLE[..120].to_owned(), "not JSON"),
    ] {
        fs::write(&path, record).unwrap();
        let message = store.load(&key).await.unwrap_err().to_string();
        assert!(message.contains(words) && message.contains("portal-a1-user-7.json"), "{message}");
        assert!(!message.contains("sample-"), "{message}");
    }
}

#[tokio::test]
async fn a_record_with_its_history_is_still_read_and_written() {
    const WITH_HISTORY: &str = include_str!("../../samples/tokens-1-with-history.json");
    let tokens: Tokens = serde_json::from_str(WITH_HISTORY).unwrap();
    assert_eq!(tokens, serde_json::from_str(SAMPLE).unwrap());
    assert!(serde_json::to_string_pretty(&tokens).unwrap().lines().eq(WITH_HISTORY.lines()));
}

#[test]
fn a_positional_format_has_the_fields_of_the_first_version_and_no_more() {
    let tokens: Tokens =
        serde_json::from_str(include_str!("../../samples/tokens-1-with-history.json")).unwrap();
    let first_version = (
        (1_u64, "a1", "https://acme.example/rest/", "sample-access", Some("sample-refresh")),
        (Some("2026-12-01T10:00:00Z"), Some(7_i64), Some("https://auth.example/rest/")),
        (Some("crm,tasks"), Some("sample-application")),
    );
    let bytes = postcard::to_allocvec(&first_version).unwrap();
    assert_eq!(postcard::from_bytes::<Tokens>(&bytes).unwrap(), tokens);
    assert_eq!(postcard::to_allocvec(&tokens).unwrap(), bytes);
}

#[tokio::test]
async fn files_are_private_and_stay_in_their_folder() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("tokens");
    let (store, members) = (FileStore::new(&folder), ["../up", "A", "a", "_41", ""]);
    for member_id in members {
        let key = TokenKey::portal(member_id);
        assert_eq!(store.load(&key).await.unwrap(), None);
        store.save(&key, &Tokens::new(member_id, "a.example", "token")).await.unwrap();
    }
    assert_eq!(store.load(&TokenKey::portal("x".repeat(5000))).await.unwrap(), None);
    assert_eq!(fs::read_dir(parent.path()).unwrap().count(), 1);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), members.len());
    #[cfg(unix)]
    for path in [folder.join("portal-a.json"), folder] {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o077, 0);
    }
    for _ in 0..2 {
        store.remove(&TokenKey::portal("a")).await.unwrap();
    }
    assert_eq!(store.load(&TokenKey::portal("a")).await.unwrap(), None);
}

#[tokio::test(start_paused = true)]
async fn a_file_lock_has_one_holder() {
    let folder = tempfile::tempdir().unwrap();
    let (one, other) = (FileStore::new(folder.path()), FileStore::new(folder.path()));
    let key = TokenKey::portal("a");
    let held = one.lock(&key).await.unwrap();
    assert!(timeout(seconds(1), other.lock(&key)).await.is_err());
    drop(other.lock(&TokenKey::portal("b")).await.unwrap());
    drop(held);
    drop(other.lock(&key).await.unwrap());
}

/// A store that can be made to refuse saves, with an error that quotes the record.
#[derive(Clone, Default)]
pub struct Flaky {
    store: MemoryStore,
    pub is_full: Arc<AtomicBool>,
}

impl TokenStore for Flaky {
    fn load<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Option<Tokens>> {
        self.store.load(key)
    }

    fn save<'a>(&'a self, key: &'a TokenKey, tokens: &'a Tokens) -> Pending<'a, ()> {
        if !self.is_full.load(Relaxed) {
            return self.store.save(key, tokens);
        }
        let secrets = (tokens.access_token().expose(), tokens.refresh_token().unwrap().expose());
        Box::pin(async move { Err(format!("no room for {secrets:?}").into()) })
    }

    fn remove<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, ()> {
        self.store.remove(key)
    }

    fn lock<'a>(&'a self, key: &'a TokenKey) -> Pending<'a, Lock> {
        self.store.lock(key)
    }
}
