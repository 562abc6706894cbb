//! The shared body of every generated request.
//!
//! A request only names the shape of its reply and its catalog. Rustc pays for every function, used or not, and naming a
//! type needs none.

use std::marker::PhantomData;

use crate::{
    Call, ListRequest, Page, Request,
    catalog::Catalog,
    error::mismatch::Mismatch,
    json::{decode::Decode, reader::Reader},
    wire::payload::Payload,
};

/// A type that gets [`Request`], and [`ListRequest`] if it has rows, from this module. `request!` implements it.
pub trait GeneratedRequest {
    /// The `Shape` of its reply.
    type Shape;
    /// The client that it belongs to.
    type Client: GeneratedClient;

    /// As [`Request::into_call`].
    fn call(self) -> Call;
}

/// Stands for one generated client.
pub trait GeneratedClient {
    /// The descriptions of its methods.
    const CATALOG: &'static Catalog;
}

/// How a reply is read.
pub trait Shape {
    /// What the caller gets.
    type Output;

    /// As [`Request::read`].
    fn read(payload: Payload<'_>) -> Result<Self::Output, Mismatch>;
}

/// A [`Shape`] that has rows.
pub trait RowShape: Shape {
    /// One row.
    type Row: Decode;
}

/// The reply is one value.
pub struct OneValue<T>(PhantomData<T>);

/// The reply is rows.
pub struct OnlyRows<Row>(PhantomData<Row>);

/// The reply is rows, with other keys beside them.
pub struct RowsWithMeta<Row, Meta>(PhantomData<(Row, Meta)>);

impl<T: Decode> Shape for OneValue<T> {
    type Output = T;

    fn read(payload: Payload<'_>) -> Result<T, Mismatch> {
        payload.value()
    }
}

impl<Row: Decode> Shape for OnlyRows<Row> {
    type Output = Page<Row>;

    fn read(payload: Payload<'_>) -> Result<Page<Row>, Mismatch> {
        payload.page(Row::require)
    }
}

impl<Row: Decode, Meta: Decode> Shape for RowsWithMeta<Row, Meta> {
    type Output = Page<Row, Meta>;

    fn read(payload: Payload<'_>) -> Result<Page<Row, Meta>, Mismatch> {
        payload.page_with(Row::require, Meta::require)
    }
}

impl<Row: Decode> RowShape for OnlyRows<Row> {
    type Row = Row;
}

impl<Row: Decode, Meta: Decode> RowShape for RowsWithMeta<Row, Meta> {
    type Row = Row;
}

#[diagnostic::do_not_recommend]
impl<R: GeneratedRequest<Shape: Shape>> Request for R {
    type Output = <R::Shape as Shape>::Output;

    fn into_call(self) -> Call {
        self.call()
    }

    fn read(payload: Payload<'_>) -> Result<Self::Output, Mismatch> {
        R::Shape::read(payload)
    }

    fn catalog() -> Option<&'static Catalog> {
        Some(R::Client::CATALOG)
    }
}

#[diagnostic::do_not_recommend]
impl<R: GeneratedRequest<Shape: RowShape>> ListRequest for R {
    type Row = <R::Shape as RowShape>::Row;

    fn read_row(json: &mut Reader<'_>) -> Result<Self::Row, Mismatch> {
        Decode::require(json)
    }
}
