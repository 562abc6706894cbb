//! What a field's type looks like as it is written.

use proc_macro2::Ident;
use syn::{GenericArgument, PathArguments, PathSegment, Type};

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Group(group) => last_segment(&group.elem),
        Type::Paren(paren) => last_segment(&paren.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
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
