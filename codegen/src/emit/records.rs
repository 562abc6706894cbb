//! Records, their handles, and enums.

use b24_tokens::handles::{Handle, Handles, Target};
use b24_tokens::ident;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use serde_json::Value;

use super::scope::Scope;
use super::{docs, rustdoc};
use crate::model::{Enum, Field, Part, Record, Type};

pub(super) fn record(record: &Record, scope: &Scope<'_>) -> TokenStream {
    let (name, support) = (ident(&record.path.name), scope.support());
    let docs = docs::item(&record.text, &record.path, &record.place);
    let read = || record.fields.iter().filter(|field| field.is_read());
    let is_entity =
        record.has_handles || record.fields.iter().any(|field| field.description.writable);
    let fields = read().map(|field| {
        let (docs, name, mut ty) =
            (docs::field(field, is_entity), ident(&field.name), scope.ty(&field.ty));
        // Boxed even where no cycle needs it, so that a later cycle changes no type.
        if matches!(field.ty, Type::Record(_)) {
            let boxed = scope.prelude("boxed", "Box");
            ty = quote!(#boxed<#ty>);
        }
        let option = scope.option();
        quote!(#docs pub #name: #option<#ty>,)
    });
    let keys = read().map(|Field { name, key, aliases, .. }| {
        let name = ident(name);
        quote!(#name: #key #(| #aliases)*)
    });
    let custom = &record.description.custom;
    let secrets: Vec<_> =
        read().filter(|field| field.description.secret).map(|field| &field.key).collect();
    let secrets = (!secrets.is_empty()).then(|| quote!(secret = [#(#secrets),*],));
    let cursor = record.goes_back_as_json.then(|| quote!(#support::resend_as_json!(#name);));
    quote! {
        #docs
        pub struct #name {
            #(#fields)*
            __extras: #support::Extras,
        }
        #support::record!(#name, custom = [#(#custom),*], #secrets { #(#keys),* });
        #cursor
    }
}

pub(super) fn handles(record: &Record, scope: &Scope<'_>) -> TokenStream {
    let docs = rustdoc::paragraphs([format!(
        "The fields of `{}`, for selecting, filtering and sorting.",
        record.path
    )]);
    let (catalog, name) = (scope.catalog(), record.path.catalog_name());
    let members = record.fields.iter().filter(|field| field.has_handle());
    Handles {
        b24: scope.b24(),
        v1: scope.support(),
        head: quote!(#docs pub),
        name: ident(&record.path.name),
        generics: ["Root", "F", "S"].map(|name| scope.generic(name)),
        entity: scope.path(&record.path),
        spec: quote!(#catalog.entity(#name)),
        members: members.map(|field| handle(field, scope)).collect(),
    }
    .emit()
}

fn handle(field: &Field, scope: &Scope<'_>) -> Handle {
    let target = match field.ty.relation() {
        Some((id, many)) => {
            let handles = scope.path(&scope.model.records[id].path.in_part(Part::Fields));
            Target::Relation { handles, many, joinable: field.description.joinable }
        }
        None => Target::Value {
            ty: scope.ty(&field.ty),
            form: field.filter_form,
            filterable: field.can_filter(),
            sortable: field.can_sort(),
        },
    };
    let docs = docs::field(field, true);
    Handle { head: quote!(#docs pub), name: ident(&field.name), key: field.key.clone(), target }
}

pub(super) fn enumeration(item: &Enum, scope: &Scope<'_>) -> TokenStream {
    let (name, support, docs) =
        (ident(&item.path.name), scope.support(), docs::item(&item.text, &item.path, &item.place));
    let (kind, other) =
        if item.integer { (quote!(int), Type::Int) } else { (quote!(text), Type::String) };
    let other = scope.ty(&other);
    let names: Vec<_> = item.variants.iter().map(|variant| ident(&variant.name)).collect();
    let variant_docs = item.variants.iter().map(docs::variant);
    let values = item.variants.iter().map(|variant| match &variant.value {
        Value::String(text) => Literal::string(text),
        number => Literal::i64_unsuffixed(number.as_i64().unwrap_or_default()),
    });
    let unknown = rustdoc::paragraphs([
        "A value that the generator was not told of. It is sent back as it came.",
    ]);
    quote! {
        #docs
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_docs #names,)*
            #unknown
            Unknown(#other),
        }
        #support::open_enum!(#name: #kind { #(#names = #values),* });
    }
}
