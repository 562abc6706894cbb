//! What the derives have in common: finding the runtime, the struct's shape, and reporting mistakes.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Error, Field, Fields, Path, Result, Type};

use crate::{attr, manifest};

/// The item under a derive.
pub(crate) struct Input<'a> {
    pub item: &'a DeriveInput,
    /// The path of the runtime.
    pub b24: TokenStream,
}

/// Expands a derive. After a mistake it writes `stub` around an array whose length is the error: rustc says
/// nothing more about code that uses such a type.
pub(crate) fn derive(
    item: &DeriveInput,
    expand: fn(&Input) -> Result<TokenStream>,
    stub: fn(&Input, TokenStream) -> TokenStream,
) -> TokenStream {
    let b24 = attr::peek::<Path>(&item.attrs, "crate")
        .map_or_else(dependency, ToTokens::into_token_stream);
    let input = Input { item, b24 };
    let items = expand(&input).unwrap_or_else(|errors| {
        let mut errors = errors.into_iter().map(Error::into_compile_error);
        let first = errors.next();
        let stub = stub(&input, quote!([(); #first]));
        // The types that the options name stay in use, or their imports would be warned of.
        let named = ["entity", "output"].into_iter().filter_map(|key| attr::peek::<Type>(&item.attrs, key));
        let named = named.filter(|_| item.generics.params.is_empty());
        quote!(#stub #(#errors)* #(const _: ::core::option::Option<#named> = ::core::option::Option::None;)*)
    });
    quote!(const _: () = { #items };)
}

/// `b24` under the name that Cargo.toml gives it, or else whatever `b24` is in scope, such as a generated crate's.
fn dependency() -> TokenStream {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR");
    let renamed = folder.and_then(|folder| manifest::renamed_runtime(folder.as_ref()));
    let name = renamed.and_then(|name| syn::parse_str::<Ident>(&name).ok());
    name.map_or_else(|| quote!(b24), |name| quote!(::#name))
}

impl<'a> Input<'a> {
    /// Parses every field, and reports the mistakes of all of them together.
    pub(crate) fn fields<T>(
        &self,
        derive: &str,
        mut parse: impl FnMut(&'a Ident, &'a Field) -> Result<T>,
    ) -> Result<Vec<T>> {
        let refuse = |at: &dyn ToTokens, problem| {
            Err(Error::new_spanned(at, format!("`b24::{derive}` {problem}")))
        };
        let fields = match &self.item.data {
            Data::Struct(data) => &data.fields,
            Data::Enum(data) => return refuse(&data.enum_token, "is for structs, not enums"),
            Data::Union(data) => return refuse(&data.union_token, "is for structs, not unions"),
        };
        if let Fields::Unnamed(fields) = fields {
            return refuse(fields, "needs named fields; write `{ id: i64 }` rather than `(i64)`");
        }
        let (mut parsed, mut errors) = (Vec::new(), None::<Error>);
        for outcome in fields.iter().filter_map(|field| Some(parse(field.ident.as_ref()?, field))) {
            match (outcome, &mut errors) {
                (Ok(field), _) => parsed.push(field),
                (Err(error), Some(errors)) => errors.combine(error),
                (Err(error), None) => errors = Some(error),
            }
        }
        errors.map_or(Ok(parsed), Err)
    }

    pub(crate) fn refuse_generics(&self, derive: &str) -> Result<()> {
        if self.item.generics.params.is_empty() {
            return Ok(());
        }
        let message = format!(
            "`b24::{derive}` needs a struct without parameters, whose fields own their values"
        );
        Err(Error::new_spanned(&self.item.generics, message))
    }

    /// `impl Trait for Struct { body }`, with the struct's generics.
    pub(crate) fn implement(&self, path: TokenStream, body: TokenStream) -> TokenStream {
        let name = &self.item.ident;
        let (parameters, arguments, bounds) = self.item.generics.split_for_impl();
        quote! {
            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #parameters #path for #name #arguments #bounds { #body }
        }
    }
}

/// A variable that the user's own names cannot clash with. Hygiene hides only variables, and not a constant or a unit struct.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}
