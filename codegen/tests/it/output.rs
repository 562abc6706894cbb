//! Writing never costs the user a file.

use std::fs;
use std::path::{Path, PathBuf};

use b24_codegen::{Output, RuntimeSource};
use serde_json::json;

use crate::documents::{config, with_entity};

fn client(module: &str, folder: &Path) -> Output {
    let document = with_entity(module, &json!({ "id": { "type": "integer" } }));
    config(document)
        .to_crate(folder, &RuntimeSource::git_rev("https://example.com/b24", "abc"))
        .unwrap()
}

fn manifest(output: &Output) -> &str {
    output.files().find(|(path, _)| path.ends_with("Cargo.toml")).unwrap().1
}

const NOTHING: [PathBuf; 0] = [];

#[test]
fn a_second_run_writes_nothing_whatever_the_line_endings() {
    let folder = tempfile::tempdir().unwrap();
    let output = client("shop", folder.path());
    assert_eq!(output.stale().unwrap(), output.write().unwrap());
    for (path, text) in output.files() {
        fs::write(path, text.replace('\n', "\r\n")).unwrap();
    }
    assert_eq!(output.stale().unwrap(), NOTHING);
    assert_eq!(output.write().unwrap(), NOTHING);
}

#[test]
fn only_its_own_stale_files_are_removed() {
    let folder = tempfile::tempdir().unwrap();
    let source = |name: &str| folder.path().join("src").join(name);
    client("shop", folder.path()).write().unwrap();
    fs::write(source("mine.rs"), "// mine").unwrap();
    fs::copy(source("shop/item.rs"), source("item.rs.orig")).unwrap();

    let output = client("depot", folder.path());
    assert!(output.stale().unwrap().contains(&source("shop/item.rs")));
    output.write().unwrap();
    let exists = ["shop", "catalog/shop.txt", "mine.rs", "item.rs.orig", "depot/item.rs"]
        .map(|name| source(name).exists());
    assert_eq!(exists, [false, false, true, true, true]);
}

#[test]
fn a_file_in_the_way_stops_the_run_before_any_change() {
    for obstacle in ["Cargo.toml", "src/catalog/depot.txt"] {
        let folder = tempfile::tempdir().unwrap();
        let (earlier, obstacle) = (client("shop", folder.path()), folder.path().join(obstacle));
        earlier.write().unwrap();
        fs::write(&obstacle, "mine").unwrap();

        let error = client("depot", folder.path()).write().unwrap_err().to_string();
        assert!(error.contains("will not overwrite"), "{error}");
        assert_eq!(fs::read_to_string(&obstacle).unwrap(), "mine");
        assert!(earlier.stale().unwrap().iter().all(|path| *path == obstacle));
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_earlier_output_whole() {
    let folder = tempfile::tempdir().unwrap();
    let earlier = client("shop", folder.path());
    earlier.write().unwrap();
    // Nothing can be made under a dangling link, and other files are staged before this one.
    let model = folder.path().join("src").join("model");
    fs::remove_dir_all(&model).unwrap();
    std::os::unix::fs::symlink("nowhere", &model).unwrap();

    client("depot", folder.path()).write().unwrap_err();
    assert_eq!(
        earlier.stale().unwrap(),
        ["item.rs", "mod.rs"].map(|name| model.join("shop").join(name))
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2, "a temporary file is left");
}

#[test]
fn the_package_has_a_valid_name_whatever_the_folder_is_called() {
    for (folder, name) in [
        ("portal_api", "portal_api"),
        ("My Portal (2)", "my-portal-2"),
        ("2026", "portal-2026"),
        ("клиент", "klient"),
        ("b24", "b24-client"),
        ("type", "type-client"),
        ("...", "portal"),
    ] {
        let output = client("shop", Path::new(folder));
        assert!(manifest(&output).contains(&format!("name = \"{name}\"\n")), "{folder}");
    }
}

#[test]
fn files_avoid_the_names_that_cargo_and_windows_keep() {
    for module in ["main", "lib", "con"] {
        let output = client(module, Path::new("portal"));
        let index = format!("src/{module}-api/mod.rs");
        assert!(output.files().any(|(path, _)| path.ends_with(&index)), "{module}");
    }
}

#[test]
fn a_crate_is_its_own_workspace_unless_the_one_around_it_lists_it() {
    let root = tempfile::tempdir().unwrap();
    for (around, is_listed) in [
        ("[workspace]\nmembers = [\"app\"]\n[workspace.dependencies]\na = \"*/*\"", false),
        ("[workspace]\nmembers = [\n  \"app\", # \"crates/portal\"\n]", false),
        ("[workspace]\nmembers = [\n  \"app\",\n  \"crates/*\",\n]", true),
        ("[workspace]\n[dependencies]\nportal = { path = \"./crates/portal\" }", true),
    ] {
        fs::write(root.path().join("Cargo.toml"), around).unwrap();
        let output = client("shop", &root.path().join("crates").join("portal"));
        assert_eq!(manifest(&output).ends_with("[workspace]\n"), !is_listed, "{around}");
    }
}

#[test]
fn a_token_in_a_git_url_stays_out_of_the_manifest() {
    for (given, written) in [
        ("https://me:t0ken@git.example/b24@2.git", "https://git.example/b24@2.git"),
        ("ssh://git@git.example/b24.git", "ssh://git@git.example/b24.git"),
    ] {
        let document = with_entity("shop", &json!({ "id": { "type": "integer" } }));
        let output = config(document).to_crate("portal", &RuntimeSource::git(given));
        assert!(manifest(&output.unwrap()).contains(&format!("git = \"{written}\"")), "{given}");
    }
}

#[test]
fn a_relative_runtime_path_is_relative_to_the_crate() {
    let to_crate = |runtime| {
        let document = with_entity("shop", &json!({ "id": { "type": "integer" } }));
        config(document).to_crate("out/portal", &RuntimeSource::path(runtime))
    };
    assert!(
        manifest(&to_crate("../runtime").unwrap())
            .contains(r#"b24 = { path = "../../../runtime" }"#)
    );
    assert!(to_crate("src").unwrap_err().to_string().contains("no Cargo.toml"));
}
