//! The command line, with a file for each subcommand.

mod call;
mod completions;
mod diff;
mod doctor;
mod export;
mod generate;
mod normalize;
mod pull;
mod sandbox;

use clap::{CommandFactory, Parser, Subcommand};

use crate::{failure::Result, portal::Portal};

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
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten, next_help_heading = "Portal")]
    portal: Portal,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Generate),
    Pull(pull::Pull),
    Diff(diff::Diff),
    Doctor(doctor::Doctor),
    Normalize(normalize::Normalize),
    Call(call::Call),
    Export(export::Export),
    Sandbox(sandbox::Sandbox),
    Completions(completions::Completions),
}

impl Cli {
    pub async fn run(self) -> Result {
        let portal = &self.portal;
        match self.command {
            Command::Generate(command) => command.run(portal).await,
            Command::Pull(command) => command.run(portal).await,
            Command::Diff(command) => command.run(),
            Command::Doctor(command) => command.run(portal).await,
            Command::Normalize(command) => command.run(portal).await,
            Command::Call(command) => command.run(portal).await,
            Command::Export(command) => command.run(portal).await,
            Command::Sandbox(command) => command.run().await,
            Command::Completions(command) => command.run(Self::command()),
        }
    }
}
