//! Token files between real processes and users. It must run as root, to start workers as someone else.
#![cfg(unix)]

use std::{
    fs::{self, Permissions},
    os::unix::{
        fs::{MetadataExt, PermissionsExt, chown, lchown, symlink},
        process::CommandExt,
    },
    path::PathBuf,
    process::Command,
    time::Duration,
};

use b24::oauth::{FileStore, TokenKey, TokenStore};
use b24_sandbox::{Fault, Sandbox};
use b24_tests::{Worker, sandbox_tokens};

const ROOT: u32 = 0;
const SERVICE: u32 = 65534;

/// A service's home, whose token folder root has made and filled.
struct Install {
    portal: Sandbox,
    home: tempfile::TempDir,
    folder: PathBuf,
    file: PathBuf,
}

impl Install {
    async fn new() -> Self {
        let (portal, home) = (Sandbox::start(), tempfile::tempdir().unwrap());
        chown(home.path(), Some(SERVICE), Some(SERVICE)).expect("this test must run as root");
        // The service's user may not be able to reach the build folder.
        let copy = Command::new("cp").arg(env!("CARGO_BIN_EXE_worker")).arg(home.path()).status();
        assert!(copy.unwrap().success());
        let (folder, key) = (home.path().join("tokens"), TokenKey::portal(portal.app().member_id));
        FileStore::new(&folder).save(&key, &sandbox_tokens(&portal)).await.unwrap();
        Self { portal, home, file: folder.join(format!("{key}.json")), folder }
    }

    /// Starts a call that needs a refresh.
    fn start_as(&self, user: u32) -> Worker {
        let mut program = Command::new(self.home.path().join("worker"));
        program.uid(user).gid(user);
        let mut worker = Worker::spawn(program, &self.portal, self.folder.to_str().unwrap(), 1);
        self.portal.expire_access_tokens();
        worker.signal();
        worker
    }
}

#[tokio::test]
async fn a_refresh_as_root_leaves_the_service_its_files() {
    let install = Install::new().await;
    fs::set_permissions(&install.file, Permissions::from_mode(0o640)).unwrap();
    assert_eq!(install.start_as(ROOT).outcomes(), ["ok"]);
    for entry in fs::read_dir(&install.folder).unwrap() {
        let file = entry.unwrap().metadata().unwrap();
        assert_eq!((file.uid(), file.gid(), file.mode() & 0o777), (SERVICE, SERVICE, 0o640));
    }
    assert_eq!(install.start_as(SERVICE).outcomes(), ["ok"]);
    assert_eq!(install.portal.counts().refreshes, 2);
}

#[tokio::test]
async fn root_follows_no_link_of_the_service_to_a_file_of_its_own() {
    let install = Install::new().await;
    let (precious, key) = (install.home.path().join("precious"), TokenKey::portal("m"));
    let link = install.folder.join(format!("{key}.json"));
    fs::write(&precious, "root's").unwrap();
    symlink(&precious, &link).unwrap();
    lchown(&link, Some(SERVICE), Some(SERVICE)).unwrap();
    FileStore::new(&install.folder).save(&key, &sandbox_tokens(&install.portal)).await.unwrap();
    assert_eq!(fs::read_to_string(precious).unwrap(), "root's");
}

#[tokio::test]
async fn a_folder_that_is_not_writable_costs_no_token() {
    let install = Install::new().await;
    // The first refresh leaves the lock's file, which can then be opened without writing to the folder.
    assert_eq!(install.start_as(SERVICE).outcomes(), ["ok"]);
    fs::set_permissions(&install.folder, Permissions::from_mode(0o500)).unwrap();
    assert_eq!(install.start_as(SERVICE).outcomes(), ["Store"]);
    assert_eq!(install.portal.counts().refreshes, 1);
    fs::set_permissions(&install.folder, Permissions::from_mode(0o700)).unwrap();
    assert_eq!(install.start_as(SERVICE).outcomes(), ["ok"]);
}

#[tokio::test]
async fn a_process_that_is_told_to_end_mid_refresh_saves_the_pair_first() {
    let install = Install::new().await;
    install.portal.fail_next_to("oauth/token", Fault::DelayAfter(Duration::from_secs(2)));
    let mut worker = install.start_as(SERVICE);
    while install.portal.counts().refreshes == 0 {
        assert!(worker.is_running());
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    worker.signal();
    assert_eq!(worker.outcomes(), [""; 0]);
    assert_eq!(install.start_as(SERVICE).outcomes(), ["ok"]);
}
