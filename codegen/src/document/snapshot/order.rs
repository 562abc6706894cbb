//! Carries the order of parameters and fields over from an earlier snapshot.

use serde_json::Value;

use crate::document::references::References;

/// Orders each `required` list and each `properties` object as the one at the same place in `earlier`.
pub(super) fn keep_in_document(document: &mut Value, earlier: &Value) {
    keep(document, earlier, &References::new(earlier));
}

fn keep<'a>(value: &mut Value, earlier: &'a Value, references: &References<'a>) {
    // A schema that is now written out may have been a reference.
    let target = references.follow(earlier).ok();
    let earlier = target.filter(|_| value.get("$ref").is_none()).unwrap_or(earlier);
    match value {
        Value::Array(list) => {
            list.iter_mut()
                .enumerate()
                .for_each(|(index, member)| keep(member, &earlier[index], references));
        }
        Value::Object(members) if earlier.is_object() => {
            for (key, member) in members {
                match (key.as_str(), &mut *member, &earlier[key]) {
                    ("required", Value::Array(names), Value::Array(before)) => {
                        names.sort_by_cached_key(|name| rank(before, |each| each == name));
                    }
                    ("properties", Value::Object(properties), Value::Object(before)) => {
                        let mut entries: Vec<_> = std::mem::take(properties).into_iter().collect();
                        entries.sort_by_cached_key(|(name, _)| {
                            rank(before.keys(), |each| each == name)
                        });
                        properties.extend(entries);
                    }
                    _ => {}
                }
                keep(member, &earlier[key], references);
            }
        }
        _ => {}
    }
}

/// Orders the rows of a `field.list` as the `earlier` ones.
pub(super) fn keep_in_rows(rows: &mut Value, earlier: &Value) {
    if let (Value::Array(rows), Value::Array(earlier)) = (rows, earlier) {
        rows.sort_by_cached_key(|row| rank(earlier, |each| each["name"] == row["name"]));
    }
}

/// The position of the first match, which for none is after all others.
fn rank<T>(earlier: impl IntoIterator<Item = T>, is_it: impl FnMut(T) -> bool) -> usize {
    earlier.into_iter().position(is_it).unwrap_or(usize::MAX)
}
