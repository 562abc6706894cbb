//! One file of `specs/`, and what its path says about it.

use b24_meta::Keyword;
use serde_json::Value;

use crate::document::read::{Duplicates, parse_yaml};

/// One file in the notation of `specs/`.
#[derive(Clone, Copy, Debug)]
pub struct SpecFile<'a> {
    /// Its path inside `specs/`, such as `crm/deal.v3.yaml`.
    pub path: &'a str,
    /// The YAML text.
    pub text: &'a str,
}

/// What a file describes, which the end of its name says.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum FileKind {
    V3,
    V2,
    Fallback,
}

impl Keyword for FileKind {
    const ALL: &[Self] = &[Self::V3, Self::V2, Self::Fallback];
    const NAMES: &[&str] = &["v3.yaml", "v2.yaml", "fallback.yaml"];

    fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

impl<'a> SpecFile<'a> {
    /// The files of `specs/`.
    #[must_use]
    pub fn bundled() -> Vec<Self> {
        b24_specs::FILES.iter().map(|file| Self { path: file.path, text: file.text }).collect()
    }

    pub(super) fn parse(&self) -> Result<Value, String> {
        parse_yaml(self.text, Duplicates::Refuse)
    }

    /// How messages name it.
    pub(super) fn place(&self) -> String {
        format!("specs/{}", self.path)
    }

    /// Its folder, which is the first segment of its methods' names.
    pub(super) fn module(&self) -> &'a str {
        self.path.rsplit_once('/').map_or("", |(folder, _)| folder)
    }

    /// What follows the first dot of its name.
    pub(super) fn ending(&self) -> &'a str {
        self.path[self.module().len()..].split_once('.').map_or("", |(_, ending)| ending)
    }

    pub(super) fn kind(&self) -> Option<FileKind> {
        FileKind::from_name(self.ending())
    }
}
