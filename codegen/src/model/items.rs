//! The items of a model.

use b24_meta::Form;
use serde_json::Value;

use super::{Path, Text, Type};

/// The request type of one method.
#[derive(Clone, Debug)]
pub struct Request {
    /// The wire name, which may hold `{entityTypeId}`.
    pub method: String,
    /// Where the type is, and on which API.
    pub path: Path,
    /// Other names of the method.
    pub aliases: Vec<Alias>,
    /// Its documentation.
    pub text: Text,
    /// Whether the first argument of `new` is the number for `{entityTypeId}`.
    pub takes_type_id: bool,
    /// The further arguments of `new` in order, and then the setters.
    pub inputs: Vec<Input>,
    /// The parameters that are set through closures and paging methods.
    pub roles: Vec<RoleParam>,
    /// The record that the method is about.
    pub entity: Option<usize>,
    /// Whether it has `by_filter`, which is `new` with a filter of `entity` in the place of `id`.
    pub by_filter: bool,
    /// Whether `by_filter` is its only constructor.
    pub filter_only: bool,
    /// With a `custom` setter, the form of its values.
    pub custom: Option<Form>,
    /// What the caller gets.
    pub output: Output,
    /// Whether it is a `*.field.list` or `*.field.get`.
    pub describes: bool,
    /// Whether a further page can be asked for.
    pub has_further_pages: bool,
    /// The address of the vendor's page for it.
    pub vendor_page: Option<String>,
    /// The requests that do its job on the other API.
    pub counterparts: Vec<Path>,
    /// Its entry in the catalog.
    pub description: b24_meta::Method,
}

impl Request {
    /// The record that `select` picks from, if the result is made of those. The type is then generic over its row.
    #[must_use]
    pub fn selected_row(&self) -> Option<usize> {
        let (Output::Value { ty: Type::Record(row), .. }
        | Output::Page { row: Type::Record(row), .. }) = self.output
        else {
            return None;
        };
        self.roles.iter().any(|role| role.kind == RoleKind::Select(row)).then_some(row)
    }
}

/// Another name of a method.
#[derive(Clone, Debug)]
pub struct Alias {
    /// That name.
    pub method: String,
    /// Where the request is exported a second time.
    pub path: Path,
}

/// A parameter with a role.
#[derive(Clone, Debug)]
pub struct RoleParam {
    /// Its wire name.
    pub key: String,
    /// What it does.
    pub kind: RoleKind,
}

/// A role, with the record whose handles its closure receives.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum RoleKind {
    /// `select` and `select_all`
    Select(usize),
    /// `filter`
    Filter(usize),
    /// `order`
    Order(usize),
    /// `cursor` and `limit`
    Cursor(usize),
    /// `select`, of functions
    Aggregate(usize),
    /// Those of `limit`, `offset` and `page` that are listed.
    Pagination(Vec<&'static str>),
    /// `start`
    Start,
}

impl RoleKind {
    /// The record whose handles it needs.
    #[must_use]
    pub fn entity(&self) -> Option<usize> {
        match *self {
            Self::Select(id)
            | Self::Filter(id)
            | Self::Order(id)
            | Self::Cursor(id)
            | Self::Aggregate(id) => Some(id),
            Self::Pagination(_) | Self::Start => None,
        }
    }

    /// The methods that it gives a request.
    #[must_use]
    pub fn methods(&self) -> &[&'static str] {
        match self {
            Self::Select(_) => &["select", "select_all", "select_as"],
            Self::Filter(_) => &["filter"],
            Self::Order(_) => &["order"],
            Self::Cursor(_) => &["cursor", "limit"],
            Self::Aggregate(_) => &["select"],
            Self::Pagination(keys) => keys,
            Self::Start => &["start"],
        }
    }
}

/// What a request yields.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Output {
    /// `()`
    Nothing,
    /// One value.
    Value {
        /// Its type.
        ty: Type,
        /// Whether it is wrapped in `Option`.
        nullable: bool,
    },
    /// `b24::Page`
    Page {
        /// The type of a row.
        row: Type,
        /// The record of what comes beside the rows.
        meta: Option<usize>,
    },
    /// `b24::Aggregates` of a record.
    Aggregates(usize),
}

/// An argument of `new`, or a setter.
#[derive(Clone, Debug)]
pub struct Input {
    /// The key that is sent.
    pub key: String,
    /// The key of the same value in a reply.
    pub field: String,
    /// The Rust name.
    pub name: String,
    /// Its documentation.
    pub text: Text,
    /// The `T` of `impl Arg<T>`.
    pub ty: Type,
    /// How it is written.
    pub form: Option<Form>,
    /// Whether it is an argument of `new`.
    pub required: bool,
    /// Whether it takes `b24::Null`.
    pub nullable: bool,
    /// Whether `Debug` must hide it.
    pub secret: bool,
}

/// A builder of an object that is sent.
#[derive(Clone, Debug)]
pub struct Builder {
    /// Where it is.
    pub path: Path,
    /// Its place in the document.
    pub place: String,
    /// Its documentation.
    pub text: Text,
    /// The arguments of `new` in order, and then the setters.
    pub inputs: Vec<Input>,
    /// With a `custom` setter, the form of its values.
    pub custom: Option<Form>,
    /// The records that may be passed in its place.
    pub records: Vec<usize>,
    /// For the fields of an `update`, the builder of those of the `add`, which converts to it.
    pub added: Option<usize>,
    /// The keys that `Debug` must hide, at any depth.
    pub secrets: Vec<String>,
}

/// A struct that is read from replies.
#[derive(Clone, Debug)]
pub struct Record {
    /// Where it is.
    pub path: Path,
    /// Its place in the document: a schema's key, or a method or key and then properties, joined by `/`.
    pub place: String,
    /// Its documentation.
    pub text: Text,
    /// Its fields, with those that only filters and writes know.
    pub fields: Vec<Field>,
    /// Whether it has handles, under the same name in `fields`.
    pub has_handles: bool,
    /// Whether it is a cursor that goes back in a parameter which has no type.
    pub goes_back_as_json: bool,
    /// Its entry in the catalog, less the fields, which have their own.
    pub description: b24_meta::Entity,
}

/// A field of a record. The struct's field, its handle and its setters share one name.
#[derive(Clone, Debug)]
pub struct Field {
    /// The key in replies.
    pub key: String,
    /// Other keys that replies use.
    pub aliases: Vec<String>,
    /// The Rust name.
    pub name: String,
    /// Its documentation.
    pub text: Text,
    /// Its type, without `Option` and `Box`.
    pub ty: Type,
    /// How it is written.
    pub form: Option<Form>,
    /// How it is written in a filter.
    pub filter_form: Option<Form>,
    /// Whether the classic API filters by it, whatever 3.0 does.
    pub classic_filterable: bool,
    /// Whether the classic API sorts by it, whatever 3.0 does.
    pub classic_sortable: bool,
    /// Its entry in the catalog.
    pub description: b24_meta::Field,
}

impl Field {
    /// Whether either API filters by it.
    #[must_use]
    pub fn can_filter(&self) -> bool {
        self.description.filterable || self.classic_filterable
    }

    /// Whether either API sorts by it.
    #[must_use]
    pub fn can_sort(&self) -> bool {
        self.description.sortable || self.classic_sortable
    }

    /// Whether the struct has it.
    #[must_use]
    pub fn is_read(&self) -> bool {
        !self.description.input_only
    }

    /// Whether the record's handles have it.
    #[must_use]
    pub fn has_handle(&self) -> bool {
        self.is_read() && !self.description.unselectable || self.can_filter() || self.can_sort()
    }
}

/// An open enum.
#[derive(Clone, Debug)]
pub struct Enum {
    /// Where it is.
    pub path: Path,
    /// Its place in the document.
    pub place: String,
    /// Its documentation.
    pub text: Text,
    /// Whether its values are integers, not text.
    pub integer: bool,
    /// All but `Unknown`.
    pub variants: Vec<Variant>,
}

/// A known value of an enum.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The value on the wire.
    pub value: Value,
    /// The Rust name.
    pub name: String,
    /// What a person sees it called in the portal.
    pub label: Option<String>,
}
