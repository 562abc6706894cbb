//! A method.

use crate::{FilterSyntax, Map, MethodRule, Object, Write};

record! {
    /// What is known of one method.
    pub struct Method(unknown_keys = ignored) {
        /// The keys from the reply's `result` to the caller's value.
        "at" always => at: Vec<String>,
        /// The reply has no `result` envelope.
        "bare" => bare: bool,
        /// It also takes `filter` in place of `id`.
        "by-filter" or(false) => by_filter: bool,
        /// Custom fields come only when they are selected, by name or with `UF_*`.
        "custom-on-request" => custom_on_request: bool,
        /// The fields that come back without `select`, if not every scalar does.
        "default-select" => default_select: Option<Vec<String>>,
        /// Whether it is safe to repeat.
        "effect" always => effect: Effect,
        /// A reply that lacks a key of `at` is an error, even if a list or a scalar stands in its place.
        "exact-at" => exact_at: bool,
        /// How the classic API answers it. An unreadable rule counts as one that can translate nothing.
        "fallback" or(Some(MethodRule::default())) => fallback: Option<MethodRule>,
        /// How its filter is written.
        "filter" => filter: FilterSyntax,
        /// Fields that it drops from its replies, each with the path that holds the same value if there is one.
        "never-returns" => never_returns: Map<Option<String>>,
        /// The parameters of a positional method that go as `0`, and not as `[]`, if they are left out before a later one.
        "numbers" => numbers: Vec<String>,
        /// The caller's value is rows.
        "page" => returns_rows: bool,
        /// How its next page is asked for.
        "paging" or(Paging::default()) => paging: Paging,
        /// It reads its parameters by their order, and ignores their names.
        "positional" => positional: bool,
        /// The scope that grants it.
        "scope" or(None) => scope: Option<String>,
        /// While this parameter is on, any selection but `*` loses the standard fields.
        "select-all-with" => select_all_with: Option<String>,
        /// For a classic method, the 3.0 method that replaces it.
        "successor" => successor: Option<String>,
        /// Every parameter, in the order that they are sent.
        "params" always => params: Vec<String>,
        /// Parameters that are always sent, with their values.
        "consts" => consts: Object,
        /// The parameter that plays each role.
        "roles" => roles: Roles,
        /// The name in the catalog of the entity that the roles refer to.
        "entity" => entity: Option<String>,
        /// Parameters, at any depth, whose values no log or error may show.
        "secret" => secret: Vec<String>,
    }
}

impl Method {
    /// What the method `name` is listed under in a catalog.
    #[must_use]
    pub fn key(api: Api, name: &str) -> String {
        format!("{api} {name}")
    }

    /// Its line in a catalog, with the line break.
    #[must_use]
    pub fn line(&self, api: Api, name: &str) -> String {
        format!("{}\t{}\n", Self::key(api, name), self.to_json_text())
    }
}

keywords! {
    /// Which of a portal's two APIs.
    #[non_exhaustive]
    pub enum Api {
        /// REST 3.0, under `/rest/api/`.
        V3 = "v3",
        /// The classic API, under `/rest/`.
        V2 = "v2",
    }
}

keywords! {
    /// Whether a method changes anything, which decides if it is safe to repeat.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Effect {
        /// It only reads.
        Read = "read",
        /// It writes, or nobody knows.
        #[default]
        Write = "write",
    }
}

keywords! {
    /// A job that a parameter can have, for which requests get typed builders.
    pub enum Role {
        /// The fields to read.
        Select = "select",
        /// The conditions on records.
        Filter = "filter",
        /// The sort keys.
        Order = "order",
        /// The 3.0 object with `limit`, `offset` and `page`.
        Pagination = "pagination",
        /// Where a `tail` method starts.
        Cursor = "cursor",
        /// The classic offset.
        Start = "start",
        /// The fields to write.
        Fields = "fields",
        /// The functions of an `aggregate` method.
        Aggregate = "aggregate",
    }
}

impl Role {
    /// Whether its builder is made of an entity's fields.
    #[must_use]
    pub fn needs_entity(self) -> bool {
        !matches!(self, Self::Pagination | Self::Start)
    }
}

record! {
    /// The name of the parameter that plays each [`Role`].
    pub struct Roles(unknown_keys = ignored) {
        /// See [`Role::Select`].
        "select" => select: String = "select",
        /// See [`Role::Filter`].
        "filter" => filter: String = "filter",
        /// See [`Role::Order`].
        "order" => order: String = "order",
        /// See [`Role::Pagination`].
        "pagination" => pagination: String = "pagination",
        /// See [`Role::Cursor`].
        "cursor" => cursor: String = "cursor",
        /// See [`Role::Start`].
        "start" => start: String = "start",
        /// See [`Role::Fields`].
        "fields" => fields: String = "fields",
        /// See [`Role::Aggregate`]. Only an `aggregate` method has it.
        "aggregate" => aggregate: Option<String>,
    }
}

impl Roles {
    /// Says that the parameter `name` plays `role`.
    pub fn set(&mut self, role: Role, name: String) {
        *match role {
            Role::Select => &mut self.select,
            Role::Filter => &mut self.filter,
            Role::Order => &mut self.order,
            Role::Pagination => &mut self.pagination,
            Role::Cursor => &mut self.cursor,
            Role::Start => &mut self.start,
            Role::Fields => &mut self.fields,
            Role::Aggregate => self.aggregate.get_or_insert_default(),
        } = name;
    }
}

record! {
    /// How a list's next page is asked for.
    pub struct Paging(unknown_keys = ignored) {
        /// The mechanism. Without one that it knows, a stream works it out from the first reply.
        "style" or(None) => style: Option<PagingStyle>,
        /// The reply's key that says that rows were left out.
        "truncated" => truncated: Option<String>,
        /// For [`PagingStyle::Pages`], the dotted path of the parameter with the page's number.
        "number" => number: String,
        /// The same for the page's size.
        "limit" => limit: String,
        /// For [`PagingStyle::Before`], the parameters with the id that rows are below, and with the one that they are above.
        "bounds" => bounds: Option<[String; 2]>,
        /// The most rows in a page.
        "size" => size: Option<u64>,
        /// The reply's key that holds the next cursor.
        "next" => next: Option<String>,
        /// The reply's key that says whether more rows follow.
        "more" => more: Option<String>,
        /// An offset must be a multiple of the limit.
        "aligned" => aligned: bool,
        /// A unique field that rows can be both filtered and sorted by, which allows keyset pagination.
        "key" => key: Option<String>,
        /// The two parameters, a field and a direction, that stand for `order`.
        "sort" => sort: Option<[String; 2]>,
    }
}

keywords! {
    /// What asks for the next page.
    pub enum PagingStyle {
        /// The 3.0 `pagination.offset`.
        Offset = "offset",
        /// The classic `start`.
        Start = "start",
        /// The 3.0 `pagination.afterCursor`.
        Cursor = "cursor",
        /// The `cursor` of a `tail` method.
        Tail = "tail",
        /// A page's number.
        Pages = "pages",
        /// The id of the oldest row so far, since rows come newest first.
        Before = "before",
        /// Nothing: only the first page can be had.
        First = "first",
        /// Nothing: one reply holds every row.
        None = "none",
    }
}

impl PagingStyle {
    /// The only API that has this style, unless both do.
    #[must_use]
    pub fn api(self) -> Option<Api> {
        match self {
            Self::Offset | Self::Cursor | Self::Tail => Some(Api::V3),
            Self::Start | Self::Before => Some(Api::V2),
            Self::Pages | Self::First | Self::None => None,
        }
    }
}
