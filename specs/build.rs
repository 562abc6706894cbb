//! Lists the YAML files, so that a new one cannot be forgotten.

use std::{env, error::Error, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let mut list = String::from("&[\n");
    for folder in ["v3", "v2", "fallback"] {
        println!("cargo::rerun-if-changed={folder}");
        let mut names = Vec::new();
        for entry in fs::read_dir(folder)? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            names.extend(name.strip_suffix(".yaml").map(str::to_owned));
        }
        names.sort();
        for name in names {
            let path = format!("/{folder}/{name}.yaml");
            writeln!(
                list,
                "File {{ folder: {folder:?}, name: {name:?}, \
                 text: include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?})) }},"
            )?;
        }
    }
    list.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), list)?;
    Ok(())
}
