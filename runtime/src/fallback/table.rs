//! An entity as the classic API keeps it.

use std::sync::LazyLock;

use b24_meta::{FieldRule, ListRule, TYPE_ID};
use serde_json::Value;

use super::{
    EntityRules, Object, UNCOUNTED,
    field::MappedField,
    no_equivalent,
    portal_fields::{FieldsRequest, KnownFields, link_name},
    rules::KEY,
    value::ValueType,
};
use crate::{
    Api, Call, Result,
    catalog::EntitySpec,
    crm::descriptor::Descriptor,
    query::node::{Node, Operator},
};

/// The name that selects every field.
const EVERYTHING: &str = "*";

static PLAIN: LazyLock<FieldRule> = LazyLock::new(FieldRule::default);
static LINK: LazyLock<FieldRule> = LazyLock::new(|| FieldRule { link: true, ..Default::default() });

/// An entity with the parameters that address it.
#[derive(Clone)]
pub(super) struct Table {
    pub entity: &'static EntitySpec,
    pub rules: EntityRules,
    /// Sent with every call.
    pub params: Object,
    /// Custom fields go by their original names, which a filter on some of them needs.
    pub uses_original_names: bool,
}

impl Table {
    pub(super) fn new(entity: &'static EntitySpec, type_id: Option<i64>) -> Option<Self> {
        let rules = EntityRules::new(entity)?;
        let param = |(name, value): (&String, &Value)| {
            let value = match value.as_str() {
                Some(TYPE_ID) => type_id?.into(),
                Some(text) => text.parse::<i64>().map_or_else(|_| value.clone(), Value::from),
                None => value.clone(),
            };
            Some((name.clone(), value))
        };
        let params = rules.own.params.iter().map(param).collect::<Option<_>>()?;
        Some(Self { entity, rules, params, uses_original_names: false })
    }

    /// The table of the records that this one links to.
    pub(super) fn related(&self, entity: &'static EntitySpec) -> Option<Self> {
        let mut table = Self::new(entity, None)?;
        if table.rules.own.inherits_params {
            table.params.clone_from(&self.params);
        }
        Some(table)
    }

    /// The field that 3.0 calls `key`, unless the classic API lacks it here.
    pub(super) fn field(&self, key: &str, known: &KnownFields<'_>) -> Option<MappedField> {
        if self.rules.field(key).is_none() {
            return self.custom_field(key, known);
        }
        let field = self.declared_field(key)?;
        let sources = field.sources(&self.params);
        sources.iter().all(|name| self.has(name, known)).then_some(field)
    }

    pub(super) fn key(&self) -> Result<MappedField> {
        self.declared_field(KEY).ok_or_else(|| no_equivalent("these records' ids"))
    }

    /// The field as the catalog has it. For a relation, that is the ids it holds.
    pub(super) fn declared_field(&self, key: &str) -> Option<MappedField> {
        let (spec, rule) = (self.entity.field(key)?, self.rules.field(key)?);
        let name = rule.name.as_deref().unwrap_or(key);
        let is_relation = spec.entity.is_some() && rule.parts.is_empty();
        let stored = !is_relation && rule.template.is_none() && rule.tagged.is_none();
        let shared = self.rules.own.same_queries && stored;
        Some(MappedField {
            key: key.to_owned(),
            name: name.to_owned(),
            param: self.rules.param(name),
            query_name: self.rules.query_name(name, rule),
            kind: if is_relation { ValueType::Int } else { ValueType::from_type(spec.kind)? },
            list: spec.list,
            is_custom: false,
            filterable: rule.offers_filter()
                || (rule.filter.is_none() && shared && spec.filterable),
            sortable: rule.sort.unwrap_or(shared && spec.sortable),
            writable: rule.write.unwrap_or(spec.writable),
            rule,
        })
    }

    fn custom_field(&self, key: &str, known: &KnownFields<'_>) -> Option<MappedField> {
        let describe = self.rules.own.describe.as_ref()?;
        if !self.entity.custom.iter().any(|prefix| key.starts_with(prefix)) {
            return None;
        }
        let link = link_name(describe, key);
        let wanted = link.as_deref().unwrap_or(key);
        let fields = self.portal_fields(known, |it| Descriptor::find(it, wanted).is_some())?;
        let (name, descriptor) = Descriptor::find(&fields, wanted)?;
        let name = if self.uses_original_names && link.is_none() { key } else { name };
        let kind = ValueType::from_descriptor(descriptor)?;
        let list = descriptor.is_multiple();
        let comparable = !matches!(
            kind,
            ValueType::Money | ValueType::Address | ValueType::File | ValueType::Binding(_)
        );
        Some(MappedField {
            key: key.to_owned(),
            name: name.to_owned(),
            param: name.to_owned(),
            query_name: name.to_owned(),
            kind,
            list,
            is_custom: link.is_none(),
            filterable: comparable,
            sortable: comparable && !list && link.is_none(),
            writable: !descriptor.is_read_only(),
            rule: if descriptor.holds_id() { &LINK } else { &PLAIN },
        })
    }

    fn portal_fields(
        &self,
        known: &KnownFields<'_>,
        expected: impl FnOnce(&Object) -> bool,
    ) -> Option<std::sync::Arc<Object>> {
        let rule = self.rules.own.describe.as_ref()?;
        known.get(FieldsRequest::new(rule, self.params.clone()), expected)
    }

    /// Whether the classic field `name` exists here, where that depends on the portal's settings.
    fn has(&self, name: &str, known: &KnownFields<'_>) -> bool {
        let described = || self.portal_fields(known, |_| true);
        !self.rules.own.varies || name == KEY || described().is_some_and(|it| it.contains_key(name))
    }

    /// The conditions that leave out the records which a 3.0 list does not show.
    pub(super) fn row_set(&self, known: &KnownFields<'_>) -> Node {
        let listed = self.rules.own.listed.iter().filter(|(name, _)| self.has(name, known));
        let conditions = self.rules.own.only.iter().chain(listed);
        Node::all(conditions.map(|(name, value)| Node::is(name, Operator::Eq, value.clone())))
    }

    pub(super) fn list_rule(&self) -> Result<&'static ListRule> {
        self.rules.own.list.as_ref().ok_or_else(|| no_equivalent("a list of these records"))
    }

    /// The classic list of every record, with the fields `select`.
    pub(super) fn list(&self, mut select: Vec<String>) -> Result<Call> {
        let (rule, spec) = (self.list_rule()?, self.rules.list_method());
        let mut call = Call::blank(Api::V2, rule.method.clone()).with_spec(spec);
        call.params.clone_from(&self.params);
        if let Some(describe) =
            self.rules.own.describe.as_ref().filter(|_| self.uses_original_names)
        {
            call.params.extend(describe.original_names.clone());
        }
        // With original names, any other selection loses every standard field.
        if self.uses_original_names || select.iter().any(|name| name == EVERYTHING) {
            select = vec![EVERYTHING.to_owned()];
        }
        if rule.selects {
            call.query.select = Some(select);
        }
        Ok(call)
    }

    /// The classic list of the records with these ids, which must fit one page.
    pub(super) fn list_of(&self, ids: Vec<Value>, select: Vec<String>) -> Result<Call> {
        let mut call = self.list(select)?;
        call.query.filter = Node::is(self.key()?.query_name, Operator::In, ids.into());
        Ok(call.with_start(UNCOUNTED))
    }
}

/// Adds those of `more` that `names` lacks.
pub(super) fn unite(names: &mut Vec<String>, more: impl IntoIterator<Item = String>) {
    for name in more {
        if !names.contains(&name) {
            names.push(name);
        }
    }
}
