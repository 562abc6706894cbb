use serde_json::{Map, Value};

use super::errors;
use super::filter::Filter;
use super::values::ValueFormat;
use crate::data::{Entity, Predicate, Query, Row, SortKey};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, php};

const PAGE: usize = 50;

/// A list request of the classic API.
pub(super) struct List<'a> {
    /// Its filter has the conditions that the method adds.
    query: Query<'a>,
    /// The caller's conditions.
    filter: Predicate,
    /// Where the rows go in `result`, unless they are the result.
    under: Option<&'static str>,
}

impl<'a> List<'a> {
    pub(super) fn new(
        value_format: ValueFormat,
        table: &'a str,
        entity: &Entity,
        filter: &Value,
        order: &Value,
    ) -> Outcome<Self> {
        Self::filtered(&Filter::new(value_format, entity), table, filter, order)
    }

    /// The same, for a method that reads filters in a way of its own.
    pub(super) fn filtered(
        reader: &Filter,
        table: &'a str,
        filter: &Value,
        order: &Value,
    ) -> Outcome<Self> {
        let (filter, order) =
            (reader.parse(filter)?, sort_keys(reader.value_format, reader.entity, order)?);
        Ok(Self {
            query: Query { table, filter: Predicate::EVERYTHING, order },
            filter,
            under: None,
        })
    }

    fn query(&self, state: &State) -> Query<'a> {
        let filter =
            Predicate::All(vec![state.as_applied(self.filter.clone()), self.query.filter.clone()]);
        Query { table: self.query.table, filter, order: self.query.order.clone() }
    }

    pub(super) fn under(self, key: &'static str) -> Self {
        Self { under: Some(key), ..self }
    }

    pub(super) fn and(mut self, condition: Predicate) -> Self {
        self.query.filter = Predicate::All(vec![self.query.filter, condition]);
        self
    }

    /// Fifty rows from `start`, rounded down to a page. Unless that is -1, every request pays for a count.
    pub(super) fn page(
        &self,
        state: &mut State,
        call: &Call,
        show: impl Fn(&State, &Row) -> Value,
    ) -> Value {
        let start = usize::try_from(php::to_int(&call.params["start"]))
            .ok()
            .map(|start| start - start % PAGE);
        let query = self.query(state);
        let total = start.map_or(0, |_| state.store.count(&query));
        state.log.counts.counting_queries += u64::from(start.is_some());
        let rows = state.store.page(&query, start.unwrap_or(0), PAGE);
        let mut result = self.result(rows.into_iter().map(|row| show(state, row)).collect(), total);
        result.extend(
            start
                .map(|start| start + PAGE)
                .filter(|next| *next < total)
                .map(|next| ("next".to_owned(), next.into())),
        );
        result.into()
    }

    /// Every row at once, for the methods that are not paged.
    pub(super) fn whole(&self, state: &State, show: impl Fn(&Row) -> Value) -> Value {
        let rows = self.rows(state, 0, usize::MAX);
        self.result(rows.iter().map(|row| show(row)).collect(), rows.len()).into()
    }

    pub(super) fn rows<'s>(&self, state: &'s State, offset: usize, limit: usize) -> Vec<&'s Row> {
        state.store.page(&self.query(state), offset, limit)
    }

    fn result(&self, rows: Value, total: usize) -> Map<String, Value> {
        let mut result = match self.under {
            Some(key) => Map::from_iter([(key.to_owned(), rows)]),
            None => php::entries(rows),
        };
        result.insert("total".to_owned(), total.into());
        result
    }
}

fn sort_keys(value_format: ValueFormat, entity: &Entity, order: &Value) -> Outcome<Vec<SortKey>> {
    let mut keys = Vec::new();
    for (name, direction) in order.as_object().into_iter().flatten() {
        let name =
            if value_format == ValueFormat::Item { name.clone() } else { name.to_uppercase() };
        let direction = php::to_text(direction).to_uppercase();
        if value_format == ValueFormat::Item && direction != "ASC" && direction != "DESC" {
            return Err(errors::invalid_argument(format_args!(
                "Invalid order: '{direction}' is neither ASC nor DESC"
            )));
        }
        let descending = direction == "DESC";
        match (entity.field(&name).filter(|field| field.sortable), value_format) {
            (Some(field), _) => keys.push(SortKey { field: field.clone(), descending }),
            (None, ValueFormat::Item) => {
                return Err(errors::invalid_argument(format_args!(
                    "Invalid order: field '{name}' is not allowed"
                )));
            }
            (None, ValueFormat::Task) => {
                return Err(errors::refusal("0", format_args!("Invalid sorting key {name}")));
            }
            (None, _) => {}
        }
    }
    Ok(keys)
}

/// The names in a `select`.
pub(super) fn names(select: &Value) -> Vec<String> {
    php::values(select).into_iter().map(php::to_text).collect()
}
