//! A client in one piece, for a file or a macro.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::text::{self, Render};
use super::tree::Module;
use super::{Client, Examples, body, head, inline, lints, root};
use crate::model::Model;
use crate::parallel;

/// The client's items. `runtime` is the absolute path of the `b24` crate.
pub(crate) fn tokens(model: &Model, runtime: &TokenStream) -> TokenStream {
    let client = Client { model, examples: &Examples::new() };
    let (mut tokens, attributes) = (root_items(model, runtime), module_attributes());
    for (name, module) in &Module::root(model).children {
        tokens.extend([attributes.clone(), inline(client, module, &[name], &mut BTreeSet::new())]);
    }
    tokens
}

/// The text of [`tokens`]. Each of the portal's modules is laid out by itself, which keeps syntax trees small and every
/// core busy.
pub(crate) fn single_text(model: &Model, runtime: &TokenStream, render: Render) -> String {
    let (client, tree) = (Client { model, examples: &Examples::new() }, Module::root(model));
    let mut modules = Vec::new();
    let outline = tree.outline(&module_attributes(), &mut |module, segments| {
        let head = head(&segments);
        modules.push((module, segments));
        quote!(#head;)
    });
    let bodies = parallel::map(&modules, |(module, segments)| {
        render(&mut || body(client, module, segments, segments, &mut BTreeSet::new()))
    });
    let mut text = render(&mut || root_items(model, runtime)) + "\n";
    text::inline_modules(&render(&mut || outline.clone()), bodies, &mut text);
    text
}

fn root_items(model: &Model, runtime: &TokenStream) -> TokenStream {
    let parts = model.catalog.values().map(|part| {
        let lines = part.split_inclusive('\n');
        quote!(concat!(#(#lines),*))
    });
    let attributes =
        quote!(#[rustfmt::skip] #[allow(dead_code, unused_imports, unused_qualifications)]);
    root(runtime, &quote!(#(#parts),*), &attributes)
}

/// In a private module, whatever the user does not call would be reported.
fn module_attributes() -> TokenStream {
    let lints = lints();
    quote!(#[rustfmt::skip] #[allow(dead_code, unused_imports, #lints)])
}
