//! A client as the sources of a crate: a folder for each module, and a file for each unit.

use std::collections::{BTreeMap, BTreeSet};

use b24_tokens::ident;
use proc_macro2::TokenStream;
use quote::quote;

use super::features::Features;
use super::text::Render;
use super::tree::Module;
use super::unit::{Contents, Unit};
use super::{Client, body, head, lints, root};
use crate::{names, parallel};

/// A crate's sources, less their headers.
pub(crate) struct Sources {
    /// The text of each file, by its path under `src` with `/` between folders.
    pub files: BTreeMap<String, String>,
    /// Each feature, with those that it turns on.
    pub features: BTreeMap<String, BTreeSet<String>>,
}

/// One of the portal's modules in one tree, such as `v2::model::crm`.
struct Folder<'m> {
    segments: Vec<&'m str>,
    files: Vec<File<'m>>,
}

/// A unit, as a module in its folder.
struct File<'m> {
    unit: Unit,
    name: String,
    module: Module<'m>,
}

pub(crate) fn sources(client: Client<'_>, render: Render) -> Sources {
    let mut folders = Vec::new();
    let outline =
        Module::root(client.model).outline(&quote!(#[rustfmt::skip]), &mut |module, segments| {
            let (head, name) =
                (head(&segments), segments.last().map_or("", |name| names::bare(name)));
            folders.push(Folder { segments, files: files(module) });
            let path = path_attribute(name, "/mod.rs");
            quote!(#path #head;)
        });
    let jobs: Vec<_> = folders
        .iter()
        .flat_map(|folder| folder.files.iter().map(move |file| (folder, file)))
        .collect();
    let rendered = parallel::map(&jobs, |(folder, file)| file.render(folder, client, render));

    let (mut files, mut needs) = (BTreeMap::new(), BTreeMap::new());
    for ((folder, file), (text, needed)) in jobs.into_iter().zip(rendered) {
        files.insert(folder.path(&file_stem(names::bare(&file.name))), text);
        needs.insert(file.unit.clone(), needed);
    }
    let features = Features::new(&needs);
    for folder in &folders {
        let index =
            &mut || folder.files.iter().map(|file| file.declare(folder, &features)).collect();
        files.insert(folder.path("mod"), render(index));
    }
    let mut catalog = TokenStream::new();
    for (module, text) in &client.model.catalog {
        let (file, gate) =
            (format!("catalog/{}.txt", file_stem(module)), gate(&features.of_catalog(module)));
        catalog.extend(quote!(#gate include_str!(#file),));
        files.insert(file, text.clone());
    }
    let (lints, root) = (lints(), root(&quote!(::b24), &catalog, &quote!(#[rustfmt::skip])));
    files.insert("lib.rs".to_owned(), render(&mut || quote!(#![allow(#lints)] #root #outline)));
    Sources { files, features: features.table }
}

/// The units of one of the portal's modules. Its own items go into private modules, and are exported from there.
fn files<'m>(module: &Module<'m>) -> Vec<File<'m>> {
    let mut groups = BTreeMap::<Unit, Module<'m>>::new();
    for (name, item) in &module.items {
        groups.entry(item.unit()).or_default().items.insert(name, *item);
    }
    let private = groups.into_iter().map(|(unit, group)| {
        let word = if let Contents::Types(word) = &unit.contents { word } else { "requests" };
        let mut name = names::chosen_member(word, &[]);
        while module.defines(&name) {
            name = format!("{}_", names::bare(&name));
        }
        File { unit, name, module: group }
    });
    let public = module.children.iter().filter_map(|(&name, child)| {
        Some(File {
            unit: child.first_item()?.unit(),
            name: name.to_owned(),
            module: child.clone(),
        })
    });
    private.chain(public).collect()
}

impl Folder<'_> {
    /// The path under `src` of its file `stem`.
    fn path(&self, stem: &str) -> String {
        let folders = self.segments.iter().map(|name| file_stem(names::bare(name)) + "/");
        format!("{}{stem}.rs", folders.collect::<String>())
    }
}

impl<'m> File<'m> {
    fn is_public(&self) -> bool {
        matches!(self.unit.contents, Contents::Submodule(_))
    }

    fn segments<'a>(&'a self, folder: &Folder<'a>) -> Vec<&'a str> {
        [&folder.segments[..], &[&self.name]].concat()
    }

    /// Its text, and the units whose types it names.
    fn render(
        &self,
        folder: &Folder<'_>,
        client: Client<'m>,
        render: Render,
    ) -> (String, BTreeSet<Unit>) {
        let (segments, mut needs) = (self.segments(folder), BTreeSet::new());
        let home = if self.is_public() { &segments } else { &folder.segments };
        (render(&mut || body(client, &self.module, &segments, home, &mut needs)), needs)
    }

    /// Its lines in the folder's `mod.rs`. Rustc names the feature of a module or an export that is off, but not of a glob.
    fn declare(&self, folder: &Folder<'_>, features: &Features) -> TokenStream {
        let gate = gate(&features.of_unit(&self.unit));
        let path = path_attribute(names::bare(&self.name), ".rs");
        if self.is_public() {
            let head = head(&self.segments(folder));
            return quote!(#gate #path #head;);
        }
        let (name, items) = (ident(&self.name), self.module.items.keys().map(|name| ident(name)));
        quote!(#gate #path mod #name; #gate pub use self::#name::{#(#items),*};)
    }
}

fn gate(features: &BTreeSet<String>) -> TokenStream {
    let (count, features) = (features.len(), features.iter());
    let conditions = quote!(#(feature = #features),*);
    if count == 1 { quote!(#[cfg(#conditions)]) } else { quote!(#[cfg(any(#conditions))]) }
}

/// `#[path]`, if the module's file cannot have its name.
fn path_attribute(module: &str, ending: &str) -> TokenStream {
    let stem = file_stem(module);
    let file = (stem != module).then(|| stem + ending).into_iter();
    quote!(#(#[path = #file])*)
}

/// A module's name, unless rustc or a file system would take that for something else.
fn file_stem(module: &str) -> String {
    const LONGEST: usize = 48;
    if module.len() > LONGEST {
        format!("{}-{}", &module[..LONGEST], names::hash(module))
    } else if matches!(module, "lib" | "main" | "mod") || names::is_device(module) {
        format!("{module}-api")
    } else {
        module.to_owned()
    }
}
