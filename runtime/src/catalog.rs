//! What the runtime is told about methods and entities.
//!
//! Generated code, the derives and the CLI all hand this over as text: one `KEY<TAB>JSON` line for each method
//! (`v3 tasks.task.get`, `v2 crm.deal.list`) and entity (`type tasks.Task`). Text costs no build time, a line is parsed
//! only when it is first used, and a later runtime can add keys without breaking code that was generated earlier. The
//! keys are those of `docs/specs.md`.

use std::{collections::HashMap, sync::OnceLock};

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use crate::{Api, Effect, json::encode::Form, query::node::Op};

/// Stands for a smart process's type id in a method's name.
pub(crate) const TYPE_ID: &str = "{entityTypeId}";

/// The methods and entities of one generated client.
pub struct Catalog {
    parts: &'static [&'static str],
    lines: OnceLock<HashMap<&'static str, Line>>,
}

struct Line {
    json: &'static str,
    method: OnceLock<Option<Box<MethodSpec>>>,
    entity: OnceLock<Option<Box<EntitySpec>>>,
}

impl Catalog {
    /// A catalog of these texts.
    pub const fn new(parts: &'static [&'static str]) -> Self {
        Self { parts, lines: OnceLock::new() }
    }

    /// A catalog that is built at run time and lasts as long as the process.
    pub fn leak(text: String) -> &'static Self {
        let text: &'static str = text.leak();
        Box::leak(Box::new(Self::new(vec![text].leak())))
    }

    fn line(&self, key: &str) -> Option<&Line> {
        let index = || {
            let lines = self.parts.iter().flat_map(|part| part.lines());
            let line = |json| Line { json, method: OnceLock::new(), entity: OnceLock::new() };
            lines
                .filter_map(|text| text.split_once('\t'))
                .map(|(key, json)| (key, line(json)))
                .collect()
        };
        self.lines.get_or_init(index).get(key)
    }

    /// The method of exactly this name.
    pub fn method(&'static self, api: Api, name: &str) -> Option<&'static MethodSpec> {
        let line = self.line(&format!("{api} {name}"))?;
        let read = || {
            let spec: MethodSpec = parse(line.json)?;
            let entity = spec.entity_name.as_deref().and_then(|name| self.entity(name));
            Some(Box::new(MethodSpec { entity, ..spec }))
        };
        line.method.get_or_init(read).as_deref()
    }

    /// The entity `name`, such as `tasks.Task` or `v2.crm.Deal`.
    pub fn entity(&'static self, name: &str) -> Option<&'static EntitySpec> {
        let line = self.line(&format!("type {name}"))?;
        let read = || Some(Box::new(EntitySpec { catalog: Some(self), ..parse(line.json)? }));
        line.entity.get_or_init(read).as_deref()
    }

    /// The method as a person names it: a classic name in any case, a smart process by its number.
    pub(crate) fn find(
        &'static self,
        api: Api,
        name: &str,
    ) -> Option<(&'static MethodSpec, Option<i64>)> {
        let exact = || Some((self.method(api, name)?, None));
        let any_case = || {
            let wanted = format!("{} {name}", Api::V2);
            let key = self.lines.get()?.keys().find(|key| key.eq_ignore_ascii_case(&wanted))?;
            Some((self.method(api, key.split_once(' ').filter(|_| api == Api::V2)?.1)?, None))
        };
        let numbered = || {
            let (before, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
            let (digits, after) = rest.split_at(rest.find('.')?);
            Some((
                self.method(api, &format!("{before}{TYPE_ID}{after}"))?,
                Some(digits.parse().ok()?),
            ))
        };
        exact().or_else(any_case).or_else(numbered)
    }
}

fn parse<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json::from_str(json).ok()
}

/// What is known of one method.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct MethodSpec {
    pub(crate) effect: Effect,
    /// Every parameter, in the order that it is sent.
    pub(crate) params: Vec<String>,
    /// Parameters that are always sent.
    pub(crate) consts: Map<String, Value>,
    /// Parameters, at any depth, that `Debug` hides.
    pub(crate) secret: Vec<String>,
    pub(crate) roles: Roles,
    pub(crate) positional: bool,
    /// The keys from `result` to the caller's value.
    pub(crate) at: Vec<String>,
    /// The reply has no envelope.
    pub(crate) bare: bool,
    /// The caller's value is rows.
    pub(crate) page: bool,
    pub(crate) filter: FilterSpec,
    pub(crate) paging: Map<String, Value>,
    pub(crate) default_select: Option<Vec<String>>,
    pub(crate) never_returns: Map<String, Value>,
    pub(crate) successor: Option<String>,
    #[serde(skip)]
    pub(crate) successor_notice: OnceLock<()>,
    pub(crate) fallback: Value,
    /// `fallback`, once it has been read.
    #[serde(skip)]
    pub(crate) rule: OnceLock<Option<Box<crate::fallback::MethodRule>>>,
    #[serde(rename = "entity")]
    entity_name: Option<String>,
    #[serde(skip)]
    pub(crate) entity: Option<&'static EntitySpec>,
}

/// The parameter that plays each role.
#[derive(Deserialize)]
#[serde(default)]
pub(crate) struct Roles {
    pub select: String,
    pub filter: String,
    pub order: String,
    pub pagination: String,
    pub cursor: String,
    pub start: String,
    pub fields: String,
    pub aggregate: Option<String>,
}

impl Default for Roles {
    fn default() -> Self {
        Self {
            select: "select".into(),
            filter: "filter".into(),
            order: "order".into(),
            pagination: "pagination".into(),
            cursor: "cursor".into(),
            start: "start".into(),
            fields: "fields".into(),
            aggregate: None,
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct FilterSpec {
    pub dialect: Option<Dialect>,
    /// Fields that need an `=` at the top level.
    pub required: Vec<String>,
    /// Classic prefixes, where they are not the usual ones.
    pub equals: Option<String>,
    #[serde(rename = "in")]
    pub among: Option<String>,
    pub not: Option<String>,
    pub like: Option<String>,
    /// Classic prefixes that the method does not know, and so drops with their conditions.
    pub drops: Vec<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Dialect {
    Tree,
    Flat,
    Bare,
    Prefix,
    Logic,
    Subfilter,
    Equal,
}

/// What is known of one entity.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct EntitySpec {
    pub(crate) fields: Vec<FieldSpec>,
    pub(crate) custom: Vec<String>,
    pub(crate) fallback: Value,
    /// `fallback`, with that of each field, once it has been read.
    #[serde(skip)]
    pub(crate) rules: OnceLock<Option<Box<crate::fallback::EntityRules>>>,
    #[serde(skip)]
    catalog: Option<&'static Catalog>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(crate) struct FieldSpec {
    /// The key in replies.
    pub key: String,
    /// Other keys that replies use.
    pub aliases: Vec<String>,
    /// A type of `docs/specs.md`, such as `int`; for an enum, that of its values; `object` for a record.
    #[serde(rename = "type")]
    pub kind: String,
    pub list: bool,
    pub form: Form,
    /// For a record, its entity's name in the catalog.
    pub entity: Option<String>,
    pub param: Option<String>,
    pub filter_param: Option<String>,
    pub select_param: Option<String>,
    /// The classic prefix for equality, where it is not the method's.
    pub equals: Option<String>,
    /// The only filter operators that the portal honours on it.
    pub operators: Option<Vec<String>>,
    pub filterable: bool,
    pub sortable: bool,
    pub writable: bool,
    pub unselectable: bool,
    pub input_only: bool,
    pub fallback: Value,
}

impl EntitySpec {
    pub(crate) fn field(&self, key: &str) -> Option<&FieldSpec> {
        self.fields.iter().find(|field| field.key == key)
    }

    /// The entity that `field` holds.
    pub(crate) fn related(&self, field: &FieldSpec) -> Option<&'static EntitySpec> {
        self.catalog?.entity(field.entity.as_deref()?)
    }

    /// Every field that can be read without following a relation.
    pub(crate) fn scalars(&self) -> impl Iterator<Item = &FieldSpec> {
        self.fields
            .iter()
            .filter(|field| field.entity.is_none() && !field.unselectable && !field.input_only)
    }
}

/// How a request spells the field `key` in `select` and `order`.
pub(crate) fn param_name<'a>(entity: Option<&'a EntitySpec>, key: &'a str) -> &'a str {
    entity.and_then(|entity| entity.field(key)?.param.as_deref()).unwrap_or(key)
}

/// How a request spells the field `key` in `filter`.
pub(crate) fn filter_name<'a>(entity: Option<&'a EntitySpec>, key: &'a str) -> &'a str {
    let own = entity.and_then(|entity| entity.field(key)?.filter_param.as_deref());
    own.unwrap_or_else(|| param_name(entity, key))
}

/// Whether the portal honours `op` on the field `key`.
pub(crate) fn allows(entity: Option<&EntitySpec>, key: &str, op: Op) -> bool {
    let honoured = entity.and_then(|entity| entity.field(key)?.operators.as_deref());
    honoured.is_none_or(|honoured| honoured.iter().any(|each| each == op.symbol()))
}
