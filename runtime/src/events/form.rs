//! Forms with PHP's brackets: `data[FIELDS][ID]=7`.

use serde_json::{Map, Value};

use crate::{Error, Result};

/// The largest body that is parsed, 2 MiB. Give your web server the same limit.
pub const MAX_BODY_SIZE: usize = 2 << 20;
const MAX_DEPTH: usize = 32;
const MAX_FIELDS: usize = 20_000;
/// Anyone can post a form, and within the other limits one could still take seconds and hundreds of megabytes.
const MAX_LOOKUPS: usize = 100_000;

/// Parses a form whose names have PHP's brackets, such as a business-process robot's request. It verifies nothing.
///
/// Every leaf is a string. Keys that count from zero make a list, `a[]` appends, and a later value replaces an earlier.
///
/// # Errors
///
/// [`ErrorKind::InvalidRequest`](crate::ErrorKind::InvalidRequest) past [`MAX_BODY_SIZE`], 32 levels, 20,000 fields
/// or 100,000 keys in all.
pub fn parse_form(body: &[u8]) -> Result<Value> {
    if body.len() > MAX_BODY_SIZE {
        return Err(Error::refused(format!("the form is larger than {MAX_BODY_SIZE} bytes")));
    }
    let mut root = Value::Object(Map::new());
    let mut lookups = 0;
    for (count, (name, value)) in url::form_urlencoded::parse(body).enumerate() {
        let keys = keys(&name);
        if count == MAX_FIELDS || keys.len() > MAX_DEPTH || lookups > MAX_LOOKUPS {
            return Err(Error::refused(format!(
                "the form has more than {MAX_FIELDS} fields, {MAX_DEPTH} levels or {MAX_LOOKUPS} keys"
            )));
        }
        if !name.is_empty() {
            let slot = keys.iter().fold(&mut root, |parent, key| enter(parent, key, &mut lookups));
            *slot = value.into();
        }
    }
    root.as_object_mut().into_iter().flat_map(Map::values_mut).for_each(find_lists);
    Ok(root)
}

/// A name whose first bracket is never closed is plain text.
fn keys(name: &str) -> Vec<&str> {
    let Some(open) = name.find('[').filter(|&open| open > 0 && name[open..].contains(']')) else {
        return vec![name];
    };
    let (mut keys, mut rest) = (vec![&name[..open]], &name[open..]);
    while let Some((key, after)) = rest.strip_prefix('[').and_then(|inside| inside.split_once(']'))
    {
        keys.push(key);
        rest = after;
    }
    keys
}

fn enter<'a>(parent: &'a mut Value, key: &str, lookups: &mut usize) -> &'a mut Value {
    let taken = parent.as_object().map(Map::len);
    if taken.is_none() {
        *parent = Value::Object(Map::new());
    }
    if !key.is_empty() {
        *lookups += 1;
        return &mut parent[key];
    }
    let mut numbers =
        (taken.unwrap_or(0)..).inspect(|_| *lookups += 1).map(|number| number.to_string());
    let free = numbers.find(|number| parent.get(number).is_none());
    &mut parent[free.unwrap_or_default()]
}

fn find_lists(value: &mut Value) {
    let Value::Object(members) = value else { return };
    members.values_mut().for_each(find_lists);
    if members.keys().enumerate().all(|(index, key)| *key == index.to_string()) {
        *value = std::mem::take(members).into_values().collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_that_would_cost_too_much_is_refused() {
        let in_the_way: String = (1000..2000).map(|key| format!("a[{key}]=&")).collect();
        let deep = format!("a{}=&", "[]".repeat(31));
        for form in [in_the_way + &"a[]=&".repeat(1000), deep.repeat(4000)] {
            assert!(parse_form(form.as_bytes()).unwrap_err().message().contains("100000 keys"));
        }
        let honest = parse_form("a[b][]=1&".repeat(MAX_FIELDS).as_bytes()).unwrap();
        assert_eq!(honest["a"]["b"].as_array().unwrap().len(), MAX_FIELDS);
    }
}
