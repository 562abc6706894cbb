//! `generated/` is the output for `specs/`.

use std::path::Path;

use b24_codegen::{Config, RuntimeSource};

#[test]
fn generated_is_fresh() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("generated");
    let output = Config::bundled().to_crate(folder, &RuntimeSource::workspace()).unwrap();
    assert_eq!(output.warnings(), []);
    if std::env::var_os("B24_UPDATE").is_some() {
        output.write().unwrap();
    }
    let stale = output.stale().unwrap();
    assert!(
        stale.is_empty(),
        "run `B24_UPDATE=1 cargo test -p b24-codegen --test it generated_is_fresh`: {stale:#?}"
    );
}
