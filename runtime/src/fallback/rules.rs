//! The `fallback` entries of the catalog. `docs/fallback.md` explains each key.
//!
//! An entry with a key that this runtime does not know cannot be followed exactly, so it counts as no entry.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Object, PAGE};
use crate::{
    ErrorKind,
    catalog::{EntitySpec, MethodSpec},
};

/// How a 3.0 method is answered.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct MethodRule {
    pub(super) does: Option<Verb>,
    pub(super) same: bool,
    pub(super) method: Option<String>,
    at: Vec<String>,
    filter: Object,
    pub(super) id: Option<String>,
    pub(super) selects: bool,
    pub(super) adds_defaults: bool,
    pub(super) omits: Vec<String>,
    pub(super) gives_id: bool,
    pub(super) nulls: Option<Nulls>,
    pub(super) errors: HashMap<String, Failure>,
    pub(super) missing: Failure,
    /// The classic method, as the rest of the runtime wants it described.
    #[serde(skip)]
    pub(super) classic: MethodSpec,
}

#[derive(Clone, Copy, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verb {
    Add,
    Get,
    List,
    Count,
    Update,
    Delete,
}

/// What 3.0 does with a written `null`.
#[derive(Clone, Copy, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Nulls {
    Ignored,
    RefusedForText,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Failure {
    #[default]
    NotFound,
    AccessDenied,
    Validation,
}

impl From<Failure> for ErrorKind {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::NotFound => Self::NotFound,
            Failure::AccessDenied => Self::AccessDenied,
            Failure::Validation => Self::Validation,
        }
    }
}

impl MethodRule {
    pub(super) fn of(spec: &'static MethodSpec) -> Option<&'static Self> {
        let read = || {
            let mut rule = Self::deserialize(&spec.fallback).ok()?;
            let mut classic =
                json!({ "effect": spec.effect, "at": rule.at, "filter": rule.filter });
            if rule.same && spec.page {
                classic["page"] = true.into();
                classic["paging"] = json!({ "style": "start", "size": PAGE });
            }
            rule.classic = serde_json::from_value(classic).ok()?;
            Some(Box::new(rule))
        };
        spec.rule.get_or_init(read).as_deref()
    }
}

/// Where the classic API keeps an entity.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct EntityRule {
    pub params: Object,
    pub inherits_params: bool,
    pub upper: bool,
    pub list: Option<ListRule>,
    pub describe: Option<DescribeRule>,
    pub varies: bool,
    pub only: Object,
    pub listed: Object,
    pub same_queries: bool,
    pub hides: bool,
    pub sparse: bool,
    pub bare: Option<Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ListRule {
    pub method: String,
    at: Vec<String>,
    filter: Object,
    roles: Object,
    pub selects: bool,
    pub whole: bool,
    pub by: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct DescribeRule {
    pub method: String,
    pub at: Vec<String>,
    pub verbatim: Object,
    pub links: HashMap<String, String>,
}

/// How one field is read, written and compared.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct FieldRule {
    pub name: Option<String>,
    pub select_name: Option<String>,
    pub query_name: Option<String>,
    pub filter: Option<bool>,
    pub sort: Option<bool>,
    pub write: Option<bool>,
    pub operators: Option<Vec<String>>,
    pub values: Object,
    pub link: bool,
    pub filled: bool,
    pub empty: Value,
    pub clear: Option<Value>,
    pub template: Option<String>,
    pub found: bool,
    pub parts: Object,
    pub tagged: Option<String>,
    pub through: Option<Through>,
    pub via: Option<String>,
    pub embedded: Option<String>,
    pub within: HashMap<String, String>,
}

impl FieldRule {
    /// Whether the classic API filters by the field whatever 3.0 does.
    pub(super) fn offers_filter(&self) -> bool {
        self.filter.unwrap_or(self.query_name.is_some())
    }
}

/// A field that only another classic method can write.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Through {
    pub method: String,
    pub name: String,
}

/// The rules of an entity and of its fields.
pub(crate) struct EntityRules {
    pub(super) own: EntityRule,
    pub(super) fields: HashMap<String, FieldRule>,
    /// The classic list method, as the rest of the runtime wants it described.
    pub(super) list: MethodSpec,
}

/// The 3.0 name of every entity's unique field.
pub(super) const KEY: &str = "id";

impl EntityRules {
    pub(super) fn of(entity: &'static EntitySpec) -> Option<&'static Self> {
        let read = || {
            let own = EntityRule::deserialize(&entity.fallback).ok()?;
            let fields = entity.fields.iter().filter(|field| !field.unselectable);
            let fields = fields.filter_map(|field| {
                Some((field.key.clone(), FieldRule::deserialize(&field.fallback).ok()?))
            });
            let mut rules = Self { own, fields: fields.collect(), list: MethodSpec::default() };
            rules.list = rules.describe_list().unwrap_or_default();
            Some(Box::new(rules))
        };
        entity.rules.get_or_init(read).as_deref()
    }

    /// How requests spell what replies call `name`.
    pub(super) fn param(&self, name: &str) -> String {
        if !self.own.upper {
            return name.to_owned();
        }
        let spell = |letter: char| {
            letter.is_ascii_uppercase().then_some('_').into_iter().chain(letter.to_uppercase())
        };
        name.chars().flat_map(spell).collect()
    }

    /// How `filter` and `order` spell the field that replies call `name`.
    pub(super) fn query_name(&self, name: &str, rule: &FieldRule) -> String {
        rule.query_name.clone().unwrap_or_else(|| self.param(name))
    }

    fn describe_list(&self) -> Option<MethodSpec> {
        let list = self.own.list.as_ref()?;
        let key = self.fields.get(KEY)?.name.as_deref().unwrap_or(KEY);
        let mut fields = vec![json!({ "key": key, "param": self.param(key), "type": "int" })];
        for (key, rule) in self.fields.iter().filter(|(_, rule)| rule.operators.is_some()) {
            let name = self.query_name(rule.name.as_ref().unwrap_or(key), rule);
            fields.push(json!({ "key": name, "operators": rule.operators }));
        }
        let paging = if list.whole {
            json!({ "style": "none" })
        } else {
            json!({ "style": "start", "size": PAGE, "key": key })
        };
        let mut spec: MethodSpec = serde_json::from_value(json!({
            "effect": "read", "page": true, "paging": paging,
            "at": list.at, "filter": list.filter, "roles": list.roles,
        }))
        .ok()?;
        // Like the catalog's own entities, it is made once and lasts as long as the process.
        let entity: EntitySpec = serde_json::from_value(json!({ "fields": fields })).ok()?;
        spec.entity = Some(Box::leak(Box::new(entity)));
        Some(spec)
    }
}
