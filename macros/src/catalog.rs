//! The catalog that a derive gives the runtime.

use proc_macro2::TokenStream;
use quote::quote;

/// The static `__B24_CATALOG`, which holds one line that `b24-meta` wrote.
pub(crate) fn with_line(b24: &TokenStream, line: &str) -> TokenStream {
    let line = line.trim_end();
    quote!(static __B24_CATALOG: #b24::__v1::Catalog = #b24::__v1::Catalog::new(&[#line]);)
}
