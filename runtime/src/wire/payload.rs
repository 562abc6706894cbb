//! Finds the caller's value inside a reply's `result`.

use serde_json::Value;

use super::envelope::Envelope;
use crate::{
    Page,
    error::mismatch::Mismatch,
    json::{
        decode::{Decode, has_numeric_keys, nothing},
        edit,
        reader::Reader,
    },
};

/// The most rows that room is made for on the evidence of the first.
const MAX_RESERVED: usize = 64;

/// A reply's `result`, with the keys that lead to the caller's value.
#[derive(Clone, Copy)]
pub struct Payload<'a> {
    pub(crate) envelope: &'a Envelope,
    pub(crate) at: &'a [String],
}

/// Reads one value.
pub type Read<T> = fn(&mut Reader<'_>) -> Result<T, Mismatch>;

impl<'a> Payload<'a> {
    pub(crate) fn whole_result(self) -> Result<Value, Mismatch> {
        let Envelope { result, hidden, .. } = self.envelope;
        let visible = |rows: &mut Reader<'a>| edit::retain(result, rows, hidden, &mut |_| true);
        match (!hidden.is_empty()).then(|| self.enter(visible)) {
            Some(Ok(visible)) => Reader::new(&visible).deserialize(),
            _ => Self { at: &[], ..self }.value(),
        }
    }

    /// A reader of `text`, which is as lenient as the reply is to be read.
    pub(crate) fn reader<'t>(self, text: &'t str) -> Reader<'t>
    where
        'a: 't,
    {
        Reader::new(text).with_leniency(self.envelope.leniency.as_deref())
    }

    /// Fails if a list or a scalar stands where an object with a key of `at` should. PHP writes an empty object as `[]`.
    pub(crate) fn require_every_key(self) -> Result<(), Mismatch> {
        (0..self.at.len()).try_for_each(|depth| {
            Self { at: &self.at[..depth], ..self }.enter(|json| match json.peek() {
                b'{' => Ok(()),
                _ => nothing::<()>(json, &format!("an object with the key `{}`", self.at[depth]))
                    .map(drop),
            })
        })
    }

    /// Runs `read` at the caller's value, and gives its failure the full path.
    ///
    /// Builds differ in whether they wrap a value, so a scalar or a list where the wrapper should be is the value.
    pub(crate) fn enter<T>(
        self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Mismatch>,
    ) -> Result<T, Mismatch> {
        let mut json = self.reader(&self.envelope.result);
        let mut depth = 0;
        let outcome = loop {
            let Some(key) = self.at.get(depth) else { break read(&mut json) };
            if json.peek() != b'{' || json.is_empty_container() {
                json.mark_as_stand_in();
                break read(&mut json);
            }
            match json.member(key) {
                Some(inner) => (json, depth) = (inner, depth + 1),
                None => break Err(Mismatch::new(format!("the key `{key}` is missing"))),
            }
        };
        outcome.map_err(|mismatch| {
            self.at[..depth].iter().rfold(mismatch, |m, key| m.under(key)).under("result")
        })
    }

    /// Visits each row. Some classic methods key their rows by id.
    pub(crate) fn rows(
        self,
        visit: &mut dyn FnMut(&mut Reader<'a>) -> Result<(), Mismatch>,
    ) -> Result<(), Mismatch> {
        self.enter(|json| each_row(json, &mut |row| visit(row.hide(&self.envelope.hidden))))
    }

    /// The caller's value.
    pub fn value<T: Decode>(self) -> Result<T, Mismatch> {
        self.value_with(T::require)
    }

    /// The caller's value, through `read`.
    pub fn value_with<T>(self, read: Read<T>) -> Result<T, Mismatch> {
        self.enter(read)
    }

    /// The rows, each through `read`.
    pub fn page<T>(self, read: Read<T>) -> Result<Page<T>, Mismatch> {
        let mut items = Vec::new();
        self.rows(&mut |row| {
            let start = row.position();
            items.push(read(row)?);
            // Entities are large, so growing the list costs as much as reading narrow rows does.
            if items.len() == 1 {
                let rest = self.envelope.result.len().saturating_sub(row.position());
                items.reserve_exact(
                    (rest / row.position().saturating_sub(start).max(1)).min(MAX_RESERVED),
                );
            }
            Ok(())
        })?;
        Ok(Page { items, meta: (), total: self.envelope.total, next: self.envelope.next })
    }

    /// The rows, each through `row`, and the keys beside them through `meta`.
    pub(crate) fn page_with<T, Meta>(
        self,
        row: Read<T>,
        meta: Read<Meta>,
    ) -> Result<Page<T, Meta>, Mismatch> {
        let Page { items, total, next, .. } = self.page(row)?;
        // Finding the keys beside the rows takes another pass over the reply, and `()` holds none of them.
        let beside = if size_of::<Meta>() == 0 { "{}".to_owned() } else { self.beside()? };
        let meta = meta(&mut self.reader(&beside)).map_err(|m| m.under("result"))?;
        Ok(Page { items, meta, total, next })
    }

    /// The object that holds the rows, without them.
    pub(crate) fn beside(self) -> Result<String, Mismatch> {
        let mut members = Vec::new();
        if let Some((rows, holder)) = self.at.split_last() {
            Self { at: holder, ..self }.enter(|json| {
                json.members(&mut |key, value| {
                    let (key, value) = (key.filter(|key| key != rows), value.raw());
                    members.extend(key.map(|key| format!("{}:{value}", Value::from(key))));
                    Ok(())
                })
            })?;
        }
        Ok(format!("{{{}}}", members.join(",")))
    }
}

/// Visits each member of the container at the cursor, and fails if that is the object around the rows instead.
pub(crate) fn each_row<'a>(
    json: &mut Reader<'a>,
    visit: &mut dyn FnMut(&mut Reader<'a>) -> Result<(), Mismatch>,
) -> Result<(), Mismatch> {
    json.members(&mut |key, row| {
        let holds_rows = |row: &mut Reader<'_>| match row.peek() {
            b'{' => has_numeric_keys(row) || row.is_wrapper(),
            first => matches!(first, b'[' | b'n'),
        };
        if key.is_some_and(|key| key.parse::<i64>().is_err()) && holds_rows(row) {
            return Err(Mismatch::new(
                "expected a row; if the rows are under this key, say so with `at`",
            ));
        }
        visit(row)
    })
}
