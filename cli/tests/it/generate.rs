use super::*;

fn with_document() -> Shell {
    let shell = Shell::new();
    shell.write("portal.json", acme_document().to_string());
    shell
}

#[test]
fn a_file_and_stdin_give_the_same_code() {
    let shell = with_document();
    shell.run(&["generate", "--spec", "portal.json", "--out", "file.rs"]).succeeds();
    let utf16: Vec<_> = format!("\u{feff}{:#}", acme_document())
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    shell.pipe(&utf16, &["generate", "--spec", "-", "--out", "stdin.rs"]).succeeds();
    assert!(shell.read("file.rs").contains("serial"));
    assert_eq!(shell.read("file.rs"), shell.read("stdin.rs"));
}

#[test]
fn live_asks_the_portal() {
    let portal = Sandbox::builder().document(acme_document().to_string()).start().unwrap();
    let shell = Shell::on(&portal);
    shell.run(&["generate", "--live", "--only", "acme.part.list", "--out", "live.rs"]).succeeds();
    let code = shell.read("live.rs");
    assert!(code.contains("acme.part.list") && !code.contains("acme.part.field.list"));
}

#[test]
fn check_tells_a_stale_output_and_writes_nothing() {
    let shell = with_document();
    let generate = ["generate", "--spec", "portal.json", "--out", "api"];
    let check = [&generate[..], &["--check"]].concat();
    shell.run(&check).fails(1, "stale");
    assert!(!shell.path("api").exists());
    shell.run(&generate).succeeds();
    shell.run(&check).succeeds();
    shell.write("portal.json", acme_document().to_string().replace("serial", "number"));
    shell.run(&check).fails(1, "stale");
}

#[test]
fn a_crate_takes_the_runtime_from_this_source_unless_told_otherwise() {
    let shell = with_document();
    let dependency = |more: &[&str]| {
        shell
            .run(&[&["generate", "--spec", "portal.json", "--out", "api"], more].concat())
            .succeeds();
        shell
            .read("api/Cargo.toml")
            .lines()
            .find(|line| line.starts_with("b24 = "))
            .unwrap()
            .to_owned()
    };
    let checkout = PathBuf::from(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned();
    let own = format!("b24 = {{ path = {} }}", json!(checkout.join("runtime")));
    assert_eq!(dependency(&[]), own);
    assert_eq!(dependency(&["--runtime-path", checkout.to_str().unwrap()]), own);
    let pinned = dependency(&["--runtime-git", "https://example.com/b24#abc123"]);
    assert_eq!(pinned, r#"b24 = { git = "https://example.com/b24", rev = "abc123" }"#);
}

#[test]
fn an_overlay_applies_and_its_idle_actions_are_reported() {
    let shell = with_document();
    shell.write(
        "names.yaml",
        "overlay: 1.0.0\nactions:\n\
         - { target: \"$.components.schemas['bitrix.acme.partdto']\", update: { x-b24-name: Widget } }\n\
         - { target: $.nothing, remove: true }\n",
    );
    let outcome = shell
        .run(&["generate", "--spec", "portal.json", "--overlay", "names.yaml", "--out", "a.rs"])
        .succeeds();
    assert!(outcome.stderr.contains("warning: names.yaml: action 2"), "{}", outcome.stderr);
    assert!(shell.read("a.rs").contains("Widget"));
}

#[test]
fn a_failed_run_names_the_file_and_harms_nothing() {
    let shell = with_document();
    shell.write("login.json", "<html>");
    shell.write("mine.rs", "fn mine() {}");
    shell
        .run(&["generate", "--spec", "login.json", "--out", "a.rs"])
        .fails(1, "login.json: this is an HTML page");
    shell.run(&["generate", "--spec", "portal.json", "--out", "mine.rs"]).fails(1, "mine.rs");
    assert!(!shell.path("a.rs").exists());
    assert_eq!(shell.read("mine.rs"), "fn mine() {}");
}

#[test]
fn normalize_writes_nothing_that_is_not_valid_openapi() {
    let shell = with_document();
    shell.write("bad.yaml", "overlay: 1.0.0\nactions: [{ target: $.info.title, remove: true }]");
    shell
        .run(&["normalize", "--spec", "portal.json", "--overlay", "bad.yaml", "--out", "a.json"])
        .fails(1, "at $.info: missing field `title`");
    assert!(!shell.path("a.json").exists());
}

#[test]
fn warnings_of_one_kind_share_a_line_unless_all_are_asked_for() {
    let (shell, mut document) = (Shell::new(), acme_document());
    for n in 0..9 {
        document["components"]["schemas"]["bitrix.acme.partdto"]["properties"][format!("x{n}")] =
            json!({ "type": "array" });
    }
    shell.write("portal.json", document.to_string());
    for (command, out) in [("generate", "a.rs"), ("normalize", "a.json")] {
        let arguments = [command, "--spec", "portal.json", "--out", out];
        let folded = shell.run(&arguments).succeeds().stderr;
        assert_eq!(folded.matches("warning:").count(), 1, "{folded}");
        assert!(folded.contains("and 8 more like it"), "{folded}");
        let all = shell.command(&arguments).env("B24_WARNINGS", "all").output().unwrap();
        assert_eq!(String::from_utf8(all.stderr).unwrap().matches("warning:").count(), 9);
    }
}
