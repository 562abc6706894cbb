use b24_sandbox::Fault;

use super::*;

fn portal_with_a_task(title: &str) -> Sandbox {
    let portal = Sandbox::start();
    portal.insert("tasks.task", json!({ "id": 7, "title": title, "responsibleId": 1 }));
    portal
}

const GET: &str = r#"{"id": 7, "select": ["title"]}"#;

#[test]
fn it_prints_the_result_with_parameters_from_anywhere() {
    let portal = portal_with_a_task("Call back");
    let shell = Shell::on(&portal);
    shell.write("get.json", format!("\u{feff}{GET}"));
    let outcomes = [
        shell.run(&["call", "tasks.task.get", GET]),
        shell.run(&["call", "tasks.task.get", "@get.json"]),
        shell.pipe(GET.as_bytes(), &["call", "tasks.task.get", "-"]),
    ];
    for outcome in outcomes {
        assert_eq!(outcome.json()["item"]["title"], "Call back");
    }
}

#[test]
fn each_method_finds_its_api() {
    let portal = portal_with_a_task("Call back");
    let shell = Shell::on(&portal);
    assert_eq!(shell.run(&["call", "profile"]).json()["ID"], "1");
    let classic = shell.run(&["call", "tasks.task.get", r#"{"taskId": 7}"#, "--api", "v2"]).json();
    assert_eq!(classic["task"]["title"], "Call back");
    assert_eq!(
        shell.run(&["call", "tasks.task.list", r#"{"filter": {"ID": 7}}"#]).json()["tasks"][0]["id"],
        "7"
    );
    shell.run(&["call", "profile", "--api", "v3"]).fails(1, "METHODNOTFOUND");
}

#[test]
fn an_unknown_method_is_tried_on_the_classic_api_unless_its_filter_would_be_lost() {
    let portal = Sandbox::start();
    portal.register(b24_sandbox::Api::Classic, "acme.purge", |_, _| Ok(json!(true)));
    let shell = Shell::on(&portal);
    shell.run(&["call", "acme.purge", r#"{"filter": [["id", 1]]}"#]).fails(1, "METHODNOTFOUND");
    assert_eq!(portal.runs("acme.purge"), 0);
    assert_eq!(shell.run(&["call", "acme.purge"]).json(), true);
}

#[test]
fn a_lost_reply_to_a_write_is_reported_and_not_repeated() {
    let portal = Sandbox::start();
    portal.fail_next(Fault::DropAfter);
    Shell::on(&portal)
        .run(&["call", "crm.deal.add", r#"{"fields": {"TITLE": "A"}}"#, "--api", "v2"])
        .fails(1, "may have run");
    assert_eq!(portal.rows("crm.deal").len(), 1);
}

#[test]
fn a_portals_text_cannot_drive_the_terminal() {
    let title = "\u{1b}[2J\u{9b}2J";
    let portal = portal_with_a_task(title);
    let outcome = Shell::on(&portal).run(&["call", "tasks.task.get", GET]);
    assert!(!outcome.stdout.contains(['\u{1b}', '\u{9b}']));
    assert_eq!(outcome.json()["item"]["title"], title);
}

#[test]
fn a_wait_for_the_portals_limit_is_announced() {
    let portal = portal_with_a_task("Call back");
    portal.fail_next(Fault::RateLimit);
    let outcome = Shell::on(&portal).run(&["call", "tasks.task.get", GET, "--plan", "enterprise"]);
    assert!(outcome.stderr.starts_with("warning: "), "{}", outcome.stderr);
    assert_eq!(outcome.json()["item"]["title"], "Call back");
}

#[test]
fn a_known_read_is_repeated_when_its_reply_is_lost() {
    let portal = portal_with_a_task("Call back");
    portal.fail_next(Fault::DropAfter);
    assert_eq!(
        Shell::on(&portal).run(&["call", "tasks.task.get", GET]).json()["item"]["title"],
        "Call back"
    );
}
