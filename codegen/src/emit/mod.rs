//! From the model to Rust. Nothing here can fail.

mod docs;
mod features;
mod inputs;
#[cfg(feature = "format")]
mod macros;
mod package;
mod records;
mod request_docs;
mod requests;
mod rustdoc;
mod scope;
mod single;
pub(crate) mod text;
mod tree;
mod unit;

use std::collections::{BTreeMap, BTreeSet};

use b24_tokens::ident;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{TokenStreamExt, quote};

pub(crate) use self::features::FULL;
pub(crate) use self::package::{Sources, sources};
use self::scope::Scope;
pub(crate) use self::single::{single_text, tokens};
use self::tree::{Item, Module};
use self::unit::Unit;
use crate::model::Model;

/// Rust code for the documentation of requests, by their paths, such as `crm::deal::List`.
pub(crate) type Examples = BTreeMap<String, String>;

/// What a client is emitted from.
#[derive(Clone, Copy)]
pub(crate) struct Client<'m> {
    pub model: &'m Model,
    pub examples: &'m Examples,
}

/// The items of the client's root, each after `attributes`.
fn root(runtime: &TokenStream, catalog: &TokenStream, attributes: &TokenStream) -> TokenStream {
    let rename = (runtime.to_string() != quote!(::b24).to_string()).then(|| quote!(as b24));
    quote! {
        #attributes
        pub use #runtime #rename;
        #attributes
        #[doc(hidden)]
        pub static CATALOG: #runtime::__v2::Catalog = #runtime::__v2::Catalog::new(&[#catalog]);
        #runtime::__v2::client!(CATALOG);
    }
}

/// These lints judge names and counts, which are the portal's, and paths that are long where a name could be hidden.
fn lints() -> TokenStream {
    quote! {
        unused_qualifications,
        clippy::disallowed_names,
        clippy::enum_variant_names,
        clippy::module_inception,
        clippy::self_named_constructors,
        clippy::should_implement_trait,
        clippy::too_many_arguments,
        clippy::type_complexity,
        clippy::upper_case_acronyms,
        clippy::wrong_self_convention
    }
}

/// The documentation and `pub mod name`.
fn head(segments: &[&str]) -> TokenStream {
    let (docs, name) = (docs::module(segments), segments.last().map(|name| ident(name)));
    quote!(#docs pub mod #name)
}

/// `pub mod name { … }`. The units whose types it names are added to `needs`.
fn inline<'m>(
    client: Client<'m>,
    module: &Module<'m>,
    segments: &[&str],
    needs: &mut BTreeSet<Unit>,
) -> TokenStream {
    let mut tokens = head(segments);
    tokens.append(Group::new(Delimiter::Brace, body(client, module, segments, segments, needs)));
    tokens
}

/// What the module at `segments` holds. Users find its items in `home`, which differs if the module is private.
fn body<'m>(
    client: Client<'m>,
    module: &Module<'m>,
    segments: &[&str],
    home: &[&str],
    needs: &mut BTreeSet<Unit>,
) -> TokenStream {
    let scope = Scope::new(client, module, segments.len(), home);
    let items: TokenStream = module.items.values().map(|item| emit(item, &scope)).collect();
    let mut body = scope.finish(needs);
    body.extend(items);
    for (name, child) in &module.children {
        body.extend(inline(client, child, &[segments, &[name]].concat(), needs));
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
