//! What a build script tells Cargo. The test program stands in for the script, since the directives go to stdout.

use std::env;
use std::process::Command;

use b24_codegen::Config;
use serde_json::{Value, json};

use crate::documents::{config, with_entity};

/// Marks the run that stands in for a build script.
const AS_SCRIPT: &str = "B24_TEST_AS_SCRIPT";

/// The directives of `config`, in a new process that runs the calling test as far as this call.
fn directives(test: &str, config: Config, warnings: &str) -> Vec<String> {
    if env::var_os(AS_SCRIPT).is_some() {
        println!();
        config.write_to_out_dir("client.rs").unwrap();
        std::process::exit(0);
    }
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", &format!("build_script::{test}"), "--nocapture"])
        .envs([(AS_SCRIPT, "1"), ("B24_WARNINGS", warnings), ("NUM_JOBS", "1")])
        .env("OUT_DIR", folder.path())
        .output()
        .unwrap();
    assert!(folder.path().join("client.rs").exists(), "{output:?}");
    let stdout = String::from_utf8(output.stdout).unwrap();
    stdout.lines().filter_map(|line| line.strip_prefix("cargo::")).map(str::to_owned).collect()
}

/// Nine fields of unknown types that all differ, and one field with another fault.
fn odd_portal() -> Config {
    let mut fields: Value =
        (0..9).map(|n| (format!("x{n}"), json!({ "type": format!("kind{n}") }))).collect();
    fields["y"] = json!({ "type": "array" });
    config(with_entity("shop", &fields)).only(["shop.item.get"])
}

#[test]
fn the_bundled_specs_make_cargo_watch_no_file() {
    let config = Config::bundled().only(["main.*"]);
    let said = directives("the_bundled_specs_make_cargo_watch_no_file", config, "");
    assert_eq!(said, ["rerun-if-env-changed=B24_WARNINGS"]);
}

#[test]
fn warnings_of_one_kind_share_a_line() {
    let said = directives("warnings_of_one_kind_share_a_line", odd_portal(), "");
    let [_, folded, single] = &said[..] else { panic!("{said:?}") };
    assert!(folded.starts_with("warning=bitrix.shop.itemdto/x0: the document gives it the type"));
    let others = "bitrix.shop.itemdto/x1, bitrix.shop.itemdto/x2, bitrix.shop.itemdto/x3, …";
    let ending = format!("(and 8 more like it: {others}; B24_WARNINGS=all shows each)");
    assert!(folded.ends_with(&ending), "{folded}");
    assert!(single.starts_with("warning=bitrix.shop.itemdto/y: ") && !single.contains("like it"));
}

#[test]
fn every_warning_can_still_be_seen() {
    let said = directives("every_warning_can_still_be_seen", odd_portal(), "all");
    let output = odd_portal().to_file("client.rs").unwrap();
    let each: Vec<_> = output.warnings().iter().map(|it| format!("warning={it}")).collect();
    assert_eq!((each.len(), &each[..]), (10, &said[1..]));
}

#[test]
fn a_macro_gets_folded_lines_and_watches_the_variable() {
    let (items, lines) = odd_portal().to_tokens().unwrap();
    let unfolded = env::var_os("B24_WARNINGS").is_some_and(|value| value == "all");
    assert_eq!(lines.len(), if unfolded { 10 } else { 2 });
    assert!(items.to_string().contains("option_env ! (\"B24_WARNINGS\")"));
}
