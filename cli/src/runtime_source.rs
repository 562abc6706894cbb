//! Where a generated crate takes the runtime from.

use std::path::{Path, PathBuf};

use b24::__b24gen::SOURCE_DIR;
use b24_codegen::RuntimeSource;
use clap::Args;

use crate::failure::{Failure, Result};

/// Set by the build script, when this was built by `cargo install --git`.
const GIT: (Option<&str>, Option<&str>) =
    (option_env!("B24GEN_GIT_URL"), option_env!("B24GEN_GIT_REVISION"));

/// How the folder starts into which Cargo unpacks what comes from crates.io.
const CRATES_IO: &str = "index.crates.io-";

#[derive(Args)]
pub struct Runtime {
    /// Take the b24 runtime from this folder [default: the source that b24gen was built from]
    #[arg(long, value_name = "DIR")]
    runtime_path: Option<PathBuf>,

    /// Take the b24 runtime from this repository; URL#REVISION pins a commit
    #[arg(long, value_name = "URL", conflicts_with = "runtime_path")]
    runtime_git: Option<String>,
}

impl Runtime {
    pub fn source(&self) -> Result<RuntimeSource> {
        if let Some(folder) = &self.runtime_path {
            // People name the checkout as readily as the crate inside it.
            let inner = folder.join("runtime");
            return Ok(RuntimeSource::path(if inner.join("Cargo.toml").is_file() {
                &inner
            } else {
                folder
            }));
        }
        match (self.runtime_git.as_deref(), GIT) {
            (Some(url), _) => Ok(match url.split_once('#') {
                Some((url, revision)) => RuntimeSource::git_rev(url, revision),
                None => RuntimeSource::git(url),
            }),
            (None, (Some(url), Some(revision))) => Ok(RuntimeSource::git_rev(url, revision)),
            (None, _) => own_source(Path::new(SOURCE_DIR)),
        }
    }
}

fn own_source(folder: &Path) -> Result<RuntimeSource> {
    // Only crates.io will do: for any other registry, a bare version would name a stranger's crate.
    let is_from_crates_io = folder.parent().is_some_and(|index| {
        index.parent().is_some_and(|up| up.ends_with("registry/src"))
            && index.file_name().unwrap_or_default().to_string_lossy().starts_with(CRATES_IO)
    });
    if is_from_crates_io {
        return Ok(RuntimeSource::version(env!("CARGO_PKG_VERSION")));
    }
    own_folder(folder).map(RuntimeSource::path)
}

fn own_folder(folder: &Path) -> Result<&Path> {
    let in_cache =
        folder.ancestors().any(|up| up.ends_with("git/checkouts") || up.ends_with("registry/src"));
    let problem = match folder.join("Cargo.toml").is_file() {
        true if !in_cache => return Ok(folder),
        true => "is in Cargo's cache, which may be cleared",
        false => "is no longer there",
    };
    Err(Failure::new(format_args!(
        "the runtime that b24gen was built from, {}, {problem}; pass --runtime-path or --runtime-git",
        folder.display()
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_release_from_crates_io_is_named_by_its_version() {
        let source = |index| own_source(&Path::new("registry/src").join(index).join("b24-0.1.0"));
        let config = b24_codegen::Config::bundled().only(["server.*"]);
        let output = config.to_crate("api", &source("index.crates.io-1a2b").ok().unwrap()).unwrap();
        let dependency = format!("b24 = {{ version = {:?} }}", env!("CARGO_PKG_VERSION"));
        assert!(output.files().any(|(_, text)| text.contains(&dependency)));
        assert!(source("crates.example.com-1a2b").is_err());
    }

    #[test]
    fn a_folder_in_cargos_cache_is_never_used() {
        let home = tempfile::tempdir().unwrap();
        for (folder, usable) in [
            ("git/checkouts/b24-1/abc/runtime", false),
            ("registry/src/x/b24", false),
            ("b24", true),
        ] {
            let folder = home.path().join(folder);
            assert!(own_folder(&folder).is_err());
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(folder.join("Cargo.toml"), "").unwrap();
            assert_eq!(own_folder(&folder).is_ok(), usable);
        }
    }
}
