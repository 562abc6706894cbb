//! The files of an export in progress: `FILE.part` holds the rows so far, and `FILE.state` says how many of its bytes count.
//!
//! Rows reach the disk before the state that covers them, and the state is replaced at one stroke. So whenever the process
//! dies, cutting the rows back to the state gives a prefix of the list, with the checkpoint that follows it.

use std::{
    fs::{self, File, TryLockError},
    io::{self, BufReader, Seek, Write},
    path::{Path, PathBuf},
};

use b24::Checkpoint;
use b24_fs::{Access, Draft};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::table::Table;
use crate::{
    failure::{Failure, Result},
    terminal,
};

const VERSION: u64 = 1;
const START_AGAIN: &str = "leave out --resume to start again";

#[derive(Deserialize, Serialize)]
pub struct State {
    version: u64,
    portal: String,
    bytes: u64,
    pub checkpoint: Checkpoint,
}

pub struct Spool {
    out: PathBuf,
    portal: String,
    /// Locked, so that two exports to one file cannot mix.
    rows: File,
    bytes: u64,
}

fn beside(out: &Path, ending: &str) -> PathBuf {
    out.with_added_extension(ending)
}

fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> Failure + use<> {
    let action = format!("cannot {verb} {}", path.display());
    move |error| Failure::new(format_args!("{action}: {error}"))
}

impl Spool {
    pub fn open(out: &Path, portal: String) -> Result<Self> {
        let (out, existing) = b24_fs::resolve(out)
            .map_err(|_| Failure::usage(format_args!("{} is not a regular file", out.display())))?;
        let part = beside(&out, "part");
        let unwritable = cannot("write", &part);
        out.parent().map_or(Ok(()), fs::create_dir_all).map_err(&unwritable)?;
        let rows = File::options().read(true).write(true).create(true).truncate(false).open(&part);
        let rows = rows.map_err(&unwritable)?;
        // Some file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = rows.try_lock() {
            return Err(Failure::new(format_args!("another export is writing {}", out.display())));
        }
        if let Some(existing) = existing.filter(|existing| !existing.permissions().readonly()) {
            b24_fs::copy_access(&existing, &rows).map_err(unwritable)?;
        }
        Ok(Self { out, portal, rows, bytes: 0 })
    }

    /// The state of an interrupted export, if there is one.
    pub fn saved(&self) -> Result<Option<State>> {
        let path = beside(&self.out, "state");
        let text = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read.map_err(cannot("read", &path))?,
        };
        let unusable = |why: &dyn std::fmt::Display| {
            Failure::new(format_args!(
                "cannot resume from {}: {why}; {START_AGAIN}",
                path.display()
            ))
        };
        let state: Value = serde_json::from_slice(&text).map_err(|error| unusable(&error))?;
        if state["version"] != VERSION {
            return Err(unusable(&format_args!("this release reads only version {VERSION}")));
        }
        let state = State::deserialize(state).map_err(|error| unusable(&error))?;
        if state.portal != self.portal {
            return Err(self.belongs_elsewhere("portal"));
        }
        if self.rows.metadata()?.len() < state.bytes {
            return Err(unusable(&"the file with the rows so far is missing or cut short"));
        }
        Ok(Some(state))
    }

    pub fn belongs_elsewhere(&self, what: &str) -> Failure {
        let out = self.out.display();
        Failure::new(format_args!(
            "the unfinished export to {out} is of another {what}; {START_AGAIN}"
        ))
    }

    /// Drops whatever `saved` does not cover.
    pub fn start(&mut self, saved: Option<&State>) -> Result {
        match saved {
            Some(state) => self.bytes = state.bytes,
            None => self.forget()?,
        }
        let cut = self.rows.set_len(self.bytes).and_then(|()| self.rows.seek(io::SeekFrom::End(0)));
        cut.map(drop).map_err(cannot("write", &beside(&self.out, "part")))
    }

    pub fn append(&mut self, lines: &str, checkpoint: Checkpoint) -> Result {
        let written = self.rows.write_all(lines.as_bytes()).and_then(|()| self.rows.sync_data());
        written.map_err(cannot("write", &beside(&self.out, "part")))?;
        self.bytes += lines.len() as u64;
        let state =
            State { version: VERSION, portal: self.portal.clone(), bytes: self.bytes, checkpoint };
        Ok(b24_codegen::write_atomically(
            &beside(&self.out, "state"),
            &serde_json::to_vec(&state)?,
        )?)
    }

    fn forget(&self) -> Result {
        let path = beside(&self.out, "state");
        match fs::remove_file(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(cannot("remove", &path)(error))
            }
            _ => Ok(()),
        }
    }

    /// Keeps the rows so far for `--resume`, if there are any.
    pub fn abandon(self) {
        let part = beside(&self.out, "part");
        if self.bytes == 0 {
            // The failure that led here is the one to report.
            _ = fs::remove_file(part);
        } else {
            let part = part.display();
            terminal::note(format_args!("the rows so far are in {part}; pass --resume to go on"));
        }
    }

    /// Puts the complete file in its place, as `table` or as it is.
    pub fn finish(mut self, table: Option<Table>) -> Result {
        let part = beside(&self.out, "part");
        let Some(table) = table else {
            self.forget()?;
            return b24_fs::rename_durably(&part, &self.out).map_err(cannot("write", &self.out));
        };
        let unwritable = cannot("write", &self.out);
        let mut draft = Draft::create(&self.out, Access::Default).map_err(&unwritable)?;
        self.rows.rewind()?;
        table.write(BufReader::new(&self.rows), |bytes| {
            draft.write_all(bytes).map_err(&unwritable)
        })?;
        draft.commit().map_err(unwritable)?;
        self.forget()?;
        fs::remove_file(&part).map_err(cannot("remove", &part))
    }
}
