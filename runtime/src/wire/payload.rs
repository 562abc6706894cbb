//! Finds the caller's value inside a reply's `result`.

use serde_json::Value;

use super::envelope::Envelope;
use crate::{
    Page,
    error::mismatch::Mismatch,
    json::{decode::Decode, reader::Reader},
};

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
        Self { at: &[], ..self }.value()
    }

    /// Runs `read` at the caller's value, and gives its failure the full path.
    ///
    /// Builds differ in whether they wrap a value, so a scalar or a list where the wrapper should be is the value.
    pub(crate) fn enter<T>(
        self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Mismatch>,
    ) -> Result<T, Mismatch> {
        let mut json = Reader::new(&self.envelope.result);
        let mut depth = 0;
        let outcome = loop {
            let Some(key) = self.at.get(depth) else { break read(&mut json) };
            if json.peek() != b'{' || json.is_empty_container() {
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
        self.enter(|json| json.members(&mut |_, row| visit(row)))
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
        self.rows(&mut |row| read(row).map(|row| items.push(row)))?;
        Ok(Page { items, meta: (), total: self.envelope.total, next: self.envelope.next })
    }

    /// The rows, and the keys beside them as a `Meta`.
    pub fn page_with_meta<T, Meta: Decode>(self, read: Read<T>) -> Result<Page<T, Meta>, Mismatch> {
        let Page { items, total, next, .. } = self.page(read)?;
        let meta =
            Meta::require(&mut Reader::new(&self.beside()?)).map_err(|m| m.under("result"))?;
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
