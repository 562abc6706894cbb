//! Records the repository and revision, when this is built from one of Cargo's git checkouts.
//!
//! Cargo may delete such a checkout at any time, so an emitted crate must not point into it.

#[path = "src/checkout.rs"]
mod checkout;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let manifest_dir = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    if let Some((url, revision)) = checkout::origin(manifest_dir.as_ref()) {
        println!("cargo::rustc-env=B24GEN_GIT_URL={url}");
        println!("cargo::rustc-env=B24GEN_GIT_REVISION={revision}");
    }
}
