//! `derive(Select)`.

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Field, LitStr, Result, Type, meta::ParseNestedMeta, spanned::Spanned};

use crate::{
    attr::{self, Options},
    input::{Input, local},
    probe, types,
};

/// A field of the struct.
struct Column<'a> {
    name: &'a Ident,
    /// `None` if it is skipped.
    source: Option<Source>,
    through_serde: bool,
    /// Its type as it is written.
    whole: &'a Type,
    /// Its type, without `Option` and `Box`.
    ty: &'a Type,
    optional: bool,
    boxed: bool,
}

enum Source {
    Handle(Ident),
    Custom(LitStr),
}

pub(crate) fn expand(input: &Input) -> Result<TokenStream> {
    let Input { item, b24 } = input;
    let mut entity = None::<Type>;
    Options::parse(&item.attrs, &["entity", "crate"], |_, meta| {
        attr::value(meta, "model::tasks::Task").map(|ty| entity = Some(ty))
    })?;
    let columns = input.fields("Select", Column::parse)?;
    input.refuse_generics("Select")?;
    let fail = |message| Error::new(item.ident.span(), message);
    let entity = entity
        .ok_or_else(|| fail("say what this selects from: `#[b24(entity = model::tasks::Task)]`"))?;
    if columns.iter().all(|column| column.source.is_none()) {
        return Err(fail("a selection needs at least one field"));
    }

    let name = &item.ident;
    // The bound is on a lifetime so that rustc takes it on trust here; `visit` reports a type that is no entity.
    let select = quote! {
        #[automatically_derived]
        impl #b24::Select for #name where for<'any> #entity: #b24::Entity {
            type Entity = #entity;

            fn selection() -> #b24::Selection<#entity> {
                #b24::__private::selection::<Self, #entity>()
            }
        }
    };
    let selected =
        input.implement(quote!(#b24::__private::Selected), visit(input, &entity, &columns));
    let (names, json) = (local("names"), local("json"));
    let part = input.implement(
        quote!(#b24::__private::Part<#entity>),
        quote!(fn name(#names: &mut #b24::__private::Names) { #names.add_all::<Self>(); }),
    );
    let decode = input.implement(
        quote!(#b24::__private::Decode),
        quote! {
            fn decode(#json: &mut #b24::__private::Reader<'_>) -> #b24::__private::Decoded<Self> {
                #b24::__private::decode_selected(#json)
            }

            fn require(#json: &mut #b24::__private::Reader<'_>) -> ::core::result::Result<Self, #b24::__private::Mismatch> {
                #b24::__private::require_selected(#json)
            }
        },
    );
    Ok(quote!(#select #selected #part #decode))
}

fn visit(input: &Input, entity: &Type, columns: &[Column]) -> TokenStream {
    let (b24, import) = (&input.b24, probe::import(&input.b24));
    // With the span of the user's own token, so that errors do not point at the derive.
    let (visit, handles) = (Ident::new("__visit", entity.span()), local("handles"));
    let root = quote_spanned!(entity.span()=> #visit.handles::<#entity>());
    let (mut reads, mut variables, mut members) = (Vec::new(), Vec::new(), Vec::new());
    for (index, column) in columns.iter().enumerate() {
        let name = column.name;
        let Some(source) = &column.source else {
            members.push(quote_spanned!(name.span()=> #name: ::core::default::Default::default()));
            continue;
        };
        let (variable, read) =
            (local(&format!("field{index}")), column.read(b24, source, &visit, &handles));
        reads.extend(column.refuse_endless(input));
        reads.push(quote!(let #variable = #read?;));
        members.push(match (column.boxed && !column.through_serde, column.optional) {
            (false, _) => quote!(#name: #variable),
            (true, false) => quote!(#name: ::std::boxed::Box::new(#variable)),
            (true, true) => quote!(#name: #variable.map(::std::boxed::Box::new)),
        });
        variables.push(variable);
    }
    quote! {
        fn visit(#visit: &mut #b24::__private::Visit<'_, '_>) -> #b24::__private::Decoded<Self> {
            #import
            use #b24::__private::Relation as _;
            let #handles = #root;
            #(#reads)*
            ::core::result::Result::Ok(match (#(#variables,)*) {
                (#(::core::option::Option::Some(#variables),)*) => ::core::option::Option::Some(Self { #(#members),* }),
                _ => ::core::option::Option::None,
            })
        }
    }
}

impl<'a> Column<'a> {
    fn parse(name: &'a Ident, field: &'a Field) -> Result<Self> {
        let mut source = Source::Handle(name.clone());
        let options =
            Options::parse(&field.attrs, &["rename", "custom", "serde", "skip"], |key, meta| {
                match key {
                    "rename" => source = Source::Handle(handle(meta)?),
                    "custom" => source = Source::Custom(custom_key(meta)?),
                    _ => attr::flag(meta)?,
                }
                Ok(())
            })?;
        options.exclusive("skip", &["rename", "custom", "serde"])?;
        options.exclusive("custom", &["rename"])?;

        let (ty, optional) = types::peel(&field.ty, "Option");
        let (ty, boxed) = types::peel(ty, "Box");
        let source = (!options.has("skip")).then_some(source);
        let through_serde = options.has("serde");
        Ok(Self { name, source, through_serde, whole: &field.ty, ty, optional, boxed })
    }

    /// A statement that fails to compile if the field must hold the struct itself, and not another type of its name.
    fn refuse_endless(&self, Input { item, b24 }: &Input) -> Option<TokenStream> {
        let held = types::peel(self.ty, "Vec").0;
        let may_be_owner =
            types::name(held).is_some_and(|name| *name == item.ident || name == "Self");
        (may_be_owner && !self.optional && !self.through_serde).then(|| {
            let message =
                "a selection that holds itself is followed once, so this field must be an `Option`";
            let both = probe::of(b24, &quote!((Self, #held)));
            probe::require(b24, &quote!(#both.__are_same()), false, self.whole, message)
        })
    }

    /// An expression that shows the field to `visit`. It names the handle and the type once each.
    fn read(
        &self,
        b24: &TokenStream,
        source: &Source,
        visit: &Ident,
        handles: &Ident,
    ) -> TokenStream {
        // These paths keep the derive's span, or the user's lints would judge them.
        let (unchecked, selection) =
            (quote!(#b24::__private::unchecked), quote!(#b24::Selection::<()>));
        let (ty, span) = (self.ty, self.ty.span());
        if self.through_serde {
            let field = match source {
                Source::Handle(name) => quote_spanned!(span=> #handles.#name()),
                Source::Custom(key) => quote!(#selection::unchecked([#key])),
            };
            let (probe, read) =
                (probe::of(b24, self.whole), quote_spanned!(span=> __through_serde));
            return quote!(#probe.#read(#visit, #field));
        }
        let column = match source {
            Source::Handle(name) => quote_spanned!(span=> #handles.#name().__column::<#ty>()),
            Source::Custom(key) => quote_spanned!(span=> #unchecked::<#ty>(#key)),
        };
        if self.optional {
            quote!(#visit.optional(#column))
        } else {
            quote!(#visit.required(#column))
        }
    }
}

/// A handle's name, or a string that holds it or the key that it is named after.
fn handle(meta: &ParseNestedMeta) -> Result<Ident> {
    if !meta.input.peek2(LitStr) {
        return attr::value(meta, "title");
    }
    let text = attr::text(meta, "title")?;
    let name = text.value().to_snake_case();
    let mut handle = syn::parse_str::<Ident>(&name)
        .or_else(|_| syn::parse_str(&format!("r#{name}")))
        .map_err(|_| Error::new(text.span(), "expected the name of one of the entity's fields"))?;
    handle.set_span(text.span());
    Ok(handle)
}

fn custom_key(meta: &ParseNestedMeta) -> Result<LitStr> {
    let key = attr::text(meta, "UF_CRM_1")?;
    if key.value().contains('.') {
        return Err(Error::new(
            key.span(),
            "expected one key; put a related record's field in a nested struct",
        ));
    }
    Ok(key)
}

pub(crate) fn stub(input: &Input, error: TokenStream) -> TokenStream {
    let (b24, name) = (&input.b24, &input.item.ident);
    let select = input.implement(
        quote!(#b24::Select),
        quote! {
            type Entity = #error;
            fn selection() -> #b24::Selection<Self::Entity> { ::core::unreachable!() }
        },
    );
    let decode = input.implement(
        quote!(#b24::__private::Decode),
        quote!(fn decode(_: &mut #b24::__private::Reader<'_>) -> #b24::__private::Decoded<Self> { ::core::unreachable!() }),
    );
    let part = input.item.generics.params.is_empty().then(
        || quote!(impl<__E> #b24::__private::Part<__E> for #name { fn name(_: &mut #b24::__private::Names) {} }),
    );
    quote!(#select #decode #part)
}
