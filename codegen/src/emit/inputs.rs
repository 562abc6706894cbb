//! Builders, and the constructors and setters that requests have too.

use std::collections::HashMap;

use b24_tokens::{ident, variant};
use proc_macro2::TokenStream;
use quote::quote;

use super::docs;
use super::scope::Scope;
use crate::model::{Builder, Input};

/// `impl Arg<T>`
fn argument_type(input: &Input, scope: &Scope<'_>) -> TokenStream {
    let (b24, ty) = (scope.b24(), scope.ty(&input.ty));
    let null = input.nullable.then(|| quote!(, #b24::marker::OrNull));
    quote!(impl #b24::Arg<#ty #null>)
}

/// `.set(key, value)`
fn set(input: &Input, value: &str, scope: &Scope<'_>) -> TokenStream {
    let (key, value, v1) = (&input.key, ident(value), scope.v1());
    match input.form.map(variant) {
        Some(form) => quote!(.set_as(#key, #value, #v1::Form::#form)),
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
    let (name, v1) = (ident(&builder.path.name), scope.v1());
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
        (quote!(), quote!(#v1::masked!(#name, [#(#secrets),*]);))
    };
    let conversion = builder.record.map(|record| from_record(builder, record, scope));
    quote! {
        #docs
        #[derive(Clone, #debug #default PartialEq)]
        #[must_use]
        pub struct #name(#v1::Fields);
        #v1::input!(#name #custom);
        #masked
        #conversion
        impl #name {
            #new_docs
            #inline
            pub fn new(#(#arguments),*) -> Self {
                Self(#v1::Fields::new() #sets)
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
    let (name, record, v1) = (ident(&builder.path.name), scope.record(record), scope.v1());
    quote!(#v1::resend!(#record => #name { #(#copies),* });)
}
