//! From a struct that derives `Method` to a call.

use std::marker::PhantomData;

use serde::{Serialize, Serializer};

use super::Checks;
use crate::{
    Api, Call, ListRequest, Page, Ref, Request, Select,
    catalog::Catalog,
    codegen_support::params::Params,
    error::mismatch::Mismatch,
    json::{
        encode::Form,
        invalid::{Encoded, Invalid},
        reader::Reader,
    },
    wire::payload::Payload,
};

impl Params {
    /// Adds a declared struct's parameters, and what its rules found.
    pub fn declared(mut self, params: Encoded, checks: Checks) -> Self {
        self.0.refuse(Invalid(checks.0));
        Self(self.0.with_params(params))
    }

    /// Notes that the declaration may have the wrong API, for the error of a method that is not found.
    pub fn with_api_hint(mut self) -> Self {
        self.0.api_hint = Some(match self.0.api {
            Api::V2 => "if this is a REST 3.0 method, remove `api = \"v2\"` from its `#[b24(...)]`",
            _ => "if this is a classic method, add `api = \"v2\"` to its `#[b24(...)]`",
        });
        self
    }
}

/// Lets a declared method take a value from an earlier command of its batch.
impl<T> Serialize for Ref<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.placeholder(Form::Plain).serialize(serializer)
    }
}

macro_rules! selecting {
    ($($(#[$doc:meta])* $request:ident => $output:ty, $read:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct $request<Method, Row>(Method, PhantomData<fn() -> Row>);

        impl<Method, Row> $request<Method, Row> {
            /// `declared`, with the fields of `Row` added to its selection.
            pub fn new(declared: Method) -> Self {
                Self(declared, PhantomData)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<Method: Request, Row: Select> Request for $request<Method, Row> {
            type Output = $output;

            fn into_call(self) -> Call {
                Params(self.0.into_call()).select(Row::selection()).into_call()
            }

            fn read(payload: Payload<'_>) -> Result<$output, Mismatch> {
                payload.$read(Row::require)
            }

            fn catalog() -> Option<&'static Catalog> {
                Method::catalog()
            }
        }
    )*};
}
selecting! {
    /// A declared method whose value is read into a struct that derives `Select`.
    ValueAs => Row, value_with;
    /// A declared method whose rows are read into a struct that derives `Select`.
    RowsAs => Page<Row>, page;
}

#[diagnostic::do_not_recommend]
impl<Method: Request, Row: Select> ListRequest for RowsAs<Method, Row> {
    type Row = Row;

    fn read_row(json: &mut Reader<'_>) -> Result<Row, Mismatch> {
        Row::require(json)
    }
}
