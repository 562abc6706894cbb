//! What the expansions of the derives call. They reach it through `__private`.

mod description;
mod method;
mod output;
mod params;
mod probe;
mod queries;
mod rows;
mod rules;
mod select;

pub use description::{Candidate, Draft};
pub use method::{RowsAs, ValueAs};
pub use output::{ByDecode, BySerde, Output};
pub use params::{Parameters, to_params};
pub use probe::{Different, Is, NotOption, Present, Probe};
pub use queries::{NotQuery, TypedQuery};
pub use rows::{NotPage, PageOfRows};
pub use rules::{CheckResult, Checks, Length, RangeRule};
pub use select::{
    Column, Custom, Holds, Names, NotOptional, Part, Parts, Relation, Selected, Visit,
    decode_selected, require_selected, selection, unchecked,
};
