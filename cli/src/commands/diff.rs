use std::path::PathBuf;

use clap::Args;

use crate::{
    diff,
    drift::Saved,
    failure::Result,
    input::Shape,
    terminal::{self, Format},
};

const EXAMPLES: &str = "Examples:
  b24gen diff old.json portal.json
  git show HEAD:portal.json | b24gen diff - portal.json --only 'crm.*' --format json

The exit code is 1 if a change would break code that was written for OLD.";

/// Lists what differs between the clients of two snapshots or documents
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Diff {
    /// The earlier file; - is stdin
    old: PathBuf,

    /// The later file; - is stdin
    new: PathBuf,

    #[command(flatten)]
    shape: Shape,

    /// How to print the changes
    #[arg(long, default_value = "text")]
    format: Format,
}

impl Diff {
    pub fn run(self) -> Result {
        let old = Saved::read(&self.old)?.model(&self.shape)?;
        let new = Saved::read(&self.new)?.model(&self.shape)?;
        let diff = diff::Diff::between(&old, &new);
        terminal::print_report(self.format, &diff.lines(), &diff.to_json())?;
        diff.verdict()
    }
}
