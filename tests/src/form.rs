use serde_json::Value;

/// `object` as a portal posts it: URL-encoded, with PHP's brackets, and without nulls or empty containers.
pub fn form_of(object: &Value) -> String {
    let mut form = form_urlencoded::Serializer::new(String::new());
    append(&mut form, "", object);
    form.finish()
}

fn append(form: &mut form_urlencoded::Serializer<'_, String>, name: &str, value: &Value) {
    let inner = |key: &str| if name.is_empty() { key.to_owned() } else { format!("{name}[{key}]") };
    match value {
        Value::Null => {}
        Value::Object(members) => {
            members.iter().for_each(|(key, member)| append(form, &inner(key), member))
        }
        Value::Array(list) => {
            list.iter()
                .enumerate()
                .for_each(|(at, member)| append(form, &inner(&at.to_string()), member));
        }
        Value::Bool(flag) => drop(form.append_pair(name, if *flag { "1" } else { "0" })),
        Value::String(text) => drop(form.append_pair(name, text)),
        Value::Number(number) => drop(form.append_pair(name, &number.to_string())),
    }
}
