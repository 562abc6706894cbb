//! Pinned names, `diff` and `pull --check`.

use b24_sandbox::{Api, Builder, CustomField, FieldType, Pipeline, Refusal, SmartProcess, Stage};

use super::*;

const PULL: &[&str] = &["pull", "--out", "portal.json"];
const CHECK: &[&str] =
    &["pull", "--out", "portal.json", "--check", "--only", "crm.*", "--format", "json"];
const DIFF: &[&str] = &["diff", "old.json", "portal.json", "--only", "crm.*", "--format", "json"];
const PAID: &str = "UF_CRM_1700000000001";
const COLOUR: &str = "UF_CRM_1700000000002";

fn colour(options: &[(i64, &str)]) -> CustomField {
    let field = CustomField::new(COLOUR, FieldType::Enumeration).label("Цвет");
    options.iter().fold(field, |field, (id, label)| field.option(*id, label))
}

/// Without 3.0 the documents are small, and the tests quick.
fn company(builder: Builder) -> Sandbox {
    let portal = builder.without_v3().start().unwrap();
    let paid = CustomField::new(PAID, FieldType::Date).label("Дата оплаты");
    for field in [paid, colour(&[(45, "Красный"), (46, "Синий")])] {
        portal.add_custom_field("crm.deal", field).unwrap();
    }
    portal
        .add_pipeline("crm.deal", Pipeline::new("Опт").stage(Stage::new("NEW", "Новая")))
        .unwrap();
    let cars = portal
        .add_smart_process(
            SmartProcess::new(1038, "Машины").setting("isClientEnabled", false).parent(2),
        )
        .unwrap();
    portal
        .add_custom_field(
            &cars,
            CustomField::new("UF_CRM_1_1", FieldType::Crm(vec![3])).label("Водитель"),
        )
        .unwrap();
    portal
}

fn pulled(portal: &Sandbox) -> Shell {
    let shell = Shell::on(portal);
    shell.run(PULL).succeeds();
    shell.write("old.json", shell.read("portal.json"));
    shell
}

fn crm(shell: &Shell) -> Value {
    serde_json::from_str::<Value>(&shell.read("portal.json")).unwrap()["crm"].take()
}

/// The exit code, and each change as `action kind rust`, with `!` before those that break.
fn changes(outcome: Outcome) -> (i32, Vec<String>) {
    let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    assert_eq!(report["version"], 1);
    let line = |change: &Value| {
        let [action, kind, rust] =
            ["action", "kind", "rust"].map(|key| change[key].as_str().unwrap());
        format!("{}{action} {kind} {rust}", if change["breaking"] == true { "!" } else { "" })
    };
    (outcome.code.unwrap(), report["changes"].as_array().unwrap().iter().map(line).collect())
}

fn expect(code: i32, lines: &[&str]) -> (i32, Vec<String>) {
    (code, lines.iter().map(|&line| line.to_owned()).collect())
}

#[test]
fn relabelling_and_a_new_namesake_rename_nothing() {
    let portal = company(Sandbox::builder());
    let shell = pulled(&portal);
    portal.relabel_custom_field("crm.deal", PAID, "День платежа").unwrap();
    portal.update("crm.field.custom.enum", 45, json!({ "value": "Алый" }));
    portal.update("crm.smartprocess", 1, json!({ "title": "Автопарк" }));
    portal
        .add_custom_field(
            "crm.deal",
            CustomField::new("UF_CRM_1", FieldType::Date).label("Дата оплаты"),
        )
        .unwrap();
    shell.run(PULL).succeeds();
    let expected = [
        "changed type model::crm::smart::Mashiny",
        "changed field model::crm::Deal::data_oplaty",
        "added field model::crm::Deal::data_oplaty_1",
        "changed option model::crm::deal::Tsvet::Krasnyy",
    ];
    assert_eq!(changes(shell.run(DIFF)), expect(0, &expected));
}

#[test]
fn a_pull_keeps_the_names_of_a_snapshot_that_had_no_pins() {
    let portal = company(Sandbox::builder());
    let logo = CustomField::new("UF_CRM_LOGO", FieldType::Date).label("Logo");
    portal.add_custom_field("crm.deal", logo).unwrap();
    let shell = pulled(&portal);
    let name = || crm(&shell)["names"]["2"]["fields"]["UF_CRM_LOGO"].clone();
    assert_eq!(name(), "uf_crm_logo");

    let mut unpinned: Value = serde_json::from_str(&shell.read("portal.json")).unwrap();
    unpinned["crm"]["names"] = json!({});
    for prune in [None, Some("--prune")] {
        shell.write("portal.json", unpinned.to_string());
        shell.run(&[PULL, prune.as_slice()].concat()).succeeds();
        assert_eq!(name(), "logo_logo");
    }
}

#[test]
fn deletions_break_and_a_deleted_name_is_not_used_again() {
    let portal = company(Sandbox::builder());
    let shell = pulled(&portal);
    assert_eq!(changes(shell.run(CHECK)), expect(0, &[]));
    portal.remove_custom_field("crm.deal", PAID).unwrap();
    portal.remove("crm.field.custom.enum", 46);
    portal
        .add_pipeline("crm.deal", Pipeline::new("Опт").id(1).stage(Stage::new("WON", "Готово")))
        .unwrap();
    let expected = expect(
        1,
        &[
            "!removed field model::crm::Deal::data_oplaty",
            "!removed option model::crm::deal::Tsvet::Siniy",
            "!removed stage model::crm::deal::Stage::OptNovaya",
            "added stage model::crm::deal::Stage::OptGotovo",
        ],
    );
    assert_eq!(changes(shell.run(CHECK)), expected);
    assert_eq!(shell.read("portal.json"), shell.read("old.json"));
    shell.run(PULL).succeeds();
    assert_eq!(changes(shell.run(DIFF)), expected);
    let text = shell.run(&DIFF[..5]).stdout;
    assert!(
        text.starts_with(&format!(
            "Breaking:\n  removed field model::crm::Deal::data_oplaty (crm.Deal/{PAID})\n"
        )),
        "{text}"
    );

    portal
        .add_custom_field(
            "crm.deal",
            CustomField::new("UF_CRM_9", FieldType::Date).label("Дата оплаты"),
        )
        .unwrap();
    shell.run(PULL).succeeds();
    assert_eq!(crm(&shell)["names"]["2"]["fields"]["UF_CRM_9"], "data_oplaty_9");
}

#[test]
fn a_first_option_changes_no_type_and_a_second_link_changes_the_wire() {
    let portal = company(Sandbox::builder());
    let replace = |entity, code, field| {
        portal.remove_custom_field(entity, code).unwrap();
        portal.add_custom_field(entity, field).unwrap();
    };
    replace("crm.deal", COLOUR, colour(&[]));
    let shell = pulled(&portal);
    replace("crm.deal", COLOUR, colour(&[(45, "Красный")]));
    let driver = CustomField::new("UF_CRM_1_1", FieldType::Crm(vec![3, 4])).label("Водитель");
    replace("crm.smartprocess1038", "UF_CRM_1_1", driver);
    let expected = [
        "!changed field model::crm::smart::Mashiny::voditel",
        "added option model::crm::deal::Tsvet::Krasnyy",
    ];
    assert_eq!(changes(shell.run(CHECK)), expect(1, &expected));
}

#[test]
fn what_cannot_be_read_any_more_is_kept_until_it_is_pruned() {
    let shell = pulled(&company(Sandbox::builder()));
    let names = crm(&shell)["names"].take();
    let poorer = company(Sandbox::builder().scopes(["task"]));
    let shell = Shell { webhook: Some(poorer.webhook_url()), ..shell };
    assert!(shell.run(PULL).succeeds().stderr.contains("what the earlier snapshot says is kept"));
    assert_eq!(shell.read("portal.json"), shell.read("old.json"));
    // Nothing is known to be broken, yet a nightly job must not pass without having looked.
    assert_eq!(changes(shell.run(CHECK)), expect(1, &[]));
    shell.run(&[PULL, &["--prune"]].concat()).succeeds();
    assert_eq!((&crm(&shell)["types"], &crm(&shell)["names"]), (&json!({}), &names));
}

#[test]
fn a_document_that_vanishes_or_loses_an_ungranted_module_is_kept() {
    let portal = Sandbox::builder().document(acme_document().to_string()).start().unwrap();
    let shell = pulled(&portal);
    portal.set_v3(false);
    assert!(shell.run(PULL).succeeds().stderr.contains("no longer answers on 3.0"));
    assert_eq!(shell.read("portal.json"), shell.read("old.json"));

    let other = acme_document().to_string().replace("acme", "shop");
    let other = Sandbox::builder().document(other).scopes(["shop", "crm"]).start().unwrap();
    let shell = Shell { webhook: Some(other.webhook_url()), ..shell };
    assert!(shell.run(PULL).succeeds().stderr.contains("cannot read the methods of acme"));
    shell.run(&DIFF[..3]).succeeds();
}

#[test]
fn an_outage_or_a_damaged_file_changes_nothing() {
    let portal = company(Sandbox::builder());
    let shell = pulled(&portal);
    portal.register(Api::Classic, "crm.item.fields", |_, _| {
        Err(Refusal::new(503, "OVERLOAD_LIMIT", "Blocked"))
    });
    shell.run(PULL).fails(1, "OVERLOAD_LIMIT");
    assert_eq!(shell.read("portal.json"), shell.read("old.json"));

    let conflicted = format!("<<<<<<< HEAD\n{}", shell.read("old.json"));
    shell.write("portal.json", &conflicted);
    shell.run(PULL).fails(1, "may hold pinned names");
    assert_eq!(shell.read("portal.json"), conflicted);
}

#[test]
fn an_ordinary_user_gets_what_they_may_read_in_few_requests() {
    let whole = crm(&pulled(&company(Sandbox::builder())));
    let portal = company(Sandbox::builder().administrator(false));
    assert_eq!(crm(&pulled(&portal))["types"], whole["types"]);
    assert_eq!(portal.counts().requests, 5);

    portal.register(Api::Classic, "crm.category.list", |_, _| {
        Err(Refusal::new(400, "ACCESS_DENIED", "Access denied"))
    });
    let stderr = Shell::on(&portal).run(PULL).succeeds().stderr;
    assert!(
        stderr.contains("the snapshot lacks the pipelines of deals")
            && stderr.contains("the pipelines of smart process 1038 (Машины)"),
        "{stderr}"
    );
}

#[test]
fn a_sandbox_started_from_a_snapshot_gives_the_same_snapshot() {
    let first = pulled(&company(Sandbox::builder())).read("portal.json");
    let copy = Sandbox::builder().document(first.clone()).demo_data().start().unwrap();
    assert_eq!(pulled(&copy).read("portal.json"), first);
}

#[test]
fn a_label_leaks_no_secret_and_live_generation_says_that_it_has_no_pins() {
    let portal = company(Sandbox::builder().webhook_secret("k3y5ecret"));
    portal.relabel_custom_field("crm.deal", PAID, &portal.webhook_url()).unwrap();
    let shell = pulled(&portal);
    assert!(!shell.read("portal.json").contains("k3y5ecret"));
    let stderr = shell
        .run(&["generate", "--live", "--only", "crm.deal.*", "--out", "api.rs"])
        .succeeds()
        .stderr;
    assert!(stderr.contains("--live pins no names"), "{stderr}");
}

#[test]
fn an_overlay_renames_a_field_and_an_option() {
    let shell = pulled(&company(Sandbox::builder()));
    let overlay = format!(
        "overlay: 1.0.0
actions:
  - target: $.components.schemas['crm.Deal'].properties.{PAID}
    update: {{ x-b24-name: paid_on }}
  - target: $.components.schemas['crm.type2.{COLOUR}']
    update: {{ x-b24-name: crm.deal.Colour, x-b24-variants: {{ '45': Red }} }}"
    );
    shell.write("names.yaml", overlay);
    shell
        .run(&[
            "generate",
            "--spec",
            "portal.json",
            "--overlay",
            "names.yaml",
            "--only",
            "crm.deal.*",
            "--out",
            "api.rs",
        ])
        .succeeds();
    let code = shell.read("api.rs");
    for expected in [
        "pub paid_on:",
        "pub fn paid_on(",
        "pub enum Colour",
        "Red = 45",
        r#"alias = "Дата оплаты""#,
    ] {
        assert!(code.contains(expected), "{expected}");
    }
    assert!(!code.contains("data_oplaty"));
}
