//! Finds the name under which the user's package depends on `b24`.
//!
//! `proc-macro-crate` does this with a whole TOML parser, which takes longer to build than the derives themselves. This
//! reads only the shapes that dependencies are written in; `#[b24(crate = …)]` covers whatever it misses.

use std::{fs, path::Path};

/// A key of a dependency table, with its settings as `key=value`, without spaces or quotes.
struct Dependency {
    name: String,
    settings: String,
}

impl Dependency {
    fn has(&self, setting: &str) -> bool {
        self.settings.split([',', '{', '}', '#']).any(|given| given == setting)
    }
}

/// The crate name of `b24` in the package at `folder`, if it is renamed there or in its workspace.
pub(crate) fn renamed_runtime(folder: &Path) -> Option<String> {
    let read = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).ok();
    find(&read(folder)?, folder.ancestors().filter_map(read))
}

fn find(package: &str, workspaces: impl Iterator<Item = String>) -> Option<String> {
    let own = dependencies(package);
    if own.iter().any(|dependency| dependency.name == "b24") {
        return None;
    }
    let is_inherited =
        |name: &str| own.iter().any(|each| each.name == name && each.has("workspace=true"));
    let shared = workspaces
        .flat_map(|manifest| dependencies(&manifest))
        .filter(|each| is_inherited(&each.name));
    let renamed =
        dependencies(package).into_iter().chain(shared).find(|each| each.has("package=b24"))?;
    Some(renamed.name.replace('-', "_"))
}

fn dependencies(manifest: &str) -> Vec<Dependency> {
    let mut found: Vec<Dependency> = Vec::new();
    // What follows `dependencies` in the current table's header: nothing, or `.name`.
    let (mut table, mut open_braces) = (None::<String>, 0_usize);
    for line in manifest.lines() {
        let line = line.replace(|c: char| c.is_whitespace() || "\"'\u{feff}".contains(c), "");
        let mut settings = &*line;
        if line.starts_with('#') {
            continue;
        } else if let Some((header, _)) =
            line.strip_prefix('[').and_then(|rest| rest.split_once(']'))
        {
            let rest =
                header.split_once("dependencies").filter(|(before, _)| !before.ends_with("build-"));
            (table, open_braces) = (rest.map(|(_, rest)| rest.to_owned()), 0);
            let name = table.as_deref().and_then(|rest| rest.strip_prefix('.'));
            found.extend(
                name.map(|name| Dependency { name: name.to_owned(), settings: String::new() }),
            );
            continue;
        } else if table.as_deref() == Some("") && open_braces == 0 {
            let Some((name, rest)) = line.split_once(['=', '.']) else { continue };
            found.push(Dependency { name: name.to_owned(), settings: String::new() });
            settings = rest;
        }
        if let Some(last) = found.last_mut().filter(|_| table.is_some()) {
            last.settings.extend([settings, ","]);
            open_braces =
                (open_braces + line.matches('{').count()).saturating_sub(line.matches('}').count());
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(package: &str) -> Option<String> {
        let workspace = "[workspace.dependencies]\nshared = { package = \"b24\" }".to_owned();
        find(package, [workspace].into_iter())
    }

    #[test]
    fn every_way_to_write_a_rename_is_found() {
        for package in [
            "[dependencies]\nserde = \"1\"\nmy-bx = { version = \"0.1\", package = \"b24\" } # ours",
            "[dev-dependencies]\r\n\"my-bx\".version = '0.1'\r\n\"my-bx\".package = 'b24'\r\n",
            "[target.'cfg(unix)'.dependencies.my-bx]\nversion = \"0.1\"\npackage = \"b24\" # ours",
            "[dependencies]\nmy_bx = { features = [\n  \"events\",\n], package = \"b24\" }",
        ] {
            assert_eq!(name(package).as_deref(), Some("my_bx"), "{package}");
        }
        assert_eq!(name("[dependencies]\nshared.workspace = true").as_deref(), Some("shared"));
    }

    #[test]
    fn nothing_else_is_taken_for_one() {
        for package in [
            "[dependencies]\napi = { package = \"b24-api\" }",
            "[dependencies]\nserde = \"1\"\n# bx = { package = \"b24\" }\n[package.metadata.x]\npackage = \"b24\"",
            "[dependencies]\nb24 = \"0.2\"\nold = { package = \"b24\", version = \"0.1\" }",
            "[build-dependencies]\nbx = { package = \"b24\" }",
            "[dependencies]\nshared = \"1\"",
        ] {
            assert_eq!(name(package), None, "{package}");
        }
    }
}
