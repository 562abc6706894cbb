//! The `docs` key, which says where the vendor describes a method.

use serde_json::Value;

use super::problems::Problems;
use crate::document::ext;

/// Stands in place of a path where the vendor has no page.
const NONE: &str = "none";

/// The `docs` of a file or a template.
pub(super) struct Defaults {
    place: String,
    rules: Vec<Rule>,
}

struct Rule {
    /// The first segments of the names that it is for. If empty, it is for all.
    start: String,
    path: String,
    has_methods: bool,
}

impl Rule {
    /// What follows the rule's segments in the name, if the name has them.
    fn rest<'n>(&self, name: &'n str) -> Option<&'n str> {
        let rest = name.strip_prefix(&self.start)?;
        if self.start.is_empty() || rest.is_empty() { Some(rest) } else { rest.strip_prefix('.') }
    }
}

impl Defaults {
    pub(super) fn new(place: &str, written: &Value, problems: &mut Problems) -> Self {
        let place = format!("{place}: docs");
        let entries = match written {
            Value::Null => Vec::new(),
            Value::Object(paths) => paths.iter().map(|(start, path)| (&**start, path)).collect(),
            path => vec![("", path)],
        };
        let mut rules = Vec::new();
        for (start, path) in entries {
            match path.as_str() {
                Some(path) => {
                    rules.push(Rule { start: start.into(), path: path.into(), has_methods: false });
                }
                None => problems.add(&place, "must be a path, or a mapping from names to paths"),
            }
        }
        Self { place, rules }
    }

    /// The path of the longest rule that fits the method, and the rest of the method's name.
    pub(super) fn find<'n>(&mut self, name: &'n str) -> Option<(&str, &'n str)> {
        let fitting = self.rules.iter_mut().filter_map(|rule| {
            let rest = rule.rest(name)?;
            rule.has_methods = true;
            Some((rule.path.as_str(), rest))
        });
        fitting.min_by_key(|(_, rest)| rest.len())
    }

    /// A misspelt rule would leave its methods to a shorter one, and so with a wrong link.
    pub(super) fn report_unused(self, problems: &mut Problems) {
        for Rule { start, .. } in self.rules.iter().filter(|rule| !rule.has_methods) {
            match start.as_str() {
                "" => problems.add(&self.place, "there is no method here; remove the key"),
                _ => problems.add(
                    &self.place,
                    format_args!(
                        "no method's name here starts with `{start}`; correct or remove it"
                    ),
                ),
            }
        }
    }
}

/// The path of a method's page, from its own `docs` and from what [`Defaults::find`] gave.
pub(super) fn page(
    name: &str,
    own: Option<&str>,
    default: Option<(&str, &str)>,
) -> Result<Option<String>, String> {
    let (path, rest) = match (own, default) {
        (Some(NONE), _) | (None, None | Some((NONE, _))) => return Ok(None),
        (None, Some((path, rest))) => (path.to_owned(), rest),
        (Some(page), Some((path, rest))) if !page.contains('/') => {
            (format!("{}{page}", path.trim_end_matches(|c| c != '/')), rest)
        }
        (Some(path), _) => (path.to_owned(), name),
    };
    if !path.contains('/') {
        return Err(format!("`{path}` has no folder; write the whole path, or `{NONE}`"));
    }
    if path.contains('*') && rest.is_empty() {
        return Err("nothing of the name is left for `*`; write the page's name".to_owned());
    }
    if path.ends_with(".html") || path.ends_with(".md") {
        return Err("write the page without `.html` or `.md`".to_owned());
    }
    let page = if path.ends_with('/') { hyphenated(name) } else { String::new() };
    let path = format!("{}{page}.html", path.replace('*', &hyphenated(rest)));
    if ext::is_docs_path(&path) { Ok(Some(path)) } else { Err(ext::DOCS_PATH_RULE.to_owned()) }
}

/// `disk.file.copyTo` gives `disk-file-copy-to`, as the vendor names most pages.
fn hyphenated(name: &str) -> String {
    let mut page = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if after_lower && c.is_ascii_uppercase() {
            page.push('-');
        }
        after_lower = c.is_ascii_lowercase();
        page.push(if c == '.' { '-' } else { c.to_ascii_lowercase() });
    }
    page
}
