//! Request types.

use b24_meta::Keyword;
use b24_tokens::{ident, variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::scope::Scope;
use super::{docs, inputs, request_docs, rustdoc};
use crate::model::{Alias, Input, Output, Request, RoleKind, Type};

pub(super) fn alias(request: &Request, alias: &Alias, scope: &Scope<'_>) -> TokenStream {
    let docs = rustdoc::paragraphs([format!(
        "{} is another name of this method.",
        rustdoc::code(&alias.method)
    )]);
    let (target, name) = (scope.path(&request.path), ident(&alias.path.name));
    quote!(#docs pub use self::#target as #name;)
}

pub(super) fn request(request: &Request, scope: &Scope<'_>) -> TokenStream {
    if let Some(entity) = request.entity {
        // The runtime looks the entity up in the catalog, even if no signature names it.
        scope.require(entity);
    }
    field_method(request, scope).unwrap_or_else(|| own_type(request, scope))
}

/// The many `*.field.list` and `*.field.get` methods of the usual shape share two generic types.
fn field_method(request: &Request, scope: &Scope<'_>) -> Option<TokenStream> {
    let is_usual = request.describes && request.roles.len() == 1 && !request.by_filter;
    let row = request
        .selected_row()
        .filter(|_| is_usual && !request.takes_type_id && !request.path.classic)?;
    let (shared, usage) = match (&request.output, &request.inputs[..]) {
        (Output::Page { meta: None, .. }, []) => (quote!(FieldList), "Make it with `new()`."),
        (
            Output::Value { nullable: false, .. },
            [Input { key, required: true, ty: Type::String, .. }],
        ) if key == "name" => (quote!(FieldGet), "Make it with `new(name)`."),
        _ => return None,
    };
    let usage = format!("{usage} It has `select`, `select_all` and `select_as`.");
    let docs = request_docs::request(request, Some(&usage), scope);
    let (name, marker) = (
        ident(&request.path.name),
        format_ident!("__{}Method", request.path.name.replace('_', "0")),
    );
    let (support, catalog, method) = (scope.support(), scope.catalog(), &request.method);
    let (generic, row) = (scope.generic("Row"), scope.record(row));
    Some(quote! {
        #docs
        pub type #name<#generic = #row> = #support::#shared<#marker, #generic>;
        #support::describing!(#marker, #row, #catalog, #method);
    })
}

fn own_type(request: &Request, scope: &Scope<'_>) -> TokenStream {
    let (docs, name, support) =
        (request_docs::request(request, None, scope), ident(&request.path.name), scope.support());
    scope.import_client();
    let generic = request.selected_row().map(|_| scope.generic("Row"));
    let output = output(request, generic.as_ref().map(|row| quote!(#row)), scope);
    let phantom =
        generic.as_ref().map(|_| quote!(, ::core::marker::PhantomData)).unwrap_or_default();
    let constructors = constructors(request, &phantom, scope);
    let rest = generic.as_ref().map(|_| quote!(, self.1)).unwrap_or_default();
    let mut methods = roles(request, scope);
    methods.extend(request.custom.map(variant).map(|form| quote!(#support::custom!(#form);)));
    methods.extend(inputs::setters(&request.inputs, &rest, scope));

    let mut item = match generic.zip(request.selected_row()) {
        Some((generic, row)) => {
            let row = scope.record(row);
            quote! {
                pub struct #name<#generic = #row>(#support::Params #phantom<fn() -> #generic>);
                #support::request!(#name<#generic> => #output);
                impl #name { #constructors }
                impl<#generic> #name<#generic> {
                    #support::select_as!(#name, #row);
                    #methods
                }
            }
        }
        None => quote! {
            pub struct #name(#support::Params);
            #support::request!(#name => #output);
            impl #name { #constructors #methods }
        },
    };
    let needs_input = request.filter_only || request.inputs.iter().any(|input| input.required);
    if !request.takes_type_id && !needs_input {
        let default = scope.prelude("default", "Default");
        item.extend(
            quote!(impl #default for #name { #[inline] fn default() -> Self { Self::new() } }),
        );
    }
    quote!(#docs #[must_use = "a request does nothing until it is sent"] #item)
}

/// What follows `=>` in `request!`. `generic` stands for the row.
fn output(request: &Request, generic: Option<TokenStream>, scope: &Scope<'_>) -> TokenStream {
    match &request.output {
        Output::Nothing => quote!(()),
        Output::Value { ty, nullable } => {
            let (option, ty) = (scope.option(), generic.unwrap_or_else(|| scope.ty(ty)));
            if *nullable { quote!(#option<#ty>) } else { ty }
        }
        Output::Page { row, meta } => {
            let row = generic.unwrap_or_else(|| scope.ty(row));
            let meta = meta.iter().map(|&meta| scope.record(meta));
            quote!(page #row #(, #meta)*)
        }
        Output::Aggregates(entity) => {
            let (b24, entity) = (scope.b24(), scope.record(*entity));
            quote!(#b24::Aggregates<#entity>)
        }
    }
}

fn constructors(request: &Request, phantom: &TokenStream, scope: &Scope<'_>) -> TokenStream {
    let (catalog, method) = (scope.catalog(), &request.method);
    let api = ident(request.path.api().name());
    let mut params = quote!(#catalog.#api(#method));
    let (mut type_id, mut summary) = (Vec::new(), "The request, with only what it requires.");
    if request.takes_type_id {
        type_id.push(quote!(entity_type_id: i64));
        params.extend(quote!(.type_id(entity_type_id)));
        summary = "The request for the smart process whose type id is `entity_type_id`.";
    }
    let required = || request.inputs.iter().filter(|input| input.required);
    let (arguments, sets) = inputs::arguments(required(), scope);
    let (docs, inline) =
        (docs::constructor(summary, required()), arguments.is_empty().then(|| quote!(#[inline])));
    let arguments = type_id.iter().chain(&arguments);
    let mut constructors = TokenStream::new();
    if !request.filter_only {
        constructors.extend(quote! {
            #docs
            #inline
            pub fn new(#(#arguments),*) -> Self { Self(#params #sets #phantom) }
        });
    }

    if let Some(entity) = request.entity.filter(|_| request.by_filter) {
        let others = || required().filter(|input| input.key != "id");
        let (arguments, sets) = inputs::arguments(others(), scope);
        let mut docs =
            docs::constructor("The request for every record that matches a filter.", others());
        docs.extend(
            quote!(#[doc = ""] #[doc = " # Errors"] #[doc = " When the filter is always true."]),
        );
        let (entity, closure) = (scope.record(entity), scope.prelude("ops", "FnOnce"));
        let (b24, support) = (scope.b24(), scope.support());
        let wrap =
            if phantom.is_empty() { quote!(Self) } else { quote!(|params| Self(params #phantom)) };
        constructors.extend(quote! {
            #docs
            pub fn by_filter(
                #(#type_id,)*
                filter: impl #closure(<#entity as #b24::Entity>::Fields) -> #b24::Filter<#entity>,
                #(#arguments),*
            ) -> #b24::Result<Self> {
                #params #sets.write_filter(filter(#support::fields::<#entity>())).map(#wrap)
            }
        });
    }
    constructors
}

fn roles(request: &Request, scope: &Scope<'_>) -> TokenStream {
    let support = scope.support();
    let methods = |kind: &RoleKind| {
        let entity = kind.entity().map(|entity| scope.record(entity));
        match kind {
            RoleKind::Select(_) => quote!(#support::select!(#entity);),
            RoleKind::Filter(_) => quote!(#support::filter!(#entity);),
            RoleKind::Order(_) => quote!(#support::order!(#entity);),
            RoleKind::Cursor(_) => quote!(#support::cursor!(#entity);),
            RoleKind::Aggregate(_) => quote!(#support::aggregate!(#entity);),
            RoleKind::Start => quote!(#support::start!();),
            RoleKind::Pagination(keys) if keys.len() == 3 => quote!(#support::pagination!();),
            RoleKind::Pagination(keys) => {
                let keys = keys.iter().map(|key| ident(key));
                quote!(#(#support::pagination!(#keys);)*)
            }
        }
    };
    request.roles.iter().map(|role| methods(&role.kind)).collect()
}
