use std::{fs, path::PathBuf};

use b24_codegen::document::{
    Snapshot,
    crm::{self, Crm},
};
use clap::Args;

use crate::{
    drift::{Drift, Saved},
    failure::{Failure, Result},
    files,
    input::Shape,
    metadata::reader::Gap,
    portal::Portal,
    snapshot,
    terminal::{self, Format},
};

const EXAMPLES: &str = "Examples:
  b24gen pull --out portal.json
  b24gen pull --out portal.json --root-certificate company-ca.pem
  b24gen pull --out portal.json --check --only 'crm.*'";

/// Saves a snapshot of the portal's API and CRM, to generate from and to commit
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Pull {
    /// Where to save the snapshot; - is stdout. An earlier snapshot there keeps its Rust names and the order of arguments
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,

    /// Drop what the earlier snapshot has and this credential cannot read. Its names stay reserved
    #[arg(long, conflicts_with = "check")]
    prune: bool,

    /// Write nothing: list how the portal differs from the file, and exit with 1 if that breaks code
    #[arg(long)]
    check: bool,

    /// How to print the changes [default: text]
    #[arg(long, requires = "check", help_heading = "With --check")]
    format: Option<Format>,

    #[command(flatten, next_help_heading = "With --check")]
    shape: Shape,
}

impl Pull {
    pub async fn run(self, portal: &Portal) -> Result {
        if self.check {
            return self.check(portal).await;
        }
        if self.shape != Shape::default() {
            return Err(Failure::usage(
                "a snapshot is always whole; --only, --classic and --overlay need --check",
            ));
        }
        let client = portal.client()?;
        let earlier = self.earlier()?;
        let pins = self.prune.then(|| pins_of(&earlier)).transpose()?;
        let mut pulled = snapshot::fetch(&client, pins.as_ref().unwrap_or(&earlier)).await?;
        if self.prune {
            pulled.snapshot.keep_order_of(&earlier);
        }
        pulled.warn();
        if pulled.gaps.iter().any(|gap| gap.kept) {
            terminal::note(
                "restore the credential's rights, or pass --prune to drop what it cannot read",
            );
        }
        let summary = summary(&pulled.snapshot)?;
        files::write_json(&self.out, &format!("{:#}\n", pulled.snapshot.into_value()))?;
        terminal::note(format_args!("saved {summary}"));
        Ok(())
    }

    fn earlier(&self) -> Result<Snapshot> {
        let has_content =
            fs::metadata(&self.out).is_ok_and(|file| file.is_file() && file.len() > 0);
        if files::is_standard_stream(&self.out) || !has_content {
            return Ok(Snapshot::default());
        }
        Saved::read(&self.out).and_then(|saved| saved.snapshot()).map_err(|failure| {
            let cure = "it may hold pinned names, so it is left as it is; restore it, or delete it to start anew";
            Failure::new(format_args!("{}\n{cure}", failure.message()))
        })
    }

    async fn check(&self, portal: &Portal) -> Result {
        let client = portal.client()?;
        let saved = Saved::read(&self.out)?;
        let Drift { diff, unchecked } =
            saved.drift(&saved.model(&self.shape)?, &client, &self.shape).await?;
        terminal::warn_folded(&unchecked, Gap::what);
        let mut json = diff.to_json();
        json["unchecked"] = unchecked.iter().map(ToString::to_string).collect();
        terminal::print_report(self.format.unwrap_or(Format::Text), &diff.lines(), &json)?;
        diff.verdict()?;
        if unchecked.is_empty() {
            return Ok(());
        }
        Err(Failure::new(
            "part of the snapshot could not be checked; restore the credential's rights, or pull with --prune",
        ))
    }
}

/// A snapshot that has only the pinned names of `earlier`.
fn pins_of(earlier: &Snapshot) -> Result<Snapshot> {
    let mut pins = Snapshot::default();
    if let Some(crm) = Crm::with_all_names(earlier)? {
        Crm { names: crm.names, ..Crm::default() }.store(&mut pins);
    }
    Ok(pins)
}

fn summary(snapshot: &Snapshot) -> Result<String> {
    let mut summary = format!(
        "{} methods, and field details for {} of {} entities",
        snapshot::paths(snapshot.document.as_ref()).count(),
        snapshot.fields.len(),
        snapshot.described_prefixes().len(),
    );
    if let Some(Crm { types, .. }) = Crm::from_snapshot(snapshot)? {
        summary += &format!(
            "\nCRM: {} custom fields, {} pipelines, {} stages, {} smart processes",
            types.values().map(|it| it.fields.len()).sum::<usize>(),
            types.values().map(|it| it.pipelines.len()).sum::<usize>(),
            types.values().map(|it| it.stages.len()).sum::<usize>(),
            types.keys().filter(|id| crm::is_smart_process(**id)).count(),
        );
    }
    Ok(summary)
}
