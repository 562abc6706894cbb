//! Snapshots: a portal's document together with what only the live portal can tell.

mod answers;
mod order;

use serde_json::{Map, Value, json};

pub(super) use self::answers::{apply_answers, flag};
use super::{read, schema};
use crate::Error;

/// The key that marks a snapshot, and holds the version of its format.
pub(super) const SNAPSHOT: &str = "b24Snapshot";
pub(super) const SNAPSHOT_VERSION: u64 = 1;

/// What `b24gen pull` saves. A bare document reads as a snapshot that holds nothing else.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    /// The portal's OpenAPI document, or `None` for a portal without 3.0.
    pub document: Option<Value>,
    /// The rows of each `<prefix>.field.list`, by prefix.
    pub fields: Map<String, Value>,
    /// Any further sections, by name.
    pub sections: Map<String, Value>,
}

impl Snapshot {
    /// Takes a snapshot or a bare document.
    ///
    /// # Errors
    /// When the value is neither, or a snapshot of a newer format.
    pub fn from_value(value: Value) -> Result<Self, Error> {
        let mut value = read::open(value).map_err(Error::new)?;
        if schema::remove(&mut value, SNAPSHOT).is_none() {
            return Ok(Self { document: Some(document(value)?), ..Self::default() });
        }
        let document = match schema::remove(&mut value, "document") {
            None => {
                return Err(Error::new(
                    "the snapshot has no `document`, so it may be cut off; pull it again",
                ));
            }
            Some(Value::Null) => None,
            Some(inner) => Some(document(
                read::open(inner).map_err(|why| Error::at("the snapshot's `document`", why))?,
            )?),
        };
        let fields = match schema::remove(&mut value, "fields") {
            Some(Value::Object(fields)) => fields,
            None | Some(Value::Null) => Map::new(),
            Some(Value::Array(empty)) if empty.is_empty() => Map::new(),
            Some(_) => {
                return Err(Error::new("the snapshot's `fields` is not a mapping; pull it again"));
            }
        };
        Ok(Self { document, fields, sections: serde_json::from_value(value).unwrap_or_default() })
    }

    /// The prefixes for which the document has a `field.list` method, in order.
    #[must_use]
    pub fn described_prefixes(&self) -> Vec<String> {
        let paths = self
            .document
            .iter()
            .filter_map(|document| document["paths"].as_object())
            .flat_map(Map::keys);
        let prefixes = paths.filter_map(|path| path.strip_prefix('/')?.strip_suffix(".field.list"));
        let mut prefixes: Vec<_> = prefixes.map(str::to_owned).collect();
        prefixes.sort();
        prefixes
    }

    /// Puts the parameters and fields that `earlier` has too in the order that they have there, before any new ones.
    ///
    /// The arguments of a generated `new` follow that order, which means nothing to a portal and may change.
    pub fn keep_order_of(&mut self, earlier: &Self) {
        if let (Some(document), Some(earlier)) = (&mut self.document, &earlier.document) {
            order::keep_in_document(document, earlier);
        }
        for (prefix, rows) in &mut self.fields {
            order::keep_in_rows(rows, earlier.fields.get(prefix).unwrap_or(&Value::Null));
        }
    }

    /// The snapshot as JSON. It is sorted where order means nothing, so that a diff shows real changes.
    #[must_use]
    pub fn into_value(mut self) -> Value {
        if let Some(document) = &mut self.document {
            // A server's URL could hold a webhook's secret.
            schema::remove(document, "servers");
            for pointer in ["/paths", "/components/schemas"] {
                document
                    .pointer_mut(pointer)
                    .and_then(Value::as_object_mut)
                    .into_iter()
                    .for_each(Map::sort_keys);
            }
            if let Some(Value::Array(tags)) = document.get_mut("tags") {
                tags.sort_by_cached_key(Value::to_string);
            }
        }
        self.fields.sort_keys();
        self.sections.sort_keys();
        let mut snapshot = json!({ SNAPSHOT: SNAPSHOT_VERSION });
        snapshot["document"] = self.document.into();
        snapshot["fields"] = self.fields.into();
        for (name, section) in self.sections {
            snapshot[name] = section;
        }
        snapshot
    }
}

fn document(value: Value) -> Result<Value, Error> {
    match value.get("paths") {
        Some(_) => Ok(value),
        None => Err(Error::new("the document has no `paths`; if it is an overlay, pass it as one")),
    }
}
