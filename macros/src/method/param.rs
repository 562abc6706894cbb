//! A field of a struct that derives `Method`, with its rules.

use std::iter::{repeat_n, successors};

use b24_meta::Role;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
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
    probe,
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
    /// How many `Option`s its type is written with.
    options: usize,
    /// `range` and `length`, each with its range.
    limits: Vec<(Ident, TokenStream)>,
    validators: Vec<Validator>,
}

/// What is named like a typed query: its role, and its entity. It may yet be a type of the user's own.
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
        let ty = types::peel(&field.ty, "Option").0;
        let options = successors(Some(&field.ty), |ty| types::inside(ty, "Option")).count() - 1;
        let key = serde.key(name, container);
        Ok(Self { name, key, given, skipped, flattened, ty, options, limits, validators })
    }

    /// Whether serde writes it under its own key.
    pub(super) fn is_serialized(&self) -> bool {
        !self.skipped && !self.flattened
    }

    pub(super) fn typed_query(&self) -> Option<TypedQuery<'a>> {
        let roles = [("Selection", Role::Select), ("Filter", Role::Filter), ("Order", Role::Order)];
        roles.into_iter().find_map(|(wrapper, role)| {
            Some(TypedQuery { role, entity: types::inside(self.ty, wrapper)? })
        })
    }

    /// A statement that fails to compile if both this field and `other` are typed queries.
    pub(super) fn refuse_queries(
        &self,
        b24: &TokenStream,
        other: &Self,
        at: &dyn ToTokens,
        message: &str,
    ) -> TokenStream {
        let (own, other) = (self.ty, other.ty);
        let both = probe::of(b24, &quote!((#own, #other)));
        probe::require(b24, &quote!(#both.__are_queries()), false, at, message)
    }

    /// An `Option` of a reference to the field's value, which is a [`Self::ty`].
    pub(super) fn value(&self, b24: &TokenStream) -> TokenStream {
        self.value_within(b24, self.options.min(1))
    }

    /// The same for the value inside as many as `depth` `Option`s.
    fn value_within(&self, b24: &TokenStream, depth: usize) -> TokenStream {
        let (this, name, steps) = (local("this"), self.name, repeat_n(quote!(.__inner()), depth));
        quote!(#b24::__private::Present(::core::option::Option::Some(&#this.#name)) #(#steps)* .0)
    }

    /// Statements that hold the field to its rules. Only `required` minds a `None`.
    pub(super) fn checks(&self, b24: &TokenStream) -> TokenStream {
        let (key, params, checks) = (&self.key, local("params"), local("checks"));
        let required =
            self.given.has("required").then(|| quote!(#checks.required(#key, &#params);));
        // With the field's span, so that rustc points at the field when its type does not suit a rule.
        let value = Ident::new("__value", self.name.span());
        let if_found = |found: TokenStream, rules: TokenStream| {
            (!rules.is_empty())
                .then(|| quote!(if let ::core::option::Option::Some(#value) = #found { #rules }))
        };
        let limits =
            self.limits.iter().map(|(rule, range)| quote!(#checks.#rule(#key, #value, #range);));
        // An alias may hide an `Option<Option<T>>`.
        let limits = if_found(self.value_within(b24, self.options + 2), limits.collect());
        // A validator gets the inner `Option`, since it may have something to say of a null.
        let validators = self.validators.iter().map(|validator| validator.call(key, &value));
        let validators = if_found(self.value(b24), validators.collect());
        quote!(#required #limits #validators)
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
