//! The catalog's fallback rules, and the classic methods that they describe.

use b24_meta::{
    Effect, Entity, EntityRule, Failure, Field, FieldRule, FieldType, Method, MethodRule, Paging,
    PagingStyle,
};

use super::PAGE;
use crate::{
    ErrorKind,
    catalog::{EntitySpec, MethodSpec},
};

/// The 3.0 name of every entity's unique field.
pub(super) const KEY: &str = "id";

pub(super) fn error_kind(failure: Failure) -> ErrorKind {
    match failure {
        Failure::NotFound => ErrorKind::NotFound,
        Failure::AccessDenied => ErrorKind::AccessDenied,
        Failure::Validation => ErrorKind::Validation,
    }
}

fn classic_paging(key: Option<&str>) -> Paging {
    let (style, size) = (Some(PagingStyle::Start), Some(PAGE as u64));
    Paging { style, size, key: key.map(str::to_owned), ..Paging::default() }
}

/// The classic method that `rule`, the rule of `spec`, names.
pub(super) fn classic_method(spec: &'static MethodSpec, rule: &MethodRule) -> &'static MethodSpec {
    spec.classic.get_or_init(|| {
        let returns_rows = rule.same && spec.returns_rows;
        let method = Method {
            effect: spec.effect,
            at: rule.at.clone(),
            filter: rule.filter.clone(),
            returns_rows,
            paging: if returns_rows { classic_paging(None) } else { Paging::default() },
            ..Method::default()
        };
        Box::new(MethodSpec::new(method, None))
    })
}

/// The rules of an entity and of its fields.
#[derive(Clone, Copy)]
pub(crate) struct EntityRules {
    entity: &'static EntitySpec,
    pub(crate) own: &'static EntityRule,
}

impl EntityRules {
    pub(crate) fn new(entity: &'static EntitySpec) -> Option<Self> {
        Some(Self { entity, own: entity.fallback.as_ref()? })
    }

    pub(crate) fn field(self, key: &str) -> Option<&'static FieldRule> {
        self.entity.field(key).filter(|field| !field.unselectable)?.fallback.as_ref()
    }

    /// The name in requests of what replies call `name`.
    pub(super) fn param(self, name: &str) -> String {
        if !self.own.upper {
            return name.to_owned();
        }
        let upper_snake = |letter: char| {
            letter.is_ascii_uppercase().then_some('_').into_iter().chain(letter.to_uppercase())
        };
        name.chars().flat_map(upper_snake).collect()
    }

    /// The name in `filter` and `order` of the field that replies call `name`.
    pub(super) fn query_name(self, name: &str, rule: &FieldRule) -> String {
        rule.query_name.clone().unwrap_or_else(|| self.param(name))
    }

    /// The classic method that lists the entity's records.
    pub(super) fn list_method(self) -> &'static MethodSpec {
        self.entity.classic_list.get_or_init(|| self.describe_list().unwrap_or_default())
    }

    fn describe_list(self) -> Option<MethodSpec> {
        let list = self.own.list.as_ref()?;
        let key = self.field(KEY)?.name.as_deref().unwrap_or(KEY);
        let param = Some(self.param(key));
        let id = Field { key: key.to_owned(), param, kind: FieldType::Int, ..Field::default() };
        let restricted = self.entity.fields.iter().filter_map(|field| {
            let rule = self.field(&field.key)?;
            let operators = Some(rule.operators.clone()?);
            let key = self.query_name(rule.name.as_ref().unwrap_or(&field.key), rule);
            Some(Field { key, operators, ..Field::default() })
        });
        let entity =
            Entity { fields: [id].into_iter().chain(restricted).collect(), ..Entity::default() };
        let unpaged = Paging { style: Some(PagingStyle::None), ..Paging::default() };
        let method = Method {
            effect: Effect::Read,
            returns_rows: true,
            paging: if list.whole { unpaged } else { classic_paging(Some(key)) },
            at: list.at.clone(),
            filter: list.filter.clone(),
            roles: list.roles.clone(),
            ..Method::default()
        };
        // Like the catalog's own entities, it is made once and lasts as long as the process.
        Some(MethodSpec::new(method, Some(Box::leak(Box::new(EntitySpec::new(entity, None))))))
    }
}
