//! The model's items, sorted into modules.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::head;
use super::unit::Unit;
use crate::model::{Alias, Builder, Enum, Model, Part, Path, Record, Request};

#[derive(Clone, Copy)]
pub(super) enum Item<'m> {
    Request(&'m Request),
    Alias(&'m Request, &'m Alias),
    Record(&'m Record),
    Handles(&'m Record),
    Enum(&'m Enum),
    Builder(&'m Builder),
}

impl<'m> Item<'m> {
    /// Its path, and the tree that it is in. Handles have the path of their record.
    fn place(self) -> (&'m Path, Part) {
        match self {
            Self::Handles(record) => (&record.path, Part::Fields),
            Self::Request(Request { path, .. })
            | Self::Alias(_, Alias { path, .. })
            | Self::Record(Record { path, .. })
            | Self::Enum(Enum { path, .. })
            | Self::Builder(Builder { path, .. }) => (path, path.part),
        }
    }

    pub(super) fn unit(self) -> Unit {
        let (path, part) = self.place();
        Unit::new(path, part)
    }
}

#[derive(Clone, Default)]
pub(super) struct Module<'m> {
    pub items: BTreeMap<&'m str, Item<'m>>,
    pub children: BTreeMap<&'m str, Module<'m>>,
    /// Whether it is the first segment of its items' names, such as `crm`, and not a tree such as `model`.
    is_portals: bool,
}

type Declare<'f, 'a, 'm> = dyn FnMut(&'a Module<'m>, Vec<&'m str>) -> TokenStream + 'f;

impl<'m> Module<'m> {
    pub(super) fn root(model: &'m Model) -> Self {
        let mut root = Self::default();
        for request in &model.requests {
            root.add(Item::Request(request));
            for alias in &request.aliases {
                root.add(Item::Alias(request, alias));
            }
        }
        for record in &model.records {
            root.add(Item::Record(record));
            if record.has_handles {
                root.add(Item::Handles(record));
            }
        }
        for item in &model.enums {
            root.add(Item::Enum(item));
        }
        for builder in &model.builders {
            root.add(Item::Builder(builder));
        }
        root
    }

    fn add(&mut self, item: Item<'m>) {
        let (path, part) = item.place();
        let trees = path.classic.then_some("v2").into_iter().chain(part.module());
        let first = trees.chain([path.modules[0].as_str()]).fold(self, Self::child);
        first.is_portals = true;
        let home = path.modules[1..].iter().map(String::as_str).fold(first, Self::child);
        home.items.insert(&path.name, item);
    }

    /// The root's modules, each after `attributes`. It goes down to the portal's modules, which `declare` writes.
    pub(super) fn outline<'a>(
        &'a self,
        attributes: &TokenStream,
        declare: &mut Declare<'_, 'a, 'm>,
    ) -> TokenStream {
        let modules =
            self.children.iter().map(|(&name, child)| child.outlined(vec![name], declare));
        quote!(#(#attributes #modules)*)
    }

    fn outlined<'a>(
        &'a self,
        segments: Vec<&'m str>,
        declare: &mut Declare<'_, 'a, 'm>,
    ) -> TokenStream {
        if self.is_portals {
            return declare(self, segments);
        }
        let head = head(&segments);
        let children = self.children.iter();
        let children = children
            .map(|(&name, child)| child.outlined([&segments[..], &[name]].concat(), declare));
        quote!(#head { #(#children)* })
    }

    /// Its first item, at any depth.
    pub(super) fn first_item(&self) -> Option<Item<'m>> {
        self.items
            .values()
            .next()
            .copied()
            .or_else(|| self.children.values().find_map(Self::first_item))
    }

    fn child(&mut self, name: &'m str) -> &mut Self {
        self.children.entry(name).or_default()
    }

    /// Whether it has an item or a module of this name.
    pub(super) fn defines(&self, name: &str) -> bool {
        self.items.contains_key(name) || self.children.contains_key(name)
    }
}
