//! Checks all of `specs/`, and prints the expanded document.
//!
//! `cargo run -p b24-codegen --example check_specs > expanded.json`

use b24_codegen::Error;
use b24_codegen::document::{self, Sources, SpecFile};

fn main() -> Result<(), Error> {
    document::check_specs(&SpecFile::bundled())?;
    let built = document::build(Sources::default())?;
    document::validate(&built.openapi)?;
    built.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    println!("{:#}", built.openapi);
    Ok(())
}
