//! From the model to Rust. Nothing here can fail.

mod docs;
mod inputs;
mod records;
mod requests;
mod rustdoc;
mod scope;
pub(crate) mod text;
mod tree;

use std::collections::{BTreeMap, BTreeSet};

use b24_tokens::ident;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{TokenStreamExt, quote};

use self::scope::Scope;
use self::text::Render;
use self::tree::{Item, Module};
use crate::model::Model;
use crate::{names, parallel};

/// A crate's sources, less their headers.
#[derive(Default)]
pub(crate) struct Sources {
    /// The text of each file, by its path under `src` with `/` between folders.
    pub files: BTreeMap<String, String>,
    /// Each feature, with the others that its types come from.
    pub features: BTreeMap<String, BTreeSet<String>>,
}

/// A module that a feature gates. Each is laid out by itself, which keeps syntax trees small and every core busy.
struct Gated<'a, 'm> {
    module: &'a Module<'m>,
    segments: Vec<&'m str>,
    feature: &'m str,
}

impl<'m> Gated<'_, 'm> {
    /// The text of its items, and the features of the types that they name.
    fn render(&self, model: &'m Model, render: Render) -> (String, BTreeSet<String>) {
        let mut needs = BTreeSet::new();
        (render(&mut || body(model, self.module, &mut self.segments.clone(), &mut needs)), needs)
    }

    /// Its file in a crate, under `src`.
    fn file(&self) -> String {
        let parents = &self.segments[..self.segments.len() - 1];
        let folders: String = parents.iter().flat_map(|name| [name, "/"]).collect();
        format!("{folders}{}.rs", file_stem(self.feature))
    }
}

/// A client in one piece. `runtime` is the absolute path of the `b24` crate.
pub(crate) fn tokens(model: &Model, runtime: &TokenStream) -> TokenStream {
    let (mut tokens, lints) = (single_root(model, runtime), single_lints());
    for (name, module) in &Module::root(model).children {
        tokens
            .extend([lints.clone(), inline(model, module, &mut vec![name], &mut BTreeSet::new())]);
    }
    tokens
}

/// The text of [`tokens`].
pub(crate) fn single_text(model: &Model, runtime: &TokenStream, render: Render) -> String {
    let tree = Module::root(model);
    let (outline, gated) = outline(&tree, &single_lints(), |_| TokenStream::new());
    let bodies = parallel::map(&gated, |gated| gated.render(model, render).0);
    let mut text = render(&mut || single_root(model, runtime)) + "\n";
    text::inline_modules(&render(&mut || outline.clone()), bodies, &mut text);
    text
}

fn single_root(model: &Model, runtime: &TokenStream) -> TokenStream {
    let catalog = model.catalog.values().flat_map(|lines| lines.lines());
    root(runtime, &quote!(#(#catalog),*), &quote!(#[allow(dead_code, unused_imports)]))
}

/// In a private module, whatever the user does not call would be reported.
fn single_lints() -> TokenStream {
    lints(&quote!(dead_code, unused_imports,))
}

/// The sources of a client as a crate, with a file for each module and part.
pub(crate) fn sources(model: &Model, render: Render) -> Sources {
    let mut sources = Sources::default();
    let mut parts = TokenStream::new();
    for (feature, lines) in &model.catalog {
        let file = format!("catalog/{}.txt", file_stem(feature));
        parts.extend(quote!(
            #[cfg(feature = #feature)]
            include_str!(#file),
        ));
        sources.files.insert(file, lines.clone());
    }
    let mut library = root(&quote!(::b24), &parts, &TokenStream::new());
    let tree = Module::root(model);
    let (outline, gated) = outline(&tree, &lints(&TokenStream::new()), gate);
    library.extend(outline);
    let rendered = parallel::map(&gated, |gated| gated.render(model, render));
    for (gated, (text, mut needs)) in gated.iter().zip(rendered) {
        needs.remove(gated.feature);
        sources.features.entry(gated.feature.to_owned()).or_default().extend(needs);
        sources.files.insert(gated.file(), text);
    }
    sources.files.insert("lib.rs".to_owned(), render(&mut || library.clone()));
    sources
}

fn root(runtime: &TokenStream, catalog: &TokenStream, lints: &TokenStream) -> TokenStream {
    let rename = (runtime.to_string() != quote!(::b24).to_string()).then(|| quote!(as b24));
    quote! {
        #[rustfmt::skip]
        #lints
        pub use #runtime #rename;
        #[rustfmt::skip]
        #lints
        #[doc(hidden)]
        pub static CATALOG: self::b24::__v1::Catalog = self::b24::__v1::Catalog::new(&[#catalog]);
    }
}

/// These lints judge names and counts, which are the portal's.
fn lints(more: &TokenStream) -> TokenStream {
    quote! {
        #[rustfmt::skip]
        #[allow(
            #more
            clippy::disallowed_names,
            clippy::enum_variant_names,
            clippy::module_inception,
            clippy::self_named_constructors,
            clippy::should_implement_trait,
            clippy::too_many_arguments,
            clippy::type_complexity,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention
        )]
    }
}

/// `pub mod name { … }`. The features of the types that it names are added to `needs`.
fn inline<'m>(
    model: &'m Model,
    module: &Module<'m>,
    segments: &mut Vec<&'m str>,
    needs: &mut BTreeSet<String>,
) -> TokenStream {
    let mut tokens = head(segments);
    tokens.append(Group::new(Delimiter::Brace, body(model, module, segments, needs)));
    tokens
}

fn head(segments: &[&str]) -> TokenStream {
    let (docs, name) = (docs::module(segments), segments.last().map(|name| ident(name)));
    quote!(#docs pub mod #name)
}

fn body<'m>(
    model: &'m Model,
    module: &Module<'m>,
    segments: &mut Vec<&'m str>,
    needs: &mut BTreeSet<String>,
) -> TokenStream {
    let scope = Scope::new(model, module, segments);
    let items: TokenStream = module.items.values().map(|item| emit(item, &scope)).collect();
    let mut body = scope.finish(needs);
    body.extend(items);
    for (name, child) in &module.children {
        segments.push(name);
        body.extend(inline(model, child, segments, needs));
        segments.pop();
    }
    body
}

fn emit(item: &Item<'_>, scope: &Scope<'_>) -> TokenStream {
    match *item {
        Item::Request(request) => requests::request(request, scope),
        Item::Alias(request, alias) => requests::alias(request, alias, scope),
        Item::Record(record) => records::record(record, scope),
        Item::Handles(record) => records::handles(record, scope),
        Item::Enum(item) => records::enumeration(item, scope),
        Item::Builder(builder) => inputs::builder(builder, scope),
    }
}

/// The attributes of a gated module, given its feature.
type Gate = fn(&str) -> TokenStream;

/// The tree down to the gated modules, which it only declares, and those in the same order.
fn outline<'a, 'm>(
    tree: &'a Module<'m>,
    lints: &TokenStream,
    gate: Gate,
) -> (TokenStream, Vec<Gated<'a, 'm>>) {
    let (mut tokens, mut gated) = (TokenStream::new(), Vec::new());
    for (&name, module) in &tree.children {
        tokens.extend([lints.clone(), declared(module, vec![name], gate, &mut gated)]);
    }
    (tokens, gated)
}

fn declared<'a, 'm>(
    module: &'a Module<'m>,
    segments: Vec<&'m str>,
    gate: Gate,
    gated: &mut Vec<Gated<'a, 'm>>,
) -> TokenStream {
    let head = head(&segments);
    let Some(feature) = module.feature else {
        let children = module
            .children
            .iter()
            .map(|(&name, child)| declared(child, [&segments[..], &[name]].concat(), gate, gated));
        return quote!(#head { #(#children)* });
    };
    gated.push(Gated { module, segments, feature });
    let gate = gate(feature);
    quote!(#gate #head;)
}

/// In a crate, a gated module has a file of its own.
fn gate(feature: &str) -> TokenStream {
    let stem = file_stem(feature);
    let file = (stem != feature).then(|| format!("{stem}.rs")).into_iter();
    quote!(#[cfg(feature = #feature)] #(#[path = #file])*)
}

/// A module's name, unless Cargo, rustc or a file system would take that for something else.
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
