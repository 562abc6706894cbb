//! The fields of a declared method that are typed queries.

use b24_meta::Role;
use serde::{Serialize, Serializer};

use super::probe::{Is, Probe};
use crate::{
    Effect, Entity, Filter, Order, Selection,
    codegen_support::params::Params,
    json::{invalid::Invalid, placeholder::Placeholder},
    query::node::Node,
};

/// A [`Selection`], a [`Filter`] or an [`Order`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a typed query of `b24`",
    note = "`select_as` needs a field of type `b24::Selection`"
)]
pub trait TypedQuery {
    /// The entity whose fields it names.
    type Root;
    /// What it does in a call.
    const ROLE: Role;

    /// Adds it to a call whose parameter `key` it stands for.
    fn add(query: Option<&Self>, key: &str, params: Params) -> Params;
}

#[diagnostic::do_not_recommend]
impl<E> TypedQuery for Selection<E> {
    type Root = E;
    const ROLE: Role = Role::Select;

    fn add(selection: Option<&Self>, _: &str, params: Params) -> Params {
        params.select(selection.cloned())
    }
}

#[diagnostic::do_not_recommend]
impl<E> TypedQuery for Order<E> {
    type Root = E;
    const ROLE: Role = Role::Order;

    fn add(order: Option<&Self>, _: &str, params: Params) -> Params {
        params.order(order.cloned().unwrap_or_default())
    }
}

#[diagnostic::do_not_recommend]
impl<E> TypedQuery for Filter<E> {
    type Root = E;
    const ROLE: Role = Role::Filter;

    fn add(filter: Option<&Self>, key: &str, mut params: Params) -> Params {
        let Some(filter) = filter else { return params };
        let writes = params.0.effect == Effect::Write && !params.0.spec.returns_rows;
        if writes && filter.node.as_ref().is_ok_and(Node::is_always_true) {
            let message = "is always true, so this write would touch every record; \
                           name the records, or declare `effect = \"read\"` if the method only reads";
            params.0.refuse(Invalid::new(message).under(key));
        }
        params.filter(filter.clone())
    }
}

impl<Q: TypedQuery> Probe<Q> {
    /// Its role, if it is a typed query.
    pub fn __role(self) -> Option<Role> {
        Some(Q::ROLE)
    }

    /// Names the call's entity, whose catalog is not the method's, unless an earlier query has.
    pub fn __with_entity(self, mut params: Params) -> Params
    where
        Q::Root: Entity,
    {
        params.0.entity = params.0.entity.or_else(Q::Root::spec);
        params
    }

    /// Puts the query in the place of the parameter `key`.
    pub fn __put(self, mut params: Params, key: &str, query: Option<&Q>) -> Params {
        params.0.params.shift_remove(key);
        Q::add(query, key, params)
    }
}

impl<A: TypedQuery, B: TypedQuery> Probe<(A, B)> {
    /// Whether both are typed queries.
    pub fn __are_queries(self) -> Is<true> {
        Is
    }
}

/// Any other type, which is sent as serde writes it.
pub trait NotQuery<T>: Sized {
    /// It has none.
    fn __role(self) -> Option<Role> {
        None
    }

    /// It names none.
    fn __with_entity(self, params: Params) -> Params {
        params
    }

    /// Leaves the parameters as they are.
    fn __put(self, params: Params, _: &str, _: Option<&T>) -> Params {
        params
    }

    /// At least one of the pair is not.
    fn __are_queries(self) -> Is<false> {
        Is
    }
}

impl<T> NotQuery<T> for Probe<T> {}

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
