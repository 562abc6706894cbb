//! The classic list behind a 3.0 list or count, and the part of it that was asked for.

use serde_json::Value;

use super::{
    Object, PAGE, UNCOUNTED,
    field::MappedField,
    filter::{self, Translator},
    local, no_equivalent,
    portal_fields::KnownFields,
    rules::KEY,
    table::{Table, unite},
    value::ValueType,
};
use crate::{
    Call, Error, ErrorKind, Result,
    call::PageKey,
    query::{
        node::{Condition, Node, Operator},
        order::Direction,
    },
    wire::encode,
};

/// Which records a list holds, and in what order.
#[derive(Clone)]
pub(super) struct ListQuery {
    pub table: Table,
    filter: Node,
    order: Vec<(MappedField, Direction)>,
    /// The fields that the filter names.
    filtered: Vec<MappedField>,
}

impl ListQuery {
    pub(super) fn new(call: &Call, mut table: Table, known: &KnownFields<'_>) -> Result<Self> {
        let given = filter::combined(call)?;
        let mut fields =
            given.conditions().into_iter().filter_map(|is| table.field(&is.field, known));
        table.uses_original_names = fields.any(|field| filter::is_mangled(&field));
        let mut translator = Translator { table: &table, known, fields: Vec::new() };
        let filter = translator.node(&given, false)?.and(table.row_set(known));
        let filtered = translator.fields;
        Ok(Self { order: filter::order(call, &table, known)?, table, filter, filtered })
    }

    /// Whether the classic method sends every row at once, unfiltered and unsorted.
    pub(super) fn comes_whole(&self) -> bool {
        self.table.list_rule().is_ok_and(|rule| rule.whole)
    }

    /// The classic call, without `start`.
    pub(super) fn call(&self, mut select: Vec<String>) -> Result<Call> {
        unite(&mut select, self.witnesses().map(|field| field.param.clone()));
        let (rule, mut call) = (self.table.list_rule()?, self.table.list(select)?);
        if let Some(name) = &rule.by {
            let unpinned = || no_equivalent(format!("a list without an `=` condition on `{name}`"));
            call.params.insert(name.clone(), self.pin().ok_or_else(unpinned)?.value.clone());
        }
        if rule.whole {
            return local::check(&self.local_filter()).map(|()| call);
        }
        let order = self.order.iter().map(|(field, way)| (field.query_name.clone(), *way));
        call.query.order = Some(order.collect());
        call.query.filter = self.filter.clone();
        let texts = self.filtered.iter().filter(|field| field.kind == ValueType::Text);
        call.query.text_fields = texts.map(|field| field.query_name.clone()).collect();
        if self.table.uses_original_names && call.query.filter != Node::False {
            self.refuse_nested_custom(&encode::body(&call)?[&call.spec.roles.filter])?;
        }
        Ok(call)
    }

    /// With original names, the portal reads the operator of a custom field only at the top of a filter.
    fn refuse_nested_custom(&self, filter: &Value) -> Result<()> {
        fn names(group: &Value, name: &str) -> bool {
            let mut members = group.as_object().into_iter().flatten();
            members.any(|(key, member)| key.ends_with(name) || names(member, name))
        }
        let groups = || filter.as_object().into_iter().flat_map(Object::values);
        let mut custom = self.filtered.iter().filter(|field| field.is_custom);
        custom
            .find(|field| groups().any(|group| names(group, &field.name)))
            .map_or(Ok(()), |field| {
                Err(no_equivalent(format!("a condition on `{}` inside a group", field.key)))
            })
    }

    /// The condition that a list which comes whole takes as a parameter.
    fn pin(&self) -> Option<&Condition> {
        let by = self.table.list_rule().ok()?.by.as_ref()?;
        self.filter.conjuncts().iter().find_map(|part| match part {
            Node::Is(is) if is.field == *by && is.op == Operator::Eq => Some(is),
            _ => None,
        })
    }

    /// The rest of its filter, which is applied here.
    fn local_filter(&self) -> Node {
        let is_pin = |part: &&Node| matches!(part, Node::Is(is) if Some(is) == self.pin());
        Node::all(self.filter.conjuncts().iter().filter(|part| !is_pin(part)).cloned())
    }

    /// The filtered fields that every row must show. A portal drops the condition on a field that it hides from the user.
    fn witnesses(&self) -> impl Iterator<Item = &MappedField> {
        let hides = self.table.rules.own.hides;
        self.filtered.iter().filter(move |field| hides && !field.list && field.key != KEY)
    }

    /// Makes `rows` those that 3.0 would list.
    pub(super) fn settle(&self, rows: &mut Vec<Object>) -> Result<()> {
        let hidden = |field: &&MappedField| rows.iter().any(|row| !row.contains_key(&field.name));
        if let Some(field) = self.witnesses().find(hidden) {
            let key = &field.key;
            let message =
                format!("the portal hides `{key}` from this user, and ignores a filter on it");
            return Err(Error::new(ErrorKind::InvalidRequest, message));
        }
        if self.comes_whole() {
            local::retain(&self.local_filter(), rows);
            rows.sort_by(|left, right| local::compare(&self.order, left, right));
        }
        Ok(())
    }
}

/// The part of a list that a call asks for.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub offset: usize,
    pub limit: usize,
}

impl Window {
    /// 3.0 cuts the limit to the method's cap, and `page` wins over `offset`.
    pub(super) fn new(call: &Call) -> Result<Self> {
        let malformed = || {
            Error::refused(
                "`pagination` takes a positive `limit`, and an `offset` or a `page` from 1",
            )
        };
        let is_well_formed = match call.given(&call.spec.roles.pagination) {
            Some(Value::Object(given)) => given.keys().all(|key| PageKey::from_name(key).is_some()),
            other => other.is_none_or(|other| other.as_array().is_some_and(Vec::is_empty)),
        };
        let number = |key, least: usize| {
            let given = call.page_key(key).ok().filter(|_| is_well_formed).ok_or_else(malformed)?;
            let in_range = |number| usize::try_from(number).ok().filter(|number| *number >= least);
            given.map(|number| in_range(number).ok_or_else(malformed)).transpose()
        };
        let cap = call.spec.paging.size.and_then(|size| size.try_into().ok());
        let limit = number(PageKey::Limit, 1)?.unwrap_or(PAGE).min(cap.unwrap_or(MOST_ROWS));
        let by_page = number(PageKey::Page, 1)?.map(|page| (page - 1).saturating_mul(limit));
        Ok(Self { offset: by_page.or(number(PageKey::Offset, 0)?).unwrap_or(0), limit })
    }

    /// The offset of each classic page that holds a part of the window.
    pub(super) fn pages(self) -> impl Iterator<Item = usize> {
        (self.offset / PAGE * PAGE..self.offset.saturating_add(self.limit)).step_by(PAGE)
    }

    /// The `start` of the first page.
    pub(super) fn start(self) -> i64 {
        match self.pages().take(2).collect::<Vec<_>>()[..] {
            [0] => UNCOUNTED,
            _ => i64::try_from(self.offset / PAGE * PAGE).unwrap_or(i64::MAX),
        }
    }
}

/// The cap of a 3.0 page where the method has none of its own.
const MOST_ROWS: usize = 1000;
