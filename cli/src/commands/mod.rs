//! The subcommands, a file each.

mod call;
mod completions;
mod diff;
mod doctor;
mod export;
mod generate;
mod normalize;
mod pull;
mod sandbox;

use clap::Subcommand;

use crate::{failure::Result, portal::Portal};

#[derive(Subcommand)]
pub enum Command {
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

impl Command {
    pub async fn run(self, portal: &Portal) -> Result {
        match self {
            Self::Generate(command) => command.run(portal).await,
            Self::Pull(command) => command.run(portal).await,
            Self::Diff(command) => command.run(),
            Self::Doctor(command) => command.run(portal).await,
            Self::Normalize(command) => command.run(portal).await,
            Self::Call(command) => command.run(portal).await,
            Self::Export(command) => command.run(portal).await,
            Self::Sandbox(command) => command.run().await,
            Self::Completions(command) => command.run(),
        }
    }
}
