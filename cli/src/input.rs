//! The options that say what to generate from.

use std::path::PathBuf;

use b24_codegen::{Config, document::Sources};
use clap::Args;
use serde_json::Value;

use crate::{failure::Result, files, portal::Portal, snapshot};

#[derive(Args)]
pub struct Input {
    /// A portal's OpenAPI document or a snapshot, as JSON or YAML; - is stdin [default: the bundled specs]
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,

    /// Ask the portal itself
    #[arg(long, conflicts_with = "spec")]
    live: bool,

    /// Add the classic API's methods to the portal's
    #[arg(long)]
    classic: bool,

    /// Mend the document with an OpenAPI Overlay 1.0 file; may be repeated
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,
}

impl Input {
    pub async fn config(&self, portal: &Portal) -> Result<Config> {
        let config = match &self.spec {
            // The generator reads a file itself, and so need not keep a copy of it.
            Some(path) if !files::is_standard_stream(path) => Config::new(path),
            spec => {
                let origin = if spec.is_some() { "stdin" } else { "the portal" };
                let document = self.document(portal).await?;
                document
                    .map_or_else(Config::bundled, |document| Config::from_value(document, origin))
            }
        };
        Ok(self.overlay.iter().fold(config.classic(self.classic), Config::overlay))
    }

    pub async fn sources(&self, portal: &Portal) -> Result<Sources> {
        let overlays =
            self.overlay.iter().map(|path| Ok((path.display().to_string(), files::read(path)?)));
        let overlays = overlays.collect::<Result<_>>()?;
        Ok(Sources {
            portal: self.document(portal).await?,
            classic: self.classic,
            overlays,
            modules: None,
        })
    }

    async fn document(&self, portal: &Portal) -> Result<Option<Value>> {
        Ok(match &self.spec {
            Some(path) => Some(files::read(path)?),
            None if self.live => {
                Some(snapshot::to_value(snapshot::fetch(&portal.client()?).await?))
            }
            None => None,
        })
    }
}
