//! The actions of one overlay, as the Overlay specification defines them.

use serde_json::Value;
use serde_json_path::JsonPath;

use crate::document::ext;
use crate::document::read::{self, MAX_BYTES, MAX_DEPTH};
use crate::{Error, Warning};

/// The JSONPath parser's time doubles with each level of brackets.
const MAX_TARGET_NESTING: usize = 8;

pub(super) fn apply(
    document: &mut Value,
    origin: &str,
    overlay: Value,
    warnings: &mut Vec<Warning>,
) -> Result<(), Error> {
    let overlay = read::open(overlay).map_err(|message| Error::at(origin, message))?;
    if !overlay["overlay"].to_string().trim_start_matches(['"', ' ']).starts_with('1') {
        return Err(Error::at(
            origin,
            "this is not an OpenAPI Overlay 1 file, which starts with `overlay: 1.0.0`",
        ));
    }
    let actions = overlay["actions"]
        .as_array()
        .ok_or_else(|| Error::at(origin, "`actions` must be a list"))?;
    let mut allowance = MAX_BYTES / 8;
    for (index, action) in actions.iter().enumerate() {
        let place = format!("{origin}: action {}", index + 1);
        if !run(document, action, &mut allowance).map_err(|message| Error::at(&place, message))? {
            warnings.push(Warning::new(
                place,
                format_args!("the target {} matches nothing", action["target"]),
            ));
        }
    }
    Ok(())
}

/// Runs one action, and tells whether its target matched. `allowance` is what it may add, in bytes.
fn run(document: &mut Value, action: &Value, allowance: &mut usize) -> Result<bool, String> {
    let remove = match &action["remove"] {
        Value::Null => false,
        Value::Bool(remove) => *remove,
        other => return Err(format!("`remove` is {other}, but must be true or false")),
    };
    let update = action.get("update").filter(|_| !remove);
    if !remove && update.is_none() {
        return Err("it needs `update`, or `remove: true`".into());
    }
    let mut targets =
        locate(document, action["target"].as_str().ok_or("it needs a `target`, as a JSONPath")?)?;
    // Inner and later nodes come first, so that no change moves a node that is still to be changed.
    targets.sort_unstable_by(|a, b| b.cmp(a));
    targets.dedup();

    if let Some(update) = update {
        let added = update.to_string().len().saturating_mul(targets.len());
        *allowance = allowance
            .checked_sub(added)
            .ok_or("the overlay adds more than 8 MiB; narrow its targets")?;
        if targets.iter().map(Vec::len).max().unwrap_or(0) + depth(update) > MAX_DEPTH {
            return Err(format!(
                "the update would nest the document deeper than {MAX_DEPTH} levels"
            ));
        }
    }
    for steps in &targets {
        match (update, steps.split_last()) {
            (Some(update), _) => node(document, steps)
                .into_iter()
                .try_for_each(|target| update_node(target, update))?,
            (None, Some((last, parent))) => {
                node(document, parent).into_iter().for_each(|parent| remove_from(parent, last))
            }
            (None, None) => return Err("the whole document cannot be removed".into()),
        }
    }
    Ok(!targets.is_empty())
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Index(usize),
    Key(String),
}

fn locate(document: &Value, target: &str) -> Result<Vec<Vec<Step>>, String> {
    let mut levels = target.bytes().scan(0_usize, |level, byte| {
        *level = (*level + usize::from(matches!(byte, b'(' | b'[')))
            .saturating_sub(usize::from(matches!(byte, b')' | b']')));
        Some(*level)
    });
    if levels.any(|level| level > MAX_TARGET_NESTING) {
        return Err(format!("the target nests more than {MAX_TARGET_NESTING} levels of brackets"));
    }
    let path = JsonPath::parse(target.trim()).map_err(|error| {
        format!("the target `{target}` is not a JSONPath ({error}); write a key with `/`, `.` or `-` as `['key']`")
    })?;
    let nodes = path.query_located(document);
    let steps = nodes.locations().map(|location| {
        let steps = location.iter().map(|step| match step.as_index() {
            Some(index) => Step::Index(index),
            None => Step::Key(step.as_name().unwrap_or_default().to_owned()),
        });
        steps.collect()
    });
    Ok(steps.collect())
}

fn node<'a>(document: &'a mut Value, steps: &[Step]) -> Option<&'a mut Value> {
    steps.iter().try_fold(document, |node, step| match step {
        Step::Index(index) => node.get_mut(index),
        Step::Key(key) => node.get_mut(key),
    })
}

fn remove_from(parent: &mut Value, step: &Step) {
    match (parent, step) {
        (Value::Array(items), Step::Index(index)) => _ = items.remove(*index),
        (Value::Object(entries), Step::Key(key)) => _ = entries.shift_remove(key),
        _ => {}
    }
}

fn update_node(target: &mut Value, update: &Value) -> Result<(), String> {
    match (&mut *target, update) {
        (Value::Array(items), entry) if !entry.is_array() => items.push(entry.clone()),
        (Value::Object(_), other) if !other.is_object() => {
            return Err("the target is a mapping, so `update` must be one too".into());
        }
        _ => merge(target, update),
    }
    Ok(())
}

/// Mappings merge, lists are joined, and anything else is replaced.
fn merge(target: &mut Value, update: &Value) {
    match (target, update) {
        (Value::Object(entries), Value::Object(updates)) => {
            // Left beside a new `type`, these would overrule it.
            if updates.get("type").is_some_and(Value::is_string) {
                entries.retain(|key, _| !matches!(key.as_str(), "$ref" | ext::TYPE));
            }
            for (key, update) in updates {
                // These lists are one value each: joined to the old one, a path would lead nowhere.
                if matches!(key.as_str(), ext::AT | ext::DEFAULT_SELECT) {
                    entries.shift_remove(key);
                }
                merge(entries.entry(key).or_insert(Value::Null), update);
            }
        }
        (Value::Array(items), Value::Array(more)) => items.extend_from_slice(more),
        (target, _) => *target = update.clone(),
    }
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Object(entries) => 1 + entries.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}
