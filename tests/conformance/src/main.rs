//! Generates a client and holds it against documented exchanges. `docs/conformance.md` has the rules.

mod exchange;
mod filter;
mod program;
mod query_code;
mod reply;
mod request;
mod request_code;
mod row_check;
mod same;
mod value_code;

use std::{error::Error, path::PathBuf, process::ExitCode};

use b24_codegen::{Config, model::Model};
use serde_json::Value;

use crate::exchange::{Case, Exchange};

type Failure = Box<dyn Error>;

const USAGE: &str =
    "usage: tests/conformance/run [--spec FILE] [--overlay FILE] EXCHANGES.jsonl...";

/// Lines of `METHOD<TAB>WORDS OF THE FAILURE<TAB>EVIDENCE`.
const MISTAKES: &str = include_str!("../documentation-mistakes.tsv");
/// The same for the examples whose reply has a row that fails the example's own filter.
const CONTRADICTIONS: &str = include_str!("../contradictory-examples.tsv");

#[derive(Default)]
struct Options {
    spec: Option<PathBuf>,
    overlays: Vec<PathBuf>,
    files: Vec<PathBuf>,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = PathBuf>) -> Option<Self> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            match argument.to_str() {
                Some("--spec") => options.spec = Some(arguments.next()?),
                Some("--overlay") => options.overlays.push(arguments.next()?),
                Some(flag) if flag.starts_with('-') => return None,
                _ => options.files.push(argument),
            }
        }
        Some(options).filter(|options| !options.files.is_empty())
    }
}

fn main() -> ExitCode {
    let Some(options) = Options::parse(std::env::args_os().skip(1).map(PathBuf::from)) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    run(&options).unwrap_or_else(|failure| {
        eprintln!("error: {failure}");
        ExitCode::FAILURE
    })
}

fn run(options: &Options) -> Result<ExitCode, Failure> {
    let mut exchanges = Vec::new();
    for file in &options.files {
        exchanges
            .extend(exchange::read(file).map_err(|error| format!("{}: {error}", file.display()))?);
    }
    let config = || {
        let config = options.spec.as_ref().map_or_else(Config::bundled, Config::new);
        options
            .overlays
            .iter()
            .fold(config.classic(exchanges.iter().any(|each| each.classic)), Config::overlay)
    };
    let whole = config().model()?;
    let wanted: Vec<_> =
        cases(&whole, &exchanges).iter().map(|case| case.request.method.clone()).collect();
    let absent = exchanges.len() - wanted.len();
    if wanted.is_empty() {
        println!("{absent} methods are absent from the client\n0 of 0 exchanges conform");
        return Ok(ExitCode::FAILURE);
    }
    let config = config().only(wanted);
    let model = config.model()?;
    let cases = cases(&model, &exchanges);
    let reports = program::run(config, &model, &cases)?;

    let (mut conforming, mut unexplained) = (0, 0);
    for (case, report) in cases.iter().zip(reports) {
        let mut tell = |fault: &str, list, label| {
            let (method, fault) = (&case.exchange.method, fault.replace(char::is_control, " "));
            let evidence = evidence(list, method, &fault);
            match evidence {
                Some(evidence) => println!("{label} {method}: {fault}\n        {evidence}"),
                None => println!("FAIL {method}: {fault}"),
            }
            unexplained += usize::from(evidence.is_none());
            evidence.is_some()
        };
        match report.and_then(|report| judge(&model, case, &report).map(|()| report)) {
            Ok(report) => {
                let alarm = row_check::alarm(&report);
                let is_sound =
                    alarm.is_none_or(|alarm| tell(&alarm, CONTRADICTIONS, "CONTRADICTION"));
                conforming += usize::from(is_sound);
            }
            Err(fault) => _ = tell(&fault, MISTAKES, "MISTAKE"),
        }
    }
    println!("{absent} methods are absent from the client");
    println!("{conforming} of {} exchanges conform", cases.len());
    Ok(if unexplained == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn cases<'a>(model: &'a Model, exchanges: &'a [Exchange]) -> Vec<Case<'a>> {
    exchanges.iter().filter_map(|exchange| Case::find(model, exchange)).collect()
}

fn judge(model: &Model, case: &Case<'_>, report: &Value) -> Result<(), String> {
    let Exchange { request, reply, .. } = case.exchange;
    let error = report["error"].as_str();
    let [sent] = report["sent"].as_array().map_or(&[][..], Vec::as_slice) else {
        return Err(format!("not sent as one request: {}", error.unwrap_or_default()));
    };
    if !case.is_named(sent["method"].as_str().unwrap_or_default()) {
        return Err(format!("sent to {}", sent["method"]));
    }
    if request.is_some() {
        request::compare(case, &sent["body"])
            .and_then(|()| row_check::compare_requests(case, report))
            .map_err(|fault| format!("request: {fault}"))?;
    }
    match (reply, error) {
        (None, _) if request.is_none() => {
            Err("neither a request nor a reply is documented as JSON".to_owned())
        }
        (None, _) => Ok(()),
        (Some(_), Some(error)) => Err(format!("reply: {error}")),
        (Some(reply), None) => {
            reply::compare(model, case.request, reply, report).map_err(|f| format!("reply: {f}"))
        }
    }
}

/// A line of `list` excuses one failure of one method, and no other.
fn evidence(list: &'static str, method: &str, fault: &str) -> Option<&'static str> {
    list.lines().find_map(|line| match line.split('\t').collect::<Vec<_>>()[..] {
        [listed, words, evidence] if listed == method && fault.contains(words) => Some(evidence),
        _ => None,
    })
}
