use std::io::{BufRead, BufReader};

use super::*;

const WEBHOOK: &str = "http://127.0.0.1:0/rest/1/k3y5ecret/";

/// Every subcommand that `--help` lists.
fn commands() -> Vec<String> {
    let help = Shell::new().run(&["--help"]).succeeds().stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|name| *name != "help").map(str::to_owned).collect();
    assert!(names.len() >= 9, "{help}");
    names
}

#[test]
fn help_and_usage_errors_never_show_the_secret() {
    let shell = Shell { webhook: Some(WEBHOOK.into()), ..Shell::new() };
    for command in commands() {
        let help = shell.run(&[&command, "--help"]).succeeds().stdout;
        let examples = help.split_once("Examples:").unwrap_or_default().1;
        assert!(examples.contains(&format!("b24gen {command}")), "{help}");
        assert!(!help.contains("k3y5ecret"), "{help}");
    }
    let mistakes: [&[&str]; 4] = [
        &[WEBHOOK],
        &["pull", "--out", "x", WEBHOOK],
        &["call", "profile", "--api", WEBHOOK],
        &["call", "profile", "--timeout", WEBHOOK],
    ];
    for arguments in mistakes {
        assert!(!shell.run(arguments).fails(2, "/rest/1/***").stderr.contains("k3y5ecret"));
    }
    assert!(
        !shell
            .run(&["normalize", "--spec", WEBHOOK, "--out", "x"])
            .fails(1, "cannot read")
            .stderr
            .contains("k3y5ecret")
    );
}

#[test]
fn bad_usage_exits_with_2() {
    let shell = Shell::new();
    shell.run(&[]).fails(2, "Usage");
    shell.run(&["generate", "--live", "--spec", "a", "--out", "b"]).fails(2, "cannot be used with");
    shell.run(&["call", "profile"]).fails(2, "B24_WEBHOOK_URL");
    shell.run(&["call", "profile", "--portal", "https://127.0.0.1:0/"]).fails(2, "webhook URL");
    shell.run(&["call", "profile", "{id: 1}", "--portal", WEBHOOK]).fails(2, "quoting");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let shell = Shell::new();
    let mut child = shell.command(&["normalize", "--spec", "-", "--out", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(acme_document().to_string().as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_know_the_commands() {
    let commands = commands();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Shell::new().run(&["completions", shell]).succeeds().stdout;
        assert!(commands.iter().all(|command| script.contains(command)), "{shell}");
    }
}

#[test]
fn the_sandbox_serves_https_to_whoever_trusts_its_authority() {
    let mut shell = Shell::new();
    let mut server = shell.command(&["sandbox", "--tls", "ca.pem"]).spawn().unwrap();
    let mut webhook = String::new();
    BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut webhook).unwrap();
    shell.webhook = Some(webhook);
    let trusting = shell.run(&["call", "tasks.task.list", "--root-certificate", "ca.pem"]);
    let wary = shell.run(&["call", "tasks.task.delete", r#"{"id": 1}"#]);
    server.kill().unwrap();
    server.wait().unwrap();
    assert_eq!(trusting.json()["items"][0]["id"], 1);
    wary.fails(1, "--root-certificate");
}

#[cfg(target_os = "linux")]
#[test]
fn a_system_without_certificates_is_named() {
    let portal = b24_sandbox::Sandbox::builder().tls().start().unwrap();
    let shell = Shell::on(&portal);
    let mut call = shell.command(&["call", "profile"]);
    call.env("SSL_CERT_FILE", shell.path("none")).env("SSL_CERT_DIR", shell.path("none"));
    let said = String::from_utf8(call.output().unwrap().stderr).unwrap();
    assert!(said.contains("no CA certificates") && said.contains("ca-certificates"), "{said}");
}
