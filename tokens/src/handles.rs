//! The field handles of an entity.

use b24_meta::Form;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::variant;

/// The struct that the closures of `select`, `filter` and `order` receive.
pub struct Handles {
    /// The path of the runtime crate.
    pub b24: TokenStream,
    /// The path of its `__v1` or `__v2` module.
    pub v1: TokenStream,
    /// The struct's attributes and visibility.
    pub head: TokenStream,
    /// The struct's name.
    pub name: Ident,
    /// Names for the root entity and the two capabilities, which must hide no type that a member names.
    pub generics: [Ident; 3],
    /// The entity's type.
    pub entity: TokenStream,
    /// An expression for the entity's `Option<&'static EntitySpec>`.
    pub spec: TokenStream,
    /// One for each field.
    pub members: Vec<Handle>,
}

/// The method for one field.
pub struct Handle {
    /// Its attributes and visibility.
    pub head: TokenStream,
    /// Its name.
    pub name: Ident,
    /// The field's key in replies.
    pub key: String,
    /// What it returns.
    pub target: Target,
}

/// What a handle stands for.
pub enum Target {
    /// A value.
    Value {
        /// Its type, without `Option`.
        ty: TokenStream,
        /// How operands are written.
        form: Option<Form>,
        /// Whether it may be filtered by.
        filterable: bool,
        /// Whether it may be sorted by.
        sortable: bool,
    },
    /// Other records.
    Relation {
        /// The path of their handles, without generics.
        handles: TokenStream,
        /// Whether there are several.
        many: bool,
        /// Whether their fields may be filtered by.
        joinable: bool,
    },
}

impl Handles {
    /// The struct, its methods, and `impl Entity`.
    #[must_use]
    pub fn emit(&self) -> TokenStream {
        let Self { b24, v1, head, name, generics: [root, f, s], entity, spec, members } = self;
        let methods = members.iter().map(|member| self.method(member));
        quote! {
            #[allow(missing_debug_implementations)]
            #head struct #name<#root, #f = #b24::marker::NotFilterable, #s = #b24::marker::NotSortable>(
                #v1::Prefix<#root, #f, #s>
            );
            #v1::handles!(#name for #entity, #spec);
            impl<#root, #f, #s> #name<#root, #f, #s> {
                #(#methods)*
            }
        }
    }

    fn method(&self, Handle { head, name, key, target }: &Handle) -> TokenStream {
        let Self { b24, v1, generics: [root, f, s], .. } = self;
        let (output, call) = match target {
            Target::Value { ty, form, filterable, sortable } => {
                let uses = match (filterable, sortable) {
                    (false, false) => quote!(),
                    (true, false) => quote!(, #f),
                    (false, true) => quote!(, #b24::marker::NotFilterable, #s),
                    (true, true) => quote!(, #f, #s),
                };
                let call = match form.map(variant) {
                    Some(form) => quote!(field_as(#key, #v1::Form::#form)),
                    None => quote!(field(#key)),
                };
                (quote!(#b24::Field<#root, #ty #uses>), call)
            }
            Target::Relation { handles, many, joinable } => {
                let filter = joinable.then(|| quote!(, #f));
                // A derive's mistake is then reported at the user's type.
                let span = handles
                    .clone()
                    .into_iter()
                    .last()
                    .map_or_else(Span::call_site, |last| last.span());
                let handles = quote_spanned!(span=> #handles<#root #filter>);
                if *many {
                    (quote!(#b24::Many<#handles>), quote!(many(#key)))
                } else {
                    (handles, quote!(one(#key)))
                }
            }
        };
        quote!(#head fn #name(&self) -> #output { self.0.#call })
    }
}
