//! How the code of one module names other things.
//!
//! Names are short wherever the module's own items do not hide them, and written in full where they do. Paths are
//! relative, so the code works wherever it is included.

use std::cell::RefCell;
use std::collections::BTreeSet;

use b24_tokens::ident;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::tree::Module;
use super::unit::Unit;
use super::{Client, Examples};
use crate::model::{Model, Part, Path, Type};
use crate::names;

pub(super) struct Scope<'a> {
    pub model: &'a Model,
    pub examples: &'a Examples,
    module: &'a Module<'a>,
    /// How many modules lie between the root and the items.
    depth: usize,
    /// The module in which users find the items.
    home: &'a [&'a str],
    /// Paths from the root, of one or two segments.
    imports: RefCell<BTreeSet<(Option<&'static str>, &'static str)>>,
    /// The units whose items are named.
    named: RefCell<BTreeSet<Unit>>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(
        client: Client<'a>,
        module: &'a Module<'a>,
        depth: usize,
        home: &'a [&'a str],
    ) -> Self {
        let (Client { model, examples }, imports, named) =
            (client, RefCell::default(), RefCell::default());
        Self { model, examples, module, depth, home, imports, named }
    }

    /// The module's `use` item. The units whose types it names are added to `needs`.
    pub(super) fn finish(self, needs: &mut BTreeSet<Unit>) -> TokenStream {
        let root = self.root();
        needs.extend(self.named.into_inner());
        let imports = self.imports.into_inner();
        let paths = imports.iter().map(|&(parent, name)| joined(parent.into_iter().chain([name])));
        match imports.len() {
            0 => TokenStream::new(),
            1 => quote!(use #root #(#paths)*;),
            _ => quote!(use #root {#(#paths),*};),
        }
    }

    fn root(&self) -> TokenStream {
        (0..self.depth).map(|_| quote!(super::)).collect()
    }

    fn import(&self, parent: Option<&'static str>, name: &'static str) -> TokenStream {
        if self.module.defines(name) {
            let (root, path) = (self.root(), joined(parent.into_iter().chain([name])));
            return quote!(#root #path);
        }
        self.imports.borrow_mut().insert((parent, name));
        joined([name])
    }

    pub(super) fn b24(&self) -> TokenStream {
        self.import(None, "b24")
    }

    pub(super) fn support(&self) -> TokenStream {
        self.import(Some("b24"), "__v2")
    }

    /// Imports what `request!` names.
    pub(super) fn import_client(&self) {
        self.imports.borrow_mut().insert((None, "__Client"));
    }

    pub(super) fn catalog(&self) -> TokenStream {
        self.import(None, "CATALOG")
    }

    /// An item of the standard prelude, which lives in `::std::<module>`.
    pub(super) fn prelude(&self, module: &str, name: &str) -> TokenStream {
        if self.module.defines(name) {
            let path = joined(["std", module, name]);
            quote!(::#path)
        } else {
            joined([name])
        }
    }

    pub(super) fn option(&self) -> TokenStream {
        self.prelude("option", "Option")
    }

    /// A name for a type parameter that hides none of the module's items.
    pub(super) fn generic(&self, name: &str) -> Ident {
        if self.module.defines(name) { format_ident!("__{name}") } else { ident(name) }
    }

    /// Notes that the module needs a record, and the handles that make it an entity.
    pub(super) fn require(&self, id: usize) {
        let record = &self.model.records[id];
        let handles = record.has_handles.then_some(Part::Fields);
        let parts = handles.into_iter().chain([record.path.part]);
        self.named.borrow_mut().extend(parts.map(|part| Unit::new(&record.path, part)));
    }

    /// A link for rustdoc to an item of the client, under the name `label`.
    pub(super) fn link<'s>(&self, label: &str, path: impl IntoIterator<Item = &'s str>) -> String {
        let path: Vec<_> = path.into_iter().map(names::bare).collect();
        // Rustdoc warns of a target that the label already leads to.
        let own = self.home.iter().copied().map(names::bare).chain([label]);
        if self.module.defines(label) && own.eq(path.iter().copied()) {
            return format!("[`{label}`]");
        }
        format!("[`{label}`]({}{})", "super::".repeat(self.depth), path.join("::"))
    }

    pub(super) fn path(&self, path: &Path) -> TokenStream {
        let name = ident(&path.name);
        if self.module.defines(&path.name) && path.segments().eq(self.home.iter().copied()) {
            return quote!(#name);
        }
        self.named.borrow_mut().insert(Unit::new(path, path.part));
        let is_classic = self.home.first() == Some(&"v2");
        match path.part.module().filter(|_| path.classic == is_classic) {
            Some(part) => {
                let part = self.import(path.classic.then_some("v2"), part);
                let modules = joined(path.modules.iter().map(String::as_str));
                quote!(#part::#modules::#name)
            }
            None => {
                let (root, modules) = (self.root(), joined(path.segments()));
                quote!(#root #modules::#name)
            }
        }
    }

    pub(super) fn record(&self, id: usize) -> TokenStream {
        self.require(id);
        self.path(&self.model.records[id].path)
    }

    pub(super) fn ty(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::String => self.prelude("string", "String"),
            Type::List(element) => {
                let (vec, element) = (self.prelude("vec", "Vec"), self.ty(element));
                quote!(#vec<#element>)
            }
            Type::Map(value) => {
                let (key, value) = (self.ty(&Type::String), self.ty(value));
                quote!(::std::collections::BTreeMap<#key, #value>)
            }
            Type::Record(id) => self.record(*id),
            Type::Enum(id) => self.path(&self.model.enums[*id].path),
            Type::Builder(id) => self.path(&self.model.builders[*id].path),
            _ => match simple_path(ty) {
                ["b24", rest @ ..] => {
                    let (b24, path) = (self.b24(), joined(rest.iter().copied()));
                    quote!(#b24::#path)
                }
                primitive => joined(primitive.iter().copied()),
            },
        }
    }
}

/// The path of a type that holds no other. It is empty for the rest.
pub(super) fn simple_path(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Int => &["i64"],
        Type::Float => &["f64"],
        Type::Bool => &["bool"],
        Type::String => &["String"],
        Type::Decimal => &["b24", "Decimal"],
        Type::Date => &["b24", "jiff", "civil", "Date"],
        Type::DateTime => &["b24", "jiff", "Timestamp"],
        Type::LocalTime => &["b24", "jiff", "civil", "DateTime"],
        Type::Money => &["b24", "Money"],
        Type::Address => &["b24", "Address"],
        Type::Binding => &["b24", "Binding"],
        Type::Access => &["b24", "AccessCode"],
        Type::File => &["b24", "File"],
        Type::Upload => &["b24", "Upload"],
        Type::Multifield => &["b24", "Multifield"],
        Type::Json => &["b24", "serde_json", "Value"],
        Type::List(_) | Type::Map(_) | Type::Record(_) | Type::Enum(_) | Type::Builder(_) => &[],
    }
}

fn joined<'a>(segments: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let segments = segments.into_iter().map(ident);
    quote!(#(#segments)::*)
}
