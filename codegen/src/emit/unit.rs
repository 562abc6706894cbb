//! The units of a generated crate. Each is one file, and is compiled or left out as a whole.

use heck::ToSnakeCase;

use crate::model::{Part, Path};

/// A part of one of the portal's modules, in one tree of one API.
#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Unit {
    pub module: String,
    pub classic: bool,
    pub part: Part,
    pub contents: Contents,
}

#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Contents {
    /// A submodule with all below it, such as `deal` in `crm`.
    Submodule(String),
    /// The module's own requests, such as `user::Get`.
    Requests,
    /// The module's own types whose names start with this word, such as `Deal` and `DealStage`.
    Types(String),
}

impl Unit {
    /// The unit of the item at `path` in the tree `part`. It depends on nothing else, so no new item moves another.
    pub(super) fn new(path: &Path, part: Part) -> Self {
        let contents = match path.modules.get(1) {
            Some(name) => Contents::Submodule(name.clone()),
            None if part == Part::Requests => Contents::Requests,
            None => Contents::Types(first_word(&path.name)),
        };
        Self { module: path.module().to_owned(), classic: path.classic, part, contents }
    }
}

fn first_word(name: &str) -> String {
    let words = name.to_snake_case();
    let word =
        words.split('_').next().filter(|word| word.starts_with(|c: char| c.is_ascii_lowercase()));
    word.unwrap_or("other").to_owned()
}
