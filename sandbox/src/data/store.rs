use std::collections::{BTreeMap, HashMap};

use bytes::Bytes;

use super::Row;

/// Tables of rows ordered by id, and the content of uploaded files.
#[derive(Default)]
pub(crate) struct Store {
    tables: HashMap<String, Table>,
    files: Vec<Bytes>,
    serial: i64,
    /// Grows whenever CRM metadata may have changed.
    pub revision: u64,
}

#[derive(Default)]
struct Table {
    rows: BTreeMap<i64, Row>,
    /// Ids are never reused, even after the last row is deleted.
    last_id: i64,
}

impl Store {
    pub(crate) fn table(&self, name: &str) -> &BTreeMap<i64, Row> {
        static EMPTY: BTreeMap<i64, Row> = BTreeMap::new();
        self.tables.get(name).map_or(&EMPTY, |table| &table.rows)
    }

    pub(crate) fn rows(&self, table: &str) -> impl Iterator<Item = &Row> + use<'_> {
        self.table(table).values()
    }

    pub(crate) fn get(&self, table: &str, id: i64) -> Option<&Row> {
        self.table(table).get(&id)
    }

    fn table_mut(&mut self, name: &str) -> &mut Table {
        self.revision += u64::from(crate::crm::is_metadata(name));
        self.tables.entry(name.to_owned()).or_default()
    }

    /// Stores the row under its own id, or under the next free one.
    pub(crate) fn put(&mut self, table: &str, row: impl Into<Row>) -> i64 {
        let mut row = row.into();
        let table = self.table_mut(table);
        let id = row.int("id").unwrap_or(table.last_id.saturating_add(1));
        row.set("id", id);
        table.last_id = table.last_id.max(id);
        table.rows.insert(id, row);
        id
    }

    pub(crate) fn remove(&mut self, table: &str, id: i64) -> Option<Row> {
        self.table_mut(table).rows.remove(&id)
    }

    pub(crate) fn retain(&mut self, table: &str, mut keep: impl FnMut(&mut Row) -> bool) {
        self.table_mut(table).rows.retain(|_, row| keep(row));
    }

    /// A fresh id for something that lives inside a row, such as a phone number.
    pub(crate) fn next_serial(&mut self) -> i64 {
        self.serial += 1;
        self.serial
    }

    pub(crate) fn add_file(&mut self, content: impl Into<Bytes>) -> usize {
        self.files.push(content.into());
        self.files.len()
    }

    pub(crate) fn file(&self, id: usize) -> Option<&Bytes> {
        self.files.get(id.checked_sub(1)?)
    }
}
