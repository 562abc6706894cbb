use std::path::PathBuf;

use clap::Args;

use crate::{failure::Result, files, portal::Portal, snapshot, terminal};

const EXAMPLES: &str = "Examples:
  b24gen pull --out portal.json
  b24gen pull --out portal.json --root-certificate company-ca.pem";

/// Saves a snapshot of the portal's API, to generate from and to commit
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Pull {
    /// Where to save the snapshot; - is stdout
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
}

impl Pull {
    pub async fn run(self, portal: &Portal) -> Result {
        let snapshot = snapshot::fetch(&portal.client()?).await?;
        let methods = snapshot.document.as_ref().and_then(|document| document["paths"].as_object());
        let summary = format!(
            "{} methods, and field details for {} of {} entities",
            methods.map_or(0, serde_json::Map::len),
            snapshot.fields.len(),
            snapshot.described_prefixes().len(),
        );
        files::write_json(&self.out, &format!("{:#}\n", snapshot::to_value(snapshot)))?;
        terminal::note(format_args!("saved {summary}"));
        Ok(())
    }
}
