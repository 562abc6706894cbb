//! The command as users run it, against the sandbox.

mod call;
mod doctor;
mod drift;
mod export;
mod generate;
mod pull;
mod usage;

use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use b24_sandbox::Sandbox;
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder to run the command in, and the portal that its environment names.
struct Shell {
    folder: TempDir,
    webhook: Option<String>,
}

struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Shell {
    fn new() -> Self {
        Self { folder: TempDir::new().unwrap(), webhook: None }
    }

    fn on(portal: &Sandbox) -> Self {
        Self { webhook: Some(portal.webhook_url()), ..Self::new() }
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_b24gen"));
        command.args(arguments).current_dir(self.folder.path());
        command
            .env_remove("B24_WEBHOOK_URL")
            .env_remove("B24_ROOT_CERTIFICATE")
            .env_remove("B24_CLIENT_CERTIFICATE")
            .env_remove("B24_PLAN")
            .env_remove("B24_WARNINGS");
        command.envs(self.webhook.iter().map(|url| ("B24_WEBHOOK_URL", url)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        self.pipe(b"", arguments)
    }

    fn pipe(&self, input: &[u8], arguments: &[&str]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }
}

impl Outcome {
    #[track_caller]
    fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn fails(self, code: i32, cause: &str) -> Self {
        assert_eq!((self.code, self.stdout.as_str()), (Some(code), ""), "{}", self.stderr);
        assert!(self.stderr.contains(cause), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.succeeds().stdout).unwrap()
    }
}

/// A portal's document with one entity, in the portal's dialect.
fn acme_document() -> Value {
    let method = |params: Value, row: &str| {
        let content = |properties| json!({ "content": { "application/json": { "schema": { "properties": properties } } } });
        let rows =
            json!({ "type": "array", "items": { "$ref": format!("#/components/schemas/{row}") } });
        json!({ "post": { "requestBody": content(params), "responses": { "200": content(json!({ "result": rows })) } } })
    };
    json!({
        "openapi": "3.0.0",
        "paths": {
            "/acme.part.list": method(json!({ "filter": { "type": "array" } }), "bitrix.acme.partdto"),
            "/acme.part.field.list": method(json!([]), "bitrix.rest.dtofielddto"),
        },
        "components": { "schemas": {
            "bitrix.acme.partdto": { "properties": { "id": { "type": "integer" }, "serial": { "type": "string" } } },
            "bitrix.rest.dtofielddto": { "properties": { "name": { "type": "string" }, "filterable": { "type": "boolean" } } },
        }},
    })
}
