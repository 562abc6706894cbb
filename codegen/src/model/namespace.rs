//! Resolves name collisions. They can occur only for hand-picked or compound names.

use std::collections::HashSet;

use crate::document::ext;
use crate::{Warning, names};

/// The names in one Rust scope.
#[derive(Default)]
pub(super) struct Namespace(HashSet<String>);

impl Namespace {
    /// Gives the item at `place` the name `wanted`, or if that name is taken, `wanted` with a hash of `key`.
    pub(super) fn claim(
        &mut self,
        wanted: String,
        key: &str,
        place: impl FnOnce() -> String,
        warnings: &mut Vec<Warning>,
    ) -> String {
        if self.0.insert(wanted.clone()) {
            return wanted;
        }
        let mut name = names::bare(&wanted).to_owned();
        let separator = if name.starts_with(|c: char| c.is_ascii_lowercase()) { "_" } else { "" };
        loop {
            name = format!("{}{separator}{}", name.trim_end_matches('_'), names::hash(key));
            if self.0.insert(name.clone()) {
                break;
            }
        }
        let message = format!(
            "the name `{wanted}` is taken, so this is `{name}`; an overlay can name it with `{}`",
            ext::NAME
        );
        warnings.push(Warning::new(place(), message));
        name
    }
}
