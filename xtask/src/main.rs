//! `cargo regenerate`: checks `specs/`, and writes `generated/` and `docs/coverage.md` from them.

mod coverage;
mod examples;

use std::{error::Error, fs, path::PathBuf, process::ExitCode};

use b24_codegen::{
    Config, Output, RuntimeSource,
    document::{self, Sources, SpecFile},
};

const COVERAGE: &str = "docs/coverage.md";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match regenerate() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn regenerate() -> Result<()> {
    let (client, page) = (checked_client()?, coverage::page()?);
    let stale = stale_files(&client, &page)?;
    client.write()?;
    b24_fs::write(&in_repository(COVERAGE), b24_fs::Access::Default, page.as_bytes())?;
    stale.iter().for_each(|file| println!("updated {file}"));
    println!("the specs are valid, and all that is derived from them is up to date");
    Ok(())
}

/// The crate `b24-api`, unless the specs have a mistake or give a warning.
fn checked_client() -> Result<Output> {
    document::check_specs(&SpecFile::bundled())?;
    document::validate(&document::build(Sources::default())?.openapi)?;
    let client = Config::bundled()
        .to_crate(in_repository("generated"), &RuntimeSource::workspace(examples::all()))?;
    examples::check_all_used(&client)?;
    let warnings: Vec<String> = client.warnings().iter().map(ToString::to_string).collect();
    if warnings.is_empty() { Ok(client) } else { Err(warnings.join("\n").into()) }
}

fn stale_files(client: &Output, page: &str) -> Result<Vec<String>> {
    let root = in_repository("");
    let name = |file: &PathBuf| file.strip_prefix(&root).unwrap_or(file).display().to_string();
    let mut stale: Vec<String> = client.stale()?.iter().map(name).collect();
    let committed = fs::read_to_string(in_repository(COVERAGE)).unwrap_or_default();
    stale.extend((committed.replace("\r\n", "\n") != page).then(|| COVERAGE.to_owned()));
    Ok(stale)
}

fn in_repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

#[test]
fn the_specs_are_valid_and_all_that_is_derived_is_fresh() {
    let client = checked_client().unwrap_or_else(|error| panic!("{error}"));
    let stale = stale_files(&client, &coverage::page().unwrap()).unwrap();
    assert!(stale.is_empty(), "run `cargo regenerate`: {stale:#?}");
}
