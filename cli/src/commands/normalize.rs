use std::path::PathBuf;

use b24_codegen::document;
use clap::Args;

use crate::{failure::Result, files, input::Input, portal::Portal, terminal};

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
        let built = document::build(self.input.sources(portal).await?)?;
        built.warnings.iter().for_each(terminal::warn);
        files::write_json(&self.out, &document::normalize(built.openapi))
    }
}
