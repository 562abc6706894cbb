//! Lines of the text that tells the runtime about methods and entities: `KEY<TAB>JSON`.

use serde_json::{Map, Value};

use super::Form;

/// The line of a method. `keys` are those of a method in `docs/specs.md`, with `params` as a list of names.
#[must_use]
pub fn method_line(classic: bool, method: &str, keys: Map<String, Value>) -> String {
    line(if classic { "v2" } else { "v3" }, method, keys)
}

/// The line of the entity `name`. `keys` are its keys other than `fields`.
#[must_use]
pub fn entity_line(name: &str, fields: Vec<FieldEntry>, mut keys: Map<String, Value>) -> String {
    keys.insert("fields".into(), fields.into_iter().map(FieldEntry::into_json).collect());
    line("type", name, keys)
}

fn line(kind: &str, name: &str, mut keys: Map<String, Value>) -> String {
    keys.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
    format!("{kind} {name}\t{}\n", Value::Object(keys))
}

/// What the runtime knows of one field.
#[derive(Clone, Debug, Default)]
pub struct FieldEntry {
    /// The key in replies.
    pub key: String,
    /// A type of `docs/specs.md`, such as `int`; for an enum, that of its values; `object` for a record.
    pub kind: &'static str,
    /// Whether it holds several values.
    pub list: bool,
    /// How it is written.
    pub form: Option<Form>,
    /// For a record, its entity's name in the catalog.
    pub entity: Option<String>,
    /// Whether its own API filters by it.
    pub filterable: bool,
    /// Whether its own API sorts by it.
    pub sortable: bool,
    /// Whether it may be written.
    pub writable: bool,
    /// Further keys, such as `param` and `fallback`.
    pub rest: Map<String, Value>,
}

impl FieldEntry {
    fn into_json(self) -> Value {
        let own = [
            ("key", self.key.into()),
            ("type", self.kind.into()),
            ("list", self.list.into()),
            ("form", self.form.map(Form::name).into()),
            ("entity", self.entity.into()),
            ("filterable", self.filterable.into()),
            ("sortable", self.sortable.into()),
            ("writable", self.writable.into()),
        ];
        let all = own.into_iter().map(|(key, value)| (key.to_owned(), value)).chain(self.rest);
        all.filter(|(_, value)| !matches!(value, Value::Null | Value::Bool(false))).collect()
    }
}
