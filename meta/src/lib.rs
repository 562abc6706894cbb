//! What is known of a Bitrix24 method, an entity or a field, as Rust types.
//!
//! The generator and the derives write these descriptions as a *catalog*, and the runtime reads them back. A catalog is
//! text with one `KEY<TAB>JSON` line for each method (`v3 tasks.task.get`) and entity (`type tasks.Task`). Text costs a
//! user's build nothing, and a line is parsed only when it is first used.
//!
//! Users commit catalogs, so a key or a value may be added here, but never changed or removed. Each key is declared once,
//! and its writer, its reader and its spelling check all follow from that.

#[macro_use]
mod macros;

mod entity;
mod fallback;
mod filter;
mod map;
mod method;
#[cfg(feature = "json")]
mod read;
mod write;

#[cfg(feature = "json")]
pub use self::read::{Mistake, Problem, Read, Reader};
pub use self::{
    entity::{Entity, Field, FieldType, Form, Matches, Operator, Operators},
    fallback::{
        DescribeRule, EntityRule, Failure, FieldRule, ListRule, MethodRule, Nulls, UnitRule,
        UploadRule, Verb,
    },
    filter::{Dialect, FilterSyntax, Refusal},
    map::Map,
    method::{Api, Effect, Method, Paging, PagingStyle, Role, Roles},
    write::Write,
};

/// Stands for a smart process's type id, in a method's name or a rule's parameter.
pub const TYPE_ID: &str = "{entityTypeId}";

/// Any JSON value.
#[cfg(feature = "json")]
pub type Value = serde_json::Value;
/// Any JSON object.
#[cfg(feature = "json")]
pub type Object = serde_json::Map<String, Value>;

/// Any JSON value, of which there is none without the feature `json`.
#[cfg(not(feature = "json"))]
#[derive(Clone, Debug, PartialEq)]
pub enum Value {}
/// Any JSON object, which is empty without the feature `json`.
#[cfg(not(feature = "json"))]
pub type Object = Map<Value>;

/// An enum whose values are words in `specs/` and in the catalog.
pub trait Keyword: Copy + 'static {
    /// Every value.
    const ALL: &[Self];
    /// The word of each value, in the same order.
    const NAMES: &[&str];

    /// This value's word.
    fn name(self) -> &'static str;

    /// The value whose word is `name`.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.name() == name)
    }
}
