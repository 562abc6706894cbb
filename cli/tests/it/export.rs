use std::{
    fs,
    sync::{Mutex, mpsc},
    time::Duration,
};

use b24_sandbox::{Api, Fault, Sandbox};
use serde_json::{Value, json};

use crate::Shell;

const DEALS: [&str; 5] =
    ["export", "crm.deal.list", r#"{"select": ["ID", "TITLE"]}"#, "--api", "v2"];

fn portal_with_deals(count: i64) -> Sandbox {
    let portal = Sandbox::start();
    for id in 1..=count {
        portal.insert("crm.deal", json!({ "id": id, "title": format!("Сделка {id}") }));
    }
    portal
}

fn ids(lines: &str) -> Vec<i64> {
    let id = |line| serde_json::from_str::<Value>(line).unwrap()["ID"].as_str()?.parse().ok();
    lines.lines().map(|line| id(line).unwrap()).collect()
}

fn files(shell: &Shell) -> Vec<String> {
    let entries = fs::read_dir(shell.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn refusal() -> Fault {
    Fault::Reply(403, r#"{"error":"PORTAL_DELETED","error_description":"Gone"}"#.into())
}

#[test]
fn every_row_is_a_line_on_stdout() {
    let portal = portal_with_deals(130);
    let outcome = Shell::on(&portal).run(&DEALS).succeeds();
    assert_eq!(ids(&outcome.stdout), Vec::from_iter(1..=130));
    assert!(outcome.stdout.contains("Сделка 130"));
    assert_eq!((portal.counts().requests, portal.counts().counting_queries), (2, 0));
    assert_eq!(outcome.stderr, "");
}

#[test]
fn a_method_without_a_spec_is_found_on_the_classic_api_and_paged() {
    let portal = Sandbox::start();
    portal.register(Api::Classic, "acme.part.list", |_, call| {
        let start: usize =
            call.params()["start"].to_string().trim_matches('"').parse().unwrap_or(0);
        let parts: Vec<_> =
            (1..=175).skip(start).take(50).map(|id| json!({ "ID": id.to_string() })).collect();
        let mut result = json!({ "parts": parts, "total": 175 });
        if start + 50 < 175 {
            result["next"] = (start + 50).into();
        }
        Ok(result)
    });
    let outcome = Shell::on(&portal).run(&["export", "acme.part.list"]).succeeds();
    assert_eq!(ids(&outcome.stdout), Vec::from_iter(1..=175));
}

#[test]
fn a_table_is_flat_and_inert_and_has_every_column() {
    let portal = Sandbox::start();
    portal.register(Api::V3, "acme.part.list", |_, _| {
        Ok(json!({ "items": [
            { "id": 1, "name": "=1+1", "owner": null, "sum": "-5.50", "tags": ["a", "b"] },
            { "id": 2, "name": " @cmd", "owner": { "name": "Ёж, \"старший\"" }, "sum": "-1-1", "tags": [] },
            { "id": 3, "phones": [{ "value": "+7900" }, { "value": "5", "kind": "home" }], "=late": "two\nlines" },
        ]}))
    });
    let table =
        Shell::on(&portal).run(&["export", "acme.part.list", "--format", "csv"]).succeeds().stdout;
    let expected = [
        "\u{feff}id,name,sum,tags,owner.name,phones.value,phones.kind,'=late",
        "1,'=1+1,-5.50,\"a, b\",,,,",
        "2,' @cmd,'-1-1,,\"Ёж, \"\"старший\"\"\",,,",
        "3,,,,,\"'+7900, 5\",\", home\",\"two\nlines\"",
        "",
    ];
    assert_eq!(table, expected.join("\r\n"));
}

#[test]
fn a_failed_export_leaves_the_old_file_and_resumes() {
    let portal = portal_with_deals(130);
    let shell = Shell::on(&portal);
    let arguments =
        [&DEALS[..], &["--out", "deals.csv", "--delimiter", "semicolon", "--resume"]].concat();
    shell.write("deals.csv", "old");
    portal.fail_after(1, refusal());
    shell.run(&arguments).fails(1, "--resume");
    assert_eq!(shell.read("deals.csv"), "old");

    let other = ["export", "crm.lead.list", "--api", "v2", "--out", "deals.csv", "--resume"];
    shell.run(&other).fails(1, "another request");
    let state = shell.read("deals.csv.state");
    shell.write("deals.csv.state", state.replacen(r#""version":1"#, r#""version":2"#, 1));
    shell.run(&arguments).fails(1, "only version 1");
    shell.write("deals.csv.state", state);

    assert!(shell.run(&arguments).succeeds().stderr.contains("after 50 rows"));
    let rows: String = (1..=130).map(|id| format!("{id};Сделка {id}\r\n")).collect();
    assert_eq!(shell.read("deals.csv"), format!("\u{feff}ID;TITLE\r\n{rows}"));
    assert_eq!(files(&shell), ["deals.csv"]);
}

#[test]
fn a_killed_export_resumes_with_every_row_once() {
    let portal = portal_with_deals(300);
    let shell = Shell::on(&portal);
    let arguments = [&DEALS[..], &["--out", "deals.jsonl", "--resume"]].concat();
    let ((reached, on_reach), (release, on_release)) = (mpsc::channel(), mpsc::channel::<()>());
    let on_release = Mutex::new(on_release);
    portal.before_command(move |_, call| {
        if call.params().to_string().contains(">ID") && reached.send(()).is_ok() {
            _ = on_release.lock().unwrap().recv();
        }
    });
    let mut child = shell.command(&arguments).spawn().unwrap();
    while on_reach.recv_timeout(Duration::from_millis(100)).is_err() {
        assert_eq!(child.try_wait().unwrap(), None, "the export ended before its second request");
    }
    shell.run(&arguments).fails(1, "another export");
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    drop((on_reach, release));

    // As if the kill had come between writing rows and recording them.
    shell.write("deals.jsonl.part", shell.read("deals.jsonl.part") + "{\"ID\":\"51\"}\n{\"ID\":");
    shell.run(&arguments).succeeds();
    assert_eq!(ids(&shell.read("deals.jsonl")), Vec::from_iter(1..=300));
    assert_eq!(files(&shell), ["deals.jsonl"]);
}

#[test]
fn an_interrupted_print_fails_and_a_write_is_never_sent() {
    let portal = portal_with_deals(130);
    let shell = Shell::on(&portal);
    portal.fail_after(1, refusal());
    let outcome = shell.run(&DEALS);
    assert_eq!((outcome.code, ids(&outcome.stdout).len()), (Some(1), 50));

    shell
        .run(&["export", "crm.deal.delete", r#"{"id": 1}"#, "--out", "x"])
        .fails(1, "list of rows");
    assert_eq!((portal.rows("crm.deal").len(), files(&shell).len()), (130, 0));
}

#[test]
fn a_stored_state_stays_readable() {
    let portal = portal_with_deals(3);
    let shell = Shell::on(&portal);
    let checkpoint = json!({ "version": 1, "request": 5_350_488_195_518_113_u64, "rows": 1, "position": { "after": 1 } });
    let root = format!("{}/", portal.origin());
    let state = json!({ "version": 1, "portal": root, "bytes": 11, "checkpoint": checkpoint });
    shell.write("deals.jsonl.state", state.to_string());
    shell.write("deals.jsonl.part", "{\"ID\":\"9\"}\n");
    shell.run(&[&DEALS[..], &["--out", "deals.jsonl", "--resume"]].concat()).succeeds();
    assert_eq!(ids(&shell.read("deals.jsonl")), [9, 2, 3]);
}
