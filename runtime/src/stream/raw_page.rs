//! One reply of a list method, cut into rows that stay text.

use std::collections::HashMap;

use serde_json::{Map, Value};

use crate::{
    Error, Result,
    error::mismatch::Mismatch,
    json::{
        decode::{Decode, has_numeric_keys, nothing},
        reader::Reader,
    },
    stored::digest::digest,
    wire::{
        envelope::Envelope,
        payload::{Payload, each_row},
    },
};

#[derive(Default)]
pub(super) struct RawPage {
    /// Valid JSON each.
    pub rows: Vec<String>,
    /// The rows came as an object, so a reference cannot name one by its position.
    pub is_keyed: bool,
    /// The reply has `null` or `false` in place of a list.
    pub is_missing: bool,
    /// What the method sends next to its rows.
    pub beside: Map<String, Value>,
    pub total: Option<u64>,
    pub next: Option<u64>,
}

impl RawPage {
    /// `at` is the keys from `result` to the rows. What is beside them costs another pass, and is read on request.
    pub(super) fn read(reply: &Envelope, at: &[String], with_beside: bool) -> Result<Self> {
        let mut page = Self { total: reply.total, next: reply.next, ..Self::default() };
        let payload = Payload { envelope: reply, at };
        let cut = payload.enter(|json| {
            if !json.is_container() {
                page.is_missing = true;
                return nothing::<()>(json, "a list of rows").map(drop);
            }
            page.is_keyed = json.peek() == b'{';
            each_row(json, &mut |row| {
                page.rows.push(row.raw().to_owned());
                Ok(())
            })
        });
        cut.map_err(|mismatch| Error::decode(&mismatch).with_raw_result(&reply.result))?;
        if with_beside {
            let beside = payload.beside().ok().and_then(|text| serde_json::from_str(&text).ok());
            page.beside = beside.unwrap_or_default();
        }
        Ok(page)
    }

    pub(super) fn len(&self) -> u64 {
        self.rows.len() as u64
    }

    /// The flag `key` beside the rows.
    pub(super) fn flag(&self, key: &str) -> Option<bool> {
        crate::json::decode::read(self.beside.get(key)?)
    }

    /// The integer `key` of each row.
    pub(super) fn keys(&self, key: &str) -> Result<Vec<i64>> {
        let read = |(index, row): (usize, &String)| {
            let missing =
                || Mismatch::new("the row has no id, so the next page cannot be asked for");
            let value = Reader::new(row).member(key).ok_or_else(missing);
            let value = value.and_then(|mut json| i64::require(&mut json));
            value.map_err(|mismatch| Error::decode(&mismatch.under(key).at(index)))
        };
        self.rows.iter().enumerate().map(read).collect()
    }

    /// The id of the last row, if it has an integer one under `key` or a usual name.
    pub(super) fn last_id(&self, key: Option<&str>) -> Option<i64> {
        let row = Reader::new(self.rows.last()?);
        i64::decode(&mut key.into_iter().chain(["id", "ID"]).find_map(|key| row.member(key))?)
            .ok()?
    }

    /// A digest of each row, and whether they rest on ids. Without ids of their own, rows are told apart by their text.
    pub(super) fn digests(&self, key: Option<&str>) -> (Vec<u64>, bool) {
        let id = |row: &String| {
            let row = Reader::new(row);
            let mut id = key.into_iter().chain(["id", "ID"]).find_map(|key| row.member(key))?;
            Some(digest(&String::decode(&mut id).ok()??))
        };
        let mut counts = HashMap::new();
        let ids: Option<Vec<u64>> = self.rows.iter().map(id).collect();
        if let Some(ids) = ids.filter(|ids| ids.iter().all(|&id| counts.insert(id, 0).is_none())) {
            return (ids, true);
        }
        let numbered = |row: &String| {
            let text = digest(row);
            text ^ *counts.entry(text).and_modify(|copies| *copies += 1).or_insert(0)
        };
        (self.rows.iter().map(numbered).collect(), false)
    }
}

/// Whether a reply of this many rows may have been cut. Every known cap is a round number.
pub(super) fn is_round(rows: u64) -> bool {
    rows.is_multiple_of(10) || rows.is_multiple_of(25)
}

/// The keys from `result` to the rows of a method that nothing is known about.
pub(super) fn locate_rows(method: &str, reply: &Envelope) -> Result<Vec<String>> {
    let is_rows = |json: &mut Reader<'_>| {
        json.peek() == b'[' || json.peek() == b'{' && has_numeric_keys(json)
    };
    let mut json = Reader::new(&reply.result);
    if is_rows(&mut json) {
        return Ok(Vec::new());
    }
    let is_record = ["id", "ID"].iter().any(|key| json.member(key).is_some());
    let mut lists = Vec::new();
    let visited = json.members(&mut |key, json| {
        let (is_list, is_empty) = (is_rows(json), json.is_empty_container());
        lists.extend(key.filter(|_| is_list).map(|key| (key.to_owned(), is_empty)));
        json.raw();
        Ok(())
    });
    let is_named = |key: &str| key == "items" || method.split('.').any(|word| word == key);
    if let Some((key, _)) =
        lists.iter().filter(|(key, _)| is_named(key)).max_by_key(|(key, _)| key == "items")
    {
        return Ok(vec![key.clone()]);
    }
    // PHP sends an empty object as a list, so only a list with rows in it is a rival.
    if lists.iter().any(|(_, is_empty)| !is_empty) {
        lists.retain(|(_, is_empty)| !is_empty);
    }
    match lists.as_slice() {
        _ if visited.is_err() || is_record => Err(not_a_list()),
        [] => Err(not_a_list()),
        [(key, _)] | [(key, true), ..] => Ok(vec![key.clone()]),
        several => {
            let keys: Vec<&str> = several.iter().map(|(key, _)| key.as_str()).collect();
            Err(Error::refused(format!(
                "the reply holds several lists (`{}`), so it is unclear which is the rows; call the method instead",
                keys.join("`, `")
            )))
        }
    }
}

pub(super) fn not_a_list() -> Error {
    Error::refused("this method does not return a list of rows; call it instead")
}
