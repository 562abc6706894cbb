use std::path::PathBuf;

use b24_codegen::{Output, Warning};
use clap::Args;

use crate::{
    failure::{Failure, Result},
    files,
    input::Input,
    portal::Portal,
    runtime_source::Runtime,
    terminal,
};

const EXAMPLES: &str = "Examples:
  b24gen generate --live --out portal-api
  b24gen generate --spec portal.json --classic --overlay fixes.yaml --out portal-api
  b24gen generate --only 'tasks.*' --only 'crm.deal.*' --out src/portal.rs
  b24gen generate --spec portal.json --out portal-api --check";

/// Writes a typed client, as a crate or as one file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    #[command(flatten)]
    input: Input,

    /// One file if it ends in .rs, otherwise a crate named after the folder
    #[arg(long, short, value_name = "PATH")]
    out: PathBuf,

    /// Keep only the methods whose names match; may be repeated
    #[arg(long, value_name = "GLOB", value_delimiter = ',')]
    only: Vec<String>,

    /// Write nothing, and exit with 1 if the output is stale
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    runtime: Runtime,
}

impl Generate {
    pub async fn run(self, portal: &Portal) -> Result {
        if files::is_standard_stream(&self.out) {
            return Err(Failure::usage("--out needs a folder, or a file that ends in .rs"));
        }
        let config = self.input.config(portal).await?.only(&self.only);
        let output = if self.out.extension().is_some_and(|extension| extension == "rs") {
            config.to_file(&self.out)?
        } else {
            config.to_crate(&self.out, &self.runtime.source()?)?
        };
        terminal::warn_folded(output.warnings(), Warning::place);
        if self.check { check(&output) } else { self.write(&output) }
    }

    fn write(&self, output: &Output) -> Result {
        let out = self.out.display();
        match output.write()?.len() {
            0 => terminal::note(format_args!("{out} is up to date")),
            1 => terminal::note(format_args!("generated {out}: 1 file changed")),
            changed => terminal::note(format_args!("generated {out}: {changed} files changed")),
        }
        Ok(())
    }
}

fn check(output: &Output) -> Result {
    let stale = output.stale()?;
    for path in &stale {
        terminal::note(format_args!("stale: {}", path.display()));
    }
    if stale.is_empty() {
        Ok(())
    } else {
        Err(Failure::new("the output is stale; run this command without --check"))
    }
}
