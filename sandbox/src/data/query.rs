use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::Value;

use super::{Field, Kind, Lookup, Predicate, Row, Store, Test, compare, elements};

pub(crate) struct Query<'a> {
    pub table: &'a str,
    pub filter: Predicate,
    /// Ties, and an empty order, fall back on ascending ids.
    pub order: Vec<SortKey>,
}

#[derive(Clone)]
pub(crate) struct SortKey {
    pub field: Arc<Field>,
    pub descending: bool,
}

/// What a filter says about ids, so that a scan can seek, and the conditions that remain.
struct ScanPlan<'a> {
    low: i64,
    high: i64,
    ids: Option<BTreeSet<i64>>,
    rest: Vec<&'a Predicate>,
}

impl<'a> ScanPlan<'a> {
    fn absorb(&mut self, predicate: &'a Predicate) {
        match predicate {
            Predicate::All(parts) => parts.iter().for_each(|part| self.absorb(part)),
            Predicate::Any(parts) if parts.len() == 1 => self.absorb(&parts[0]),
            Predicate::Field(field, test) if field.key == "id" && self.narrow(test).is_some() => {}
            other => self.rest.push(other),
        }
    }

    fn narrow(&mut self, test: &Test) -> Option<()> {
        match test {
            Test::Above { bound, inclusive } => {
                self.low = self.low.max(bound.as_i64()?.checked_add(i64::from(!inclusive))?);
            }
            Test::Below { bound, inclusive } => {
                self.high = self.high.min(bound.as_i64()?.checked_sub(i64::from(!inclusive))?);
            }
            Test::In(ids) if self.ids.is_none() => {
                self.ids = Some(ids.iter().map(Value::as_i64).collect::<Option<_>>()?);
            }
            _ => return None,
        }
        Some(())
    }
}

impl Store {
    pub(crate) fn page(&self, query: &Query, offset: usize, limit: usize) -> Vec<&Row> {
        let by_id = match query.order.first() {
            Some(first) => (first.field.key == "id").then_some(first.descending),
            None => Some(false),
        };
        if let Some(descending) = by_id {
            let mut page = Vec::new();
            let mut skipped = 0;
            self.scan(query, descending, &mut |row| {
                if skipped < offset {
                    skipped += 1;
                } else if page.len() < limit {
                    page.push(row);
                }
                page.len() < limit
            });
            return page;
        }
        let mut keyed = Vec::new();
        self.scan(query, false, &mut |row| {
            keyed
                .push((query.order.iter().map(|key| key.field.rank(row)).collect::<Vec<_>>(), row));
            true
        });
        keyed.sort_by(|(left, _), (right, _)| compare_keys(&query.order, left, right));
        keyed.into_iter().skip(offset).take(limit).map(|(_, row)| row).collect()
    }

    pub(crate) fn count(&self, query: &Query) -> usize {
        let mut count = 0;
        self.scan(query, false, &mut |_| {
            count += 1;
            true
        });
        count
    }

    /// Visits the matching rows in id order until `visit` returns false.
    fn scan<'s>(&'s self, query: &Query, descending: bool, visit: &mut dyn FnMut(&'s Row) -> bool) {
        let mut plan = ScanPlan { low: i64::MIN, high: i64::MAX, ids: None, rest: Vec::new() };
        plan.absorb(&query.filter);
        if plan.low > plan.high {
            return;
        }
        let table = self.table(query.table);
        let mut rows: Box<dyn DoubleEndedIterator<Item = (&'s i64, &'s Row)>> = match &plan.ids {
            Some(ids) => {
                Box::new(ids.range(plan.low..=plan.high).filter_map(|id| table.get_key_value(id)))
            }
            None => Box::new(table.range(plan.low..=plan.high)),
        };
        while let Some((_, row)) = if descending { rows.next_back() } else { rows.next() } {
            if plan.rest.iter().all(|part| part.matches(self, row)) && !visit(row) {
                return;
            }
        }
    }

    /// The records behind a relation. A row may hold them whole, in place of their ids.
    pub(crate) fn related<'s>(&'s self, field: &Field, row: &Row) -> Vec<Cow<'s, Row>> {
        let value = row.get(&field.name).map_or_else(|| field.read(row), Cow::Borrowed);
        let resolve = |element: &Value| match (element, &field.kind) {
            (Value::Object(_), _) => Some(Cow::Owned(Row::from(element.clone()))),
            (_, Kind::Object(_, lookup)) => self.look_up(lookup, element).map(Cow::Borrowed),
            _ => None,
        };
        elements(&value).iter().filter_map(resolve).collect()
    }

    pub(crate) fn look_up(&self, lookup: &Lookup, value: &Value) -> Option<&Row> {
        let coded = |row: &&Row| row.get("code") == Some(value);
        match lookup {
            Lookup::Inline => None,
            Lookup::Table(table) => self.get(table, value.as_i64()?),
            Lookup::Code(table) => self.rows(table).find(coded),
            Lookup::Status(list) => {
                self.rows("crm.status").filter(coded).find(|row| row.text("list").starts_with(list))
            }
        }
    }
}

fn compare_keys(order: &[SortKey], left: &[Cow<Value>], right: &[Cow<Value>]) -> Ordering {
    for (position, key) in order.iter().enumerate() {
        let ordering = compare(&left[position], &right[position]);
        if ordering.is_ne() {
            return if key.descending { ordering.reverse() } else { ordering };
        }
    }
    Ordering::Equal
}
