//! What is generated, with every Rust name settled. Whatever can go wrong is found while it is built.
//!
//! This module serves the other crates of the workspace, and is not covered by semver.

mod build;
mod catalog;
mod context;
mod items;
mod links;
mod members;
mod namespace;
pub(crate) mod only;
mod requests;
mod types;

use std::collections::BTreeMap;
use std::fmt;

use b24_meta::Api;

pub use self::build::build;
pub use self::items::{
    Alias, Builder, Enum, Field, Input, Output, Record, Request, RoleKind, RoleParam, Variant,
};
use crate::Warning;
pub use crate::typed::Text;

/// A whole client.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// One for each method, by API and then by name.
    pub requests: Vec<Request>,
    /// What [`Type::Record`] counts in.
    pub records: Vec<Record>,
    /// What [`Type::Enum`] counts in.
    pub enums: Vec<Enum>,
    /// What [`Type::Builder`] counts in.
    pub builders: Vec<Builder>,
    /// The catalog's text, by module.
    pub catalog: BTreeMap<String, String>,
    /// What had to be worked around.
    pub warnings: Vec<Warning>,
}

impl Model {
    /// The whole catalog, for the runtime's `Catalog::leak`.
    #[must_use]
    pub fn catalog_text(&self) -> String {
        self.catalog.values().map(String::as_str).collect()
    }

    /// The path of a record, an enum or a builder.
    #[must_use]
    pub fn path_of(&self, ty: &Type) -> Option<&Path> {
        match *ty {
            Type::Record(id) => Some(&self.records[id].path),
            Type::Enum(id) => Some(&self.enums[id].path),
            Type::Builder(id) => Some(&self.builders[id].path),
            _ => None,
        }
    }
}

/// Where an item is, from the generated root. It displays as Rust: `v2::model::crm::Deal`.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Path {
    /// Whether it is under `v2`.
    pub classic: bool,
    /// Which tree of that API.
    pub part: Part,
    /// At least one module.
    pub modules: Vec<String>,
    /// The item's own name.
    pub name: String,
}

/// The trees that each API has.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Part {
    /// Requests and their inline types.
    Requests,
    /// `model`: records and enums.
    Model,
    /// `fields`: handles.
    Fields,
    /// `input`: builders.
    Input,
}

impl Part {
    pub(crate) fn module(self) -> Option<&'static str> {
        match self {
            Self::Requests => None,
            Self::Model => Some("model"),
            Self::Fields => Some("fields"),
            Self::Input => Some("input"),
        }
    }
}

impl Path {
    /// Every module from the root down.
    pub fn segments(&self) -> impl Iterator<Item = &str> {
        let trees = self.classic.then_some("v2").into_iter().chain(self.part.module());
        trees.chain(self.modules.iter().map(String::as_str))
    }

    /// The API that it belongs to.
    #[must_use]
    pub fn api(&self) -> Api {
        if self.classic { Api::V2 } else { Api::V3 }
    }

    /// Its first module, as the portal and Cargo write it.
    #[must_use]
    pub fn module(&self) -> &str {
        crate::names::bare(&self.modules[0])
    }

    /// The item of the same name in another tree. What sits beside a request stays there.
    #[must_use]
    pub fn in_part(&self, part: Part) -> Self {
        Self { part: if self.part == Part::Requests { self.part } else { part }, ..self.clone() }
    }

    /// A record's name in the catalog, such as `v2.crm.Deal`.
    #[must_use]
    pub fn catalog_name(&self) -> String {
        let modules = self.modules.iter().map(|module| crate::names::bare(module));
        let segments =
            self.classic.then_some("v2").into_iter().chain(modules).chain([self.name.as_str()]);
        segments.collect::<Vec<_>>().join(".")
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.segments().try_for_each(|segment| write!(f, "{segment}::"))?;
        f.write_str(&self.name)
    }
}

/// The type of a field, an input or a result.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Type {
    /// `i64`
    Int,
    /// `f64`
    Float,
    /// `String`
    String,
    /// `bool`
    Bool,
    /// `b24::Decimal`
    Decimal,
    /// `jiff::civil::Date`
    Date,
    /// `jiff::Timestamp`
    DateTime,
    /// `jiff::civil::DateTime`
    LocalTime,
    /// `b24::Money`
    Money,
    /// `b24::Address`
    Address,
    /// `b24::Binding`
    Binding,
    /// `b24::AccessCode`
    Access,
    /// `b24::File`, which is only read.
    File,
    /// `b24::Upload`, which is only written.
    Upload,
    /// `b24::Multifield`
    Multifield,
    /// `serde_json::Value`
    Json,
    /// `Vec<T>`
    List(Box<Type>),
    /// `BTreeMap<String, T>`
    Map(Box<Type>),
    /// One of [`Model::records`]. A field holds it in a `Box`.
    Record(usize),
    /// One of [`Model::enums`].
    Enum(usize),
    /// One of [`Model::builders`].
    Builder(usize),
}

impl Type {
    /// What a list or a map holds, at any depth; any other type is its own element.
    #[must_use]
    pub fn element(&self) -> &Self {
        match self {
            Self::List(inner) | Self::Map(inner) => inner.element(),
            _ => self,
        }
    }

    /// The record that a relation leads to, and whether there are several.
    #[must_use]
    pub fn relation(&self) -> Option<(usize, bool)> {
        match self {
            Self::Record(id) => Some((*id, false)),
            Self::List(inner) => {
                inner.relation().filter(|(_, many)| !many).map(|(id, _)| (id, true))
            }
            _ => None,
        }
    }
}
