//! What the expansions of the derives call. It reaches them through `__v1`, and is kept for good like the rest of it.

mod method;
mod output;
mod params;
mod rules;
mod select;

pub use method::{RowsAs, ValueAs};
pub use output::{ByDecode, BySerde, Output, Probe};
pub use params::{Parameters, to_params};
pub use rules::{Checks, Length, Limits, Verdict};
pub use select::{
    Column, Custom, Holds, Names, Part, Parts, Relation, Selected, Visit, decode_selected,
    require_selected, selection, through_serde, unchecked,
};
