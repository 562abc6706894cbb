//! Writes a workspace of generated crates for `.ci/checks/20-generated-crates` to build.

#[path = "../it/documents.rs"]
mod documents;
#[path = "../it/hostile.rs"]
mod hostile;

use std::fs;
use std::path::{Path, PathBuf};

use b24_codegen::{Config, RuntimeSource, document};
use serde_json::{Value, json};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn workspace() -> PathBuf {
    std::env::var_os("B24_SCRATCH").expect("B24_SCRATCH names the workspace's folder").into()
}

fn write_crate(config: Config, name: &str) {
    let runtime = RuntimeSource::path(repository().join("runtime"));
    config.to_crate(workspace().join("crates").join(name), &runtime).unwrap().write().unwrap();
}

#[test]
fn real_documents_keep_every_method() {
    for name in ["cloud-2026", "cloud-ru-2026"] {
        let file = repository().join(format!("../shared/portal-specs/{name}.json"));
        let model = Config::new(&file).model().unwrap();
        for path in document::read_file(&file).unwrap()["paths"].as_object().unwrap().keys() {
            let method = path.trim_start_matches('/');
            let is_held = model.requests.iter().any(|request| {
                request.method == method
                    || request.aliases.iter().any(|alias| alias.method == method)
            });
            assert!(is_held || method == "batch", "{name} has lost {method}");
        }
        write_crate(Config::new(file), name);
    }
}

#[test]
fn hostile_documents() {
    let seeds = std::env::var("B24_SEEDS").map_or(12, |count| count.parse().unwrap());
    for seed in 0..2 {
        write_crate(documents::config(hostile::hostile(seed)), &format!("hostile-{seed}"));
    }
    // The rest share one crate, to save starting the compiler for each.
    let mut modules = String::new();
    for seed in 2..seeds {
        let file = workspace().join(format!("included/src/hostile_{seed}.rs"));
        let config = documents::config(hostile::hostile(seed)).runtime_name("renamed");
        config.to_file(file).unwrap().write().unwrap();
        modules += &format!(
            "/// Seed {seed}.\npub mod hostile_{seed} {{ include!(\"hostile_{seed}.rs\"); }}\n"
        );
    }
    fs::write(workspace().join("included/src/hostile.rs"), modules).unwrap();
}

#[test]
fn a_wide_entity() {
    let fields: Value =
        (0..1100).map(|at| (format!("UF_CRM_{at}"), json!({ "type": "string" }))).collect();
    write_crate(documents::config(documents::with_entity("shop", &fields)), "wide");
}

#[test]
fn known_traps() {
    let config = Config::new(workspace().join("included/traps.yaml")).runtime_name("renamed");
    config.to_file(workspace().join("included/src/traps.rs")).unwrap().write().unwrap();
}
