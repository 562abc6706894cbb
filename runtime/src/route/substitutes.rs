//! Fields that a 3.0 method drops, read through a substitute: `responsible.id` in place of `responsibleId`.

use std::borrow::Cow;

use serde_json::Value;

use crate::{Call, query::field::split, wire::envelope::Envelope};

/// Each selected field that the method drops, with its substitute.
fn pairs(call: &Call) -> Vec<(&str, &str)> {
    if call.verbatim || call.spec.never_returns.is_empty() {
        return Vec::new();
    }
    let substitute = |key| Some((key, call.spec.substitute_for(key)?));
    call.selected().into_iter().filter_map(substitute).collect()
}

fn is_selected(call: &Call, test: impl Fn(&str) -> bool) -> bool {
    call.selected().into_iter().any(test)
}

/// Whether `substitute` is selected, by itself or with its whole relation.
fn is_wanted(call: &Call, substitute: &str) -> bool {
    is_selected(call, |path| path == substitute || path == split(substitute).0)
}

/// The call with the substitutes of its selected fields added.
pub(crate) fn add_to_select(call: &Call) -> Cow<'_, Call> {
    let mut extended = Cow::Borrowed(call);
    for (_, substitute) in
        pairs(call).into_iter().filter(|(_, substitute)| !is_wanted(call, substitute))
    {
        extended.to_mut().select(substitute);
    }
    extended
}

/// The reply to the extended `call`, as if the method had returned the fields themselves.
pub(crate) fn copy_back(call: &Call, envelope: Envelope) -> Envelope {
    let pairs = pairs(call);
    let parsed = (!pairs.is_empty()).then(|| serde_json::from_str::<Value>(&envelope.result).ok());
    let Some(mut result) = parsed.flatten() else { return envelope };
    let rows = match call.spec.at.iter().try_fold(&mut result, |value, key| value.get_mut(key)) {
        Some(Value::Array(rows)) => rows.as_mut_slice(),
        Some(row) => std::slice::from_mut(row),
        None => &mut [],
    };
    for row in rows.iter_mut().filter_map(Value::as_object_mut) {
        for &(key, substitute) in &pairs {
            let (relation, Some(part)) = split(substitute) else { continue };
            let value = row.get(relation).and_then(|related| related.get(part)).cloned();
            if row.get(key).is_none_or(Value::is_null) {
                row.insert(key.to_owned(), value.unwrap_or_default());
            }
            if !is_selected(call, |path| split(path).0 == relation) {
                row.shift_remove(relation);
            } else if let Some(Value::Object(related)) = row.get_mut(relation)
                && !is_wanted(call, substitute)
            {
                related.shift_remove(part);
            }
        }
    }
    Envelope { result: result.to_string(), ..envelope }
}
