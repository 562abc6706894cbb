//! What a method's filter can say, and how it is written.

use crate::{Api, Value};

record! {
    /// How a method's filter is written. A *prefix* is the operator before a key of a classic filter.
    pub struct FilterSyntax(unknown_keys = ignored) {
        /// Its shape, if not the usual one of its API.
        "dialect" => dialect: Option<Dialect>,
        /// Fields that need an `=` at the top level.
        "required" => required: Vec<String>,
        /// The prefix for equality, if not `=`.
        "equals" => equals: Option<String>,
        /// The prefix for a list, if not `@`.
        "in" => among: Option<String>,
        /// The prefix for inequality, if not `!=`.
        "not" => not: Option<String>,
        /// The prefix for a pattern, if not `=%`.
        "like" => like: Option<String>,
        /// Prefixes that the method does not know, and so drops with their conditions.
        "drops" => drops: Vec<String>,
        /// Conditions that the portal would drop or bend, and that are therefore not sent.
        "refuses" => refuses: Vec<Refusal>,
        /// A comparison with null is written with `""`.
        "null-as-empty" => null_as_empty: bool,
        /// The portal shifts each date and time by the difference between the user's zone and the server's.
        "user-time" => user_time: bool,
        /// Whether a write must have a filter or an id, since it would otherwise touch every record.
        "needed" => needed: Option<bool>,
    }
}

record! {
    /// A kind of classic condition that is refused. It must fit every key that is given.
    pub struct Refusal(unknown_keys = ignored) {
        /// It is on one of these fields, named as in the filter that is sent.
        "fields" => fields: Vec<String>,
        /// It is on a custom field, or with `false` on a standard one.
        "custom" => custom: Option<bool>,
        /// It has one of these prefixes.
        "prefixes" => prefixes: Vec<String>,
        /// One of its operands is among these, once it is trimmed.
        "values" => values: Vec<Value>,
        /// None of its operands is among these.
        "except" => except: Vec<Value>,
        /// One of its operands has one of these characters.
        "characters" => characters: String,
        /// Its group has a condition on this field already.
        "with" => with: Option<String>,
        /// What the portal would do, and what to write instead.
        "because" required => because: String,
    }
}

keywords! {
    /// The shape of a filter.
    pub enum Dialect {
        /// On 3.0, conditions and typed groups.
        Tree = "tree",
        /// On 3.0, a list of conditions without groups.
        Flat = "flat",
        /// On 3.0, exactly one condition, not in a list.
        Bare = "bare",
        /// Classic keys with operators, such as `{">=ID": 5}`, all of which must hold.
        Prefix = "prefix",
        /// The same with the groups of `crm.item.list`.
        Logic = "logic",
        /// The same with the groups of `tasks.task.list`.
        Subfilter = "subfilter",
        /// Classic keys without operators.
        Equal = "equal",
    }
}

impl Dialect {
    /// The API that has this dialect.
    #[must_use]
    pub fn api(self) -> Api {
        match self {
            Self::Tree | Self::Flat | Self::Bare => Api::V3,
            Self::Prefix | Self::Logic | Self::Subfilter | Self::Equal => Api::V2,
        }
    }
}
