//! What the portal does to a record whenever it is written, whichever API asked.

use serde_json::Value;

use super::{Kind, Row};
use crate::clock;
use crate::crm::ItemType;
use crate::state::{State, USER_ID};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Change {
    Add,
    Update,
    Delete,
}

impl State {
    /// Stores a test's own row: unchecked, unstamped and without events.
    pub(crate) fn seed(&mut self, table: &str, mut row: Row) -> i64 {
        self.localise_times(table, &mut row);
        self.derive(table, &mut row, &Row::default());
        self.store.put(table, row)
    }

    pub(crate) fn amend(&mut self, table: &str, id: i64, mut changes: Row) -> bool {
        let Some(mut row) = self.store.get(table, id).cloned() else { return false };
        self.localise_times(table, &mut changes);
        self.derive(table, &mut changes, &row);
        row.merge(changes);
        row.set("id", id);
        self.store.put(table, row);
        true
    }

    pub(crate) fn create(&mut self, table: &str, mut row: Row) -> i64 {
        self.stamp(table, &mut row, None);
        self.derive(table, &mut row, &Row::default());
        let id = self.store.put(table, row);
        self.complete_metadata(table, id);
        self.announce(table, id, Change::Add);
        id
    }

    pub(crate) fn update(&mut self, table: &str, id: i64, mut changes: Row) {
        self.stamp(table, &mut changes, self.store.get(table, id));
        if self.amend(table, id, changes) {
            self.announce(table, id, Change::Update);
        }
    }

    pub(crate) fn delete(&mut self, table: &str, id: i64) {
        if let Some(row) = self.store.remove(table, id) {
            self.drop_dependants(table, &row);
            self.announce(table, id, Change::Delete);
        }
    }

    fn localise_times(&self, table: &str, row: &mut Row) {
        for (key, value) in row.iter_mut() {
            let values = match value {
                Value::Array(items) => items.as_mut_slice(),
                single => std::slice::from_mut(single),
            };
            for value in values {
                let Some(text) =
                    value.as_str().filter(|text| text.as_bytes().get(10) == Some(&b'T'))
                else {
                    continue;
                };
                let entity = self.entity_of(table);
                let is_time =
                    entity.fields().any(|field| field.key == key && field.kind == Kind::DateTime);
                if let (true, Ok(time)) = (is_time, text.parse()) {
                    *value = clock::format(time).into();
                }
            }
        }
    }

    fn stamp(&self, table: &str, changes: &mut Row, before: Option<&Row>) {
        const CREATED: &[&str] = &[
            "created",
            "createdAt",
            "createdTime",
            "creatorId",
            "createdById",
            "createdBy",
            "authorId",
        ];
        const CHANGED: &[&str] = &[
            "changed",
            "activity",
            "updatedAt",
            "updatedTime",
            "changedById",
            "updatedById",
            "updatedBy",
        ];
        let differs =
            |key| changes.has(key) && before.and_then(|row| row.get(key)) != changes.get(key);
        let mut keys = CHANGED.to_vec();
        if before.is_none() {
            keys.extend(CREATED.iter().chain(&["lastActivityTime"]));
        }
        if before.is_none() || differs("stageId") {
            keys.push("movedTime");
        }
        if before.is_some() && differs("status") {
            keys.extend(["statusChanged", "statusChangedById"]);
            if changes.text("status") == "completed" {
                keys.extend(["closed", "closedById"]);
            }
        }
        for field in
            self.entity_of(table).fields().filter(|field| keys.contains(&field.key.as_str()))
        {
            match field.kind.plain() {
                Kind::Int => changes.set_if_absent(&field.key, USER_ID),
                Kind::DateTime | Kind::Text => {
                    changes.set_if_absent(&field.key, self.clock.now_text())
                }
                _ => {}
            }
        }
    }

    /// Adds to `changes` the values that follow from them.
    fn derive(&mut self, table: &str, changes: &mut Row, before: &Row) {
        if table == "user" {
            derive_names(changes, before);
        } else if let Some(item_type) = ItemType::from_table(table) {
            self.derive_item(item_type, changes, before);
        } else {
            crate::crm::derive_part(table, changes);
        }
    }
}

/// Tasks show a user's whole `name`; CRM and the classic API show its two parts.
fn derive_names(changes: &mut Row, before: &Row) {
    if changes.has("name") && !changes.has("firstName") {
        let name = changes.text("name").to_owned();
        let parts = name.split_once(' ').filter(|_| !changes.has("lastName"));
        changes.set("firstName", parts.map_or(name.as_str(), |(first, _)| first));
        changes.set_if_absent("lastName", parts.map_or("", |(_, last)| last));
    }
    let part = |key| if changes.has(key) { changes.text(key) } else { before.text(key) };
    let name = format!("{} {}", part("firstName"), part("lastName"));
    changes.set("name", name.trim());
}
