//! What the Bitrix24 REST API really does on the wire, as data for `b24-codegen`.
//!
//! The notation is described in `docs/specs.md`. It belongs to the generator of the same version.

/// One YAML file of the collection.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File {
    /// `v3`, `v2` or `fallback`.
    pub folder: &'static str,
    /// The file's name without its extension: the module, then an optional part (`crm.deal`).
    pub name: &'static str,
    /// The YAML text.
    pub text: &'static str,
}

impl File {
    /// The module that the file describes: the first segment of its methods' names.
    #[must_use]
    pub fn module(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |(module, _)| module)
    }
}

/// Every file, ordered by folder and name.
pub static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
