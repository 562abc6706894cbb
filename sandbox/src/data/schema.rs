use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Value, json};

use super::Row;
use crate::clock::LONG_AGO;

/// The fields that one API shows of a table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entity {
    fields: Vec<Arc<Field>>,
    positions: HashMap<String, usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
    /// The name in requests.
    pub name: String,
    /// Where a row keeps the value; for a relation, the id of its target.
    pub key: String,
    /// The member of the object at `key`, for a flattened field such as `UTM_SOURCE`.
    pub member: Option<String>,
    pub label: Option<String>,
    pub kind: Kind,
    pub multiple: bool,
    pub filterable: bool,
    pub sortable: bool,
    pub joinable: bool,
    pub write: Write,
    pub needed: bool,
    /// Declared, yet refused in `select`, `filter` and `order`.
    pub unselectable: bool,
    pub input_only: bool,
    pub custom: bool,
    /// A mandatory custom field. REST lets it be left out, as most portals do.
    pub needed_on_forms: bool,
    /// What a row without the key holds. `{id}` in text stands for the row's id.
    pub default: Value,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Kind {
    Int,
    Float,
    Text,
    Bool,
    Date,
    DateTime,
    Enum(Vec<String>),
    /// Pairs of a stored name and the code that stands for it on the wire. An empty code is null.
    Coded(Vec<(String, String)>),
    /// The id or code of a record elsewhere.
    Link(Lookup),
    Money,
    Address,
    /// A link to CRM items of the given types.
    Binding(Vec<i64>),
    File,
    Multifield,
    /// A nested object or a related record, with the key of its entity.
    Object(String, Lookup),
    #[default]
    Any,
}

/// How a stored value leads to another record.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lookup {
    /// The value is the record.
    Inline,
    Table(String),
    /// A code in the status lists whose names start with this text.
    Status(String),
    /// A code in a table that has a `code` column.
    Code(String),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Write {
    #[default]
    Never,
    OnAdd,
    Always,
}

impl Entity {
    /// Reads entries of the form that [`Field::parse`] takes, separated by semicolons.
    pub(crate) fn parse(table: &str) -> Self {
        table.split(';').filter(|entry| !entry.trim().is_empty()).map(Field::parse).collect()
    }

    pub(crate) fn field(&self, name: &str) -> Option<&Arc<Field>> {
        self.positions.get(name).map(|&position| &self.fields[position])
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &Arc<Field>> {
        self.fields.iter()
    }

    /// Adds the field, replacing one of the same name.
    pub(crate) fn push(&mut self, field: Field) {
        if let Some(&position) = self.positions.get(&field.name) {
            self.fields[position] = Arc::new(field);
        } else {
            self.positions.insert(field.name.clone(), self.fields.len());
            self.fields.push(Arc::new(field));
        }
    }
}

impl FromIterator<Field> for Entity {
    fn from_iter<I: IntoIterator<Item = Field>>(fields: I) -> Self {
        let mut entity = Self::default();
        fields.into_iter().for_each(|field| entity.push(field));
        entity
    }
}

impl Field {
    pub(crate) fn new(name: &str, kind: Kind, multiple: bool) -> Self {
        let default = match kind {
            _ if multiple => json!([]),
            Kind::Bool => json!(false),
            _ => Value::Null,
        };
        Self {
            name: name.to_owned(),
            key: name.to_owned(),
            kind,
            multiple,
            default,
            ..Self::default()
        }
    }

    /// Reads `name[:key[.member]] kind[[]] [+flags] [=default]`, which is one entry of a table.
    /// The flags are `f`ilter, `s`ort, `w`rite, write on `a`dd, `n`eeded on add, `i`nput only, `p` for dotted paths and
    /// `x` for unselectable.
    /// A default is JSON, a bare word, or `long-ago`. Other words are left to the caller.
    pub(crate) fn parse(entry: &str) -> Self {
        let mut words = entry.split_whitespace();
        let names = words.next().unwrap_or_default();
        let (name, path) = names.split_once(':').unwrap_or((names, names));
        let kind = words.next().unwrap_or_default();
        let mut field =
            Self::new(name, Kind::parse(kind.trim_end_matches("[]")), kind.ends_with("[]"));
        let (key, member) =
            path.split_once('.').map_or((path, None), |(key, member)| (key, Some(member)));
        field.key = key.to_owned();
        field.member = member.map(str::to_owned);
        for word in words {
            if let Some(letters) = word.strip_prefix('+') {
                field.set_flags(letters);
            } else if word == "=long-ago" {
                field.default = json!(LONG_AGO);
            } else if let Some(default) = word.strip_prefix('=') {
                field.default = serde_json::from_str(default).unwrap_or_else(|_| json!(default));
            }
        }
        field
    }

    pub(crate) fn set_flags(&mut self, letters: &str) {
        self.filterable = letters.contains('f');
        self.sortable = letters.contains('s');
        self.joinable = letters.contains('p');
        self.needed = letters.contains('n');
        self.unselectable = letters.contains('x');
        self.input_only = letters.contains('i');
        self.write = match (letters.contains('w'), letters.contains('a')) {
            (true, _) => Write::Always,
            (false, true) => Write::OnAdd,
            (false, false) => Write::Never,
        };
    }

    pub(crate) fn is_writable(&self, adding: bool) -> bool {
        self.write == Write::Always || (adding && self.write == Write::OnAdd)
    }

    /// The key of the entity that a dotted path continues in.
    pub(crate) fn target(&self) -> Option<&str> {
        match &self.kind {
            Kind::Object(entity, _) => Some(entity),
            Kind::Multifield => Some("#multifield"),
            _ => None,
        }
    }

    pub(crate) fn read<'a>(&'a self, row: &'a Row) -> Cow<'a, Value> {
        let stored = match (row.get(&self.key), &self.member) {
            (Some(object), Some(member)) => object.get(member),
            (stored, _) => stored,
        };
        match (stored, &self.default) {
            (Some(value), _) => Cow::Borrowed(value),
            (None, Value::String(text)) if text.contains("{id}") => {
                Cow::Owned(text.replace("{id}", &row.id().to_string()).into())
            }
            (None, default) => Cow::Borrowed(default),
        }
    }

    /// What the field sorts by. The portal stores an enumeration as a number, so its values keep their order.
    pub(crate) fn rank<'a>(&'a self, row: &'a Row) -> Cow<'a, Value> {
        let value = self.read(row);
        match &self.kind {
            Kind::Enum(names) => Cow::Owned(json!(names.iter().position(|name| *value == **name))),
            Kind::Coded(pairs) => {
                Cow::Owned(json!(pairs.iter().position(|(name, _)| *value == **name)))
            }
            _ => value,
        }
    }

    /// Records `value` in `changes`, keeping the other members of a flattened object.
    pub(crate) fn write(&self, changes: &mut Row, before: &Row, value: Value) {
        let Some(member) = &self.member else { return changes.set(&self.key, value) };
        let current = changes.get(&self.key).or(before.get(&self.key));
        let mut object = current.and_then(Value::as_object).cloned().unwrap_or_default();
        object.insert(member.clone(), value);
        changes.set(&self.key, object);
    }
}

impl Kind {
    fn parse(word: &str) -> Self {
        match word.split_once('/') {
            Some(("id", table)) => Self::Link(Lookup::Table(table.to_owned())),
            Some(("status", list)) => Self::Link(Lookup::Status(list.to_owned())),
            Some(("code", table)) => Self::Link(Lookup::Code(table.to_owned())),
            Some(("enum", names)) => Self::Enum(names.split(',').map(str::to_owned).collect()),
            Some(("coded", pairs)) => {
                let pairs = pairs.split(',').filter_map(|pair| pair.split_once(':'));
                Self::Coded(pairs.map(|(name, code)| (name.to_owned(), code.to_owned())).collect())
            }
            Some(("object", entity)) => Self::Object(format!("#{entity}"), Lookup::Inline),
            _ => match word {
                "int" => Self::Int,
                "float" => Self::Float,
                "text" => Self::Text,
                "bool" => Self::Bool,
                "date" => Self::Date,
                "time" => Self::DateTime,
                "file" => Self::File,
                "multifield" => Self::Multifield,
                _ => Self::Any,
            },
        }
    }

    pub(crate) fn code_of(pairs: &[(String, String)], stored: &Value) -> Value {
        json!(
            pairs
                .iter()
                .find(|(name, code)| stored == name && !code.is_empty())
                .map(|(_, code)| code)
        )
    }

    /// The kind of the value itself, for a link.
    pub(crate) fn plain(&self) -> &Self {
        match self {
            Self::Link(Lookup::Table(_)) => &Self::Int,
            Self::Binding(types) if types.len() == 1 => &Self::Int,
            Self::Link(_) => &Self::Text,
            other => other,
        }
    }
}
