//! The catalog of a model.

use std::collections::BTreeMap;

use b24_meta::Entity;

use super::{Model, Part};

/// A list or an object that is longer than this gets a line for each member, so that a new field is a new line in a diff.
const WIDTH: usize = 160;

/// The sorted entries of each module.
pub(super) fn lines(model: &Model) -> BTreeMap<String, String> {
    let mut lines = Vec::new();
    for request in &model.requests {
        let aliases = request.aliases.iter().map(|alias| &alias.method);
        for method in [&request.method].into_iter().chain(aliases) {
            let line = request.description.line(request.path.api(), method);
            lines.push((request.path.module(), line));
        }
    }
    for record in model.records.iter().filter(|record| record.path.part == Part::Model) {
        let fields = record.fields.iter().map(|field| field.description.clone()).collect();
        let checked = record.description.checked.or(Some(true));
        let entity = Entity { checked, fields, ..record.description.clone() };
        lines.push((record.path.module(), entity.line(&record.path.catalog_name())));
    }
    lines.sort_unstable();
    let mut modules = BTreeMap::<String, String>::new();
    for (module, line) in lines {
        modules.entry(module.to_owned()).or_default().push_str(&wrapped(&line));
    }
    modules
}

/// An entry, with line breaks inside its JSON.
fn wrapped(line: &str) -> String {
    let Some((key, json)) = line.trim_end().split_once('\t') else { return line.to_owned() };
    let mut text = format!("{key}\t");
    push_wrapped(json, 0, &mut text);
    text + "\n"
}

/// Adds one value of compact JSON, which may have its key before it.
fn push_wrapped(json: &str, depth: usize, text: &mut String) {
    let breaks = if json.len() > WIDTH { breaks(json) } else { Vec::new() };
    let [first, .., last] = breaks[..] else { return text.push_str(json) };
    let indent = "  ".repeat(depth);
    text.push_str(&json[..=first]);
    for pair in breaks.windows(2) {
        text.extend(["\n  ", &indent]);
        push_wrapped(&json[pair[0] + 1..pair[1]], depth + 1, text);
        text.extend((pair[1] != last).then_some(','));
    }
    text.extend(["\n", &indent, &json[last..]]);
}

/// The offsets of the outermost brackets, and of the commas between them.
fn breaks(json: &str) -> Vec<usize> {
    let (mut offsets, mut depth, mut in_string) = (Vec::new(), 0, false);
    let mut bytes = json.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'[' | b'{' | b',' | b']' | b'}' => {
                depth += usize::from(matches!(byte, b'[' | b'{'));
                offsets.extend((depth == 1).then_some(offset));
                depth -= usize::from(matches!(byte, b']' | b'}'));
            }
            _ => {}
        }
    }
    offsets
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn wrapping_changes_no_value_and_gives_each_field_a_line() {
        let trap = r#"a\", {"b": [,]} я"#;
        let fields: Vec<_> =
            (0..9).map(|n| json!({ "key": format!("{trap}{n}"), "in": [] })).collect();
        let entity = json!({ trap.repeat(20): {}, "long": trap.repeat(20), "fields": fields });
        let text = wrapped(&format!("type a.B\t{entity}\n"));
        let (key, json) = text.split_once('\t').unwrap();
        assert_eq!((key, serde_json::from_str::<Value>(json).unwrap()), ("type a.B", entity));
        assert_eq!(text.lines().filter(|line| line.starts_with(r#"    {"key":"#)).count(), 9);
    }
}
