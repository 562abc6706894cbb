//! The subcommands, a file each.

mod call;
mod completions;
mod normalize;
mod pull;

use clap::Subcommand;

use crate::{failure::Result, portal::Portal};

#[derive(Subcommand)]
pub enum Command {
    Pull(pull::Pull),
    Normalize(normalize::Normalize),
    Call(call::Call),
    Completions(completions::Completions),
}

impl Command {
    pub async fn run(self, portal: &Portal) -> Result {
        match self {
            Self::Pull(command) => command.run(portal).await,
            Self::Normalize(command) => command.run(portal).await,
            Self::Call(command) => command.run(portal).await,
            Self::Completions(command) => command.run(),
        }
    }
}
