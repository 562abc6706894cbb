use std::time::Duration;

use b24_sandbox::{Api, CustomField, Fault, FieldType};

use super::*;

struct Checklist {
    code: i32,
    items: Vec<Value>,
}

impl Checklist {
    fn of(shell: &Shell, arguments: &[&str]) -> Self {
        let outcome = shell.run(&[&["doctor", "--format", "json"], arguments].concat());
        let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
        assert_eq!(
            (&report["version"], report["ok"] == true),
            (&json!(1), outcome.code == Some(0))
        );
        let sections = report["sections"].as_array().unwrap().iter();
        let items: Vec<_> =
            sections.flat_map(|it| it["items"].as_array().unwrap().clone()).collect();
        assert!(items.iter().all(|item| (item["status"] == "fail") == item["cure"].is_string()));
        Self { code: outcome.code.unwrap(), items }
    }

    /// The exit code, and the names of the failed items, with `!` before the required ones.
    fn failed(&self) -> (i32, String) {
        let failed = self.items.iter().filter(|item| item["status"] == "fail");
        let name = |item: &Value| {
            format!(
                "{}{}",
                if item["required"] == true { "!" } else { "" },
                item["name"].as_str().unwrap()
            )
        };
        (self.code, failed.map(name).collect::<Vec<_>>().join("; "))
    }

    fn item(&self, name: &str) -> &Value {
        self.items.iter().find(|item| item["name"] == name).unwrap()
    }
}

const TASKS: &[&str] = &["--only", "tasks.task.get,tasks.task.list"];

#[test]
fn a_sound_portal_passes_and_is_only_read() {
    let portal = Sandbox::start();
    let outcome = Shell::on(&portal).run(&["doctor", "--only", "crm.*,tasks.*"]).succeeds();
    assert!(
        outcome
            .stdout
            .starts_with("Required\n  Connection\n    ok    reachable: http://127.0.0.1:"),
        "{}",
        outcome.stdout
    );
    assert!(outcome.stdout.ends_with("failed: 0, warnings: 0\n"), "{}", outcome.stdout);
    let reads = ["profile", "documentation", "scope", "server.time", ".list"];
    assert!(
        portal
            .requests()
            .iter()
            .all(|request| reads.iter().any(|read| request.method.ends_with(read)))
    );
}

#[test]
fn tasks_need_the_scope_of_the_api_that_answers() {
    let portal = Sandbox::builder().scopes(["tasks"]).start().unwrap();
    let shell = Shell::on(&portal);
    assert_eq!(Checklist::of(&shell, TASKS).failed(), (0, "scope task".into()));
    portal.set_v3(false);
    let checklist = Checklist::of(&shell, TASKS);
    assert_eq!(
        checklist.failed(),
        (1, "REST 3.0 available; no call falls back; !scope task; scope user".into())
    );
    assert_eq!(
        checklist.item("no call falls back")["subjects"],
        json!(["tasks.task.get", "tasks.task.list"])
    );
    let (code, failed) = Checklist::of(&shell, &["--only", "mail.mailbox.list"]).failed();
    assert!(code == 1 && failed.contains("!every 3.0 method can be answered"), "{failed}");
}

#[test]
fn a_wrong_credential_is_told_from_a_wrong_address() {
    let portal = Sandbox::start();
    let shell =
        Shell { webhook: Some(format!("{}/rest/1/wr0ngsecret/", portal.origin())), ..Shell::new() };
    let checklist = Checklist::of(&shell, &[]);
    assert_eq!(checklist.failed(), (1, "!credential valid".into()));
    assert!(!json!(checklist.items).to_string().contains("wr0ngsecret"));
    portal.fail_next(Fault::HtmlBefore(502));
    assert_eq!(Checklist::of(&Shell::on(&portal), &[]).failed(), (1, "!reachable".into()));
}

#[test]
fn drift_fails_only_where_it_breaks_and_spent_operating_time_is_advice() {
    let builder = Sandbox::builder().without_v3().operating_limit(Duration::from_secs(420));
    let portal = builder.method_cost("crm.deal.list", Duration::from_secs(150)).start().unwrap();
    let add = |code| {
        portal.add_custom_field("crm.deal", CustomField::new(code, FieldType::String)).unwrap()
    };
    add("UF_CRM_1");
    let shell = Shell::on(&portal);
    shell.run(&["pull", "--out", "portal.json"]).succeeds();
    let failed =
        || Checklist::of(&shell, &["--spec", "portal.json", "--only", "crm.deal.*"]).failed();
    add("UF_CRM_2");
    assert_eq!(failed(), (0, "REST 3.0 available; no call falls back; up to date".into()));
    portal.remove_custom_field("crm.deal", "UF_CRM_1").unwrap();
    let expected =
        "REST 3.0 available; no call falls back; !no breaking drift; up to date; operating time";
    assert_eq!(failed(), (1, expected.into()));
}

#[test]
fn a_users_checks_run_in_any_encoding() {
    let portal = Sandbox::start();
    portal.register(Api::Classic, "acme.stock.level", |_, _| Ok(json!({ "left": "3" })));
    let checks = "\u{feff}b24Checks: 1\r
checks:\r
  - { name: Робот, method: user.get, params: { ID: 1 }, expect: [{ path: '$[0].ACTIVE', equals: true }] }\r
  - { name: absent, method: crm.deal.get, api: v2, params: { id: 9 }, required: false }\r
  - { name: stock, method: acme.stock.level, effect: read, expect: [{ path: $.left, min: 5 }], cure: Order more }\r
";
    let shell = Shell::on(&portal);
    shell
        .write("checks.yaml", checks.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let checklist = Checklist::of(&shell, &["--checks", "checks.yaml", "--only", "user.get"]);
    assert_eq!(checklist.failed(), (1, "absent; !stock".into()));
    assert_eq!(checklist.item("Робот")["status"], "pass");
    assert_eq!(checklist.item("stock")["cure"], "Order more");
}

#[test]
fn a_check_that_might_write_is_refused_before_any_call() {
    let portal = Sandbox::start();
    let shell = Shell::on(&portal);
    for (check, cause) in [
        ("method: Event.Offline.Get.json, effect: read", "may write"),
        ("method: crm.smartprocess1038.copy, effect: read", "may write"),
        ("method: acme.stock.delete, effect: read", "may write"),
        ("method: acme.stock.level", "add `effect: read`"),
        ("method: profile, expect: [{ path: $.ID, min: null }]", "invalid type: null"),
        ("method: profile, expects: []", "check 1: unknown field `expects`"),
    ] {
        shell.write("checks.yaml", format!("b24Checks: 1\nchecks: [{{ {check} }}]"));
        shell.run(&["doctor", "--checks", "checks.yaml"]).fails(1, cause);
    }
    assert_eq!(portal.counts().requests, 0);
}

#[test]
fn the_time_zones_are_reported() {
    let portal = Sandbox::builder().user_offset(-5 * 60 * 60).start().unwrap();
    let checklist = Checklist::of(&Shell::on(&portal), TASKS);
    let detail = checklist.item("time zones")["detail"].as_str().unwrap();
    assert!(detail.starts_with("the server is at +03:00, and the user at -05:00;"), "{detail}");

    portal.register(Api::Classic, "server.time", |_, _| Ok(json!(null)));
    assert_eq!(Checklist::of(&Shell::on(&portal), TASKS).failed(), (0, "time zones".to_owned()));
}
