//! A client as a Cargo package.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path, PathBuf};

use serde_json::Value;

use super::{CRATE_HEADER, failed};
use crate::Error;
use crate::emit::{self, Client, Examples, FULL, Sources};
use crate::model::{Model, only};
use crate::names;

const DESCRIPTION: &str = "Typed Bitrix24 requests and entities for the b24 client";

const CRATE_DOCS: &str = "\
//! Typed Bitrix24 requests and entities for the [`b24`] client.
//!
//! A request's path follows its method's name: `tasks.task.get` is `tasks::task::Get`. Required inputs go to `new` and
//! the rest are setters. Pass the request to [`b24::Client::send`].
//!
//! Records and enums are in `model`, the handles that `select`, `filter` and `order` give their closures in `fields`,
//! and the builders of shared inputs in `input`. The classic API has the same layout under `v2`.
//!
//! Each resource is a cargo feature, such as `crm-deal`, and so is each module, such as `crm`. `full` has them all, and is
//! the default. Fewer features build faster.
";

/// Where a generated crate's `Cargo.toml` takes the `b24` runtime from.
#[derive(Clone, Debug)]
pub struct RuntimeSource(Source);

#[derive(Clone, Debug)]
enum Source {
    Path(PathBuf),
    Git { url: String, rev: Option<String> },
    Version(String),
    Workspace(Examples),
}

impl RuntimeSource {
    /// The folder that holds the runtime's `Cargo.toml`. A relative path is written relative to the generated crate.
    pub fn path(folder: impl Into<PathBuf>) -> Self {
        Self(Source::Path(folder.into()))
    }

    /// The default branch of a git repository.
    pub fn git(url: impl Into<String>) -> Self {
        Self(Source::Git { url: url.into(), rev: None })
    }

    /// One revision of a git repository.
    pub fn git_rev(url: impl Into<String>, rev: impl Into<String>) -> Self {
        Self(Source::Git { url: url.into(), rev: Some(rev.into()) })
    }

    /// A release on crates.io, by a requirement such as `0.1`.
    pub fn version(requirement: impl Into<String>) -> Self {
        Self(Source::Version(requirement.into()))
    }

    /// Makes the crate `b24-api`, a member of b24's own workspace. `examples` has code for the docs of requests, by their
    /// paths. No other crate gets examples, since they name this one, and its fields.
    #[doc(hidden)]
    #[must_use]
    pub fn workspace(examples: BTreeMap<String, String>) -> Self {
        Self(Source::Workspace(examples))
    }
}

/// Every file of the crate in `folder`.
pub(crate) fn files(
    model: &Model,
    folder: &Path,
    runtime: &RuntimeSource,
) -> Result<BTreeMap<PathBuf, String>, Error> {
    let examples =
        if let Source::Workspace(examples) = &runtime.0 { examples } else { &Examples::new() };
    let Sources { files, features } =
        emit::sources(Client { model, examples }, emit::text::readable);
    let manifest = manifest(&resolved(folder)?, runtime, &features)?;
    let source = |(name, text): (String, String)| {
        let text = match name.as_str() {
            "lib.rs" => format!("// {CRATE_HEADER}\n\n{CRATE_DOCS}\n{text}"),
            _ if name.ends_with(".rs") => format!("// {CRATE_HEADER}\n\n{text}"),
            _ => format!("# {CRATE_HEADER}\n{text}"),
        };
        (name.split('/').fold(folder.join("src"), |path, segment| path.join(segment)), text)
    };
    Ok(files.into_iter().map(source).chain([(folder.join("Cargo.toml"), manifest)]).collect())
}

fn manifest(
    folder: &Path,
    runtime: &RuntimeSource,
    features: &BTreeMap<String, BTreeSet<String>>,
) -> Result<String, Error> {
    let dependency = match &runtime.0 {
        Source::Path(path) => format!("path = {}", quoted(&runtime_path(path, folder)?)),
        Source::Git { url, rev: None } => format!("git = {}", quoted(&without_credentials(url))),
        Source::Git { url, rev: Some(rev) } => {
            format!("git = {}, rev = {}", quoted(&without_credentials(url)), quoted(rev))
        }
        Source::Version(requirement) => format!("version = {}", quoted(requirement)),
        Source::Workspace(_) => "workspace = true".to_owned(),
    };
    let (package, ending) = if let Source::Workspace(_) = runtime.0 {
        let keys =
            ["version", "edition", "rust-version", "license", "keywords", "readme", "categories"];
        let inherited = keys.map(|key| format!("{key}.workspace = true\n")).concat();
        (format!("name = \"b24-api\"\n{inherited}"), "\n[lints]\nworkspace = true\n")
    } else {
        let name = package_name(&folder.file_name().unwrap_or_default().to_string_lossy());
        let own_workspace = "\n# This lets the crate build inside any folder. To make it part of a workspace, list it in \
                             that workspace's\n# `members` and generate it again.\n[workspace]\n";
        (
            format!(
                "name = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\npublish = false\n"
            ),
            if is_listed_by_workspace(folder) { "" } else { own_workspace },
        )
    };
    let each: String = features.iter().map(|(name, implied)| feature(name, implied)).collect();
    Ok(format!(
        "# {CRATE_HEADER}\n\n[package]\n{package}description = \"{DESCRIPTION}\"\n\n\
         [dependencies]\nb24 = {{ {dependency} }}\n\n[features]\ndefault = [\"{FULL}\"]\n{each}{ending}"
    ))
}

fn feature(name: &str, implied: &BTreeSet<String>) -> String {
    let lines: String = implied.iter().map(|feature| format!("    \"{feature}\",\n")).collect();
    if lines.is_empty() { format!("{name} = []\n") } else { format!("{name} = [\n{lines}]\n") }
}

/// A manifest is committed, so a token stays with git's credential helper. The user of an SSH address is no secret.
fn without_credentials(url: &str) -> String {
    let stripped = url.split_once("://").filter(|(scheme, _)| scheme.starts_with("http")).and_then(
        |(scheme, rest)| {
            let at = rest.split('/').next()?.rfind('@')?;
            Some(format!("{scheme}://{}", &rest[at + 1..]))
        },
    );
    stripped.unwrap_or_else(|| url.to_owned())
}

/// A TOML string, which escapes as JSON does.
fn quoted(text: &str) -> String {
    Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// The absolute path without links or `..`, of a folder that may not exist yet.
fn resolved(folder: &Path) -> Result<PathBuf, Error> {
    let absolute = std::path::absolute(folder).map_err(|error| failed(folder, "find", &error))?;
    let mut path = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            path.pop();
        } else {
            path.push(component);
            path = fs::canonicalize(&path).unwrap_or(path);
        }
    }
    Ok(path)
}

fn runtime_path(given: &Path, folder: &Path) -> Result<String, Error> {
    if !given.join("Cargo.toml").is_file() {
        return Err(Error::at(
            given.display(),
            "there is no Cargo.toml here; give the folder of the `b24` crate",
        ));
    }
    let runtime = resolved(given)?;
    let shared = folder
        .ancestors()
        .enumerate()
        .find_map(|(up, base)| Some((up, runtime.strip_prefix(base).ok()?)));
    let text = match shared.filter(|_| given.is_relative()) {
        Some((up, rest)) => slashed(rest).map(|rest| "../".repeat(up) + &rest),
        None => std::path::absolute(given).ok().and_then(|path| path.to_str().map(str::to_owned)),
    };
    text.ok_or_else(|| {
        Error::at(given.display(), "a Cargo.toml cannot hold this path, which is not Unicode")
    })
}

fn slashed(relative: &Path) -> Option<String> {
    relative
        .iter()
        .map(|segment| segment.to_str())
        .collect::<Option<Vec<_>>>()
        .map(|all| all.join("/"))
}

/// Whether the nearest workspace names the folder, as a member or a dependency. Cargo then refuses a `[workspace]`
/// table in it, and otherwise demands one.
fn is_listed_by_workspace(folder: &Path) -> bool {
    let workspace = folder.ancestors().skip(1).find_map(|root| {
        let manifest = fs::read_to_string(root.join("Cargo.toml")).ok()?;
        let is_root = manifest.lines().any(|line| line.trim_start().starts_with("[workspace"));
        Some((manifest, slashed(folder.strip_prefix(root).ok()?)?)).filter(|_| is_root)
    });
    workspace.is_some_and(|(manifest, relative)| {
        let names_it = |entry: &str| {
            let pattern = entry.trim_start_matches("./").trim_end_matches('/');
            pattern.matches('/').count() == relative.matches('/').count()
                && only::matches(pattern, &relative)
        };
        // Any other string, such as the version `*`, may look like a pattern.
        let is_place =
            |before: &str| ["members", "path"].iter().any(|key| before.trim_end().ends_with(key));
        let lines = manifest.lines().filter_map(|line| line.split('#').next());
        let text = lines.collect::<Vec<_>>().join("\n");
        let pieces: Vec<_> = text.split('=').collect();
        let mut values = pieces.windows(2).filter(|pair| is_place(pair[0])).map(|pair| pair[1]);
        values.any(|value| value.split(['"', '\'']).skip(1).step_by(2).any(names_it))
    })
}

/// A name that Cargo and rustc accept without a warning, as near to the folder's as can be.
fn package_name(folder: &str) -> String {
    const TAKEN: &[&str] = &[
        "b24",
        "std",
        "core",
        "alloc",
        "test",
        "proc_macro",
        "proc-macro",
        "build",
        "deps",
        "examples",
        "incremental",
    ];
    let ascii = deunicode::deunicode(folder).to_lowercase();
    let mut name = String::new();
    for c in ascii.chars() {
        if c.is_ascii_alphanumeric() {
            name.push(c);
        } else if name.ends_with(|last: char| last.is_ascii_alphanumeric()) {
            name.push(if c == '_' { '_' } else { '-' });
        }
    }
    match name.trim_end_matches(['-', '_']) {
        "" => "portal".to_owned(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("portal-{name}"),
        name if TAKEN.contains(&name) || names::is_keyword(name) || names::is_device(name) => {
            format!("{name}-client")
        }
        name => name.to_owned(),
    }
}
