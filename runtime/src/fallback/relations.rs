//! Fills in related records, with one read of each kind for all the rows at hand.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::{
    ClassicApi, Object, PAGE,
    answer::rows_of,
    field::ClassicRow,
    rules::KEY,
    shape::{Relation, Shape},
    table::{Table, unite},
    value::{members, text_of},
};
use crate::{Call, Result, sync::BoxFuture};

/// The records that one relation leads to.
struct Links {
    /// For each row, the ids that it holds, or `None` if it does not say.
    of_rows: Vec<Option<Vec<String>>>,
    targets: BTreeMap<String, ClassicRow>,
}

/// The records to read from one classic list.
struct Lookup<'a> {
    table: &'a Table,
    select: Vec<String>,
    ids: BTreeMap<String, Value>,
    found: Vec<Object>,
}

impl Shape {
    /// Classic rows as 3.0 sends them.
    pub(super) fn render<'a>(
        &'a self,
        api: &'a dyn ClassicApi,
        rows: Vec<ClassicRow>,
    ) -> BoxFuture<'a, Result<Vec<Value>>> {
        Box::pin(async move {
            let mut rendered: Vec<Object> = rows.iter().map(|row| self.read(row)).collect();
            let links = self.relations.iter().map(|relation| relation.links(&rows));
            let links = links.collect::<Result<Vec<_>>>()?;
            drop(rows);
            let mut lookups = Vec::new();
            for (relation, links) in self.relations.iter().zip(&links) {
                relation.ask(links, &mut lookups)?;
            }
            look_up(api, &mut lookups).await?;
            for (relation, mut links) in self.relations.iter().zip(links) {
                relation.complete(&mut links, &lookups)?;
                relation.attach(api, links, &mut rendered).await?;
            }
            Ok(rendered.into_iter().map(Value::Object).collect())
        })
    }
}

impl Relation {
    fn links(&self, rows: &[ClassicRow]) -> Result<Links> {
        let key = self.shape.table.key()?.name;
        let mut links = Links { of_rows: Vec::new(), targets: BTreeMap::new() };
        for row in rows {
            let embedded = self.rule.embedded.as_ref().and_then(|name| row.own.get(name));
            let embedded = embedded.map(members).unwrap_or_default();
            let held = self.via.read(row, &Object::new());
            let ids = held.as_ref().map(|held| {
                // Where the records themselves are listed, their ids are inside them.
                members(held).into_iter().map(|id| id.get(KEY).unwrap_or(id)).collect::<Vec<_>>()
            });
            for id in ids.iter().flatten() {
                let target = links.targets.entry(text_of(id)).or_default();
                target.own.insert(key.clone(), (*id).clone());
                let brought = embedded.iter().find(|record| text_of(&record[KEY]) == text_of(id));
                if let Some(Value::Object(record)) = brought.filter(|_| target.embedded.is_empty())
                {
                    target.embedded.clone_from(record);
                }
            }
            links.of_rows.push(ids.map(|ids| ids.into_iter().map(text_of).collect()));
        }
        Ok(links)
    }

    /// Adds the records of which too little is known to the lookup of their list.
    fn ask<'a>(&'a self, links: &Links, lookups: &mut Vec<Lookup<'a>>) -> Result<()> {
        let table = &self.shape.table;
        let key = table.key()?.name;
        let lacking = links.targets.iter().filter(|(_, row)| self.shape.needs_more_than(row));
        let ids: BTreeMap<_, _> = lacking
            .filter_map(|(id, row)| Some((id.clone(), row.own.get(&key)?.clone())))
            .collect();
        if ids.is_empty() || table.list_rule().is_err() {
            return Ok(());
        }
        match lookups.iter_mut().find(|lookup| lookup.serves(table)) {
            Some(lookup) => {
                lookup.ids.extend(ids);
                unite(&mut lookup.select, self.shape.select());
            }
            None => lookups.push(Lookup { table, select: self.shape.select(), ids, found: vec![] }),
        }
        Ok(())
    }

    fn complete(&self, links: &mut Links, lookups: &[Lookup<'_>]) -> Result<()> {
        let key = self.shape.table.key()?.name;
        let lookup = lookups.iter().find(|lookup| lookup.serves(&self.shape.table));
        let found = lookup.iter().flat_map(|lookup| &lookup.found).filter(|row| self.admits(row));
        let found: HashMap<_, _> =
            found.filter_map(|row| Some((text_of(row.get(&key)?), row))).collect();
        for (id, target) in &mut links.targets {
            match found.get(id) {
                Some(row) => target.own.clone_from(row),
                None => target.is_hidden = self.shape.needs_more_than(target),
            }
        }
        Ok(())
    }

    /// Whether a row of a list that holds several dictionaries belongs to this relation's.
    fn admits(&self, row: &Object) -> bool {
        self.rule.within.iter().all(|(name, pattern)| {
            let value = row.get(name).map(text_of).unwrap_or_default();
            pattern.strip_suffix('*').map_or(value == *pattern, |start| value.starts_with(start))
        })
    }

    async fn attach(&self, api: &dyn ClassicApi, links: Links, rows: &mut [Object]) -> Result<()> {
        let (ids, targets): (Vec<_>, Vec<_>) = links.targets.into_iter().unzip();
        let targets: HashMap<_, _> =
            ids.into_iter().zip(self.shape.render(api, targets).await?).collect();
        for (row, ids) in rows.iter_mut().zip(links.of_rows) {
            let Some(ids) = ids else { continue };
            let mut related = ids.iter().filter_map(|id| targets.get(id).cloned());
            let value = if self.many { related.collect() } else { related.next().into() };
            row.insert(self.key.clone(), value);
        }
        Ok(())
    }
}

impl Lookup<'_> {
    fn serves(&self, table: &Table) -> bool {
        let method = |table: &Table| table.list_rule().ok().map(|rule| &rule.method);
        method(self.table) == method(table) && self.table.params == table.params
    }

    /// Ids are unique, so the records of 50 of them always fit one page.
    fn calls(&self) -> Result<Vec<Call>> {
        if self.table.list_rule()?.whole {
            return Ok(vec![self.table.list(self.select.clone())?]);
        }
        let ids: Vec<Value> = self.ids.values().cloned().collect();
        ids.chunks(PAGE).map(|ids| self.table.list_of(ids.to_vec(), self.select.clone())).collect()
    }
}

async fn look_up(api: &dyn ClassicApi, lookups: &mut [Lookup<'_>]) -> Result<()> {
    let mut pending = Vec::new();
    for (index, lookup) in lookups.iter().enumerate() {
        pending.extend(lookup.calls()?.into_iter().map(|call| (index, call)));
    }
    while !pending.is_empty() {
        let (owners, calls): (Vec<_>, Vec<_>) = pending.drain(..).unzip();
        let replies = api.read_all(calls.clone()).await?;
        for ((index, call), reply) in owners.into_iter().zip(calls).zip(replies) {
            let (lookup, rows) = (&mut lookups[index], rows_of(&call, &reply)?);
            let reached = call.query.start.map_or(0, |start| start.max(0).unsigned_abs());
            // A list that should come whole is followed all the same if it says that it goes on.
            let goes_on = lookup.table.list_rule()?.whole && !rows.is_empty();
            lookup.found.extend(rows);
            if let Some(next) = reply.next.filter(|next| goes_on && *next > reached) {
                pending.push((index, call.with_start(next)));
            }
        }
    }
    Ok(())
}
