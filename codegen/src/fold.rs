//! Shows the warnings of one kind as one line.
//!
//! This module serves the other crates of the workspace, and is not covered by semver.

use std::collections::HashMap;
use std::fmt::Display;

/// Set to `all`, this environment variable gives each warning its own line.
pub(crate) const VARIABLE: &str = "B24_WARNINGS";
/// How many places a line names after the first.
const MAX_NAMED: usize = 3;

/// The lines to show a user, in the order in which each kind first appears.
///
/// `place` gives the part of a warning's text that says what it is about.
pub fn lines<T: Display>(warnings: &[T], place: impl Fn(&T) -> &str) -> Vec<String> {
    if std::env::var_os(VARIABLE).is_some_and(|value| value == "all") {
        return warnings.iter().map(T::to_string).collect();
    }
    let mut positions = HashMap::new();
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for warning in warnings {
        let (text, place) = (warning.to_string(), place(warning));
        let position = *positions.entry(kind(&text.replacen(place, "", 1))).or_insert(groups.len());
        match groups.get_mut(position) {
            Some((_, others)) => others.push(place),
            None => groups.push((text, Vec::new())),
        }
    }
    groups.into_iter().map(|(first, others)| line(first, &others)).collect()
}

fn line(first: String, others: &[&str]) -> String {
    if others.is_empty() {
        return first;
    }
    let named = others[..others.len().min(MAX_NAMED)].join(", ");
    let rest = if others.len() > MAX_NAMED { ", …" } else { "" };
    format!("{first} (and {} more like it: {named}{rest}; {VARIABLE}=all shows each)", others.len())
}

/// A message without what varies within its kind: quoted text, and dotted names such as a method's.
fn kind(message: &str) -> String {
    let mut unquoted = String::new();
    let mut chars = message.chars();
    while let Some(c) = chars.next() {
        unquoted.push(c);
        if matches!(c, '`' | '"') {
            while let Some(inner) = chars.next().filter(|inner| *inner != c) {
                if inner == '\\' {
                    chars.next();
                }
            }
        }
    }
    unquoted.split(' ').filter(|word| !word.trim_end_matches('.').contains('.')).collect()
}
