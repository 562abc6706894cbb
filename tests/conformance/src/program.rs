//! Writes a crate that sends every case through the generated client, builds it once, and collects its reports.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use b24_codegen::{
    Config,
    model::{Model, Output, Type},
};
use serde_json::Value;

use crate::{Failure, exchange::Case, request_code, value_code::Code};

/// For each case, what the probe printed, or why it could not be built.
pub fn run(
    config: Config,
    model: &Model,
    cases: &[Case<'_>],
) -> Result<Vec<Result<Value, String>>, Failure> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .ok_or("the runner has left the workspace")?;
    let target =
        std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| root.join("target"), PathBuf::from);
    let folder = target.join("conformance");
    fs::create_dir_all(folder.join("src"))?;
    let turn = fs::File::create(folder.join("lock"))?;
    turn.lock()?;
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::write(folder.join("Cargo.toml"), manifest(root))?;
    fs::write(folder.join("src/probe.rs"), include_str!("probe.rs"))?;
    fs::write(folder.join("src/leftovers.rs"), leftovers(model))?;
    config.to_file(folder.join("src/client.rs"))?.write()?;

    let mut statements: Vec<Code> =
        cases.iter().enumerate().map(|(number, case)| statement(model, number, case)).collect();
    let printed = loop {
        fs::write(folder.join("src/main.rs"), main(&statements))?;
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        let run =
            cargo.args(["run", "--quiet", "--message-format=short", "--target-dir"]).arg(&target);
        let run = run.current_dir(&folder).output()?;
        let complaints = String::from_utf8_lossy(&run.stderr);
        if run.status.success() {
            break run.stdout;
        }
        if !mark_failed(&complaints, &mut statements) {
            return Err(format!("the generated program failed:\n{complaints}").into());
        }
    };
    let mut reports: Vec<_> =
        statements.into_iter().map(|statement| statement.map(|_| Value::Null)).collect();
    for report in serde_json::Deserializer::from_slice(&printed).into_iter::<Value>() {
        let report = report?;
        let number = usize::try_from(report["number"].as_u64().ok_or("a report has no number")?)?;
        reports[number] = Ok(report);
    }
    Ok(reports)
}

fn manifest(root: &Path) -> String {
    let runtime = Value::from(root.join("runtime").to_string_lossy());
    format!(
        "[package]\nname = \"conformance-probe\"\nedition = \"2024\"\n\n\
         [dependencies]\nb24 = {{ path = {runtime} }}\ntokio = \"1\"\n\n\
         [profile.dev]\ndebug = false\n\n[workspace]\n"
    )
}

/// Each case is a function on the line of its own number, so that a compiler's error names the case.
fn main(statements: &[Code]) -> String {
    let mut source = String::new();
    for (number, statement) in statements.iter().enumerate() {
        let allow = if number == 0 { "#![allow(unused)] " } else { "" };
        source += &format!(
            "{allow}fn case_{number}() {{ {} }}\n",
            statement.as_deref().unwrap_or_default()
        );
    }
    let calls: String = (0..statements.len()).map(|number| format!("case_{number}();\n")).collect();
    source
        + "mod client;\nmod leftovers;\nmod probe;\nuse b24::{jiff, serde_json};\nuse probe::*;\nfn main() {\n"
        + &calls
        + "}\n"
}

/// Fails the cases that rustc or a panic points at, and tells whether there were any.
fn mark_failed(complaints: &str, statements: &mut [Code]) -> bool {
    let mut any = false;
    for line in
        complaints.lines().filter(|line| line.contains("error") || line.contains("panicked"))
    {
        let place = line.split_once("main.rs:").and_then(|(_, rest)| rest.split_once(':'));
        let Some((number, problem)) = place else { continue };
        let statement = number
            .parse::<usize>()
            .ok()
            .and_then(|number| statements.get_mut(number.checked_sub(1)?));
        if let Some(statement @ Ok(_)) = statement {
            *statement = Err(format!("request does not compile: {problem}"));
            any = true;
        }
    }
    any
}

fn statement(model: &Model, number: usize, case: &Case<'_>) -> Code {
    let request = request_code::request(model, case).map_err(|fault| format!("request{fault}"))?;
    let reply =
        case.exchange.reply.as_ref().map_or(r#"{"result":null}"#.to_owned(), Value::to_string);
    let api = if case.exchange.classic { "V2" } else { "V3" };
    let look = |place: &str, ty: &Type| {
        if has_keys(ty) { format!("output{place}.leftovers(found);") } else { String::new() }
    };
    let looks = match &case.request.output {
        Output::Value { ty, .. } => look("", ty),
        Output::Page { row, meta } => {
            look(".items", row)
                + &meta.map_or(String::new(), |meta| look(".meta", &Type::Record(meta)))
        }
        Output::Nothing | Output::Aggregates(_) => String::new(),
    };
    let method = &case.exchange.method;
    Ok(format!(
        "Probe {{ number: {number}, api: b24::Api::{api}, method: {method:?}, reply: {reply:?} }}\
         .send({request}, |output, found| {{ {looks} }});"
    ))
}

fn has_keys(ty: &Type) -> bool {
    matches!(ty.element(), Type::Record(_) | Type::File)
}

fn leftovers(model: &Model) -> String {
    let mut source = "use crate::{client, probe::Leftovers};\n".to_owned();
    for record in &model.records {
        let nested = record.fields.iter().filter(|field| field.is_read() && has_keys(&field.ty));
        let nested: String =
            nested.map(|field| format!("self.{}.leftovers(found);", field.name)).collect();
        source += &format!(
            "impl Leftovers for client::{path} {{ #[inline] fn leftovers(&self, found: &mut Vec<String>) {{ \
             for key in self.unknown().keys() {{ found.push([\"{name}\", key].join(\".\")); }} {nested} }} }}\n",
            path = record.path,
            name = record.path.name,
        );
    }
    source
}
