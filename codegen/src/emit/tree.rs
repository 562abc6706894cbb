//! The model's items, sorted into modules.

use std::collections::BTreeMap;

use crate::model::{Alias, Builder, Enum, Model, Part, Path, Record, Request};

pub(super) enum Item<'m> {
    Request(&'m Request),
    Alias(&'m Request, &'m Alias),
    Record(&'m Record),
    Handles(&'m Record),
    Enum(&'m Enum),
    Builder(&'m Builder),
}

#[derive(Default)]
pub(super) struct Module<'m> {
    pub items: BTreeMap<&'m str, Item<'m>>,
    pub children: BTreeMap<&'m str, Module<'m>>,
    /// Set on the outermost module that holds only what this feature gates.
    pub feature: Option<&'m str>,
}

impl<'m> Module<'m> {
    pub(super) fn root(model: &'m Model) -> Self {
        let mut root = Self::default();
        for request in &model.requests {
            root.add(&request.path, Part::Requests, Item::Request(request));
            for alias in &request.aliases {
                root.add(&alias.path, Part::Requests, Item::Alias(request, alias));
            }
        }
        for record in &model.records {
            root.add(&record.path, record.path.part, Item::Record(record));
            if record.has_handles {
                root.add(&record.path, Part::Fields, Item::Handles(record));
            }
        }
        for item in &model.enums {
            root.add(&item.path, item.path.part, Item::Enum(item));
        }
        for builder in &model.builders {
            root.add(&builder.path, builder.path.part, Item::Builder(builder));
        }
        root
    }

    fn add(&mut self, path: &'m Path, part: Part, item: Item<'m>) {
        let trees = path.classic.then_some("v2").into_iter().chain(part.module());
        let gated = trees.chain([path.modules[0].as_str()]).fold(self, Self::child);
        gated.feature = Some(path.feature());
        let home = path.modules[1..].iter().map(String::as_str).fold(gated, Self::child);
        home.items.insert(&path.name, item);
    }

    fn child(&mut self, name: &'m str) -> &mut Self {
        self.children.entry(name).or_default()
    }

    /// Whether it has an item or a module of this name.
    pub(super) fn defines(&self, name: &str) -> bool {
        self.items.contains_key(name) || self.children.contains_key(name)
    }
}
