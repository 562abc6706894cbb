//! Reads where one of Cargo's git checkouts came from. It runs in the build script, and needs no `git`.

use std::{fs, path::Path};

/// The URL and revision of the checkout that holds `folder`: `CARGO_HOME/git/checkouts/NAME/REVISION`.
pub fn origin(folder: &Path) -> Option<(String, String)> {
    let checkout = folder
        .ancestors()
        .find(|dir| dir.ancestors().nth(2).is_some_and(|up| up.ends_with("git/checkouts")))?;
    // The checkout is a clone of a local database, and only that knows where it was fetched from.
    let database = checkout.ancestors().nth(3)?.join("db").join(checkout.parent()?.file_name()?);
    let url = fetched_from(&fs::read_to_string(database.join("FETCH_HEAD")).ok()?)?;
    let abbreviated = || Some(checkout.file_name()?.to_str()?.to_owned());
    Some((url, head(&checkout.join(".git")).or_else(abbreviated)?))
}

/// A line of `FETCH_HEAD` ends in `URL` or in `branch 'main' of URL`.
fn fetched_from(fetch_head: &str) -> Option<String> {
    let source = fetch_head.lines().next()?.rsplit('\t').next()?;
    let url = source.split_once("' of ").map_or(source, |(_, url)| url).trim();
    match url.split_once("://") {
        // A token in an HTTP URL is a secret. The `git@` of an SSH URL is not, and is needed.
        Some((scheme @ ("http" | "https"), rest)) => {
            let host =
                rest[..rest.find('/').unwrap_or(rest.len())].rfind('@').map_or(0, |at| at + 1);
            Some(format!("{scheme}://{}", &rest[host..]))
        }
        Some(_) => Some(url.to_owned()),
        None => Path::new(url).is_absolute().then(|| format!("file://{url}")),
    }
}

fn head(git: &Path) -> Option<String> {
    let head = fs::read_to_string(git.join("HEAD")).ok()?;
    let revision = match head.trim().strip_prefix("ref: ") {
        Some(branch) => fs::read_to_string(git.join(branch)).ok()?,
        None => head,
    };
    Some(revision.trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_url_is_found_without_its_token() {
        for (source, url) in [
            ("file:///srv/b24", "file:///srv/b24"),
            ("branch 'main' of https://me:token@example.com/b24@v1", "https://example.com/b24@v1"),
            ("'HEAD' of ssh://git@example.com/b24", "ssh://git@example.com/b24"),
        ] {
            assert_eq!(fetched_from(&format!("abc\t\t{source}\n")).as_deref(), Some(url));
        }
    }

    #[test]
    fn only_a_checkout_of_cargos_has_an_origin() {
        let home = tempfile::tempdir().unwrap();
        let checkout = home.path().join("git/checkouts/b24-1a2b/abc1234");
        for (path, text) in [
            (
                home.path().join("git/db/b24-1a2b/FETCH_HEAD"),
                "abc1234ff\t\thttps://example.com/b24\n",
            ),
            (checkout.join(".git/HEAD"), "ref: refs/heads/master\n"),
            (checkout.join(".git/refs/heads/master"), "abc1234ff\n"),
        ] {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        assert_eq!(
            origin(&checkout.join("cli")),
            Some(("https://example.com/b24".into(), "abc1234ff".into()))
        );
        assert_eq!(origin(&home.path().join("projects/b24/cli")), None);
    }
}
