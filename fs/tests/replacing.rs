//! Replacing files.

use std::{fs, io::Write};

use b24_fs::{Access, Draft};

#[test]
fn a_dropped_draft_leaves_the_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    b24_fs::write(&path, Access::Default, b"old").unwrap();
    let mut draft = Draft::create(&path, Access::Default).unwrap();
    draft.write_all(b"new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    drop(draft);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn only_a_regular_file_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let error = b24_fs::write(folder.path(), Access::Default, b"new").unwrap_err();
    assert_eq!(error.to_string(), "it is not a regular file");
}

#[cfg(unix)]
#[test]
fn a_link_and_a_mode_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    let mode = || fs::metadata(&file).unwrap().permissions().mode() & 0o777;
    b24_fs::write(&file, Access::Private, b"old").unwrap();
    assert_eq!(mode(), 0o600);
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    b24_fs::write(&link, Access::Private, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!((fs::read(&file).unwrap(), mode()), (b"new".to_vec(), 0o640));
}
