//! A method.

use crate::{Map, MethodRule, Object, Write};

record! {
    /// What is known of one method.
    pub struct Method(unknown_keys = ignored) {
        /// The keys from the reply's `result` to the caller's value.
        "at" always => at: Vec<String>,
        /// The reply has no `result` envelope.
        "bare" => bare: bool,
        /// It also takes `filter` in place of `id`.
        "by-filter" or(false) => by_filter: bool,
        /// The fields that come back without `select`, if not every scalar does.
        "default-select" => default_select: Option<Vec<String>>,
        /// Whether it is safe to repeat.
        "effect" always => effect: Effect,
        /// How the classic API answers it. An unreadable rule counts as one that can translate nothing.
        "fallback" or(Some(MethodRule::default())) => fallback: Option<MethodRule>,
        /// How its filter is written.
        "filter" => filter: FilterSyntax,
        /// Fields that it drops from its replies, each with the path that holds the same value if there is one.
        "never-returns" => never_returns: Map<Option<String>>,
        /// The caller's value is rows.
        "page" => returns_rows: bool,
        /// How its next page is asked for.
        "paging" or(Paging::default()) => paging: Paging,
        /// It reads its parameters by their order, and ignores their names.
        "positional" => positional: bool,
        /// The scope that grants it.
        "scope" or(None) => scope: Option<String>,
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
            Self::Start => Some(Api::V2),
            Self::Pages | Self::First | Self::None => None,
        }
    }
}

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
