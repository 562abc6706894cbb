//! What the Bitrix24 REST API really does on the wire, as data for `b24-codegen`.
//!
//! The notation is described in `docs/specs.md`. It belongs to the generator of the same version.

/// One YAML file of the collection.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File {
    /// Its path inside this package, such as `crm/deal.v3.yaml`.
    pub path: &'static str,
    /// The YAML text.
    pub text: &'static str,
}

/// The scopes that a method may have besides the one that is named like its module.
pub static SCOPES: &[&str] = &["rest.developer", "task", "user.userfield"];

/// Every file, ordered by path.
pub static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
