//! `derive(Method)`.

mod controller;
mod options;
mod param;
mod rest;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Result, parse_quote, spanned::Spanned};

use self::{options::Declaration, param::Param};
use crate::{
    input::{Input, local},
    probe,
    serde_attr::{Direction, Serde},
};

/// A struct that derives `Method`, parsed.
struct Method<'a> {
    input: Input<'a>,
    declaration: Declaration,
    params: Vec<Param<'a>>,
}

pub(crate) fn expand(input: &Input) -> Result<TokenStream> {
    let declaration = Declaration::parse(input.item)?;
    // Spares the user from repeating the bounds that serde's derive adds.
    let (mut item, b24) = (input.item.clone(), input.b24.clone());
    if item.generics.type_params().next().is_some() {
        item.generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(Self: #b24::__v1::serde::Serialize));
    }
    let input = Input { item: &item, b24 };
    let container = Serde::parse(&item.attrs, Direction::Serialize);
    let params = input.fields("Method", |name, field| Param::parse(name, field, &container))?;
    let method = Method { input, declaration, params };
    if method.declaration.given.has("name") {
        rest::expand(&method)
    } else {
        controller::expand(&method)
    }
}

impl Method<'_> {
    /// Statements that bind `params` to the serialized struct and `checks` to what its rules find.
    fn serialize_and_check(&self) -> TokenStream {
        let (b24, name) = (&self.input.b24, &self.input.item.ident);
        let (this, params, checks) = (local("this"), local("params"), local("checks"));
        let (_, arguments, _) = self.input.item.generics.split_for_impl();
        let rules = self.params.iter().map(|param| param.checks(b24));
        let validators =
            self.declaration.validators.iter().map(|validator| validator.call("", &this));
        let import = probe::import(b24);
        quote! {
            #import
            let #this = &self;
            let #params = #b24::__private::to_params::<#name #arguments>(#this);
            let mut #checks = #b24::__private::Checks::default();
            #(#rules)*
            #(#validators)*
        }
    }

    fn output(&self) -> TokenStream {
        let b24 = &self.input.b24;
        self.declaration
            .output
            .as_ref()
            .map_or_else(|| quote!(#b24::serde_json::Value), ToTokens::to_token_stream)
    }

    /// An expression for the function that reads the type of `probe`, which the user wrote as `ty`.
    fn reader(&self, probe: &TokenStream, ty: &dyn ToTokens) -> TokenStream {
        let (import, reader) =
            (probe::import(&self.input.b24), quote_spanned!(ty.span()=> __reader));
        quote!({
            #import
            (&#probe).#reader()
        })
    }
}

pub(crate) fn stub(input: &Input, error: TokenStream) -> TokenStream {
    let b24 = &input.b24;
    let read = quote!(-> ::core::result::Result<<Self as #b24::Request>::Output, #b24::__private::Mismatch> { ::core::unreachable!() });
    let request = input.implement(
        quote!(#b24::Request),
        quote! {
            type Output = #error;
            fn into_call(self) -> #b24::Call { ::core::unreachable!() }
            fn read(_: #b24::__private::Payload<'_>) #read
        },
    );
    let list = input.implement(
        quote!(#b24::ListRequest),
        quote! {
            type Row = <Self as #b24::Request>::Output;
            fn read_row(_: &mut #b24::__private::Reader<'_>) #read
        },
    );
    let controller = cfg!(feature = "controllers").then(|| controller::stub(input));
    quote!(#request #list #controller)
}
