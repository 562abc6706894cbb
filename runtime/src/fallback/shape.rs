//! A 3.0 selection, resolved to the classic fields that it is made from.

use b24_meta::{FieldRule, MethodRule};
use serde_json::Value;

use super::{
    Object,
    field::{ClassicRow, MappedField},
    no_equivalent,
    portal_fields::KnownFields,
    rules::KEY,
    table::{Table, unite},
    value::ValueType,
};
use crate::{Call, Result, crm::multifield, query::field::split};

/// What each row of a reply holds.
#[derive(Clone)]
pub(super) struct Shape {
    pub table: Table,
    pub columns: Vec<Column>,
    pub relations: Vec<Relation>,
}

#[derive(Clone)]
pub(super) struct Column {
    pub field: MappedField,
    /// The keys to keep of a compound value. `None` keeps them all.
    parts: Option<Vec<String>>,
}

#[derive(Clone)]
pub(super) struct Relation {
    pub key: String,
    pub many: bool,
    /// The field that holds the ids.
    pub via: MappedField,
    pub rule: &'static FieldRule,
    pub shape: Shape,
}

impl Shape {
    fn empty(table: Table) -> Self {
        Self { table, columns: Vec::new(), relations: Vec::new() }
    }

    /// What the 3.0 method would return for `call`.
    ///
    /// A field that was named must have an equivalent. Where all fields were asked for, those without one are left out.
    pub(super) fn new(
        call: &Call,
        rule: &MethodRule,
        table: Table,
        known: &KnownFields<'_>,
    ) -> Result<Self> {
        let (entity, named) = (table.entity, call.selection()?);
        let mut shape = Self::empty(table);
        let only_paths = |paths: &Vec<&str>| paths.iter().all(|path| path.contains('.'));
        if rule.adds_defaults {
            shape.add_available([KEY], known);
        }
        if named.as_ref().is_none_or(|paths| rule.adds_defaults && only_paths(paths)) {
            match &call.spec.default_select {
                Some(keys) => shape.add_available(keys.iter().map(String::as_str), known),
                None => {
                    let keys = entity.scalars().map(|field| &field.key);
                    let keys = keys.filter(|key| !rule.omits.contains(key));
                    shape.add_available(keys.map(String::as_str), known);
                }
            }
        }
        let named = named.unwrap_or_default();
        let returned = |key: &&str| !call.spec.cannot_return(key);
        let all: Vec<&str> = entity.scalars().map(|it| it.key.as_str()).filter(returned).collect();
        let wants_all = all.iter().all(|key| named.contains(key));
        for path in named {
            if shape.add(path, known).is_none() && !(wants_all && all.contains(&path)) {
                return Err(no_equivalent(format!("the selected field `{path}`")));
            }
        }
        Ok(shape)
    }

    fn add_available<'k>(
        &mut self,
        keys: impl IntoIterator<Item = &'k str>,
        known: &KnownFields<'_>,
    ) {
        for key in keys {
            self.add(key, known);
        }
    }

    /// `None` if the path has no equivalent.
    fn add(&mut self, path: &str, known: &KnownFields<'_>) -> Option<()> {
        let (key, rest) = split(path);
        let is_relation = self.table.entity.field(key).is_some_and(|spec| spec.entity.is_some());
        let rule = self.table.rules.field(key);
        match rule.filter(|rule| is_relation && rule.parts.is_empty()) {
            Some(rule) => self.relation(key, rule, known)?.shape.add_related(rest, known),
            None => self.add_column(self.table.field(key, known)?, rest),
        }
    }

    fn add_related(&mut self, path: Option<&str>, known: &KnownFields<'_>) -> Option<()> {
        let (entity, rules) = (self.table.entity, self.table.rules);
        match (path, &rules.own.bare) {
            (Some(path), _) => self.add(path, known),
            (None, Some(keys)) => keys.iter().try_for_each(|key| self.add(key, known)),
            (None, None) => {
                self.add_available(entity.scalars().map(|field| field.key.as_str()), known);
                // An id alone is not the record that was asked for.
                (self.columns.len() > 1).then_some(())
            }
        }
    }

    fn add_column(&mut self, field: MappedField, part: Option<&str>) -> Option<()> {
        let has = |part| match field.kind {
            ValueType::Multifield => multifield::SHARED_KEYS.contains(&part),
            _ => field.rule.parts.get(part).is_some(),
        };
        if !part.is_none_or(has) {
            return None;
        }
        let parts = part.map(|part| vec![part.to_owned()]);
        match self.columns.iter_mut().find(|column| column.field.key == field.key) {
            Some(column) => {
                column.parts = column.parts.take().zip(parts).map(|(old, new)| [old, new].concat());
            }
            None => self.columns.push(Column { field, parts }),
        }
        Some(())
    }

    fn relation(
        &mut self,
        key: &str,
        rule: &'static FieldRule,
        known: &KnownFields<'_>,
    ) -> Option<&mut Relation> {
        if !self.relations.iter().any(|relation| relation.key == key) {
            let spec = self.table.entity.field(key)?;
            let via = self.table.field(rule.via.as_deref().unwrap_or(key), known)?;
            let shape = Self::empty(self.table.related(self.table.entity.related(spec)?)?);
            self.relations.push(Relation {
                key: key.to_owned(),
                many: spec.list,
                via,
                rule,
                shape,
            });
        }
        self.relations.iter_mut().find(|relation| relation.key == key)
    }

    /// The classic `select` that brings all this, and the id.
    pub(super) fn select(&self) -> Vec<String> {
        let key = self.table.declared_field(KEY);
        let columns = self.columns.iter().map(|column| &column.field);
        let links = self.relations.iter().map(|relation| &relation.via);
        let mut names = Vec::new();
        for field in key.iter().chain(columns).chain(links) {
            match &field.rule.select_name {
                Some(name) => unite(&mut names, [name.clone()]),
                None => {
                    let sources = field.sources(&self.table.params).into_iter();
                    unite(&mut names, sources.map(|name| self.table.rules.param(name)));
                }
            }
        }
        names
    }

    /// Whether `row`, as far as it is known, lacks something that is selected.
    pub(super) fn needs_more_than(&self, row: &ClassicRow) -> bool {
        let is_at_hand = |field: &MappedField| {
            let sources = field.sources(&self.table.params);
            field.embedded(row).is_some()
                || !field.rule.found && sources.iter().all(|name| row.own.contains_key(*name))
        };
        !self.relations.is_empty() || !self.columns.iter().all(|column| is_at_hand(&column.field))
    }

    /// The row as 3.0 sends it, less its relations.
    pub(super) fn read(&self, row: &ClassicRow) -> Object {
        let sparse = self.table.rules.own.sparse && !row.is_hidden;
        let column = |Column { field, parts }: &Column| {
            let value = field.read(row, &self.table.params);
            let mut value = value.or_else(|| sparse.then(|| field.empty()))?;
            if let Some(parts) = parts {
                keep(&mut value, parts);
            }
            Some((field.key.clone(), value))
        };
        self.columns.iter().filter_map(column).collect()
    }

    /// The classic key of the value at the 3.0 `path` of a row, if it has the same form there.
    pub(super) fn locate(&self, path: &[String]) -> Option<String> {
        let field = match path {
            [key] => self.columns.iter().map(|column| &column.field).find(|it| it.key == *key),
            [key, id] if id == KEY => {
                self.relations.iter().find(|it| it.key == *key && !it.many).map(|it| &it.via)
            }
            _ => None,
        };
        field.filter(|field| field.has_same_form()).map(|field| field.name.clone())
    }
}

fn keep(value: &mut Value, parts: &[String]) {
    match value {
        Value::Object(members) => members.retain(|key, _| parts.contains(key)),
        Value::Array(members) => members.iter_mut().for_each(|member| keep(member, parts)),
        _ => {}
    }
}
