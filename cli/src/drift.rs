//! How a portal has moved away from a saved snapshot.

use std::path::Path;

use b24::Client;
use b24_codegen::{Config, document::Snapshot, model::Model};
use serde_json::Value;

use crate::{
    diff::Diff,
    failure::{Failure, Result},
    files,
    input::Shape,
    metadata::reader::{Gap, Reader},
    snapshot,
};

/// A snapshot or a bare document, as it was read from a file.
pub struct Saved {
    origin: String,
    value: Value,
}

pub struct Drift {
    pub diff: Diff,
    /// What could not be compared.
    pub unchecked: Vec<Gap>,
}

impl Saved {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { origin: path.display().to_string(), value: files::read(path)? })
    }

    /// The snapshot, with its pins checked.
    pub fn snapshot(&self) -> Result<Snapshot> {
        let blame = |error| Failure::new(format_args!("{}: {error}", self.origin));
        let snapshot = Snapshot::from_value(self.value.clone()).map_err(blame)?;
        b24_codegen::document::crm::Crm::from_snapshot(&snapshot).map_err(blame)?;
        Ok(snapshot)
    }

    pub fn model(&self, shape: &Shape) -> Result<Model> {
        Ok(shape.apply(Config::from_value(self.value.clone(), &self.origin)).model()?)
    }

    /// Compares `model`, which is this file's, with what the portal would give now.
    pub async fn drift(&self, model: &Model, client: &Client, shape: &Shape) -> Result<Drift> {
        let (live, mut unchecked) = if self.value.get("b24Snapshot").is_some() {
            let pulled = snapshot::fetch(client, &self.snapshot()?).await?;
            (pulled.snapshot, pulled.gaps)
        } else {
            // All that a snapshot adds to a bare document would look like a change.
            let document = snapshot::document(&Reader::new(client)).await?;
            (Snapshot { document, ..Snapshot::default() }, Vec::new())
        };
        unchecked.retain(|gap| gap.kept);
        let live = shape.apply(Config::from_value(live.into_value(), "the portal")).model()?;
        Ok(Drift { diff: Diff::between(model, &live), unchecked })
    }
}
