//! A declared method of either REST API.

use b24_meta::{Api, FieldType, Role};
use b24_tokens::variant;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, Result, Type, WherePredicate, parse_quote, spanned::Spanned};

use super::{
    Method,
    param::{Param, TypedQuery},
};
use crate::{
    catalog, entity,
    input::{Input, local},
    probe, types,
};

const PAGING_NEEDS_ROWS: &str =
    "is for a method that returns rows; write `output = b24::Page<Row>`";

type QueryParam<'a> = (&'a Param<'a>, TypedQuery<'a>);

pub(super) fn expand(method: &Method) -> Result<TokenStream> {
    let Method { input, declaration, params } = method;
    let (b24, name) = (&input.b24, declaration.target.value());
    // Names only say which types are worth asking about.
    let page = declaration
        .output
        .as_ref()
        .map(|output| types::arguments(output, "Page"))
        .unwrap_or_default();
    let queries: Vec<QueryParam> =
        params.iter().filter_map(|param| Some((param, param.typed_query()?))).collect();
    check(method, &page)?;

    let (variant, catalog) = (variant(declaration.api), local("catalog"));
    let (prepare, params, checks) =
        (method.serialize_and_check(), local("params"), local("checks"));
    let typed = queries.iter().map(|(param, query)| {
        let (probe, key, value) = (probe::of(b24, param.ty), &param.key, param.value(b24));
        // With the entity's span, so that rustc points there if it is not one.
        let named = quote_spanned!(query.entity.span()=> __query);
        let with_entity = quote_spanned!(query.entity.span()=> #named.__with_entity(#params));
        quote! {
            let #named = #probe;
            let #params = #probe.__put(#with_entity, #key, #value);
        }
    });
    let (output, payload) = (method.output(), local("payload"));
    let (read, refusals) = (read(method, &page), refusals(method, &queries));
    let (import, complete) = (probe::import(b24), complete_catalog(method, &page, &queries));
    // Whoever writes `api = "v3"` or names a classic twin knows that the method is on 3.0.
    let is_known_v3 = declaration.api == Api::V3
        && ["api", "fallback"].iter().any(|key| declaration.given.has(key));
    let hint = (!is_known_v3).then(|| quote!(.with_api_hint()));
    let request = input.implement(
        quote!(#b24::Request),
        quote! {
            type Output = #output;

            fn into_call(self) -> #b24::Call {
                #prepare
                #(#refusals)*
                let #catalog = <Self as #b24::Request>::catalog().unwrap_or(&__B24_CATALOG);
                let #params = #b24::__v1::Params::new(#catalog, #b24::Api::#variant, #name)
                    .declared(#params, #checks)
                    #hint;
                #(#typed)*
                #params.into_call()
            }

            fn read(#payload: #b24::__private::Payload<'_>) -> ::core::result::Result<Self::Output, #b24::__private::Mismatch> {
                #import
                #read
            }

            fn catalog() -> ::core::option::Option<&'static #b24::__v1::Catalog> {
                #import
                static __B24_COMPLETE: ::std::sync::OnceLock<&#b24::__v1::Catalog> = ::std::sync::OnceLock::new();
                ::core::option::Option::Some(__B24_COMPLETE.get_or_init(|| #complete))
            }
        },
    );
    let draft = catalog::with_line(b24, &describe(method).line(declaration.api, &name), []);
    let list = page.first().map(|row| list(method, row));
    let select_as = select_as(method, &queries, list.is_some());
    Ok(quote!(#draft #request #list #select_as))
}

fn check(method: &Method, page: &[&Type]) -> Result<()> {
    let given = &method.declaration.given;
    if page.is_empty() {
        given.forbid(&["paging"], PAGING_NEEDS_ROWS)?;
    }
    for param in &method.params {
        param.given.forbid(
            &["query"],
            "is for a controller; a REST method sends every field in its body",
        )?;
        if param.flattened && given.has("positional") {
            let message =
                "a flattened field has no position; give each parameter a field of its own";
            return Err(Error::new(param.name.span(), message));
        }
    }
    Ok(())
}

/// Statements that report the mistakes which depend on whether a type is `b24`'s or the user's own.
fn refusals(method: &Method, queries: &[QueryParam]) -> Vec<TokenStream> {
    let b24 = &method.input.b24;
    let mut refusals = Vec::from_iter(method.declaration.given.span("paging").map(|span| {
        let (output, at) = (probe::of(b24, &method.output()), quote_spanned!(span=> paging));
        let message = format!("`paging` {PAGING_NEEDS_ROWS}");
        probe::require(b24, &quote!(#output.__is_page()), true, &at, &message)
    }));
    for (index, (param, query)) in queries.iter().enumerate() {
        if param.flattened {
            let message = "a typed query cannot be flattened; it is sent under its own key";
            refusals.push(param.refuse_queries(b24, param, param.ty, message));
        }
        for (earlier, other) in &queries[..index] {
            if other.role == query.role {
                let message = format!("a method has only one `{}` parameter", query.role);
                refusals.push(param.refuse_queries(b24, earlier, param.ty, &message));
            } else if types::name(other.entity) != types::name(query.entity) {
                let message = "the typed queries of a method must be of the same entity";
                refusals.push(param.refuse_queries(b24, earlier, query.entity, message));
            }
        }
    }
    refusals
}

/// The description as far as it does not depend on types.
fn describe(method: &Method) -> b24_meta::Method {
    let declaration = &method.declaration;
    let may_be_sent = |param: &&Param| param.is_serialized() || param.typed_query().is_some();
    let mut keys: Vec<_> =
        method.params.iter().filter(may_be_sent).map(|param| param.key.as_str()).collect();
    keys.extend(declaration.paged_by().filter(|key| !keys.contains(key)));
    let mut description = b24_meta::Method {
        params: keys.into_iter().map(str::to_owned).collect(),
        positional: declaration.given.has("positional"),
        bare: declaration.given.has("bare"),
        exact_at: !declaration.description.at.is_empty(),
        ..declaration.description.clone()
    };
    if description.positional {
        let is_integer = |param: &&Param| entity::kind(param.ty) == FieldType::Int;
        description.numbers =
            method.params.iter().filter(is_integer).map(|param| param.key.clone()).collect();
    }
    description
}

/// An expression for the catalog that has the rest of the description too.
fn complete_catalog(method: &Method, page: &[&Type], queries: &[QueryParam]) -> TokenStream {
    let (b24, declaration) = (&method.input.b24, &method.declaration);
    let (api, name, rows) = (variant(declaration.api), declaration.target.value(), local("rows"));
    let is_page = if page.is_empty() {
        quote!(false)
    } else {
        let output = probe::of(b24, &method.output());
        quote!(#output.__is_page().get())
    };
    let writes = [false, true].map(|rows| declaration.is_known_write(rows));
    let candidates = queries.iter().map(|(param, _)| {
        let (key, probe, is_serialized) = (&param.key, probe::of(b24, param.ty), param.is_serialized());
        quote!(#b24::__private::Candidate { key: #key, role: #probe.__role(), is_serialized: #is_serialized })
    });
    quote!({
        let #rows = #is_page;
        #b24::__private::Draft {
            api: #b24::Api::#api,
            name: #name,
            catalog: &__B24_CATALOG,
            returns_rows: #rows,
            is_known_write: [#(#writes),*][#rows as ::core::primitive::usize],
        }
        .complete(&[#(#candidates),*])
    })
}

/// An expression that reads the output from `payload`.
fn read(method: &Method, page: &[&Type]) -> TokenStream {
    let (output, payload) = (method.output(), local("payload"));
    let probe = probe::of(&method.input.b24, &output);
    if page.is_empty() {
        let value = method.reader(&probe, &output);
        return quote!(#payload.value_with(#value));
    }
    let whole = method.reader(&quote!(#probe.__whole()), &output);
    let meta = method.reader(&quote!(#probe.__meta()), page.get(1).map_or(&output, |meta| meta));
    quote!(#probe.__read::<Self>(#payload, #whole, #meta))
}

/// The bound that `ty` implements a trait. It is on a lifetime, so that rustc accepts it even where it cannot hold.
fn if_implements(ty: &dyn ToTokens, path: TokenStream) -> WherePredicate {
    parse_quote!(for<'__any> #ty: #path)
}

fn list(method: &Method, row: &Type) -> TokenStream {
    let (b24, output, json) = (&method.input.b24, method.output(), local("json"));
    let mut item = method.input.item.clone();
    let is_page = if_implements(&output, quote!(#b24::__private::PageOfRows));
    item.generics.make_where_clause().predicates.push(is_page);
    let (import, probe) = (probe::import(b24), probe::of(b24, &output));
    let reader = method.reader(&quote!(#probe.__row()), row);
    Input { item: &item, b24: b24.clone() }.implement(
        quote!(#b24::ListRequest),
        quote! {
            type Row = #row;

            fn read_row(#json: &mut #b24::__private::Reader<'_>) -> ::core::result::Result<#row, #b24::__private::Mismatch> {
                #import
                #probe.__read_row(#json, #reader)
            }
        },
    )
}

fn select_as(method: &Method, queries: &[QueryParam], rows: bool) -> Option<TokenStream> {
    let (b24, item) = (&method.input.b24, method.input.item);
    // Beside a `Selection` of the user's own, that of `b24` can only be written with its path.
    let selections = queries.iter().filter(|(_, query)| query.role == Role::Select);
    let (param, TypedQuery { entity, .. }) =
        selections.min_by_key(|(param, _)| !types::is_from(param.ty, b24))?;
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    let request =
        if rows { quote!(#b24::__private::RowsAs) } else { quote!(#b24::__private::ValueAs) };
    let is_query = if_implements(param.ty, quote!(#b24::__private::TypedQuery));
    let is_page =
        rows.then(|| if_implements(&method.output(), quote!(#b24::__private::PageOfRows)));
    Some(quote! {
        impl #parameters #name #arguments #bounds {
            /// Reads the fields of a struct that derives `b24::Select`, into that struct.
            pub fn select_as<__S: #b24::Select<Entity = #entity>>(self) -> #request<Self, __S>
            where
                #is_query, #is_page
            {
                #request::new(self)
            }
        }
    })
}
