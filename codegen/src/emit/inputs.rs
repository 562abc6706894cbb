//! Builders, and the constructors and setters that requests have too.

use std::collections::{HashMap, HashSet};

use b24_tokens::{ident, variant};
use proc_macro2::TokenStream;
use quote::quote;

use super::scope::Scope;
use super::{docs, rustdoc};
use crate::model::{Builder, Input};

/// `impl Arg<T>`
fn argument_type(input: &Input, scope: &Scope<'_>) -> TokenStream {
    let (b24, ty) = (scope.b24(), scope.ty(&input.ty));
    let null = input.nullable.then(|| quote!(, #b24::marker::OrNull));
    quote!(impl #b24::Arg<#ty #null>)
}

/// `.set(key, value)`
fn set(input: &Input, value: &str, scope: &Scope<'_>) -> TokenStream {
    let (key, value, support) = (&input.key, ident(value), scope.support());
    match input.form.map(variant) {
        Some(form) => quote!(.set_as(#key, #value, #support::Form::#form)),
        None => quote!(.set(#key, #value)),
    }
}

/// The arguments of a constructor, and the calls that set them.
pub(super) fn arguments<'a>(
    inputs: impl Iterator<Item = &'a Input>,
    scope: &Scope<'_>,
) -> (Vec<TokenStream>, TokenStream) {
    let argument = |input: &Input| {
        let (name, ty) = (ident(&input.name), argument_type(input, scope));
        (quote!(#name: #ty), set(input, &input.name, scope))
    };
    inputs.map(argument).unzip()
}

/// A setter for each input that is not required. `rest` are the struct's fields after the first.
pub(super) fn setters(inputs: &[Input], rest: &TokenStream, scope: &Scope<'_>) -> TokenStream {
    let setter = |input: &Input| {
        let (docs, name) = (docs::setter(input), ident(&input.name));
        let (ty, set) = (argument_type(input, scope), set(input, "value", scope));
        quote!(#docs pub fn #name(self, value: #ty) -> Self { Self(self.0 #set #rest) })
    };
    inputs.iter().filter(|input| !input.required).map(setter).collect()
}

pub(super) fn builder(builder: &Builder, scope: &Scope<'_>) -> TokenStream {
    let (name, support) = (ident(&builder.path.name), scope.support());
    let docs = docs::item(&builder.text, &builder.path, &builder.place);
    let required = || builder.inputs.iter().filter(|input| input.required);
    let (arguments, sets) = arguments(required(), scope);
    let (summary, default, inline) = if arguments.is_empty() {
        ("Nothing set yet.", quote!(Default,), quote!(#[inline]))
    } else {
        ("Only what is required.", quote!(), quote!())
    };
    let new_docs = docs::constructor(summary, required());
    let setters = setters(&builder.inputs, &TokenStream::new(), scope);
    let custom = builder.custom.map(variant).map(|form| quote!(, custom = #form));
    let secrets = &builder.secrets;
    let (debug, masked) = if secrets.is_empty() {
        (quote!(Debug,), quote!())
    } else {
        (quote!(), quote!(#support::masked!(#name, [#(#secrets),*]);))
    };
    let conversions = builder.records.iter().map(|&record| from_record(builder, record, scope));
    let from_added = builder.added.map(|added| from_added(builder, added, scope));
    quote! {
        #docs
        #[derive(Clone, #debug #default PartialEq)]
        #[must_use]
        pub struct #name(#support::Fields);
        #support::input!(#name #custom);
        #masked
        #(#conversions)*
        #from_added
        impl #name {
            #new_docs
            #inline
            pub fn new(#(#arguments),*) -> Self {
                Self(#support::Fields::new() #sets)
            }
            #setters
        }
    }
}

/// Lets a record that was read be sent back.
fn from_record(builder: &Builder, record: usize, scope: &Scope<'_>) -> TokenStream {
    let read = scope.model.records[record].fields.iter().filter(|field| field.is_read());
    let names: HashMap<_, _> = read.map(|field| (&field.key, &field.name)).collect();
    let copies = builder.inputs.iter().filter_map(|input| {
        let (field, key) = (ident(names.get(&input.field)?), &input.key);
        let form = variant(input.form.unwrap_or_default());
        Some(quote!(#field: #key as #form))
    });
    let (name, record, support) =
        (ident(&builder.path.name), scope.record(record), scope.support());
    quote!(#support::resend!(#record => #name { #(#copies),* });)
}

/// Lets an upsert list its fields once.
fn from_added(builder: &Builder, added: usize, scope: &Scope<'_>) -> TokenStream {
    let added = &scope.model.builders[added];
    let kept: HashSet<_> = builder.inputs.iter().map(|input| &input.key).collect();
    let left_out: Vec<_> =
        added.inputs.iter().map(|input| &input.key).filter(|key| !kept.contains(key)).collect();
    let keys: Vec<_> = left_out.iter().map(|key| rustdoc::code(key)).collect();
    let docs = rustdoc::paragraphs([match keys.join(", ") {
        keys if keys.is_empty() => "The same fields, for an update.".to_owned(),
        keys => format!("The same fields, less those that an update cannot change: {keys}."),
    }]);
    let (name, added, support) =
        (ident(&builder.path.name), scope.path(&added.path), scope.support());
    let from = scope.prelude("convert", "From");
    quote! {
        #docs
        impl #from<#added> for #name {
            #[inline]
            fn from(fields: #added) -> Self {
                Self(#support::Fields::without(&fields, &[#(#left_out),*]))
            }
        }
    }
}
