//! What a [`Field`](crate::Field) may be used for. These types appear in compiler messages; you need not name them.

use jiff::{
    Timestamp,
    civil::{Date, DateTime},
};

use crate::{AccessCode, Address, Binding, Decimal, Money, json::encode::Encode};

/// The portal filters by this field.
pub enum Filterable {}
/// The portal does not filter by this field.
pub enum NotFilterable {}
/// The portal sorts by this field.
pub enum Sortable {}
/// The portal does not sort by this field.
pub enum NotSortable {}
/// An argument that must have a value.
pub enum NotNull {}
/// An argument that may be [`Null`](crate::Null).
pub enum OrNull {}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Filterable {}
    impl Sealed for super::NotFilterable {}
    impl Sealed for super::Sortable {}
    impl Sealed for super::NotSortable {}
}

/// Holds for fields that the portal filters by.
#[diagnostic::on_unimplemented(
    message = "the portal cannot filter by this field",
    label = "not filterable",
    note = "each field's documentation says what it can be used for; an overlay can set `x-b24-filterable` on it",
    note = "few relations can be filtered through; compare the field that holds the id, such as `t.responsible_id()`"
)]
pub trait CanFilter: sealed::Sealed {}
#[diagnostic::do_not_recommend]
impl CanFilter for Filterable {}

/// Holds for fields that the portal sorts by.
#[diagnostic::on_unimplemented(
    message = "the portal cannot sort by this field",
    label = "not sortable",
    note = "each field's documentation says what it can be used for; an overlay can set `x-b24-sortable` on it"
)]
pub trait CanSort: sealed::Sealed {}
#[diagnostic::do_not_recommend]
impl CanSort for Sortable {}

/// The type of a field that can be compared. The generator implements it for enums.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be compared in a filter",
    label = "not comparable",
    note = "on a field of your own entity, `#[b24(as = String)]` gives the type to compare it with"
)]
pub trait Comparable {
    /// What the field is compared with: its own type, or one element if it holds several.
    type Operand: Encode;

    /// A portal does not convert dates inside a list.
    #[doc(hidden)]
    const LISTABLE: bool = true;
}

/// Operands that `gt`, `ge`, `lt` and `le` take.
#[diagnostic::on_unimplemented(
    message = "values of type `{Self}` have no order to compare by",
    label = "needs a number, a date or a string",
    note = "use `eq`, `ne` or `is_in`"
)]
pub trait Ordered {}

/// Operands that `between` takes.
#[diagnostic::on_unimplemented(
    message = "`between` needs a number or a date, and this field is a `{Self}`",
    label = "not a number or a date",
    note = "use `eq`, `ne` or `is_in`"
)]
pub trait Ranged {}

/// Operands that `sum` and `avg` take.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be summed",
    label = "not a number"
)]
pub trait Numeric {}

/// Operands that `contains` and `like` take.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` is not text",
    label = "not text"
)]
pub trait Text {}

/// No type implements this. It exists to give `relation.eq(..)` a clear compile error.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "a relation cannot be compared with a value",
    label = "needs a field to be compared with",
    note = "compare the field that holds its id, such as `t.responsible_id()`"
)]
pub trait RelationOperand: sealed::Sealed {
    fn refuse<Root>(self) -> crate::Filter<Root>;
}

macro_rules! mark {
    ($marker:ident: $($operand:ty),*) => {
        $(#[diagnostic::do_not_recommend] impl $marker for $operand {})*
    };
}
mark!(Ordered: i64, f64, Decimal, Timestamp, Date, DateTime, String, serde_json::Value);
mark!(Ranged: i64, f64, Decimal, Timestamp, Date, DateTime);
mark!(Numeric: i64, f64, Decimal);
mark!(Text: String);

/// The integer types that only users' own entities hold.
macro_rules! integers {
    ($($integer:ty),*) => {
        $(#[diagnostic::do_not_recommend] impl Comparable for $integer { type Operand = Self; })*
        mark!(Ordered: $($integer),*);
        mark!(Ranged: $($integer),*);
        mark!(Numeric: $($integer),*);
    };
}
integers!(i8, i16, i32, u8, u16, u32, u64, usize);

macro_rules! comparable {
    ($listable:literal: $($operand:ty),*) => {
        $(#[diagnostic::do_not_recommend]
        impl Comparable for $operand {
            type Operand = Self;
            const LISTABLE: bool = $listable;
        })*
    };
}
comparable!(true: i64, f64, Decimal, bool, String, AccessCode, Address, Binding, Money, serde_json::Value);
comparable!(false: Timestamp, Date, DateTime);

#[diagnostic::do_not_recommend]
impl<T: Comparable> Comparable for Vec<T> {
    type Operand = T::Operand;
    const LISTABLE: bool = T::LISTABLE;
}

/// The classic phone and e-mail fields are searched by their text.
#[diagnostic::do_not_recommend]
impl Comparable for crate::Multifield {
    type Operand = String;
}
