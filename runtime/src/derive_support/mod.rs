//! What the expansions of the derives call. They reach it through `__private`.

mod method;
mod output;
mod params;
mod rules;
mod select;

pub use method::{RowsAs, ValueAs};
pub use output::{ByDecode, BySerde, Output, Probe};
pub use params::{Parameters, to_params};
pub use rules::{CheckResult, Checks, Length, RangeRule};
pub use select::{
    Column, Custom, Holds, Names, Part, Parts, Relation, Selected, Visit, decode_selected,
    require_selected, selection, through_serde, unchecked,
};
