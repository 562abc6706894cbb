//! `b24gen export`. Rows are first written as JSON Lines whatever the format, since the last row may bring a new column.

mod lines;
mod progress;
mod spool;
mod table;

use std::{
    io::{self, BufReader, IsTerminal, Seek, Write},
    path::{Path, PathBuf},
};

use b24::{Checkpoint, Effect, Rows};
use clap::{Args, ValueEnum};

use self::{progress::Progress, spool::Spool, table::Table};
use crate::{
    call_args::CallArgs,
    failure::{Failure, Result},
    files,
    portal::Portal,
    terminal,
};

const EXAMPLES: &str = r#"Examples:
  b24gen export tasks.task.list '{"select": ["id", "title"]}' > tasks.jsonl
  b24gen export crm.deal.list '{"select": ["id", "title", "assignedBy.lastName"]}' --format csv --out deals.csv
  b24gen export crm.deal.list '{"select": ["*", "UF_*"]}' --api v2 --out deals.jsonl --resume"#;

/// Prints every row of a list
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    #[command(flatten)]
    call_args: CallArgs,

    /// How to write the rows [default: csv if FILE ends in .csv, otherwise jsonl]
    #[arg(long)]
    format: Option<Format>,

    /// Write to this file, which appears only once it is complete
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Go on with an interrupted export to the same file, if there is one
    #[arg(long, requires = "out")]
    resume: bool,

    /// Stop after this many rows
    #[arg(long, value_name = "ROWS")]
    limit: Option<u64>,

    /// What separates CSV cells. Excel expects a semicolon wherever the decimal mark is a comma
    #[arg(long, default_value = "comma")]
    delimiter: Delimiter,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// One JSON value on each line
    Jsonl,
    /// A table for spreadsheets
    Csv,
}

#[derive(Clone, Copy, ValueEnum)]
#[repr(u8)]
enum Delimiter {
    Comma = b',',
    Semicolon = b';',
    Tab = b'\t',
}

impl Export {
    pub async fn run(self, portal: &Portal) -> Result {
        let out = self.out.as_deref().filter(|path| !files::is_standard_stream(path));
        if self.resume && out.is_none() {
            return Err(Failure::usage("--resume needs a file; pass --out FILE"));
        }
        let (client, mut call) = self.call_args.call(portal)?;
        // An unknown method counts as a write, whose first request would not be retried.
        let method = self.call_args.method.to_ascii_lowercase();
        if method.ends_with(".list") || method.ends_with(".getlist") {
            call = call.effect(Effect::Read);
        }
        let rows = client.stream(call).raw();
        match out {
            Some(path) => self.save(rows, path, client.portal()).await,
            None => self.print(rows).await,
        }
    }

    fn table(&self) -> Option<Table> {
        let extension = self.out.as_deref().and_then(Path::extension);
        let is_csv = match self.format {
            Some(format) => matches!(format, Format::Csv),
            None => extension.is_some_and(|extension| extension.eq_ignore_ascii_case("csv")),
        };
        is_csv.then_some(Table { delimiter: self.delimiter as u8, is_for_terminal: false })
    }

    async fn print(&self, rows: Rows<String>) -> Result {
        let is_for_terminal = io::stdout().is_terminal();
        let Some(table) = self.table() else {
            let progress = Progress::new(!is_for_terminal);
            return self.drain(rows, progress, |lines, _| terminal::print(lines)).await.map(drop);
        };
        let unwritable =
            |error| Failure::new(format_args!("cannot write a temporary file: {error}"));
        let mut spool = tempfile::tempfile().map_err(unwritable)?;
        let keep = |lines: &str, _| spool.write_all(lines.as_bytes()).map_err(unwritable);
        self.drain(rows, Progress::new(true), keep).await?;
        spool.rewind()?;
        let table = Table { is_for_terminal, ..table };
        table.write(BufReader::new(spool), |bytes| terminal::print(bytes))
    }

    async fn save(&self, mut rows: Rows<String>, path: &Path, portal: String) -> Result {
        let mut spool = Spool::open(path, portal)?;
        let saved = if self.resume { spool.saved()? } else { None };
        if let Some(state) = &saved {
            rows =
                rows.resume(&state.checkpoint).map_err(|_| spool.belongs_elsewhere("request"))?;
            terminal::note(format_args!("going on after {} rows", state.checkpoint.rows()));
        }
        spool.start(saved.as_ref())?;
        let keep = |lines: &str, checkpoint| spool.append(lines, checkpoint);
        let count = match self.drain(rows, Progress::new(true), keep).await {
            Ok(count) => count,
            Err(failure) => {
                spool.abandon();
                return Err(failure);
            }
        };
        spool.finish(self.table())?;
        terminal::note(format_args!("wrote {count} rows to {}", path.display()));
        Ok(())
    }

    /// Hands the rows of each request to `keep`, as lines and with the place after them. Returns their number.
    async fn drain(
        &self,
        mut rows: Rows<String>,
        progress: Progress,
        mut keep: impl FnMut(&str, Checkpoint) -> Result,
    ) -> Result<u64> {
        let mut count = rows.checkpoint().rows();
        if let Some(limit) = self.limit {
            rows = rows.take(usize::try_from(limit.saturating_sub(count)).unwrap_or(usize::MAX));
        }
        while let Some(page) = rows.next_page().await? {
            count += page.len() as u64;
            keep(&lines::join(page), rows.checkpoint())?;
            progress.show(count, rows.estimate());
        }
        Ok(count)
    }
}
