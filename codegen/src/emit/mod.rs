//! From the model to Rust. Nothing here can fail.

mod docs;
mod inputs;
mod records;
mod requests;
mod scope;
pub(crate) mod text;
mod tree;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{TokenStreamExt, quote};

use self::scope::Scope;
use self::text::Render;
use self::tree::{Item, Module};
use crate::model::Model;
use crate::parallel;
use crate::shared::{ident, names};

/// A crate's sources, less their headers.
#[derive(Default)]
pub(crate) struct Sources {
    /// The text of each file, by its path under `src` with `/` between folders.
    pub files: BTreeMap<String, String>,
    /// Each feature, with the others that its types come from.
    pub features: BTreeMap<String, BTreeSet<String>>,
}

/// A module that a feature gates, which has a file of its own.
struct Gated<'a, 'm> {
    module: &'a Module<'m>,
    segments: Vec<&'m str>,
    feature: &'m str,
    file: String,
}

/// A client in one piece. `runtime` is the absolute path of the `b24` crate.
pub(crate) fn tokens(model: &Model, runtime: &TokenStream) -> TokenStream {
    let mut tokens = single_root(model, runtime);
    for (name, module) in &Module::root(model).children {
        tokens.extend(single_module(model, name, module));
    }
    tokens
}

/// The text of [`tokens`], a top-level module at a time.
pub(crate) fn texts(
    model: &Model,
    runtime: &TokenStream,
    render: Render,
) -> impl Iterator<Item = String> {
    let modules = Vec::from_iter(Module::root(model).children);
    let texts = parallel::map(&modules, |(name, module)| {
        render(&mut || single_module(model, name, module))
    });
    [render(&mut || single_root(model, runtime))].into_iter().chain(texts)
}

fn single_root(model: &Model, runtime: &TokenStream) -> TokenStream {
    let catalog = model.catalog.values().flat_map(|lines| lines.lines());
    root(runtime, &quote!(#(#catalog),*), &quote!(#[allow(dead_code, unused_imports)]))
}

fn single_module<'m>(model: &'m Model, name: &'m str, module: &Module<'m>) -> TokenStream {
    // In a private module, whatever the user does not call would be reported.
    let mut tokens = lints(&quote!(dead_code, unused_imports,));
    tokens.extend(inline(model, module, &mut vec![name], &mut BTreeSet::new()));
    tokens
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
    let lints = lints(&TokenStream::new());
    let (tree, mut gated) = (Module::root(model), Vec::new());
    for (name, module) in &tree.children {
        let module = declared(module, &mut vec![name], &mut gated);
        library.extend(quote!(#lints #module));
    }
    let rendered = parallel::map(&gated, |Gated { module, segments, .. }| {
        let mut needs = BTreeSet::new();
        (render(&mut || body(model, module, &mut segments.clone(), &mut needs)), needs)
    });
    for (Gated { feature, file, .. }, (text, mut needs)) in gated.into_iter().zip(rendered) {
        needs.remove(feature);
        sources.features.entry(feature.to_owned()).or_default().extend(needs);
        sources.files.insert(file, text);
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

/// A module as the crate's root declares it. Those that need a file are added to `gated`.
fn declared<'a, 'm>(
    module: &'a Module<'m>,
    segments: &mut Vec<&'m str>,
    gated: &mut Vec<Gated<'a, 'm>>,
) -> TokenStream {
    let head = head(segments);
    let Some(feature) = module.feature else {
        let mut children = TokenStream::new();
        for (name, child) in &module.children {
            segments.push(name);
            children.extend(declared(child, segments, gated));
            segments.pop();
        }
        return quote!(#head { #children });
    };
    let stem = file_stem(feature);
    let file = format!("{stem}.rs");
    let folders: String =
        segments[..segments.len() - 1].iter().flat_map(|name| [name, "/"]).collect();
    gated.push(Gated { module, segments: segments.clone(), feature, file: folders + &file });
    let path = (stem != feature).then(|| quote!(#[path = #file]));
    quote!(#[cfg(feature = #feature)] #path #head;)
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
