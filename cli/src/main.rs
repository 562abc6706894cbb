//! The `b24gen` command. Data goes to stdout and everything else to stderr.

// It runs in the build script, where tests cannot.
#[cfg(test)]
mod checkout;
mod commands;
mod diff;
mod doctor;
mod drift;
mod failure;
mod files;
mod input;
mod knowledge;
mod portal;
mod reading;
mod runtime_source;
mod snapshot;
mod survey;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::{commands::Command, failure::Failure, portal::Portal};

const EXAMPLES: &str = "\
Examples:
  export B24_WEBHOOK_URL=https://acme.bitrix24.com/rest/1/SECRET/
  b24gen pull --out portal.json
  b24gen generate --spec portal.json --out portal-api
  b24gen call tasks.task.get '{\"id\": 42}'

The exit code is 0 on success, 1 on failure and 2 on bad usage.";

/// Generates typed Rust clients for Bitrix24 portals, and talks to a portal. Unofficial.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten, next_help_heading = "Portal")]
    portal: Portal,
}

fn main() -> ExitCode {
    match Cli::try_parse().map_err(Failure::Arguments).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(cli: Cli) -> Result<(), Failure> {
    terminal::show_runtime_warnings();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(cli.command.run(&cli.portal))
}
