use b24_sandbox::{Api, Refusal};

use super::*;

const PULL: &[&str] = &["pull", "--out", "portal.json"];

fn acme() -> b24_sandbox::Builder {
    Sandbox::builder().document(acme_document().to_string())
}

#[test]
fn a_snapshot_is_stable_holds_no_secret_and_narrows_filters() {
    let portal = acme().webhook_secret("k3y5ecret").start().unwrap();
    let rows = json!([
        { "name": "id", "filterable": true, "description": format!("See {}profile", portal.webhook_url()) },
        { "name": "serial", "filterable": false },
    ]);
    portal.register(Api::V3, "acme.part.field.list", move |_, _| Ok(json!({ "items": rows })));
    let shell = Shell::on(&portal);
    shell.run(PULL).succeeds();
    let first = shell.read("portal.json");
    shell.run(PULL).succeeds();
    assert_eq!(shell.read("portal.json"), first);
    assert!(!first.contains("k3y5ecret"));

    let onto_itself = ["normalize", "--spec", "portal.json", "--out", "portal.json"];
    assert_eq!(shell.command(&onto_itself).output().unwrap().status.code(), Some(1));
    assert_eq!(shell.read("portal.json"), first);

    let normalized = shell.run(&["normalize", "--spec", "portal.json", "--out", "-"]).json();
    let fields = &normalized["components"]["schemas"]["bitrix.acme.partdto"]["properties"];
    assert_eq!(
        (&fields["id"]["x-b24-filterable"], &fields["serial"]["x-b24-filterable"]),
        (&json!(true), &json!(false))
    );
}

#[test]
fn a_missing_scope_costs_only_a_warning() {
    let portal = acme().start().unwrap();
    let code = "BITRIX_REST_V3_EXCEPTION_INSUFFICIENTSCOPEEXCEPTION";
    portal.refuse_next("acme.part.field.list", Refusal::new(403, code, "No such scope"));
    let shell = Shell::on(&portal);
    let stderr = shell.run(PULL).succeeds().stderr;
    assert!(
        stderr.contains("warning: the snapshot lacks the field details of acme.part"),
        "{stderr}"
    );
    assert!(shell.read("portal.json").contains("/acme.part.list"));
}

#[test]
fn refusals_of_one_kind_share_a_line() {
    let mut document = acme_document();
    document["paths"]["/acme.box.field.list"] = document["paths"]["/acme.part.field.list"].clone();
    let portal = Sandbox::builder().document(document.to_string()).start().unwrap();
    let code = "BITRIX_REST_V3_EXCEPTION_INSUFFICIENTSCOPEEXCEPTION";
    for method in ["acme.box.field.list", "acme.part.field.list"] {
        portal.register(Api::V3, method, move |_, _| Err(Refusal::new(403, code, "No such scope")));
    }
    let stderr = Shell::on(&portal).run(PULL).succeeds().stderr;
    assert_eq!(stderr.matches("the snapshot lacks the field details").count(), 1, "{stderr}");
    assert!(stderr.contains("1 more like it: the field details of acme.part"), "{stderr}");
}

#[test]
fn a_failed_pull_leaves_the_old_file() {
    let portal = acme().start().unwrap();
    let shell = Shell::on(&portal);
    shell.run(PULL).succeeds();
    let old = shell.read("portal.json");
    portal.refuse_next("acme.part.field.list", Refusal::new(503, "OVERLOAD_LIMIT", "Blocked"));
    shell.run(PULL).fails(1, "Blocked");
    assert_eq!(shell.read("portal.json"), old);
    assert_eq!(fs::read_dir(shell.path("")).unwrap().count(), 1);
}

#[test]
fn a_portal_without_3_0_has_a_snapshot_too() {
    let portal = Sandbox::builder().without_v3().start().unwrap();
    let outcome = Shell::on(&portal).run(&["pull", "--out", "-"]);
    assert!(outcome.stderr.contains("no REST 3.0"));
    assert_eq!(outcome.json().get("document"), Some(&Value::Null));
}

#[test]
fn a_portal_that_reorders_its_parameters_swaps_no_arguments() {
    let portal_with = |names: &[&str]| {
        let integers: Value =
            names.iter().map(|name| (*name, json!({ "type": "integer" }))).collect();
        let schema = json!({ "type": "object", "properties": integers, "required": names });
        let mut document = acme_document();
        document["paths"]["/acme.part.move"] = json!({ "post": { "requestBody": { "content": { "application/json": { "schema": schema } } } } });
        Sandbox::builder().document(document.to_string()).start().unwrap()
    };
    let mut shell = Shell::new();
    for (names, prune, arguments) in [
        (&["toId", "fromId"][..], None, "to_id from_id"),
        (&["fromId", "toId"], None, "to_id from_id"),
        (&["fromId", "toId"], Some("--prune"), "to_id from_id"),
        (&["byId", "fromId", "toId"], None, "to_id from_id by_id"),
    ] {
        let portal = portal_with(names);
        shell.webhook = Some(portal.webhook_url());
        shell.run(&[PULL, prune.as_slice()].concat()).succeeds();
        let generate =
            ["generate", "--spec", "portal.json", "--only", "acme.part.move", "--out", "api.rs"];
        shell.run(&generate).succeeds();
        let code = shell.read("api.rs");
        let signature = code.split_once("pub fn new(").unwrap().1.split_once("->").unwrap().0;
        let found: Vec<_> =
            signature.split([':', ' ', '\n']).filter(|word| word.ends_with("_id")).collect();
        assert_eq!(found.join(" "), arguments);
    }
}
