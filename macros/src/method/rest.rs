//! A declared method of either REST API.

use b24_meta::{FieldType, Keyword, Role};
use b24_tokens::variant;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, Result, Type};

use super::{
    Method,
    param::{Param, TypedQuery},
};
use crate::{catalog, entity, input::local, types};

type QueryParam<'a> = (&'a Param<'a>, TypedQuery<'a>);

pub(super) fn expand(method: &Method) -> Result<TokenStream> {
    let Method { input, declaration, params } = method;
    let (b24, name) = (&input.b24, declaration.target.value());
    let page = declaration
        .output
        .as_ref()
        .map(|output| types::arguments(output, "Page"))
        .unwrap_or_default();
    let queries: Vec<QueryParam> =
        params.iter().filter_map(|param| Some((param, param.typed_query()?))).collect();
    check(method, &page, &queries)?;

    let variant = variant(declaration.api);
    let catalog = catalog::with_line(
        b24,
        &describe(method, &page, &queries).line(declaration.api, &name),
        [],
    );
    let entity = queries.first().map(|(_, query)| query.entity);
    let typed = entity.map(|entity| {
        let each = queries.iter().map(|(param, query)| {
            let (set, key, value) =
                (format_ident!("declared_{}", query.role.name()), &param.key, param.value());
            quote!(.#set(#key, #value))
        });
        quote!(.entity::<#entity>() #(#each)*)
    });
    let (prepare, params, checks) =
        (method.serialize_and_check(), local("params"), local("checks"));
    let (output, payload) = (method.output(), local("payload"));
    let read = match page[..] {
        [] => {
            let value = method.reader(&output);
            quote!(#payload.value_with(#value))
        }
        [_] => quote!(#payload.page(<Self as #b24::ListRequest>::read_row)),
        [_, meta, ..] => {
            let meta = method.reader(meta);
            quote!(#payload.page_with(<Self as #b24::ListRequest>::read_row, #meta))
        }
    };
    let request = input.implement(
        quote!(#b24::Request),
        quote! {
            type Output = #output;

            fn into_call(self) -> #b24::Call {
                #prepare
                #b24::__v1::Params::new(&__B24_CATALOG, #b24::Api::#variant, #name)
                    .declared(#params, #checks)
                    #typed
                    .into_call()
            }

            fn read(#payload: #b24::__private::Payload<'_>) -> ::core::result::Result<Self::Output, #b24::__private::Mismatch> {
                #read
            }

            fn catalog() -> ::core::option::Option<&'static #b24::__v1::Catalog> {
                ::core::option::Option::Some(&__B24_CATALOG)
            }
        },
    );
    let list = page.first().map(|row| list(method, row));
    let selection = queries.iter().find(|(_, query)| query.role == Role::Select);
    let select_as = selection.map(|(_, query)| select_as(method, query.entity, list.is_some()));
    Ok(quote!(#catalog #request #list #select_as))
}

fn check(method: &Method, page: &[&Type], queries: &[QueryParam]) -> Result<()> {
    let given = &method.declaration.given;
    if page.is_empty() {
        given.forbid(
            &["paging"],
            "is for a method that returns rows; write `output = b24::Page<Row>`",
        )?;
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
    let entity = |query: &TypedQuery| types::name(query.entity).map(ToString::to_string);
    for (index, (param, query)) in queries.iter().enumerate() {
        if param.flattened {
            return Err(Error::new_spanned(
                param.ty,
                "a typed query cannot be flattened; it is sent under its own key",
            ));
        }
        if queries[..index].iter().any(|(_, earlier)| earlier.role == query.role) {
            return Err(Error::new_spanned(
                param.ty,
                format!("a method has only one `{}` parameter", query.role),
            ));
        }
        if entity(query) != entity(&queries[0].1) {
            let message = format!("expected the same entity as in `{}`", queries[0].0.name);
            return Err(Error::new_spanned(query.entity, message));
        }
    }
    Ok(())
}

fn describe(method: &Method, page: &[&Type], queries: &[QueryParam]) -> b24_meta::Method {
    let declaration = &method.declaration;
    let is_sent =
        |param: &&Param| !(param.skipped || param.flattened) || param.typed_query().is_some();
    let mut keys: Vec<_> =
        method.params.iter().filter(is_sent).map(|param| param.key.as_str()).collect();
    keys.extend(declaration.paged_by().filter(|key| !keys.contains(key)));
    let mut description = b24_meta::Method {
        params: keys.into_iter().map(str::to_owned).collect(),
        returns_rows: !page.is_empty(),
        positional: declaration.given.has("positional"),
        bare: declaration.given.has("bare"),
        exact_at: !declaration.description.at.is_empty(),
        ..declaration.description.clone()
    };
    for (param, query) in queries {
        description.roles.set(query.role, param.key.clone());
    }
    let is_filter =
        |key: &String| *key == description.roles.filter || key.eq_ignore_ascii_case("filter");
    if declaration.is_known_write(!page.is_empty()) && description.params.iter().any(is_filter) {
        description.filter.needed = Some(true);
    }
    if description.positional {
        let is_integer = |param: &&Param| entity::kind(param.ty) == FieldType::Int;
        description.numbers =
            method.params.iter().filter(is_integer).map(|param| param.key.clone()).collect();
    }
    description
}

fn list(method: &Method, row: &Type) -> TokenStream {
    let (b24, reader, json) = (&method.input.b24, method.reader(row), local("json"));
    method.input.implement(
        quote!(#b24::ListRequest),
        quote! {
            type Row = #row;

            fn read_row(#json: &mut #b24::__private::Reader<'_>) -> ::core::result::Result<#row, #b24::__private::Mismatch> {
                (#reader)(#json)
            }
        },
    )
}

fn select_as(method: &Method, entity: &Type, rows: bool) -> TokenStream {
    let (b24, item) = (&method.input.b24, method.input.item);
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    let request =
        if rows { quote!(#b24::__private::RowsAs) } else { quote!(#b24::__private::ValueAs) };
    quote! {
        impl #parameters #name #arguments #bounds {
            /// Reads the fields of a struct that derives `b24::Select`, into that struct.
            pub fn select_as<__S: #b24::Select<Entity = #entity>>(self) -> #request<Self, __S> {
                #request::new(self)
            }
        }
    }
}
