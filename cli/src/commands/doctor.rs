use std::path::PathBuf;

use clap::Args;

use crate::{
    doctor::{self, Subject},
    failure::{Failure, Result},
    input::Shape,
    portal::Portal,
    terminal::{self, Format},
};

const EXAMPLES: &str = "Examples:
  b24gen doctor
  b24gen doctor --spec portal.json --only 'crm.*,tasks.task.*' --checks checks.yaml --format json

It only reads. The exit code is 1 if a required item fails.";

/// Checks that the portal, the credential and a generated client fit together
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Doctor {
    /// The snapshot or document that the client is generated from [default: the bundled specs]
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,

    #[command(flatten)]
    shape: Shape,

    /// Also run your own checks from this YAML or JSON file; may be repeated
    #[arg(long, value_name = "FILE")]
    checks: Vec<PathBuf>,

    /// How to print the checklist
    #[arg(long, default_value = "text")]
    format: Format,
}

impl Doctor {
    pub async fn run(self, portal: &Portal) -> Result {
        let client = portal.client()?;
        let subject = Subject::load(self.spec.as_deref(), self.shape, &self.checks)?;
        let report = doctor::examine(&client, &subject).await;
        terminal::print_report(self.format, &report.lines(), &report.to_json())?;
        if report.is_sound() { Ok(()) } else { Err(Failure::new("a required check failed")) }
    }
}
