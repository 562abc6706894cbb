//! From a struct that derives `Method` to a call.

use std::marker::PhantomData;

use serde::{Serialize, Serializer};

use super::Checks;
use crate::{
    Call, Effect, Entity, Filter, ListRequest, Order, Page, Ref, Request, Select, Selection,
    catalog::Catalog,
    codegen_support::params::Params,
    error::mismatch::Mismatch,
    json::{
        encode::Form,
        invalid::{Encoded, Invalid},
        placeholder::Placeholder,
        reader::Reader,
    },
    query::node::Node,
    wire::payload::Payload,
};

impl Params {
    /// Adds a declared struct's parameters, and what its rules found.
    pub fn declared(mut self, params: Encoded, checks: Checks) -> Self {
        self.0.refuse(Invalid(checks.0));
        Self(self.0.with_params(params))
    }

    /// Names the entity, whose catalog is not the method's.
    pub fn entity<E: Entity>(mut self) -> Self {
        self.0.entity = E::spec();
        self
    }

    /// Puts a selection in the place of the parameter `key`.
    pub fn declared_select<E>(self, key: &str, selection: Option<&Selection<E>>) -> Self {
        self.without(key).select(selection.cloned())
    }

    /// Puts an order in the place of the parameter `key`.
    pub fn declared_order<E>(self, key: &str, order: Option<&Order<E>>) -> Self {
        self.without(key).order(order.cloned().unwrap_or_default())
    }

    /// Puts a filter in the place of the parameter `key`.
    pub fn declared_filter<E>(mut self, key: &str, filter: Option<&Filter<E>>) -> Self {
        let writes = self.0.effect == Effect::Write && !self.0.spec.returns_rows;
        if writes
            && filter.is_some_and(|filter| filter.node.as_ref().is_ok_and(Node::is_always_true))
        {
            let message = "is always true, so this write would touch every record; \
                           name the records, or declare `effect = \"read\"` if the method only reads";
            self.0.refuse(Invalid::new(message).under(key));
        }
        match filter {
            Some(filter) => self.without(key).filter(filter.clone()),
            None => self.without(key),
        }
    }

    fn without(mut self, key: &str) -> Self {
        self.0.params.shift_remove(key);
        self
    }
}

macro_rules! queries {
    ($($query:ident),*) => {$(
        /// Lets it be a field of a struct that derives `Method`, which encodes it for the API that answers. Anywhere
        /// else in a request it is refused, and what this writes cannot be read back.
        impl<Root> Serialize for $query<Root> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Placeholder::Query(stringify!($query)).into_value().serialize(serializer)
            }
        }
    )*};
}
queries!(Filter, Order, Selection);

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
