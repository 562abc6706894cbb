//! The parts of PHP that show on the wire: its query strings, its casts and its JSON.

use serde_json::{Map, Value};

const MAX_INPUT_VARS: usize = 1000;
const MAX_NESTING: usize = 64;

/// `parse_str`. Every leaf is a string, and an array whose keys are 0, 1, 2… becomes a list.
pub(crate) fn parse_query(query: &[u8]) -> Map<String, Value> {
    let mut root = Value::Object(Map::new());
    for (name, value) in form_urlencoded::parse(query).take(MAX_INPUT_VARS) {
        if let Some(path) = split_name(&name) {
            let slot = path.into_iter().fold(&mut root, descend);
            *slot = Value::String(value.into_owned());
        }
    }
    root.as_object_mut().into_iter().flat_map(Map::values_mut).for_each(find_lists);
    entries(root)
}

/// The keys of `a[b][]`, with `None` for "append".
fn split_name(name: &str) -> Option<Vec<Option<String>>> {
    let name = name.split('\0').next()?.trim_start_matches(' ');
    let (base, mut rest) = name.split_at(name.find('[').unwrap_or(name.len()));
    if base.is_empty() {
        return None;
    }
    if !rest.contains(']') {
        return Some(vec![Some(name.replace([' ', '.', '['], "_"))]);
    }
    let mut path = vec![Some(base.replace([' ', '.'], "_"))];
    while let Some((key, after)) = rest.strip_prefix('[').and_then(|inner| inner.split_once(']')) {
        path.push((!matches!(key, "" | " " | "\t" | "\n" | "\r")).then(|| key.to_owned()));
        rest = after;
    }
    (path.len() <= MAX_NESTING + 1).then_some(path)
}

fn descend(parent: &mut Value, key: Option<String>) -> &mut Value {
    if !parent.is_object() {
        *parent = Value::Object(Map::new());
    }
    let key = key.unwrap_or_else(|| {
        let keys = parent.as_object().into_iter().flat_map(Map::keys);
        let last = keys
            .filter_map(|key| key.parse::<u32>().ok().filter(|index| index.to_string() == *key))
            .max();
        last.map_or(0, |last| u64::from(last) + 1).to_string()
    });
    &mut parent[key]
}

fn find_lists(value: &mut Value) {
    if let Value::Object(map) = value {
        map.values_mut().for_each(find_lists);
        *value = array(std::mem::take(map));
    }
}

/// An array as `json_encode` writes it: a list if its keys are 0, 1, 2…, otherwise an object.
pub(crate) fn array(map: Map<String, Value>) -> Value {
    if map.keys().enumerate().all(|(index, key)| *key == index.to_string()) {
        Value::Array(map.into_iter().map(|(_, value)| value).collect())
    } else {
        Value::Object(map)
    }
}

/// A list or an object as the one thing that they are to PHP. Anything else has no entries.
pub(crate) fn entries(value: Value) -> Map<String, Value> {
    match value {
        Value::Object(map) => map,
        Value::Array(items) => {
            items.into_iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect()
        }
        _ => Map::new(),
    }
}

pub(crate) fn is_array(value: &Value) -> bool {
    value.is_array() || value.is_object()
}

/// The values of an array, or a scalar alone.
pub(crate) fn values(value: &Value) -> Vec<&Value> {
    match value {
        Value::Object(map) => map.values().collect(),
        other => crate::data::elements(other).iter().collect(),
    }
}

/// `http_build_query`.
pub(crate) fn build_query(fields: &Value) -> String {
    fn append(form: &mut form_urlencoded::Serializer<String>, name: &str, value: &Value) {
        if is_array(value) {
            for (key, inner) in entries(value.clone()) {
                append(form, &if name.is_empty() { key } else { format!("{name}[{key}]") }, &inner);
            }
        } else if !value.is_null() {
            form.append_pair(name, &if *value == false { "0".to_owned() } else { to_text(value) });
        }
    }
    let mut form = form_urlencoded::Serializer::new(String::new());
    append(&mut form, "", fields);
    form.finish()
}

/// `(string)`.
pub(crate) fn to_text(value: &Value) -> String {
    match value {
        Value::Null | Value::Bool(false) => String::new(),
        Value::Bool(true) => "1".to_owned(),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => text.clone(),
        Value::Array(_) | Value::Object(_) => "Array".to_owned(),
    }
}

/// `(float)`: the longest numeric start of a string.
pub(crate) fn to_float(value: &Value) -> f64 {
    match value {
        Value::Number(number) => number.as_f64().unwrap_or_default(),
        Value::String(text) => {
            let text = text.trim_start();
            let end = text
                .find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c))
                .unwrap_or(text.len());
            (1..=end.min(400)).rev().find_map(|end| text[..end].parse().ok()).unwrap_or_default()
        }
        other => f64::from(is_truthy(other)),
    }
}

/// `(int)`.
pub(crate) fn to_int(value: &Value) -> i64 {
    value
        .as_i64()
        .or_else(|| value.as_str()?.trim().parse().ok())
        .unwrap_or_else(|| to_float(value) as i64)
}

/// `(bool)`, for which `"false"` and `"N"` are true.
pub(crate) fn is_truthy(value: &Value) -> bool {
    !(crate::data::is_blank(value) || *value == false || value == "0")
}

/// `json_encode`: an empty object is `[]`, a whole float has no fraction, and slashes are escaped.
pub(crate) fn encode(mut value: Value) -> String {
    flatten(&mut value);
    value.to_string().replace('/', "\\/")
}

fn flatten(value: &mut Value) {
    match value {
        Value::Object(map) if map.is_empty() => *value = Value::Array(Vec::new()),
        Value::Object(map) => map.values_mut().for_each(flatten),
        Value::Array(items) => items.iter_mut().for_each(flatten),
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) =
                number.as_f64().filter(|float| float.fract() == 0.0 && float.abs() < 1e15)
            {
                *value = Value::from(whole as i64);
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn queries_parse_as_in_php() {
        for (query, expected) in [
            ("a[b][0]=1&a[b][1]=2", json!({"a": {"b": ["1", "2"]}})),
            ("a[]=x&a[5]=y&a[]=z", json!({"a": {"0": "x", "5": "y", "6": "z"}})),
            ("f[%3E%3DID]=5&t=1+2%2B3", json!({"f": {">=ID": "5"}, "t": "1 2+3"})),
            ("a.b=1&c d[e.f]=2&g[h=3", json!({"a_b": "1", "c_d": {"e.f": "2"}, "g_h": "3"})),
            ("a[b]c]=1&k&[x]=2", json!({"a": {"b": "1"}, "k": ""})),
            ("a=1&a[b]=2&c[d]=3&c=4", json!({"a": {"b": "2"}, "c": "4"})),
        ] {
            assert_eq!(Value::Object(parse_query(query.as_bytes())), expected, "{query}");
        }
    }

    #[test]
    fn variables_past_the_limit_are_dropped() {
        assert_eq!(values(&parse_query("a[]=1&".repeat(1200).as_bytes())["a"]).len(), 1000);
    }

    #[test]
    fn casts_are_loose() {
        assert_eq!(
            [json!("12abc"), json!("x"), json!([7]), json!("1e2")].map(|v| to_int(&v)),
            [12, 0, 1, 100]
        );
        assert!(is_truthy(&json!("false")) && is_truthy(&json!("N")) && !is_truthy(&json!("0")));
        assert_eq!(encode(json!({"a": {}, "b": 2.0, "c": "/"})), r#"{"a":[],"b":2,"c":"\/"}"#);
    }
}
