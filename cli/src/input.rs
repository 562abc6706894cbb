//! The options that say what to generate from.

use std::path::PathBuf;

use b24_codegen::{
    Config,
    document::{Snapshot, Sources, crm::Crm},
};
use clap::Args;
use serde_json::Value;

use crate::{failure::Result, files, portal::Portal, snapshot, terminal};

#[derive(Args)]
pub struct Input {
    /// A portal's OpenAPI document or a snapshot, as JSON or YAML; - is stdin [default: the bundled specs]
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,

    /// Ask the portal itself
    #[arg(long, conflicts_with = "spec")]
    live: bool,

    #[command(flatten)]
    additions: Additions,
}

#[derive(Args, Default, PartialEq)]
pub struct Additions {
    /// Add the classic API's methods to the portal's
    #[arg(long)]
    classic: bool,

    /// Mend the document with an OpenAPI Overlay 1.0 file; may be repeated
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,
}

impl Additions {
    fn apply(&self, config: Config) -> Config {
        self.overlay.iter().fold(config.classic(self.classic), Config::overlay)
    }
}

// The options of `generate` that decide what a client holds, for commands that must picture that client.
#[derive(Args, Default, PartialEq)]
pub struct Shape {
    /// Look only at the methods whose names match, as `generate` does; may be repeated
    #[arg(long, value_name = "GLOB", value_delimiter = ',')]
    only: Vec<String>,

    #[command(flatten)]
    additions: Additions,
}

impl Shape {
    pub fn apply(&self, config: Config) -> Config {
        self.additions.apply(config).only(&self.only)
    }

    pub fn is_classic(&self) -> bool {
        self.additions.classic
    }

    pub fn is_narrowed(&self) -> bool {
        !self.only.is_empty()
    }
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
        Ok(self.additions.apply(config))
    }

    pub async fn sources(&self, portal: &Portal) -> Result<Sources> {
        let overlays = self
            .additions
            .overlay
            .iter()
            .map(|path| Ok((path.display().to_string(), files::read(path)?)));
        let overlays = overlays.collect::<Result<_>>()?;
        Ok(Sources {
            portal: self.document(portal).await?,
            classic: self.additions.classic,
            overlays,
            modules: None,
        })
    }

    async fn document(&self, portal: &Portal) -> Result<Option<Value>> {
        Ok(match &self.spec {
            Some(path) => Some(files::read(path)?),
            None if self.live => Some(live(portal).await?),
            None => None,
        })
    }
}

async fn live(portal: &Portal) -> Result<Value> {
    let pulled = snapshot::fetch(&portal.client()?, &Snapshot::default()).await?;
    pulled.warn();
    if Crm::from_snapshot(&pulled.snapshot)?.is_some_and(|crm| !crm.names.is_empty()) {
        terminal::warn(
            "--live pins no names, so a changed label renames its field or stage; \
             to pin them, save a snapshot with `b24gen pull` and pass it to --spec",
        );
    }
    Ok(pulled.snapshot.into_value())
}
