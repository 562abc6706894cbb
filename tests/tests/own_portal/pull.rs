//! Pulls the snapshots that `.ci/checks/80-own-portal` generates from.

mod company;

use std::{fs, path::Path, process::Command};

use b24_sandbox::{Api, CustomField, FieldType, Refusal, Sandbox, SmartProcess};
use serde_json::Value;

/// Gives the snapshot's `crm` section.
fn pull(portal: &Sandbox, name: &str) -> Value {
    let out = Path::new(env!("B24_OWN_PORTAL")).join(format!("{name}.json"));
    let mut command = Command::new(env!("B24GEN"));
    command.args(["pull", "--out"]).arg(&out).env("B24_WEBHOOK_URL", portal.webhook_url());
    assert!(command.status().unwrap().success());
    serde_json::from_slice::<Value>(&fs::read(out).unwrap()).unwrap()["crm"].take()
}

fn exchanges(file: &str) -> String {
    fs::read_to_string(Path::new(env!("B24_EXCHANGES")).join(file)).unwrap()
}

#[test]
fn the_company_with_and_without_3_0() {
    let portal = company::company();
    let with = pull(&portal, "with_v3");
    portal.set_v3(false);
    assert_eq!(pull(&portal, "without_v3"), with);
}

#[test]
fn a_real_and_a_documented_reply() {
    let recorded: Value =
        serde_json::from_str(&exchanges("recorded/crm-lead-fields.json")).unwrap();
    let lines = exchanges("v2.jsonl");
    let mut all = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let documented = all.find(|exchange| exchange["method"] == "crm.item.fields").unwrap();
    let type_id = documented["request"]["entityTypeId"].as_i64().unwrap();

    let portal = Sandbox::builder().without_v3().start().unwrap();
    portal.add_smart_process(SmartProcess::new(type_id, "Documented")).unwrap();
    portal.register(Api::Classic, "crm.lead.fields", move |_, _| {
        Ok(recorded["body"]["result"].clone())
    });
    // For the other types it plays a portal from before `crm.item.fields`.
    portal.register(Api::Classic, "crm.item.fields", move |_, call| {
        if call.params()["entityTypeId"].to_string().trim_matches('"') == type_id.to_string() {
            return Ok(documented["response"]["result"].clone());
        }
        Err(Refusal::new(404, "ERROR_METHOD_NOT_FOUND", "Method not found!"))
    });
    let crm = pull(&portal, "outside");
    let declared = exchanges("recorded/crm-lead-fields.json")
        .replace(' ', "")
        .matches("\"isDynamic\":true")
        .count();
    assert_eq!(crm["types"]["1"]["fields"].as_object().unwrap().len(), declared);
}

#[test]
fn fifteen_hundred_fields_in_thirty_smart_processes() {
    let portal = Sandbox::start();
    let mut kinds = company::kinds();
    kinds.retain(|(kind, _)| *kind != FieldType::Other("resourcebooking".to_owned()));
    for process in 0..30 {
        let smart = SmartProcess::new(1030 + 2 * process, format!("Процесс {process}"));
        let entity = portal.add_smart_process(smart).unwrap();
        for (number, (kind, label)) in (0..50).zip(kinds.iter().cycle()) {
            let code = format!("UF_CRM_{process}_{}", 1_720_000_000_000 + number);
            let mut field =
                CustomField::new(code, kind.clone()).label(&format!("{label} {number}"));
            for option in (0..10).filter(|_| *kind == FieldType::Enumeration) {
                field = field.option(
                    1 + option + 10 * (number + 50 * process),
                    &format!("Вариант {option}"),
                );
            }
            portal.add_custom_field(&entity, field).unwrap();
        }
    }
    let crm = pull(&portal, "large");
    let fields =
        crm["types"].as_object().unwrap().values().filter_map(|of| of["fields"].as_object());
    assert_eq!(fields.map(serde_json::Map::len).sum::<usize>(), 1500);
}
