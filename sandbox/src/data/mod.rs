//! Records, their fields, and queries over them. Both APIs read and write the same rows.

mod bend;
mod predicate;
mod query;
mod row;
mod rules;
mod schema;
mod store;

pub(crate) use predicate::{Predicate, Test, compare};
pub(crate) use query::{Query, SortKey};
pub(crate) use row::{Row, elements, is_blank};
pub(crate) use rules::Change;
pub(crate) use schema::{Entity, Field, Kind, Lookup, Write};
pub(crate) use store::Store;
