//! A field of a struct that derives `Method`, with its rules.

use b24_meta::Role;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::{
    Field, Path, Result, Type,
    meta::ParseNestedMeta,
    parse::{Parse, ParseStream},
    spanned::Spanned,
    token::Paren,
};

use crate::{
    attr::{self, Options, Tokens},
    input::local,
    serde_attr::{Direction, Serde},
    types,
};

pub(super) struct Param<'a> {
    pub name: &'a Ident,
    pub key: String,
    pub given: Options,
    /// Serde leaves it out.
    pub skipped: bool,
    pub flattened: bool,
    /// Its type, without `Option`.
    pub ty: &'a Type,
    optional: bool,
    /// `range` and `length`, each with its range.
    limits: Vec<(Ident, TokenStream)>,
    validators: Vec<Validator>,
}

/// A typed query: its role, and its entity.
pub(super) struct TypedQuery<'a> {
    pub role: Role,
    pub entity: &'a Type,
}

impl<'a> Param<'a> {
    pub(super) fn parse(name: &'a Ident, field: &'a Field, container: &Serde) -> Result<Self> {
        let (mut limits, mut validators) = (Vec::new(), Vec::new());
        let known = &["required", "range", "length", "validate", "query"];
        let given = Options::parse(&field.attrs, known, |key, meta| {
            match key {
                "range" | "length" => {
                    limits.push((
                        Ident::new(key, meta.path.span()),
                        attr::value::<Tokens>(meta, "1..=100")?.0,
                    ));
                }
                "validate" => validators.push(Validator::parse(meta)?),
                _ => attr::flag(meta)?,
            }
            Ok(())
        })?;
        let serde = Serde::parse(&field.attrs, Direction::Serialize);
        let (skipped, flattened) =
            (serde.has("skip") || serde.has("skip_serializing"), serde.has("flatten"));
        if skipped || flattened {
            given
                .forbid(&["required", "query"], "is for a field that is sent under its own key")?;
        }
        let (ty, optional) = types::peel(&field.ty, "Option");
        let key = serde.key(name, container);
        Ok(Self { name, key, given, skipped, flattened, ty, optional, limits, validators })
    }

    pub(super) fn typed_query(&self) -> Option<TypedQuery<'a>> {
        let roles = [("Selection", Role::Select), ("Filter", Role::Filter), ("Order", Role::Order)];
        roles.into_iter().find_map(|(wrapper, role)| {
            Some(TypedQuery { role, entity: types::inside(self.ty, wrapper)? })
        })
    }

    /// An `Option` of a reference to the field's value.
    pub(super) fn value(&self) -> TokenStream {
        let (this, name) = (local("this"), self.name);
        if self.optional {
            quote!(#this.#name.as_ref())
        } else {
            quote!(::core::option::Option::Some(&#this.#name))
        }
    }

    /// Statements that hold the field to its rules. Only `required` minds a `None`.
    pub(super) fn checks(&self) -> TokenStream {
        let (key, params, checks) = (&self.key, local("params"), local("checks"));
        let required =
            self.given.has("required").then(|| quote!(#checks.required(#key, &#params);));
        if self.limits.is_empty() && self.validators.is_empty() {
            return quote!(#required);
        }
        // With the field's span, so that rustc points at the field when its type does not suit a rule.
        let (value, found) = (Ident::new("__value", self.name.span()), self.value());
        let limits =
            self.limits.iter().map(|(rule, range)| quote!(#checks.#rule(#key, #value, #range);));
        let validators = self.validators.iter().map(|validator| validator.call(key, &value));
        quote! {
            #required
            if let ::core::option::Option::Some(#value) = #found { #(#limits)* #(#validators)* }
        }
    }
}

/// `function` or `function(arguments)`.
pub(super) struct Validator {
    function: Path,
    arguments: TokenStream,
}

impl Validator {
    pub(super) fn parse(meta: &ParseNestedMeta) -> Result<Self> {
        attr::value(meta, "function")
    }

    /// A statement that calls it on `value`, and files its complaints under `key`.
    pub(super) fn call(&self, key: &str, value: &Ident) -> TokenStream {
        let (Self { function, arguments }, checks) = (self, local("checks"));
        let result = quote_spanned!(function.span()=> #function(#value, #arguments));
        quote!(#checks.validator(#key, #result);)
    }
}

impl Parse for Validator {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut validator = Self { function: input.parse()?, arguments: TokenStream::new() };
        if input.peek(Paren) {
            let arguments;
            syn::parenthesized!(arguments in input);
            validator.arguments = arguments.parse()?;
        }
        Ok(validator)
    }
}
