use serde_json::{Value, json};

use crate::{
    json::{
        decode::{Decode, Decoded, nothing},
        encode::{Encode, Form, object},
        invalid::{self, Encoded, Invalid},
        reader::Reader,
    },
    values::{is_object, part},
};

/// One phone number, e-mail address, site or messenger account of a CRM item.
///
/// On 3.0 a written list replaces the field's whole list. On the classic API it is a patch: a row without an id is
/// added, a row with one is changed, and rows left out stay.
///
/// ```
/// let phone = b24::Multifield::phone("+15555550123").value_type("MOBILE");
/// assert_eq!(phone.kind.as_deref(), Some("PHONE"));
/// ```
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Multifield {
    /// The row's id.
    pub id: Option<i64>,
    /// `PHONE`, `EMAIL`, `WEB`, `IM` or `LINK`. On 3.0 the field's name tells it instead.
    pub kind: Option<String>,
    /// The number or the address.
    pub value: String,
    /// `WORK`, `MOBILE`, `HOME` and the like.
    pub value_type: Option<String>,
    /// The value type's name in the portal's language. Only 3.0 tells it.
    pub value_type_name: Option<String>,
    /// The short form of that name.
    pub value_type_short_name: Option<String>,
}

impl Multifield {
    /// A row for a field whose name tells its kind.
    pub fn new(value: impl Into<String>) -> Self {
        Self { value: value.into(), ..Self::default() }
    }

    /// A phone number.
    pub fn phone(number: impl Into<String>) -> Self {
        Self::new(number).kind("PHONE")
    }

    /// An e-mail address.
    pub fn email(address: impl Into<String>) -> Self {
        Self::new(address).kind("EMAIL")
    }

    /// Deletes the row `id` in a classic write. `crm.item` also needs its [`kind`](Self::kind()).
    #[must_use]
    pub fn delete(id: i64) -> Self {
        Self::default().id(id)
    }

    /// Makes a classic write change the row `id` instead of adding one.
    #[must_use]
    pub fn id(mut self, id: i64) -> Self {
        self.id = Some(id);
        self
    }

    /// Sets the kind.
    #[must_use]
    pub fn kind(mut self, kind: impl Into<String>) -> Self {
        self.kind = Some(kind.into());
        self
    }

    /// Sets the value type.
    #[must_use]
    pub fn value_type(mut self, value_type: impl Into<String>) -> Self {
        self.value_type = Some(value_type.into());
        self
    }

    fn value_type_details(&self) -> Value {
        if self.value_type_name.is_none() && self.value_type_short_name.is_none() {
            return Value::Null;
        }
        object([
            ("id", self.value_type.as_deref().into()),
            ("name", self.value_type_name.as_deref().into()),
            ("nameShort", self.value_type_short_name.as_deref().into()),
        ])
    }
}

impl Decode for Multifield {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        if !is_object(json) {
            return nothing(json, "a phone or e-mail row");
        }
        let mut row = Self {
            id: part(json, &["id", "ID"])?,
            kind: part(json, &["typeId", "TYPE_ID"])?,
            value: part(json, &["value", "VALUE"])?.unwrap_or_default(),
            value_type: part(json, &["valueTypeId", "VALUE_TYPE"])?,
            ..Self::default()
        };
        // `valueType` is an object on 3.0 and the code itself in `crm.item`.
        if let Some(mut details) = json.member("valueType") {
            let code = if is_object(&mut details) {
                row.value_type_name = part(&details, &["name"])?;
                row.value_type_short_name = part(&details, &["nameShort"])?;
                part(&details, &["id"])?
            } else {
                part(json, &["valueType"])?
            };
            row.value_type = row.value_type.or(code);
        }
        json.raw();
        Ok(Some(row))
    }
}

impl Encode for Multifield {
    fn encode(&self, form: Form) -> Encoded {
        let (id, value) = (Value::from(self.id), Value::from(self.value.as_str()));
        let (kind, value_type) = (self.kind.encode(form)?, self.value_type.encode(form)?);
        Ok(match form {
            Form::Upper => object([("ID", id), ("VALUE", value), ("VALUE_TYPE", value_type)]),
            Form::Fm | Form::ByKind if kind.is_null() => {
                return Err(Invalid::new("`crm.item` needs the row's kind, such as PHONE"));
            }
            Form::ByKind => object([("VALUE", value), ("VALUE_TYPE", value_type)]),
            Form::Fm => object([("typeId", kind), ("valueType", value_type), ("value", value)]),
            Form::Stored => object([
                ("id", id),
                ("typeId", kind),
                ("valueTypeId", value_type),
                ("valueType", self.value_type_details()),
                ("value", value),
            ]),
            _ if self.id.is_some() && self.value.is_empty() => {
                let reason = "REST 3.0 replaces the whole list, so write the rows that stay";
                return Err(Invalid::new(reason));
            }
            _ => object([("valueTypeId", value_type), ("value", value)]),
        })
    }

    /// In `fm` the key decides: a row's id changes that row, and `n0`, `n1` add one.
    fn encode_list(rows: &[Self], form: Form) -> Encoded {
        let list = || invalid::list(rows.iter().map(|row| row.encode(form)));
        match form {
            Form::Fm => {}
            Form::ByKind => return list().map(|list| by_kind(rows, &list)),
            _ => return list(),
        }
        let keyed = rows.iter().enumerate().map(|(index, row)| {
            (row.id.map_or_else(|| format!("n{index}"), |id| id.to_string()), row.encode(form))
        });
        invalid::members(keyed)
    }
}

/// The `encoded` rows under their kinds.
fn by_kind(rows: &[Multifield], encoded: &Value) -> Value {
    let mut kinds = json!({});
    for (index, row) in rows.iter().enumerate() {
        match &mut kinds[row.kind.as_deref().unwrap_or_default().to_ascii_uppercase()] {
            Value::Array(same) => same.push(encoded[index].clone()),
            none => *none = json!([encoded[index]]),
        }
    }
    kinds
}

/// The keys of a 3.0 row that the classic API has too.
pub(crate) const SHARED_KEYS: [&str; 3] = ["id", "valueTypeId", "value"];

/// A classic row as REST 3.0 sends it, under the given `id`.
pub(crate) fn to_v3(id: Value, classic: &Value) -> Value {
    json!({ "id": id, "valueTypeId": classic["valueType"], "value": classic["value"] })
}

/// A new 3.0 row as the classic API takes it. `None` if it is empty, or has a key that would be lost.
pub(crate) fn to_classic(row: &Value) -> Option<Value> {
    let is_known = |key: &String| key == "value" || key == "valueTypeId";
    let text = row["value"].as_str().filter(|text| !text.is_empty())?;
    let classic = object([("valueType", row["valueTypeId"].clone()), ("value", text.into())]);
    row.as_object()?.keys().all(is_known).then_some(classic)
}
