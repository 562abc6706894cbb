//! The rules by which the classic API answers a 3.0 call.
//!
//! A rule with a key that this release does not know cannot be followed exactly, so the call does not fall back.

use crate::{FilterSyntax, Map, Object, Operators, Roles, Value};

record! {
    /// How the classic API answers a 3.0 method.
    pub struct MethodRule(unknown_keys = refused) {
        /// What the method does. `list` and `count` use the [`ListRule`] of its entity.
        "does" => does: Option<Verb>,
        /// In place of `does`: the parameters go unchanged.
        "same" => same: bool,
        /// The classic method.
        "method" => method: Option<String>,
        /// The classic method's name for the id, if not `id`.
        "id" => id: Option<String>,
        /// The keys from the classic `result` to the record.
        "at" => at: Vec<String>,
        /// With `same`, how the classic method's filter is written.
        "filter" => filter: FilterSyntax,
        /// `add` returns the id rather than the record.
        "gives-id" => gives_id: bool,
        /// What 3.0 does with a written null, if it does not clear the field.
        "nulls" => nulls: Option<Nulls>,
        /// The classic `get` takes `select`.
        "selects" => selects: bool,
        /// 3.0 adds `id` to any selection, and its default fields to one of paths alone.
        "adds-defaults" => adds_defaults: bool,
        /// The fields that those defaults leave out.
        "omits" => omits: Vec<String>,
        /// What each classic error code means.
        "errors" => errors: Map<Failure>,
        /// What an empty record means.
        "missing" => missing: Failure,
    }
}

keywords! {
    /// What a method does with its entity.
    pub enum Verb {
        /// Adds a record.
        Add = "add",
        /// Reads one record.
        Get = "get",
        /// Reads rows.
        List = "list",
        /// Counts rows.
        Count = "count",
        /// Changes a record.
        Update = "update",
        /// Deletes a record.
        Delete = "delete",
    }
}

keywords! {
    /// What a 3.0 method does with a written null.
    pub enum Nulls {
        /// It leaves the field as it is.
        Ignored = "ignored",
        /// It refuses the call if the field is text.
        RefusedForText = "refused-for-text",
    }
}

keywords! {
    /// The kind of error that 3.0 gives where the classic API gives another, or none.
    #[derive(Default)]
    pub enum Failure {
        /// No record has this id.
        #[default]
        NotFound = "not-found",
        /// The user lacks the right.
        AccessDenied = "access-denied",
        /// A value is refused.
        Validation = "validation",
    }
}

record! {
    /// Where the classic API keeps an entity.
    pub struct EntityRule(unknown_keys = refused) {
        /// It takes the `params` of the entity that links to it.
        "inherits-params" => inherits_params: bool,
        /// Parameters of every call.
        "params" => params: Object,
        /// A key that is missing from a row is null.
        "sparse" => sparse: bool,
        /// Requests write names in upper snake case.
        "upper" => upper: bool,
        /// The method that lists its records.
        "list" => list: Option<ListRule>,
        /// The method that lists its fields.
        "describe" => describe: Option<DescribeRule>,
        /// The classic values that every record of the entity has.
        "only" => only: Object,
        /// The classic values of the records that its 3.0 lists show.
        "listed" => listed: Object,
        /// The portal's settings decide which fields exist, so `describe` is asked.
        "varies" => varies: bool,
        /// The classic API filters and sorts by whatever 3.0 does.
        "same-queries" => same_queries: bool,
        /// A key that is missing from a row is hidden from the user.
        "hides" => hides: bool,
        /// An update ignores the emptying of a multiple custom field.
        "keeps-lists" => keeps_lists: bool,
        /// The fields that a relation to it gives when it is selected whole.
        "bare" => bare: Option<Vec<String>>,
    }
}

record! {
    /// The classic method that lists an entity's records.
    pub struct ListRule(unknown_keys = refused) {
        /// Its name.
        "method" required => method: String,
        /// The keys from its `result` to the rows.
        "at" => at: Vec<String>,
        /// It sends every row at once, unfiltered and unsorted.
        "whole" => whole: bool,
        /// It takes `select`.
        "selects" => selects: bool,
        /// Its parameters' names.
        "roles" => roles: Roles,
        /// How its filter is written.
        "filter" => filter: FilterSyntax,
        /// With `whole`, the field whose `=` condition it takes as a parameter.
        "by" => by: Option<String>,
    }
}

record! {
    /// The classic method that lists an entity's fields on one portal.
    pub struct DescribeRule(unknown_keys = refused) {
        /// Its name.
        "method" required => method: String,
        /// The keys from its `result` to the fields.
        "at" => at: Vec<String>,
        /// The parameters that make a list keep the original names of custom fields.
        "verbatim" => original_names: Object,
        /// The classic key of each 3.0 link to a parent. `#` stands for the same number in both.
        "links" => links: Map<String>,
    }
}

record! {
    /// How the classic API reads, writes and compares one field.
    pub struct FieldRule(unknown_keys = refused) {
        /// For a relation, the field that holds its ids.
        "via" => via: Option<String>,
        /// It tells whether the record could be read.
        "found" => found: bool,
        /// Its key in classic replies, if not its 3.0 key.
        "name" => name: Option<String>,
        /// It holds an id, so `0` and `""` mean nothing.
        "link" => link: bool,
        /// Its name in a classic `select`.
        "select-name" => select_name: Option<String>,
        /// It is the members of a shared list that have this `typeId`.
        "tagged" => tagged: Option<String>,
        /// For a relation to a dictionary, the values that its rows have. `*` ends a prefix.
        "within" => within: Map<String>,
        /// It is a file that only another method can write.
        "through" => upload: Option<UploadRule>,
        /// It is an object of several classic fields: the classic key of each part.
        "parts" => parts: Map<String>,
        /// What 3.0 sends for nothing, if not null.
        "empty" => empty: Option<Value>,
        /// On a relation, the key under which a row brings the record. On that record's field, its key there.
        "embedded" => embedded: Option<String>,
        /// It is put together from the `{keys}` in this text.
        "template" => template: Option<String>,
        /// The value that clears it, if not `""` or `[]`.
        "clear" => clear: Option<Value>,
        /// The classic code of each enum value.
        "values" => values: Object,
        /// It is counted in a unit that another classic field names.
        "unit" => unit: Option<UnitRule>,
        /// Its name in a classic `filter` and `order`.
        "query-name" => query_name: Option<String>,
        /// Whether the classic API filters by it. `true` also offers that where 3.0 does not.
        "filter" => filter: Option<bool>,
        /// The same for sorting.
        "sort" => sort: Option<bool>,
        /// It is never empty.
        "filled" => filled: bool,
        /// The only operators that the classic API honours on it.
        "operators" => operators: Option<Operators>,
        /// Whether the classic API writes it. `true` also offers that where 3.0 does not.
        "write" => write: Option<bool>,
    }
}

impl FieldRule {
    /// Whether the classic API filters by the field whatever 3.0 does.
    #[must_use]
    pub fn offers_filter(&self) -> bool {
        self.filter.unwrap_or(self.query_name.is_some())
    }
}

record! {
    /// The classic method that writes a file into a field.
    pub struct UploadRule(unknown_keys = refused) {
        /// Its name.
        "method" required => method: String,
        /// Its name for the field.
        "name" required => name: String,
    }
}

record! {
    /// The unit of a classic number that 3.0 always counts in the smallest one.
    pub struct UnitRule(unknown_keys = refused) {
        /// The key of the field that names it, in classic replies.
        "name" required => name: String,
        /// The code of the smallest unit, in which the number is written.
        "base" required => base: String,
        /// How many of those each code stands for, if not one.
        "factors" => factors: Map<u64>,
    }
}
