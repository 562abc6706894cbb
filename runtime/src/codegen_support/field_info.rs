//! The `*.field.list` and `*.field.get` requests. There is a pair for every entity, so they share these two types, which
//! keeps a generated crate quick to build.

use std::{fmt, marker::PhantomData};

use super::{params::Params, v1::select};
use crate::{
    Api, Arg, Call, Entity, ListRequest, Page, Request, Select,
    catalog::Catalog,
    error::mismatch::Mismatch,
    json::{decode::Decode, reader::Reader},
    wire::payload::Payload,
};

/// Stands for one such method.
pub trait FieldInfoMethod {
    /// The record that describes a field.
    type Field: Entity;
    /// The method's name, and the catalog that lists it.
    const METHOD: (&'static Catalog, &'static str);
}

fn params<M: FieldInfoMethod>() -> Params {
    Params::new(M::METHOD.0, Api::V3, M::METHOD.1)
}

macro_rules! shared_request {
    ($(#[$docs:meta])* $name:ident => $output:ty, $read:ident) => {
        $(#[$docs])*
        #[must_use = "a request does nothing until it is sent"]
        pub struct $name<M, Row>(Params, PhantomData<fn(M) -> Row>);

        impl<M: FieldInfoMethod, Row> $name<M, Row> {
            select!(M::Field);

            /// Reads the fields of a struct that derives `b24::Select`, into that struct.
            pub fn select_as<S: Select<Entity = M::Field>>(self) -> $name<M, S> {
                $name(self.0.select_as::<S>(), PhantomData)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<M, Row: Decode> Request for $name<M, Row> {
            type Output = $output;

            fn into_call(self) -> Call {
                self.0.into_call()
            }

            fn read(payload: Payload<'_>) -> Result<$output, Mismatch> {
                payload.$read(Row::require)
            }
        }

        impl<M, Row> Clone for $name<M, Row> {
            fn clone(&self) -> Self {
                Self(self.0.clone(), PhantomData)
            }
        }

        impl<M, Row> fmt::Debug for $name<M, Row> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

shared_request! {
    /// Describes every field of an entity.
    FieldList => Page<Row>, page
}

shared_request! {
    /// Describes one field of an entity.
    FieldGet => Row, value_with
}

impl<M: FieldInfoMethod> FieldList<M, M::Field> {
    /// The request.
    pub fn new() -> Self {
        Self(params::<M>(), PhantomData)
    }
}

impl<M: FieldInfoMethod> Default for FieldList<M, M::Field> {
    fn default() -> Self {
        Self::new()
    }
}

#[diagnostic::do_not_recommend]
impl<M, Row: Decode> ListRequest for FieldList<M, Row> {
    type Row = Row;

    fn read_row(json: &mut Reader<'_>) -> Result<Row, Mismatch> {
        Row::require(json)
    }
}

impl<M: FieldInfoMethod> FieldGet<M, M::Field> {
    /// The request for the field `name`.
    pub fn new(name: impl Arg<String>) -> Self {
        Self(params::<M>().set("name", name), PhantomData)
    }
}
