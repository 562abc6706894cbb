use std::path::PathBuf;

use b24_codegen::{Warning, document};
use clap::Args;

use crate::{
    failure::{Failure, Result},
    files,
    input::Input,
    portal::Portal,
    terminal,
};

const EXAMPLES: &str = "Examples:
  b24gen normalize --spec portal.json --out openapi.json
  b24gen normalize --live --overlay fixes.yaml --out -";

/// Writes the corrected document as valid OpenAPI 3.0, for other tools
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Normalize {
    #[command(flatten)]
    input: Input,

    /// Where to write the JSON; - is stdout
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
}

impl Normalize {
    pub async fn run(self, portal: &Portal) -> Result {
        let replaced = self.out.is_file().then(|| document::read_file(&self.out));
        if matches!(replaced, Some(Ok(file)) if file.get("b24Snapshot").is_some()) {
            return Err(Failure::new(format!(
                "{} is a snapshot, whose pinned names would be lost; give --out another file",
                self.out.display()
            )));
        }
        let built = document::build(self.input.sources(portal).await?)?;
        terminal::warn_folded(&built.warnings, Warning::place);
        files::write_json(&self.out, &document::normalize(built.openapi)?)
    }
}
