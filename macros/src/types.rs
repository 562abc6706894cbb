//! What a field's type looks like as it is written.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::{GenericArgument, Path, PathArguments, PathSegment, Type};

fn path(ty: &Type) -> Option<&Path> {
    match ty {
        Type::Group(group) => path(&group.elem),
        Type::Paren(paren) => path(&paren.elem),
        Type::Path(ty) => Some(&ty.path),
        _ => None,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    path(ty)?.segments.last()
}

/// Whether it is written as an item of the crate at `krate`, as `b24::Selection` is.
pub(crate) fn is_from(ty: &Type, krate: &TokenStream) -> bool {
    let parent = path(ty).and_then(|path| path.segments.iter().nth_back(1));
    let name = krate.clone().into_iter().last();
    parent.zip(name).is_some_and(|(parent, name)| parent.ident == name.to_string())
}

/// `Timestamp` in `jiff::Timestamp`.
pub(crate) fn name(ty: &Type) -> Option<&Ident> {
    last_segment(ty).map(|segment| &segment.ident)
}

/// `A` and `B` in `wrapper<A, B>`. Empty for any other type.
pub(crate) fn arguments<'a>(ty: &'a Type, wrapper: &str) -> Vec<&'a Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == wrapper);
    let Some(PathArguments::AngleBracketed(list)) = segment.map(|segment| &segment.arguments)
    else {
        return Vec::new();
    };
    let types = list.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// `T` in `wrapper<T>`.
pub(crate) fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    if let [only] = arguments(ty, wrapper)[..] { Some(only) } else { None }
}

/// The type without `wrapper` around it, and whether it had one.
pub(crate) fn peel<'a>(ty: &'a Type, wrapper: &str) -> (&'a Type, bool) {
    inside(ty, wrapper).map_or((ty, false), |inner| (inner, true))
}

/// Whether `name` is anywhere in the tokens of a type.
pub(crate) fn mentions(ty: TokenStream, name: &Ident) -> bool {
    ty.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// The tokens of a type, with `owner` in the place of each `Self`.
pub(crate) fn replace_self(ty: TokenStream, owner: &Ident) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(word) if word == "Self" => owner.clone().into(),
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), replace_self(group.stream(), owner));
            replaced.set_span(group.span());
            replaced.into()
        }
        other => other,
    };
    ty.into_iter().map(replace).collect()
}
