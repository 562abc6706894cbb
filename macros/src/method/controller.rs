//! A declared D7 AJAX action or site route.

use b24_tokens::variant;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, Result, ext::IdentExt};

use super::Method;
use crate::{
    attr,
    input::{Input, local},
    probe,
};

const VERBS: &[&str] = &["GET", "POST", "PUT", "PATCH", "DELETE"];

pub(super) fn expand(method: &Method) -> Result<TokenStream> {
    let Method { input, declaration, params } = method;
    let (b24, given) = (&input.b24, &declaration.given);
    if cfg!(not(feature = "controllers")) {
        given.forbid(&["action", "route"], "needs the `controllers` feature of `b24`")?;
    }
    let refusals = params.iter().filter(|param| param.typed_query().is_some()).map(|param| {
        let message = "typed queries are for REST methods, and this is a controller";
        param.refuse_queries(b24, param, param.ty, message)
    });
    let target = if given.has("route") { route(method)? } else { action(method) };
    let (at, effect) = (&declaration.description.at, variant(declaration.description.effect));
    let in_query = params.iter().filter(|param| param.given.has("query")).map(|param| &param.key);
    let has_filter =
        params.iter().any(|param| !param.skipped && param.key.eq_ignore_ascii_case("filter"));
    let needs_filter = has_filter && declaration.is_known_write(false);
    let flags = ["json", "bare"]
        .into_iter()
        .filter(|flag| given.has(flag))
        .chain(needs_filter.then_some("needs_filter"))
        .map(|flag| format_ident!("{flag}"));
    let (prepare, params, checks) =
        (method.serialize_and_check(), local("params"), local("checks"));
    let output = method.output();
    let reader = method.reader(&probe::of(b24, &output), &output);
    Ok(input.implement(
        quote!(#b24::controller::Action),
        quote! {
            type Output = #output;

            fn prepare(self) -> #b24::__private::BoundEndpoint {
                #prepare
                #(#refusals)*
                #b24::__private::Endpoint::#target
                    .effect(#b24::Effect::#effect)
                    .at(&[#(#at),*])
                    .in_query(&[#(#in_query),*])
                    #(.#flags())*
                    .with(#params, #checks)
            }

            fn reader() -> #b24::__private::Read<Self::Output> {
                #reader
            }
        },
    ))
}

fn action(method: &Method) -> TokenStream {
    let (name, mode) =
        (&method.declaration.target, method.declaration.mode.as_deref().unwrap_or("class"));
    match &method.declaration.component {
        Some(component) => quote!(component(#component, #mode, #name)),
        None => quote!(action(#name)),
    }
}

/// Checks the verb and the path, and names each of the path's parameters by its key.
fn route(method: &Method) -> Result<TokenStream> {
    let (literal, text) = (&method.declaration.target, method.declaration.target.value());
    let malformed = || {
        Error::new(literal.span(), "expected a verb and a path, such as \"GET /api/orders/{id}\"")
    };
    let (verb, path) =
        text.split_once(' ').filter(|(_, path)| path.starts_with('/')).ok_or_else(malformed)?;
    attr::among(literal, "verb", verb, VERBS)?;
    if path.contains(['?', '#']) {
        return Err(Error::new(
            literal.span(),
            "a route has no query; give it a field with `#[b24(query)]`",
        ));
    }
    let sent: Vec<_> = method.params.iter().filter(|param| param.is_serialized()).collect();
    let names: Vec<_> = sent.iter().map(|param| param.name.unraw().to_string()).collect();
    let mut pieces = path.split('{');
    let (mut fixed, mut keyed) = (pieces.next().unwrap_or_default(), String::new());
    loop {
        if fixed.contains(|c: char| c == '}' || c == '\\' || c.is_whitespace() || c.is_control()) {
            return Err(malformed());
        }
        keyed.push_str(fixed);
        let Some(piece) = pieces.next() else { break };
        let (name, rest) = piece.split_once('}').ok_or_else(malformed)?;
        let found =
            sent.iter().zip(&names).find(|(param, field)| *field == name || param.key == name);
        match found {
            Some((param, _)) => keyed.push_str(&format!("{{{}}}", param.key)),
            None => attr::among(
                literal,
                "field",
                name,
                &names.iter().map(String::as_str).collect::<Vec<_>>(),
            )?,
        }
        fixed = rest;
    }
    Ok(quote!(route(#verb, #keyed)))
}

pub(super) fn stub(input: &Input) -> TokenStream {
    let b24 = &input.b24;
    input.implement(
        quote!(#b24::controller::Action),
        quote! {
            type Output = <Self as #b24::Request>::Output;
            fn prepare(self) -> #b24::__private::BoundEndpoint { ::core::unreachable!() }
            fn reader() -> #b24::__private::Read<<Self as #b24::Request>::Output> { ::core::unreachable!() }
        },
    )
}
