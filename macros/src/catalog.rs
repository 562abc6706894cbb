//! The catalog that a derive gives the runtime.

use proc_macro2::TokenStream;
use quote::quote;

/// The static `__B24_CATALOG`, which holds one line that `b24-meta` wrote, and `links` to the entities that it names.
pub(crate) fn with_line(
    b24: &TokenStream,
    line: &str,
    links: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let (line, links) = (line.trim_end(), links.into_iter());
    quote!(static __B24_CATALOG: #b24::__v1::Catalog = #b24::__v1::Catalog::linked(&[#line], &[#(#links),*]);)
}
