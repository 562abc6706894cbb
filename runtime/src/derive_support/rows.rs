//! An output that is named `Page`: rows if it is this crate's, and otherwise a value like any other.

use super::probe::{Is, Probe};
use crate::{
    ListRequest, Page,
    error::mismatch::Mismatch,
    json::reader::Reader,
    wire::payload::{Payload, Read},
};

/// A [`Page`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a page of rows",
    note = "a method that returns rows has `output = b24::Page<Row>`"
)]
pub trait PageOfRows {}

#[diagnostic::do_not_recommend]
impl<T, Meta> PageOfRows for Page<T, Meta> {}

// A part that a type lacks is probed as `()`, so that nothing is asked of the user's types for it.
impl<T, Meta> Probe<Page<T, Meta>> {
    /// Whether it is a [`Page`].
    pub fn __is_page(self) -> Is<true> {
        Is
    }

    /// What is read as one value.
    pub fn __whole(self) -> Probe<()> {
        Probe::NEW
    }

    /// What each row is read as.
    pub fn __row(self) -> Probe<T> {
        Probe::NEW
    }

    /// What the keys beside the rows are read as.
    pub fn __meta(self) -> Probe<Meta> {
        Probe::NEW
    }

    /// Reads the output of `R`.
    pub fn __read<R: ListRequest<Row = T>>(
        self,
        payload: Payload<'_>,
        _: Read<()>,
        meta: Read<Meta>,
    ) -> Result<Page<T, Meta>, Mismatch> {
        payload.page_with(R::read_row, meta)
    }

    /// Reads one row.
    pub fn __read_row(self, json: &mut Reader<'_>, row: Read<T>) -> Result<T, Mismatch> {
        row(json)
    }
}

/// Any other type.
pub trait NotPage<T>: Sized {
    /// It is not.
    fn __is_page(self) -> Is<false> {
        Is
    }

    /// The type itself.
    fn __whole(self) -> Probe<T> {
        Probe::NEW
    }

    /// It has none.
    fn __row(self) -> Probe<()> {
        Probe::NEW
    }

    /// It has none.
    fn __meta(self) -> Probe<()> {
        Probe::NEW
    }

    /// Reads it as one value.
    fn __read<R>(self, payload: Payload<'_>, whole: Read<T>, _: Read<()>) -> Result<T, Mismatch> {
        payload.value_with(whole)
    }

    /// Completes an `impl ListRequest` that never applies, since that requires [`PageOfRows`].
    fn __read_row<Row>(self, _: &mut Reader<'_>, _: Read<()>) -> Result<Row, Mismatch> {
        Err(Mismatch::new("this method does not return rows"))
    }
}

impl<T> NotPage<T> for Probe<T> {}
