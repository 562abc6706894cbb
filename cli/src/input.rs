//! The options that say what to generate from.

use std::path::PathBuf;

use b24_codegen::document::Sources;
use clap::Args;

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
    pub async fn sources(&self, portal: &Portal) -> Result<Sources> {
        let overlays =
            self.overlay.iter().map(|path| Ok((path.display().to_string(), files::read(path)?)));
        let overlays = overlays.collect::<Result<_>>()?;
        let portal = match &self.spec {
            Some(path) => Some(files::read(path)?),
            None if self.live => {
                Some(snapshot::to_value(snapshot::fetch(&portal.client()?).await?))
            }
            None => None,
        };
        Ok(Sources { portal, classic: self.classic, overlays, modules: None })
    }
}
