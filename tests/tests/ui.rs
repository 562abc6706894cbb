//! The compiler's answer to each likely mistake. Refresh with `TRYBUILD=overwrite`, and read the result as a user would.

use std::{
    fs,
    path::{Path, PathBuf},
};

fn groups() -> impl Iterator<Item = PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ui");
    fs::read_dir(folder).unwrap().map(|group| group.unwrap().path())
}

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    // Those of `generate!` run with the test `generate`, which has its feature.
    for group in groups().filter(|group| !group.ends_with("generate")) {
        cases.compile_fail(Path::new("tests/ui").join(group.file_name().unwrap()).join("*.rs"));
    }
}

/// Holds the snapshots themselves to the rules, so that overwriting them cannot accept a worse message.
#[test]
fn each_mistake_gives_one_error_in_the_users_file() {
    let files = groups().flat_map(|group| fs::read_dir(group).unwrap());
    let cases =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().unwrap() == "rs");
    let mut checked = 0;
    for case in cases {
        let name = case.file_name().unwrap().to_str().unwrap();
        let snapshot = fs::read_to_string(case.with_extension("stderr")).unwrap();
        let errors = snapshot.lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(errors, 1, "{snapshot}");
        let place = snapshot.lines().find(|line| line.contains("--> ")).unwrap();
        assert!(place.contains(name), "{snapshot}");
        assert!(
            !snapshot.contains("$RUST"),
            "this depends on whether rust-src is installed:\n{snapshot}"
        );
        let suggests = snapshot.contains("did you mean") || snapshot.contains("similar name");
        assert!(suggests || !name.starts_with("misspelt"), "{snapshot}");
        checked += 1;
    }
    assert!(checked > 0);
}
