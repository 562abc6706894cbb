//! The `x-b24-*` specification extensions that the generator reads or writes by name. `docs/specs.md` explains them.
//!
//! An extension that only passes through to the catalog is named by its record in `b24-meta` instead.

use b24_meta::Keyword;

/// What every extension's key starts with.
pub(crate) const PREFIX: &str = "x-b24-";

/// Marks a document that is already expanded, and holds the version of that form.
pub(crate) const EXPANDED: &str = "x-b24-expanded";

/// Declares a constant for each key, and a list of them all.
macro_rules! keys {
    ($(#[$list_doc:meta])* $list:ident { $($(#[$doc:meta])* $name:ident = $key:literal,)* }) => {
        $($(#[$doc])* pub(crate) const $name: &str = $key;)*
        $(#[$list_doc])* pub(crate) const $list: &[&str] = &[$($name),*];
    };
}

keys! {
    /// The keys of both operations and schemas.
    ON_BOTH {
        /// Other wire names of a method or a field.
        ALIASES = "x-b24-aliases",
        /// `v2` on what belongs to the classic API.
        API = "x-b24-api",
        /// The members' names come from `specs/`.
        CURATED = "x-b24-curated",
        /// Words by which rustdoc's search finds the item.
        DOC_ALIASES = "x-b24-doc-aliases",
        /// The key of the schema that roles refer to.
        ENTITY = "x-b24-entity",
        /// The rule by which the classic API stands in.
        FALLBACK = "x-b24-fallback",
        /// The Rust name.
        NAME = "x-b24-name",
    }
}

keys! {
    /// The keys of operations alone.
    ON_OPERATIONS {
        /// The keys from the reply's `result` to the caller's value.
        AT = "x-b24-at",
        /// The reply has no `result` envelope.
        BARE = "x-b24-bare",
        /// The runtime provides the method, so it gets no request type.
        BUILTIN = "x-b24-builtin",
        /// The method also takes `filter` in place of `id`.
        BY_FILTER = "x-b24-by-filter",
        /// The fields that come back without `select`.
        DEFAULT_SELECT = "x-b24-default-select",
        /// The key of the schema whose fields a `field.list` or `field.get` method describes.
        DESCRIBES = "x-b24-describes",
        /// The path of the method's page on the vendor's site. See [`is_docs_path`].
        DOCS = "x-b24-docs",
        /// Whether the method reads or writes.
        EFFECT = "x-b24-effect",
        /// How the filter is written.
        FILTER = "x-b24-filter",
        /// The wire name.
        METHOD = "x-b24-method",
        /// The fields that the method drops from its replies.
        NEVER_RETURNS = "x-b24-never-returns",
        /// The caller's value is rows.
        PAGE = "x-b24-page",
        /// How the next page is asked for.
        PAGING = "x-b24-paging",
        /// A [`SpecialResult`].
        RESULT = "x-b24-result",
    }
}

keys! {
    /// The keys of schemas alone.
    ON_SCHEMAS {
        /// `false` if the entity's rows cannot be held against a filter.
        CHECKED = "x-b24-checked",
        /// The field is never writable.
        COMPUTED = "x-b24-computed",
        /// The value that a parameter is always sent with.
        CONST = "x-b24-const",
        /// The entity's `entityTypeId`.
        CRM_TYPE = "x-b24-crm-type",
        /// Prefixes of the keys that are custom fields.
        CUSTOM = "x-b24-custom",
        /// The JSON type that portals' documents wrongly give.
        DECLARED = "x-b24-declared",
        /// On a member of `fields`, the entity's key for it.
        FIELD = "x-b24-field",
        /// The field may be filtered by.
        FILTERABLE = "x-b24-filterable",
        /// How the value is written in a filter.
        FILTER_FORM = "x-b24-filter-form",
        /// How the value is written, or [`ADD_FORM`].
        FORM = "x-b24-form",
        /// The field is never returned.
        INPUT_ONLY = "x-b24-input-only",
        /// The related record's fields may be filtered by.
        JOINABLE = "x-b24-joinable",
        /// The field is required when adding.
        NEEDED = "x-b24-needed",
        /// The result may be missing.
        NULLABLE = "x-b24-nullable",
        /// The field's name in requests.
        PARAM = "x-b24-param",
        /// The schema is copied for each smart process.
        PER_TYPE = "x-b24-per-type",
        /// The parameter's role.
        ROLE = "x-b24-role",
        /// No log or error may show the value.
        SECRET = "x-b24-secret",
        /// The field may be sorted by.
        SORTABLE = "x-b24-sortable",
        /// A type that JSON Schema lacks, such as `money`.
        TYPE = "x-b24-type",
        /// The field is real, though portals' documents leave it out.
        UNDECLARED = "x-b24-undeclared",
        /// The portal declares the field, yet refuses it in queries.
        UNSELECTABLE = "x-b24-unselectable",
        /// Why a schema is any JSON value.
        /// The last pass turns it into a warning, unless something has typed the schema by then.
        UNTYPED = "x-b24-untyped",
        /// The Rust name of each enum value.
        VARIANTS = "x-b24-variants",
        /// The label of each enum value.
        VARIANT_DOCS = "x-b24-variant-docs",
        /// A [`Writable`].
        WRITE = "x-b24-write",
    }
}

/// The [`FORM`] of a `fields` parameter that adds a record, as opposed to updating one.
pub(crate) const ADD_FORM: &str = "add";

/// The extension for a key of `specs/` or of the catalog.
pub(crate) fn prefixed(key: &str) -> String {
    [PREFIX, key].concat()
}

/// Tells the user what [`is_docs_path`] asks for.
pub(crate) const DOCS_PATH_RULE: &str = "write only the path that follows `apidocs.bitrix24.com/`, \
    with ASCII letters, digits, `-`, `_` and single dots between single slashes";

/// Whether it may be the value of [`DOCS`]: it can neither leave the vendor's site nor end a Markdown link.
pub(crate) fn is_docs_path(path: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    path.split(['/', '.']).all(|word| !word.is_empty() && word.chars().all(is_plain))
}

/// When a field may be written.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum Writable {
    Always,
    OnAdd,
}

impl Keyword for Writable {
    const ALL: &[Self] = &[Self::Always, Self::OnAdd];
    const NAMES: &[&str] = &["always", "add"];

    fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// A result that no schema describes.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum SpecialResult {
    /// The reply says nothing.
    Nothing,
    /// The reply holds the values of aggregate functions.
    Aggregates,
}

impl Keyword for SpecialResult {
    const ALL: &[Self] = &[Self::Nothing, Self::Aggregates];
    const NAMES: &[&str] = &["none", "aggregates"];

    fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}
