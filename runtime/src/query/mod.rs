//! The typed builders. Types are checked where a query is built, and erased at once.

/// Implements a conversion for tuples of up to 16 elements, which may nest.
macro_rules! for_tuples {
    ($implement:ident) => {
        for_tuples!($implement: A B C D E F G H I J K L M N O P);
    };
    ($implement:ident:) => {};
    ($implement:ident: $first:ident $($rest:ident)*) => {
        $implement!($first $($rest)*);
        for_tuples!($implement: $($rest)*);
    };
}

pub(crate) mod aggregate;
pub(crate) mod arg;
pub(crate) mod field;
pub(crate) mod filter;
mod guarded_args;
pub mod marker;
pub(crate) mod node;
pub(crate) mod order;
pub(crate) mod select;
pub(crate) mod tautology;
