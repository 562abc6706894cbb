//! Lists the files, so that a new one cannot be forgotten.

use std::{env, error::Error, fmt::Write, fs, io, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut paths = Vec::new();
    collect("", &mut paths)?;
    paths.sort();
    let mut list = String::from("&[\n");
    for path in paths {
        writeln!(
            list,
            "File {{ path: {path:?}, text: include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})) }},"
        )?;
    }
    list.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), list)?;
    Ok(())
}

/// Adds the files under `folder`. A misnamed or misplaced file is added too, so that the generator's check reports it.
fn collect(folder: &str, paths: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(format!("./{folder}"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}{name}");
        if name.starts_with('.') || path == "src" || path == "target" {
            continue;
        }
        if entry.path().is_dir() {
            collect(&format!("{path}/"), paths)?;
        } else if !name.ends_with('~') && (!folder.is_empty() || name.ends_with(".yaml")) {
            paths.push(path);
        }
    }
    Ok(())
}
