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
use crate::model::{Model, Path, Type};

pub(super) struct Scope<'a> {
    pub model: &'a Model,
    module: &'a Module<'a>,
    segments: &'a [&'a str],
    /// Paths from the root, of one or two segments.
    imports: RefCell<BTreeSet<(Option<&'static str>, &'static str)>>,
    features: RefCell<BTreeSet<String>>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(model: &'a Model, module: &'a Module<'a>, segments: &'a [&'a str]) -> Self {
        Self { model, module, segments, imports: RefCell::default(), features: RefCell::default() }
    }

    /// The module's `use` item. The features of the types that it names are added to `needs`.
    pub(super) fn finish(self, needs: &mut BTreeSet<String>) -> TokenStream {
        let root = self.root();
        needs.extend(self.features.into_inner());
        let imports = self.imports.into_inner();
        let paths = imports.iter().map(|&(parent, name)| joined(parent.into_iter().chain([name])));
        match imports.len() {
            0 => TokenStream::new(),
            1 => quote!(use #root #(#paths)*;),
            _ => quote!(use #root {#(#paths),*};),
        }
    }

    fn root(&self) -> TokenStream {
        self.segments.iter().map(|_| quote!(super::)).collect()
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

    pub(super) fn v1(&self) -> TokenStream {
        self.import(Some("b24"), "__v1")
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

    /// Notes that this module's feature needs the item's.
    pub(super) fn require(&self, path: &Path) {
        if !self.features.borrow().contains(path.feature()) {
            self.features.borrow_mut().insert(path.feature().to_owned());
        }
    }

    pub(super) fn path(&self, path: &Path) -> TokenStream {
        let name = ident(&path.name);
        if path.segments().eq(self.segments.iter().copied()) {
            return quote!(#name);
        }
        self.require(path);
        let is_classic = self.segments.first() == Some(&"v2");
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
        self.path(&self.model.records[id].path)
    }

    pub(super) fn ty(&self, ty: &Type) -> TokenStream {
        let runtime = |path: &[&str]| {
            let (b24, path) = (self.b24(), joined(path.iter().copied()));
            quote!(#b24::#path)
        };
        match ty {
            Type::Int => quote!(i64),
            Type::Float => quote!(f64),
            Type::Bool => quote!(bool),
            Type::String => self.prelude("string", "String"),
            Type::Decimal => runtime(&["Decimal"]),
            Type::Date => runtime(&["jiff", "civil", "Date"]),
            Type::DateTime => runtime(&["jiff", "Timestamp"]),
            Type::LocalTime => runtime(&["jiff", "civil", "DateTime"]),
            Type::Money => runtime(&["Money"]),
            Type::Address => runtime(&["Address"]),
            Type::Binding => runtime(&["Binding"]),
            Type::Access => runtime(&["AccessCode"]),
            Type::File => runtime(&["File"]),
            Type::Upload => runtime(&["Upload"]),
            Type::Multifield => runtime(&["Multifield"]),
            Type::Json => runtime(&["serde_json", "Value"]),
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
        }
    }
}

fn joined<'a>(segments: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let segments = segments.into_iter().map(ident);
    quote!(#(#segments)::*)
}
