//! One field, with its classic names and the conversion of its values.

use b24_meta::FieldRule;
use serde_json::Value;

use super::{
    Object, no_equivalent,
    value::{ValueType, members, text_of},
};
use crate::{Result, json::placeholder::Placeholder};

/// A field that both APIs have.
#[derive(Clone)]
pub(super) struct MappedField {
    /// Its name on 3.0.
    pub key: String,
    /// Its key in classic replies.
    pub name: String,
    /// Its name in a classic `select` and `fields`.
    pub param: String,
    /// Its name in a classic `filter` and `order`.
    pub query_name: String,
    pub kind: ValueType,
    pub list: bool,
    pub is_custom: bool,
    pub filterable: bool,
    pub sortable: bool,
    pub writable: bool,
    pub rule: &'static FieldRule,
}

/// A classic record.
#[derive(Default)]
pub(super) struct ClassicRow {
    pub own: Object,
    /// What the record that links to this one said of it.
    pub embedded: Object,
    /// The record was linked to, and could not be read.
    pub is_hidden: bool,
}

impl From<Object> for ClassicRow {
    fn from(own: Object) -> Self {
        Self { own, ..Self::default() }
    }
}

impl MappedField {
    /// The keys of a classic row that the value is made from. `params` go with every call, so no row is needed for them.
    pub(super) fn sources(&self, params: &Object) -> Vec<&str> {
        match &self.rule.template {
            Some(template) => slots(template).filter(|slot| !params.contains_key(*slot)).collect(),
            None if self.rule.found => Vec::new(),
            None if self.rule.parts.is_empty() => {
                let unit = self.rule.unit.as_ref().map(|unit| unit.name.as_str());
                [self.name.as_str()].into_iter().chain(unit).collect()
            }
            None => self.rule.parts.values().map(String::as_str).collect(),
        }
    }

    /// The value that the linking record brought along, if it did.
    pub(super) fn embedded<'a>(&self, row: &'a ClassicRow) -> Option<&'a Value> {
        row.embedded.get(self.rule.embedded.as_ref()?)
    }

    /// The field as 3.0 sends it. `None` if the row does not say.
    pub(super) fn read(&self, row: &ClassicRow, params: &Object) -> Option<Value> {
        let rule = self.rule;
        if let Some(value) = self.embedded(row) {
            return Some(self.read_value(value));
        }
        if rule.found {
            return Some(Value::Bool(!row.is_hidden));
        }
        if let Some(template) = &rule.template {
            let sources = self.sources(params);
            let known = sources.is_empty() || sources.iter().any(|key| row.own.contains_key(*key));
            return known.then(|| self.kind.read(&fill(template, &row.own, params).into()));
        }
        if !rule.parts.is_empty() {
            let part = |(key, name): (&str, &String)| {
                Some((key.to_owned(), ValueType::Text.read(row.own.get(name)?)))
            };
            let parts: Object = rule.parts.iter().map(part).collect::<Option<_>>()?;
            let is_empty = parts.values().all(|part| text_of(part).is_empty());
            return Some(if is_empty { Value::Null } else { parts.into() });
        }
        let classic = row.own.get(&self.name)?;
        if let (Some(unit), Some(number)) = (&rule.unit, self.kind.read(classic).as_i64()) {
            let factor =
                unit.factors.get(&text_of(row.own.get(&unit.name)?)).map_or(1, |factor| *factor);
            return Some(number.saturating_mul(factor.try_into().ok()?).into());
        }
        if !self.list && rule.tagged.is_none() {
            return Some(self.read_value(classic));
        }
        let mut ours = members(classic).into_iter().filter(|member| self.owns(member));
        Some(if self.list {
            ours.map(|member| self.read_value(member)).filter(|value| !value.is_null()).collect()
        } else {
            ours.next().is_some().into()
        })
    }

    /// Whether a member of a list that several fields share is this field's.
    pub(super) fn owns(&self, member: &Value) -> bool {
        self.rule.tagged.as_ref().is_none_or(|tag| member[TAG] == **tag)
    }

    /// What 3.0 sends for nothing.
    pub(super) fn empty(&self) -> Value {
        self.rule.empty.clone().unwrap_or_default()
    }

    fn read_value(&self, classic: &Value) -> Value {
        let FieldRule { values, link, .. } = self.rule;
        if !values.is_empty() || *link {
            let code = text_of(classic);
            if let Some((name, _)) = values.iter().find(|(_, known)| text_of(known) == code) {
                return name.as_str().into();
            }
            if code.is_empty() || (*link && code == "0") {
                return self.empty();
            }
        }
        match self.kind.read(classic) {
            Value::Null => self.empty(),
            value => value,
        }
    }

    /// Whether the classic value can stand for the 3.0 one as it is.
    pub(super) fn has_same_form(&self) -> bool {
        self.kind.has_same_form()
            && self.rule.values.is_empty()
            && self.rule.template.is_none()
            && self.rule.unit.is_none()
    }

    /// One value, or one member of a list, as the classic API takes it.
    pub(super) fn write_value(&self, value: &Value) -> Result<Value> {
        let key = &self.key;
        if let Some(Placeholder::Reference(_)) = Placeholder::from_value(value) {
            let refusal = || no_equivalent(format!("a reference as the value of `{key}`"));
            return self.has_same_form().then(|| value.clone()).ok_or_else(refusal);
        }
        let classic = if self.rule.values.is_empty() {
            self.kind.write(value)
        } else {
            value.as_str().and_then(|name| self.rule.values.get(name)).cloned()
        };
        classic.ok_or_else(|| no_equivalent(format!("this value of `{key}`")))
    }

    /// A list, or a reference to one, as the classic API takes it.
    pub(super) fn write_list(&self, list: &Value) -> Result<Value> {
        match list {
            Value::Array(members) => members.iter().map(|value| self.write_value(value)).collect(),
            reference if Placeholder::from_value(reference).is_some() => {
                self.write_value(reference)
            }
            _ => Err(no_equivalent(format!("one value for the list `{}`", self.key))),
        }
    }
}

/// The key that says which field a member of a shared list belongs to.
pub(super) const TAG: &str = "typeId";

/// The names in braces.
fn slots(template: &str) -> impl Iterator<Item = &str> {
    template.split(['{', '}']).skip(1).step_by(2)
}

fn fill(template: &str, row: &Object, params: &Object) -> String {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned(),
        _ => params.get(piece).or_else(|| row.get(piece)).map(text_of).unwrap_or_default(),
    };
    let filled: String = template.split(['{', '}']).enumerate().map(piece).collect();
    filled.split_whitespace().collect::<Vec<_>>().join(" ")
}
