//! Checks a folder in the notation of `specs/` as it is on disk, and prints the expanded document.
//!
//! `cargo run -p b24-codegen --example check_specs -- specs [PORTAL_DOCUMENT] > expanded.json`

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use b24_codegen::document::{self, Sources, SpecFile};

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let root = arguments.next().ok_or("usage: check_specs SPECS_FOLDER [PORTAL_DOCUMENT]")?;
    let portal = arguments.next().map(|path| document::read_file(Path::new(&path))).transpose()?;

    let mut texts = Vec::new();
    for folder in ["v3", "v2", "fallback"] {
        for entry in fs::read_dir(Path::new(&root).join(folder))? {
            let entry = entry?;
            if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(".yaml") {
                texts.push((folder, name.to_owned(), fs::read_to_string(entry.path())?));
            }
        }
    }
    texts.sort();
    let files: Vec<_> =
        texts.iter().map(|(folder, name, text)| SpecFile { folder, name, text }).collect();

    let built = document::build_with(&files, Sources { portal, ..Sources::default() })?;
    built.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    println!("{:#}", built.openapi);
    Ok(())
}
